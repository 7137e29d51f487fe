"""QC.31: titanium dioxide, by equation 31-1 as the 2015 order replaced it."""

from apps.protocols.engine import ZERO, Calculation, Equation, Inputs, Protocol, Share, Text, between
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import balance_line, tonnes_field

QC31 = Protocol("QC.31", Text("Titanium dioxide production", "Production de dioxyde de titane"))

EQ_31_1 = Equation(
    "31-1",
    "QC.31.3.2",
    Text("CO₂ from the chloride process", "CO₂ attribuable au procédé au chlorure"),
    "CO_2 = [AR × TC_{AR} − M_{res} × TC_{res} + PC × TC_{PC}] × 3.664",
)


def _content(label: Text, symbol: str, material: str, low: str, high: str) -> Share:
    return Share(
        label,
        symbol,
        default=lambda scope: ZERO if scope[material] == 0 else None,
        plausible=between(low, high),
        of="C",
        by="mass",
        moisture="dry" if material == "waste" else "",
        help=Text("The year’s mean.", "La moyenne annuelle."),
    )


class ChlorideProcess(Inputs):
    coke = tonnes_field(Text("Coke used as a reducing agent", "Coke utilisé comme agent réducteur"), "AR", "1e6")
    coke_carbon = _content(Text("Carbon in the coke", "Carbone du coke"), "TC_{AR}", "coke", "0.7", "1")
    waste = tonnes_field(
        Text("Waste, in dry tonnes", "Matières résiduelles, en tonnes sèches"), "M_{res}", "1e6", moisture="dry"
    )
    waste_carbon = _content(
        Text("Carbon in the dry waste", "Carbone des matières résiduelles sèches"), "TC_{res}", "waste", "0", "0.9"
    )
    limestone = tonnes_field(Text("Limestone used", "Pierre calcaire utilisée"), "PC", "1e6")
    limestone_carbon = _content(
        Text("Carbon in the limestone", "Carbone de la pierre calcaire"), "TC_{PC}", "limestone", "0.08", "0.135"
    )


@QC31.method(
    "qc31.titanium_dioxide",
    ChlorideProcess,
    title=Text("Titanium dioxide, by the chloride process", "Dioxyde de titane, par le procédé au chlorure"),
    summary=Text(
        "The carbon of the year’s coke and limestone, less that of the waste.",
        "Le carbone du coke et de la pierre calcaire de l’année, moins celui des matières résiduelles.",
    ),
    citation=EQ_31_1.citation,
    equations=(EQ_31_1,),
    requires_rule="order_of_2015",
)
def titanium_dioxide(calc: Calculation, x: ChlorideProcess) -> None:
    check_scale(calc, x)
    entering = [(x.coke, x.coke_carbon), (x.limestone, x.limestone_carbon)]
    balance = balance_line(EQ_31_1.title, entering, [(x.waste, x.waste_carbon)])
    calc.emit("CO2", calc.step(EQ_31_1, balance.result, *balance.values))
