"""The materials that QC.7.2 asks for, process by process, and the CH₄ for which QC.7 has no equation."""

from collections.abc import Mapping

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Text,
    Words,
)
from apps.protocols.engine.fields import Field
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.other import BASES
from apps.protocols.methods.shared.material_balance import tonnes_field

_COKE = Text("Metallurgical coke", "Coke métallurgique")
_BREEZE = Text("Coke breeze", "Poussière de coke")
_OVEN_GAS = Text("Coke oven gas consumed", "Gaz de cokerie consommé")
_FURNACE_GAS = Text("Blast furnace gas consumed", "Gaz de hauts fourneaux consommé")
_OTHER = Text("Other raw material", "Autre matière première")

COKE_IN = {"coking_coal": Text("Coking coal", "Charbon à coke"), "blast_furnace_gas": _FURNACE_GAS, "other": _OTHER}
COKE_OUT = {
    "coke_produced": Text("Metallurgical coke produced", "Coke métallurgique produit"),
    "coke_oven_gas_sent": Text("Coke oven gas sent off site", "Gaz de cokerie transféré hors de l’établissement"),
    "byproduct_sent": Text(
        "Other by-product sent off site (tar, light oil, breeze)",
        "Autre sous-produit transféré (goudron, huile légère, poussière de coke)",
    ),
}
STEEL_IN = {
    "coke": _COKE,
    "coke_oven_byproduct": Text("Coke oven by-product consumed", "Sous-produit des fours à coke consommé"),
    "coal": Text("Coal charged to blast furnaces", "Charbon introduit dans les hauts fourneaux"),
    "limestone": Text("Limestone", "Calcaire"),
    "dolomite": Text("Dolomite", "Dolomite"),
    "electrodes": Text("Carbon electrodes", "Électrodes de carbone"),
    "direct_reduced_iron": Text("Direct reduced iron charged", "Fer de réduction directe introduit"),
    "coke_oven_gas": _OVEN_GAS,
    "other": _OTHER,
}
STEEL_OUT = {
    "steel": Text("Steel produced", "Acier produit"),
    "iron": Text("Iron not made into steel", "Fer non transformé en acier"),
    "blast_furnace_gas_sent": Text(
        "Blast furnace gas sent off site", "Gaz de hauts fourneaux transféré hors de l’établissement"
    ),
}
SINTER_IN = {"coke_breeze": _BREEZE, "coke_oven_gas": _OVEN_GAS, "blast_furnace_gas": _FURNACE_GAS, "other": _OTHER}
SINTER_OUT = {
    "off_gas_sent": Text("Sinter off-gas sent off site", "Gaz d’échappement transféré hors de l’établissement")
}
REDUCTANTS = {"natural_gas": Text("Natural gas", "Gaz naturel"), "coke_breeze": _BREEZE, "coke": _COKE}
REDUCED_IRON = Text("Direct reduced iron produced", "Fer produit par réduction directe")
KIND = Text("Category", "Catégorie")

NO_EQUATION = Interpretation(
    "QC.7.3",
    Text(
        "QC.7 asks for CH₄ but gives no equation for it. It is entered as a result obtained by a method of section 6.",
        "QC.7 demande le CH₄ sans donner d’équation. Il est inscrit comme un résultat obtenu selon une méthode de "
        "l’article 6.",
    ),
)
CH4 = Text("CH₄ emissions of the process", "Émissions de CH₄ du procédé")
NO_METHANE = Text(
    "The process’s CH₄ must be reported. Enter your result, or 0 if it emits none.",
    "Le CH₄ du procédé doit être déclaré. Saisissez votre résultat, ou 0 s’il n’en émet pas.",
)
NONE_EMITTED = Text("This process emits no CH₄", "Ce procédé n’émet pas de CH₄")
REPORTED_CH4 = Equation("", "QC.7.2, 6.3", CH4, "CH_4 = E", interpretations=(NO_EQUATION,))


def kind_field(kinds: Mapping[str, Text], citation: str) -> Field[str | None]:
    return Choice(KIND, kinds, expected=citation).optional()


class Methane(Inputs):
    ch4 = tonnes_field(
        CH4,
        "E",
        "1e4",
        of="CH4",
        needed=True,
        help=Text(
            "In tonnes of CH₄. The protocol has no equation for it: enter your result, or 0 if there is none.",
            "En tonnes de CH₄. Le protocole n’a pas d’équation à cet effet : saisissez votre résultat, ou 0 s’il n’y "
            "en a pas.",
        ),
    ).optional()
    ch4_basis = Choice(Text("Method used for the CH₄", "Méthode utilisée pour le CH₄"), BASES).optional(
        unless=lambda scope: bool(scope["ch4"])
    )
    ch4_explanation = Words(Text("How the CH₄ was obtained", "Comment le CH₄ a été obtenu"), long=True).optional(
        unless=lambda scope: bool(scope["ch4"])
    )


def emit_methane(calc: Calculation, x: Methane, item: str) -> None:
    if x.ch4 is None:
        if "CH4" not in calc.result.gases:
            calc.not_calculated("CH4")
        calc.breach("gas_not_calculated", NO_METHANE, "QC.7.2 (1) a", x.at("ch4"))
        calc.result.proposals.append(Proposal(code="gas_not_calculated", label=NONE_EMITTED, inputs={"ch4": "0"}))
        return
    ch4 = calc.apply(REPORTED_CH4, x.ch4)
    calc.emit("CH4", ch4)
    calc.report(item, ch4)
