"""QC.3.3.4: calcining green coke."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Equation, Inputs, Line, Text
from apps.protocols.methods.qc3 import QC3
from apps.protocols.methods.qc3.contents import IN_PERCENT, MONTHLY_RULE, in_percent
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.constants import CO2_PER_CARBON
from apps.protocols.methods.shared.doubts import check_negative_lines, check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    analysis_field,
    check_contents,
    estimates_field,
    month_grid,
    read_months,
)

METHANE_AND_TAR = Decimal("0.035")
CO2_PER_METHANE = Decimal("2.75")

EQ_3_6 = Equation(
    "3-6",
    "QC.3.3.4",
    Text("CO₂ from green coke calcination", "CO₂ attribuable à la calcination du coke vert"),
    r"CO_2 = \sum_{i=1}^{12} [(CCV × \frac{100 − H_2O_{cv} − V_{cv} − S_{cv}}{100}"
    r" − (CCP + CSCP + EP) × \frac{100 − S_{cc}}{100}) × 3.664 + CCV × 0.035 × 2.75]_i",
    interpretations=(IN_PERCENT,),
)


class CalcinationMonth(Monthly):
    green_coke = tonnes_field(Text("Green coke consumed", "Coke vert consommé"), "CCV", "2e5")
    moisture = analysis_field(
        Text("Water in the green coke", "Eau du coke vert"), "H_2O_{cv}", "0", "0.15", of="H2O", moisture="wet"
    )
    volatiles = analysis_field(
        Text("Volatiles in the green coke", "Matières volatiles du coke vert"), "V_{cv}", "0.04", "0.2"
    )
    green_sulphur = analysis_field(
        Text("Sulphur in the green coke", "Soufre du coke vert"), "S_{cv}", "0", "0.07", of="S"
    )
    calcined_coke = tonnes_field(Text("Calcined coke produced", "Coke calciné produit"), "CCP", "2e5")
    undercalcined_coke = tonnes_field(Text("Under-calcined coke produced", "Coke sous-calciné produit"), "CSCP", "5e4")
    dust = tonnes_field(Text("Coke dust emitted", "Poussière de coke émise"), "EP", "2e4")
    calcined_sulphur = analysis_field(
        Text("Sulphur in the calcined coke", "Soufre du coke calciné"), "S_{cc}", "0", "0.06", of="S"
    )


class CokeCalcination(Inputs):
    months = month_grid(CalcinationMonth, "green_coke")
    estimate = estimates_field().optional()


@QC3.method(
    "qc3.coke_calcination",
    CokeCalcination,
    title=Text("Green coke calcination", "Calcination du coke vert"),
    summary=Text(
        "The establishment calcines its own coke. Declare the kiln’s fuel under QC.1.",
        "L’établissement calcine lui-même son coke. Déclarez le combustible du four selon QC.1.",
    ),
    citation="QC.3.3.4",
    equations=(EQ_3_6, *ANALYSIS_EQUATIONS),
)
def coke_calcination(calc: Calculation, x: CokeCalcination) -> None:
    check_scale(calc, x)
    of_green = ["moisture", "volatiles", "green_sulphur"]
    needs = {"green_coke": of_green} | dict.fromkeys(
        ["calcined_coke", "undercalcined_coke", "dust"], ("calcined_sulphur",)
    )
    lines = []
    for row in read_months(calc, x.months, needs, MONTHLY_RULE):
        check_contents(calc, row, *of_green)
        sulphur, *contents = in_percent(row.calcined_sulphur, row.moisture, row.volatiles, row.green_sulphur)
        products = row.calcined_coke, row.undercalcined_coke, row.dust
        carbon = row.green_coke * (100 - sum(contents)) / 100 - sum(products) * (100 - sulphur) / 100
        tonnes = carbon * CO2_PER_CARBON + row.green_coke * METHANE_AND_TAR * CO2_PER_METHANE
        lines.append(Line(row, tonnes, row.green_coke, *contents, *products, sulphur))
    check_negative_lines(calc, lines, EQ_3_6.citation, x.at("months"))
    co2 = calc.sum(EQ_3_6, lines)
    calc.emit("CO2", co2)
    calc.report("QC.3.2 (4)", co2)
