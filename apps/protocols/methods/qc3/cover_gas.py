"""QC.3.5: SF₆ used as a cover gas."""

from apps.protocols.engine import Calculation, Equation, Inputs, Interpretation, Line, Text
from apps.protocols.methods.qc3 import QC3
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.doubts import check_negative_lines, check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    analysis_field,
    estimates_field,
    month_grid,
    read_months,
)

SF6 = Text("SF₆ used as a cover gas", "SF₆ utilisé comme gaz de couverture")
MASS_FRACTIONS = Interpretation(
    "QC.3.5.2",
    Text(
        "The concentrations are defined in tonnes, but multiply tonnes of gas. They are read as mass fractions.",
        "Les concentrations sont définies en tonnes, mais multiplient des tonnes de gaz. Elles sont lues comme des "
        "fractions massiques.",
    ),
)
EQ_3_9 = Equation("3-9", "QC.3.5.1", SF6, "SF_6 = S_{Début} − S_{Fin} + S_{Achats} − S_{Livrés}")
EQ_3_10 = Equation(
    "3-10",
    "QC.3.5.2",
    SF6,
    r"SF_6 = \sum_{i=1}^{12} [Q_{Intrants} × C_{Intrants} − Q_R × C_R]_i",
    interpretations=(MASS_FRACTIONS,),
)


class Inventory(Inputs):
    opening_stock = tonnes_field(
        Text("SF₆ in stock at the start of the year", "SF₆ en inventaire en début d’année"), "S_{Début}", "20", of="SF6"
    )
    closing_stock = tonnes_field(
        Text("SF₆ in stock at the end of the year", "SF₆ en inventaire en fin d’année"), "S_{Fin}", "20", of="SF6"
    )
    purchased = tonnes_field(Text("SF₆ purchased", "SF₆ acheté"), "S_{Achats}", "20", of="SF6")
    transferred = tonnes_field(
        Text("SF₆ sent off site", "SF₆ transféré hors de l’établissement"), "S_{Livrés}", "20", of="SF6"
    )


class CoverGasMonth(Monthly):
    gas_in = tonnes_field(
        Text("Cover gas entering the cells", "Gaz de couverture entrant aux cellules"), "Q_{Intrants}", "1000"
    )
    concentration_in = analysis_field(
        Text("SF₆ in that gas, by mass", "SF₆ de ce gaz, en masse"), "C_{Intrants}", "0", "1", of="SF6"
    )
    gas_recovered = tonnes_field(
        Text("Gas collected and sent off site", "Gaz recueilli et transféré hors de l’établissement"), "Q_R", "1000"
    )
    concentration_recovered = analysis_field(
        Text("SF₆ in the gas collected, by mass", "SF₆ du gaz recueilli, en masse"), "C_R", "0", "1", of="SF6"
    )


class Measured(Inputs):
    months = month_grid(CoverGasMonth, "gas_in")
    estimate = estimates_field().optional()


@QC3.method(
    "qc3.sf6_inventory",
    Inventory,
    title=Text("SF₆ cover gas, from the change in stock", "SF₆ de couverture, selon la variation d’inventaire"),
    summary=Text(
        "You know the year’s stocks, purchases and transfers of SF₆.",
        "Vous connaissez les inventaires, les achats et les transferts de SF₆ de l’année.",
    ),
    citation="QC.3.5.1",
    equations=(EQ_3_9,),
)
def by_inventory(calc: Calculation, x: Inventory) -> None:
    check_scale(calc, x)
    tonnes = x.opening_stock - x.closing_stock + x.purchased - x.transferred
    sf6 = calc.step(EQ_3_9, tonnes, x.opening_stock, x.closing_stock, x.purchased, x.transferred)
    calc.emit("SF6", sf6)
    calc.report("QC.3.2 (5)", sf6)


@QC3.method(
    "qc3.sf6_measured",
    Measured,
    title=Text("SF₆ cover gas, from direct measurements", "SF₆ de couverture, selon des mesures directes"),
    summary=Text(
        "Each month you measure the gas that enters and the gas collected, with their SF₆.",
        "Vous mesurez chaque mois le gaz entrant et le gaz recueilli, avec leur SF₆.",
    ),
    citation="QC.3.5.2",
    equations=(EQ_3_10, *ANALYSIS_EQUATIONS),
)
def by_measurement(calc: Calculation, x: Measured) -> None:
    check_scale(calc, x)
    needs = {"gas_in": ["concentration_in"], "gas_recovered": ["concentration_recovered"]}
    lines = []
    for row in read_months(calc, x.months, needs, "QC.3.6.2"):
        tonnes = row.gas_in * row.concentration_in - row.gas_recovered * row.concentration_recovered
        lines.append(
            Line(row, tonnes, row.gas_in, row.concentration_in, row.gas_recovered, row.concentration_recovered)
        )
    check_negative_lines(calc, lines, EQ_3_10.citation, x.at("months"))
    sf6 = calc.sum(EQ_3_10, lines)
    calc.emit("SF6", sf6)
    calc.report("QC.3.2 (5)", sf6)
