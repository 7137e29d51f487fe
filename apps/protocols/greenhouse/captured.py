"""CO₂ captured, stored, eliminated, re-used or transferred: section 6.2 (5)."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from apps.protocols.engine import ZERO, Choice, Flag, Inputs, Notebook, Number, Place, Table, Text, Words

OPERATIONS = {
    "captured": Text("Captured", "Captage"),
    "stored": Text("Stored", "Stockage"),
    "eliminated": Text("Eliminated", "Élimination"),
    "reused": Text("Re-used", "Valorisation"),
    "transferred": Text("Transferred out of the establishment", "Transfert hors de l’établissement"),
}
MORE_THAN_EMITTED = Text(
    "{captured} t is more than the {emitted} t of {kind} that the sources give.",
    "{captured} t, c’est plus que les {emitted} t de {kind} que donnent les sources.",
)


class Operation(Inputs):
    operation = Choice(Text("Operation", "Opération"), OPERATIONS)
    tonnes = Number(Text("CO₂", "CO₂"), "CO_2", "t")
    site = Words(Text("Site of the operation or transfer", "Lieu de l’opération ou du transfert"))
    contact = Words(Text("Its address and contact details", "Ses coordonnées"), expected="6.2 (5)").optional()
    biomass = Flag(Text("From biomass", "Issu de la biomasse"))


class GreenhouseSections(Inputs):
    captured = Table(
        Text("CO₂ captured or transferred", "CO₂ capté ou transféré"),
        Operation,
        required=False,
        help=Text(
            "Enter each tonne once, under the last thing done with it: CO₂ captured and then stored is stored.",
            "Inscrivez chaque tonne une seule fois, sous sa dernière opération : le CO₂ capté puis stocké est stocké.",
        ),
    )


@dataclass(frozen=True)
class Captured:
    rows: list[Operation]

    def tonnes(self, operations: Collection[str] = OPERATIONS, *, biomass: bool | None = None) -> Decimal:
        chosen = (row for row in self.rows if row.operation in operations and biomass in (None, row.biomass))
        return sum((row.tonnes for row in chosen), ZERO)

    def by_operation(self, *, biomass: bool | None = None) -> dict[str, Decimal]:
        return {operation: tonnes for operation in OPERATIONS if (tonnes := self.tonnes([operation], biomass=biomass))}


def read_captured(notebook: Notebook, sections: GreenhouseSections, fossil: Decimal, biomass: Decimal) -> Captured:
    """Nothing is taken off the figures until every row is sound."""
    if sections.scope["captured"] is None or any(
        found.field == "captured" and found.blocks for found in notebook.all()
    ):
        return Captured([])
    captured = Captured(list(sections.captured))
    kinds = [
        (False, fossil, Text("CO₂ other than from biomass", "CO₂ autre que de la biomasse")),
        (True, biomass, Text("CO₂ from biomass", "CO₂ de la biomasse")),
    ]
    for from_biomass, emitted, kind in kinds:
        if (tonnes := captured.tonnes(biomass=from_biomass)) > emitted:
            message = MORE_THAN_EMITTED.format(captured=tonnes, emitted=emitted, kind=kind)
            notebook.error("captured_exceeds_emissions", message, "6.2 (5)", Place(GreenhouseSections.captured))
            return Captured([])
    return captured
