"""QC.11.3.1: the CO₂ of soda ash calcining kilns."""

from apps.protocols.engine import Calculation, Equation, Inputs, Text
from apps.protocols.methods.qc11 import QC11
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.doubts import check_negative_lines, check_scale
from apps.protocols.methods.shared.kiln_fuels import borrow_fuel_methods
from apps.protocols.methods.shared.material_balance import balance_line, tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    analysis_field,
    estimates_field,
    month_grid,
    read_months,
    warn_of_absent_months,
)
from apps.protocols.methods.shared.process_stack import (
    PROCESS_STACK_EQUATIONS,
    STACK_SUMMARY,
    ProcessStack,
    emit_kiln_stack,
)

EQ_11_1 = Equation(
    "11-1",
    "QC.11.3.1 (2)",
    Text("CO₂ from the calcining kilns", "CO₂ issu des fours de calcination"),
    r"CO_2 = \sum_{j=1}^{12} [TC_{TS} × Q_{TS} − TC_C × Q_C − TC_P × Q_P]_j × 3.664",
)


class KilnMonth(Monthly):
    feed = tonnes_field(Text("Trona or brine consumed", "Trona ou saumure consommés"), "Q_{TS}", "1e6")
    feed_carbon = analysis_field(
        Text("Carbon in the trona or brine", "Carbone du trona ou de la saumure"), "TC_{TS}", "0.005", "0.15", of="C"
    )
    soda_ash = tonnes_field(Text("Sodium carbonate produced", "Carbonate de sodium produit"), "Q_C", "5e5")
    soda_ash_carbon = analysis_field(
        Text("Carbon in the sodium carbonate", "Carbone du carbonate de sodium"), "TC_C", "0.1", "0.12", of="C"
    )
    dust = tonnes_field(Text("Dust discarded, not recycled", "Poussières rejetées et non recyclées"), "Q_P", "5e4")
    dust_carbon = analysis_field(Text("Carbon in the dust", "Carbone des poussières"), "TC_P", "0.01", "0.15", of="C")


class Kilns(Inputs):
    months = month_grid(KilnMonth, "feed")
    estimate = estimates_field().optional()


class SodaAshStack(ProcessStack):
    months = month_grid(
        KilnMonth,
        "feed",
        required=False,
        expected="QC.11.2 (3)",
        help=Text(
            "These data are reported even with a monitored stack, and add nothing to the readings.",
            "Ces données sont déclarées même avec une cheminée surveillée, mais ne s’ajoutent pas aux mesures.",
        ),
    )


@QC11.method(
    "qc11.calcination",
    Kilns,
    title=Text("Calcination of trona or brine", "Calcination de trona ou de saumure"),
    summary=Text(
        "A monthly carbon balance of the kilns. Analyse brine by ASTM D4839 and solids by ASTM E359. Add the kilns’ "
        "fuels as sources of their own.",
        "Un bilan mensuel du carbone des fours. Analysez la saumure selon la norme ASTM D4839 et les solides selon "
        "la norme ASTM E359. Ajoutez les combustibles des fours comme sources distinctes.",
    ),
    citation=EQ_11_1.citation,
    equations=(EQ_11_1, *ANALYSIS_EQUATIONS),
)
def calcination(calc: Calculation, x: Kilns) -> None:
    check_scale(calc, x)
    needs = {name: [f"{name}_carbon"] for name in ("feed", "soda_ash", "dust")}
    lines = [
        balance_line(
            row, [(row.feed, row.feed_carbon)], [(row.soda_ash, row.soda_ash_carbon), (row.dust, row.dust_carbon)]
        )
        for row in read_months(calc, x.months, needs, "QC.11.4 (2)")
    ]
    check_negative_lines(calc, lines, EQ_11_1.citation, x.at("months"))
    co2 = calc.sum(EQ_11_1, lines)
    calc.emit("CO2", co2)
    calc.report("QC.11.2 (1)", co2)


@QC11.method(
    "qc11.continuous_monitoring",
    SodaAshStack,
    title=Text("Soda ash kiln with continuous monitoring", "Four à carbonate de sodium avec mesure en continu"),
    summary=STACK_SUMMARY,
    citation="QC.11.3.1 (1)",
    equations=PROCESS_STACK_EQUATIONS,
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: SodaAshStack) -> None:
    emit_kiln_stack(calc, x, "QC.11.2 (2)")
    if x.months:
        warn_of_absent_months(calc, x.months, "QC.11.2 (3)")


borrow_fuel_methods(
    QC11, Text("Soda ash kiln fuel", "Combustible d’un four à carbonate de sodium"), "QC.11.2 (2)", "QC.11.2 (2)"
)
