"""The records that a plant may have of a fuel, and the methods that each can feed."""

from dataclasses import dataclass

from apps.common.text import Text

STACK = "stack"


@dataclass(frozen=True)
class Record:
    """`methods` are names under QC.1. A known heat value must be used (QC.1.3.1), so it rules out default factors."""

    label: Text
    methods: tuple[str, ...] = ()


RECORDS = {
    "bills": Record(
        Text(
            "Bills, delivery slips or weights, with quantities only",
            "Factures, bons de livraison ou pesées, avec les quantités seulement",
        ),
        ("default_heat_value",),
    ),
    "meters": Record(Text("Readings of our own meter", "Relevés de notre propre compteur"), ("default_heat_value",)),
    "heat_value": Record(
        Text(
            "Bills or analyses that also give the heat value, or the energy in GJ",
            "Factures ou analyses qui donnent aussi le pouvoir calorifique, ou l’énergie en GJ",
        ),
        ("measured_heat_value",),
    ),
    "steam": Record(Text("The steam that the boiler produces", "La vapeur que produit la chaudière"), ("steam",)),
    "analyses": Record(
        Text(
            "Laboratory analyses of its carbon content and heat value",
            "Analyses de laboratoire de sa teneur en carbone et de son pouvoir calorifique",
        ),
        ("measured_heat_value", "carbon_content"),
    ),
    STACK: Record(
        Text("A stack whose CO₂ is monitored continuously", "Une cheminée dont le CO₂ est mesuré en continu")
    ),
}
