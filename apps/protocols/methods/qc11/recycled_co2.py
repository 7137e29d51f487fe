"""QC.11.3.2: the kilns' CO₂ that carbonation towers take up."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Equation, Inputs, Interpretation, Text
from apps.protocols.methods.qc11 import QC11
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.doubts import check_negative_lines, check_scale
from apps.protocols.methods.shared.material_balance import balance_line, tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    analysis_field,
    estimates_field,
    month_grid,
    read_months,
)

IN_NO_TOTAL = Interpretation(
    "QC.11.3.2",
    Text(
        "The text does not say that recycled CO₂ is added or subtracted. It is reported, and enters no total.",
        "Le texte ne dit pas que le CO₂ recyclé s’ajoute ou se soustrait. Il est déclaré, sans entrer dans aucun "
        "total.",
    ),
)
EQ_11_2 = Equation(
    "11-2",
    "QC.11.3.2",
    Text("CO₂ recycled to pre-treat the brine", "CO₂ recyclé pour le prétraitement de la saumure"),
    r"CO_2 = \sum_{j=1}^{12} [TC_{SP} × Q_{SP} − TC_S × Q_S]_j × 3.664",
    interpretations=(IN_NO_TOTAL,),
)
LOST_CARBON = Text(
    "The pre-treated brine holds less carbon than the untreated brine, which gives a negative amount of recycled CO₂.",
    "La saumure prétraitée contient moins de carbone que la saumure non traitée, d’où une quantité négative de CO₂ "
    "recyclé.",
)


class BrineMonth(Monthly):
    treated_brine = tonnes_field(Text("Pre-treated brine consumed", "Saumure prétraitée consommée"), "Q_{SP}", "2e6")
    treated_carbon = analysis_field(
        Text("Carbon in the pre-treated brine", "Carbone de la saumure prétraitée"), "TC_{SP}", "0.005", "0.1", of="C"
    )
    raw_brine = tonnes_field(Text("Untreated brine consumed", "Saumure non traitée consommée"), "Q_S", "2e6")
    raw_carbon = analysis_field(
        Text("Carbon in the untreated brine", "Carbone de la saumure non traitée"), "TC_S", "0", "0.1", of="C"
    )


class Towers(Inputs):
    months = month_grid(BrineMonth, "treated_brine")
    estimate = estimates_field().optional()


@QC11.method(
    "qc11.recycled_co2",
    Towers,
    title=Text("CO₂ recycled in carbonation towers", "CO₂ recyclé dans les tours de carbonatation"),
    summary=Text(
        "The kilns’ CO₂ is used to pre-treat the brine. It is reported, and changes no total.",
        "Le CO₂ des fours sert à prétraiter la saumure. Il est déclaré, sans changer aucun total.",
    ),
    citation="QC.11.3.2",
    equations=(EQ_11_2, *ANALYSIS_EQUATIONS),
)
def recycled_co2(calc: Calculation, x: Towers) -> None:
    check_scale(calc, x)
    needs = {"treated_brine": ["treated_carbon"], "raw_brine": ["raw_carbon"]}
    lines = [
        balance_line(row, [(row.treated_brine, row.treated_carbon)], [(row.raw_brine, row.raw_carbon)])
        for row in read_months(calc, x.months, needs, "QC.11.4 (2)")
    ]
    check_negative_lines(calc, lines, EQ_11_2.citation, x.at("months"))
    co2 = calc.sum(EQ_11_2, lines)
    if co2 < 0:
        calc.error("negative_emissions", LOST_CARBON, EQ_11_2.citation, x.at("months"))
    calc.result.memo_co2 = Decimal(co2)
    calc.report("QC.11.2 (9) a", co2)
