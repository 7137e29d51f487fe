"""QC.10.3.2: the carbonates added to recovery furnaces and kilns."""

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    RowValues,
    Text,
    Value,
    is_one_of,
    rows_of,
)
from apps.protocols.methods.qc10 import QC10
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_months import (
    OF_ROW,
    Monthly,
    MonthlyAnalyses,
    analysis_field,
    check_months,
    estimates_field,
    month_grid,
)

CONTENT_SCALES = Interpretation(
    "QC.10.4 (4)",
    Text(
        "Equation 10-2 has no term for the carbonate content that QC.10.4 lets an emitter obtain. Where there is "
        "one, the quantity is multiplied by it, since table 10-1 is per tonne of carbonate.",
        "L’équation 10-2 n’a pas de terme pour la teneur en carbonate que QC.10.4 permet d’obtenir. Lorsqu’il y en a "
        "une, la quantité est multipliée par cette teneur, le tableau 10-1 étant par tonne de carbonate.",
    ),
)
EQ_10_2 = Equation(
    "10-2",
    "QC.10.3.2",
    Text("CO₂ from carbonates", "CO₂ attribuable aux carbonates"),
    "CO_{2,carb} = sum(ij, CA_j * FE_j)",
)
PURE_CARBONATE = Equation(
    "",
    "QC.10.4 (4)",
    Text("Carbonate in the material consumed", "Carbonate de la matière consommée"),
    "CA_j = Q_j * T_j",
)
CONSUMED = Text("Carbonate consumed in the year", "Consommation annuelle de carbonate")


class CarbonateMonth(Monthly):
    carbonate = Choice(Text("Carbonate", "Carbonate"), rows_of("10-1"))
    quantity = tonnes_field(Text("Quantity consumed", "Quantité consommée"), "CA_j", "5e4")
    carbonate_content = analysis_field(
        Text("Carbonate content", "Teneur en carbonate"),
        "T_j",
        "0.5",
        "1",
        when=is_one_of("content_from", "supplier", "samples"),
    )


class Carbonates(Inputs):
    content_from = Choice(
        Text("Carbonate content", "Teneur en carbonate"),
        {
            "table": Text(
                "Not measured: the factor of table 10-1 alone", "Non mesurée : le seul facteur du tableau 10-1"
            ),
            "supplier": Text("From the supplier", "Indiquée par le fournisseur"),
            "samples": Text(
                "From monthly samples (ASTM C25, C1301 or C1271)", "Échantillons mensuels (ASTM C25, C1301 ou C1271)"
            ),
        },
        default="table",
    )
    months = month_grid(CarbonateMonth, "quantity", one_for_each=("carbonate",))
    estimate = estimates_field().optional()


@QC10.method(
    "qc10.carbonates",
    Carbonates,
    title=Text("Make-up carbonates", "Carbonates d’appoint"),
    summary=Text(
        "The CO₂ of the carbonates consumed in recovery furnaces and kilns, from the supplier’s data or by weighing.",
        "Le CO₂ des carbonates consommés dans les fours de récupération et les séchoirs, selon les données du "
        "fournisseur ou par pesée.",
    ),
    citation="QC.10.3.2",
    equations=(EQ_10_2, PURE_CARBONATE, *ANALYSIS_EQUATIONS),
    tables=("10-1",),
    interpretations=(CONTENT_SCALES,),
)
def carbonates(calc: Calculation, x: Carbonates) -> None:
    check_scale(calc, x)
    check_months(calc, x.months, "QC.10.3.2")
    measured = x.content_from != "table"
    needs = {"quantity": ["carbonate_content"] if measured else []}
    frequencies = {"carbonate_content": ("annual", "QC.10.4 (4) a")} if x.content_from == "supplier" else {}
    analyses, months = MonthlyAnalyses(calc), []
    for carbonate in sorted({row.carbonate for row in x.months.active()}):
        factor = calc.edition.factor("10-1", carbonate, "co2", "FE_j")
        entered = [row for row in x.months if row.scope["carbonate"] == carbonate]
        rows = analyses.complete(entered, needs, "QC.10.4 (4) c", frequencies)
        quantities = [row.quantity for row in rows]
        if measured:
            contents = [RowValues(row, row.carbonate_content, Q_j=row.quantity) for row in rows]
            quantities = calc.apply_each(PURE_CARBONATE, contents, summed=True)
        months += [RowValues(row, quantity, factor) for row, quantity in zip(rows, quantities, strict=True)]
        label = OF_ROW.format(label=CONSUMED, row=rows[0].option("carbonate"))
        calc.report("QC.10.2 (5)", Value(sum((row.quantity for row in rows), ZERO), "CA_j", label, "t"))
    analyses.check_share(x.at("months"))
    co2 = calc.apply(EQ_10_2, ij=months, notes=[CONTENT_SCALES] * measured)
    calc.emit("CO2", co2)
    calc.report("QC.10.2 (3)", co2)
