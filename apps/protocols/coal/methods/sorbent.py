"""Subparagraph 21 (2) (d) (ii): CO₂ released by sorbent."""

from apps.protocols.coal.methods import COAL_UNITS
from apps.protocols.engine import Calculation, Equation, Inputs, Number, Text, between

SORBENT = Equation("", "21 (2) (d) (ii)", Text("CO₂ from sorbent", "CO₂ du sorbant"), r"E_s = S × R × \frac{44}{MM_s}")
FOR_CARBONATE = Text("Leave it blank for calcium carbonate.", "Laissez vide pour le carbonate de calcium.")


class Sorbent(Inputs):
    sorbent = Number(Text("Sorbent used", "Sorbant utilisé"), "S", "t", plausible=between("0", "1e6"))
    molar_ratio = Number(
        Text("Moles of CO₂ released per mole of sorbent", "Moles de CO₂ libérées par mole de sorbant"),
        "R",
        default="coal.carbonate_ratio",
        plausible=between("0.4", "2"),
        help=FOR_CARBONATE,
    )
    molecular_weight = Number(
        Text("Molecular mass of the sorbent", "Masse moléculaire du sorbant"),
        "MM_s",
        "kg/kmol",
        default="coal.carbonate_weight",
        positive=True,
        plausible=between("40", "350"),
        help=FOR_CARBONATE,
    )


@COAL_UNITS.method(
    "coal.sorbent",
    Sorbent,
    title=Text("Sorbent that controls sulphur dioxide", "Sorbant servant à contrôler le dioxyde de soufre"),
    summary=Text(
        "It is added to the fuels’ CO₂. A monitoring system already measures it, and it then only lowers the CO₂ "
        "from biomass.",
        "Il s’ajoute au CO₂ des combustibles. Un système de mesure en continu le mesure déjà; il ne fait alors que "
        "réduire le CO₂ de la biomasse.",
    ),
    citation="22",
    equations=(SORBENT,),
)
def sorbent(calc: Calculation, x: Sorbent) -> None:
    calc.result.category = "sorbent"
    co2 = x.sorbent * x.molar_ratio * 44 / x.molecular_weight
    calc.emit("CO2", calc.step(SORBENT, co2, x.sorbent, x.molar_ratio, x.molecular_weight))
