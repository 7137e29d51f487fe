"""QC.8.3.2 (1): the CO₂ of quicklime, and of calcined by-products and residue."""

from datetime import date
from typing import Any

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Rows,
    RowValues,
    Table,
    Text,
    Words,
)
from apps.protocols.methods.qc8 import QC8
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.calendars import report_by_month
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    MonthlyAnalyses,
    analysis_field,
    check_contents,
    check_months,
    check_periods,
    estimates_field,
    month_grid,
    report_each,
)
from apps.protocols.methods.shared.streams import streams

EQ_8_1 = Equation(
    "8-1",
    "QC.8.3.2 (1)",
    Text("CO₂ from quicklime production", "CO₂ attribuable à la production de chaux vive"),
    "CO_2 = sum(ij, CV_ij * FE_CV) + sum(kl, SPC_kl * FE_SPC)",
)
EQ_8_2 = Equation(
    "8-2",
    "QC.8.3.2 (1) a",
    Text("Emission factor of the lime", "Facteur d’émission de la chaux"),
    "FE_CV = CaO_CV * 0.785 + MgO_CV * 1.092",
    "t/t",
)
EQ_8_3 = Equation(
    "8-3",
    "QC.8.3.2 (1) b",
    Text("Emission factor of the by-product", "Facteur d’émission du sous-produit"),
    "FE_SPC = CaO_SPC * 0.785 + MgO_SPC * 1.092",
    "t/t",
)
QUARTERS = {
    "1": Text("January to March", "Janvier à mars"),
    "2": Text("April to June", "Avril à juin"),
    "3": Text("July to September", "Juillet à septembre"),
    "4": Text("October to December", "Octobre à décembre"),
}
CAO, MGO = Text("CaO content", "Teneur en CaO"), Text("MgO content", "Teneur en MgO")


class LimeMonth(Monthly):
    type = Words(Text("Type of lime", "Type de chaux"))
    quantity = tonnes_field(
        Text("Lime produced", "Chaux produite"),
        "CV_{ij}",
        "3e5",
        help=Text(
            "From sales, adjusted for the change in stock.", "Selon les ventes, ajustées de la variation des stocks."
        ),
    )
    cao = analysis_field(CAO, "CaO_{CV}", "0.5", "0.99", of="CaO")
    mgo = analysis_field(MGO, "MgO_{CV}", "0", "0.45", of="MgO")


class ByproductQuarter(Inputs):
    quarter = Choice(Text("Quarter", "Trimestre"), QUARTERS)
    type = Words(Text("Type of by-product or residue", "Type de sous-produit ou de résidu"))
    quantity = tonnes_field(Text("Quantity, sold or not", "Quantité, vendue ou non"), "SPC_{kl}", "3e5")
    cao = analysis_field(CAO, "CaO_{SPC}", "0.05", "0.95", "quarterly", of="CaO")
    mgo = analysis_field(MGO, "MgO_{SPC}", "0", "0.45", "quarterly", of="MgO")

    def row_day(self) -> date | None:
        quarter = self.scope["quarter"]
        return date(self.scope.year, int(quarter) * 3 - 2, 1) if quarter else None


class Lime(Inputs):
    months = month_grid(
        LimeMonth,
        "quantity",
        one_for_each=("type",),
        help=Text(
            "One row for each month and type of lime, analysed by ASTM C25, C1301 or C1271. A blank analysis is "
            "replaced from those of the same type.",
            "Une ligne par mois et par type de chaux, analysée selon la norme ASTM C25, C1301 ou C1271. Une analyse "
            "vide est remplacée d’après celles du même type.",
        ),
    )
    byproducts = Table(
        Text("Calcined by-products and residue", "Sous-produits calcinés et résidus"),
        ByproductQuarter,
        unique=("quarter", "type"),
        idle_if_zero=("quantity",),
        required=False,
        needed=True,
        expected="QC.8.2 (4)",
        help=Text(
            "Kiln dust, scrubber sludge and other calcined residue: one row for each quarter and type.",
            "Poussière des fours, boues de lavage et autres résidus calcinés : une ligne par trimestre et par type.",
        ),
    )
    estimate = estimates_field().optional()


@QC8.method(
    "qc8.lime",
    Lime,
    title=Text("Lime production, by mass balance", "Production de chaux, par bilan massique"),
    summary=Text(
        "From each type of lime by month, and each by-product by quarter. Add the kilns’ fuels as sources of their "
        "own.",
        "Selon chaque type de chaux par mois et chaque sous-produit par trimestre. Ajoutez les combustibles des "
        "fours comme sources distinctes.",
    ),
    citation=EQ_8_1.citation,
    equations=(EQ_8_1, EQ_8_2, EQ_8_3, *ANALYSIS_EQUATIONS),
)
def lime(calc: Calculation, x: Lime) -> None:
    check_scale(calc, x)
    check_months(calc, x.months, "QC.8.2 (3)")
    if x.byproducts:
        check_periods(calc, x.byproducts, QUARTERS, "QC.8.2 (4)")
    analyses = MonthlyAnalyses(calc)
    of_lime = _by_type(analyses, x.months, EQ_8_2, "QC.8.4 (1)", "QC.8.2 (3) a")
    of_byproducts = _by_type(analyses, x.byproducts, EQ_8_3, "QC.8.4 (2)", "QC.8.2 (4) a")
    analyses.check_share(x.at("months"))
    co2 = calc.apply(EQ_8_1, ij=of_lime, kl=of_byproducts)
    calc.emit("CO2", co2)
    calc.report("QC.8.2 (2)", co2)
    calc.report("QC.8.2 (3) b", x.months.total("quantity"))
    report_by_month(calc, x.months, "type", {"quantity": "QC.8.2 (3) b", "cao": "QC.8.2 (3) c", "mgo": "QC.8.2 (3) d"})


def _by_type(
    analyses: MonthlyAnalyses, table: Rows[Any], equation: Equation, sampling: str, item: str
) -> list[RowValues]:
    """Each period's quantity and emission factor."""
    calc, periods = analyses.calc, []
    for stream in streams(table, "type"):
        rows = analyses.complete(stream, {"quantity": ["cao", "mgo"]}, sampling)
        for row in rows:
            check_contents(calc, row, "cao", "mgo")
        factors = report_each(calc, equation, {row: (row.cao, row.mgo) for row in rows}, item)
        periods += [RowValues(row, row.quantity, factor) for row, factor in factors.items()]
    return periods
