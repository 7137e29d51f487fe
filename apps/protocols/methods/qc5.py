"""QC.5: coal storage."""

from collections.abc import Mapping
from decimal import Decimal

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Line,
    Protocol,
    Scope,
    Table,
    Text,
    Words,
    rows_of,
)
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field

QC5 = Protocol("QC.5", Text("Coal storage", "Entreposage du charbon"))

TABLES = ("5-1", "5-2")
KILOGRAMS_PER_CUBIC_METRE = Decimal("0.6772")
EQ_5_1 = Equation(
    "5-1",
    "QC.5.3 (1)",
    Text("CH₄ from coal storage", "CH₄ attribuable à l’entreposage du charbon"),
    r"CH_4 = \sum_{i} (AC_i × FE_i) × 0.6772 × 0.001",
)
NO_FACTOR = Text(
    "The table has no factor for this type of mine in this basin. Check the type, or choose the row that best "
    "matches the coal.",
    "Le tableau n’a pas de facteur pour ce type de mine dans ce bassin. Vérifiez le type, ou choisissez la ligne qui "
    "correspond le mieux au charbon.",
)


def _basins(scope: Scope) -> Mapping[str, Text]:
    return {key: label for table in TABLES for key, label in rows_of(table)(scope).items()}


class Purchase(Inputs):
    basin = Choice(
        Text("Coal basin", "Bassin houiller"),
        _basins,
        help=Text(
            "For coal from outside Canada and the United States, choose the row that matches the type of coal.",
            "Pour un charbon de l’extérieur du Canada et des États-Unis, choisissez la ligne qui correspond au type "
            "de charbon.",
        ),
    )
    mine = Choice(
        Text("Type of mine", "Type de mine"),
        {"surface": Text("Surface", "À ciel ouvert"), "underground": Text("Underground", "Souterraine")},
    )
    quantity = tonnes_field(Text("Coal purchased in the year", "Achats annuels de charbon"), "AC_i")
    origin = Words(
        Text("Province, state or country of origin", "Province, État ou pays d’origine"), expected="QC.5.2 (3) b"
    ).optional()
    actual_basin = Words(
        Text("Actual basin, if not the one chosen", "Bassin réel, s’il diffère de celui choisi")
    ).optional()


class CoalStorage(Inputs):
    purchases = Table(Text("Coal purchases", "Achats de charbon"), Purchase, idle_if_zero=("quantity",))
    quantities_from = Choice(
        Text("How the quantities are known", "Mode de détermination des quantités"),
        {
            "invoices": Text("Purchase invoices", "Factures d’achat"),
            "weighing": Text("Weighing, as for inventory", "Pesée, comme pour l’inventaire"),
        },
        expected="QC.5.4",
    ).optional()


@QC5.method(
    "qc5.coal_storage",
    CoalStorage,
    title=QC5.title,
    summary=Text(
        "The methane that coal gives off while it is handled and stored, from the year’s purchases.",
        "Le méthane que dégage le charbon manutentionné et entreposé, selon les achats de l’année.",
    ),
    citation="QC.5.3",
    equations=(EQ_5_1,),
    tables=TABLES,
)
def coal_storage(calc: Calculation, x: CoalStorage) -> None:
    check_scale(calc, x)
    calc.result.category = "coal_storage"
    lines = []
    for row in x.purchases.active():
        table = next(table for table in TABLES if row.basin in calc.edition.rows(table))
        factor = calc.edition.find(table, row.basin, row.mine, "FE_i")
        if factor is None:
            calc.error("invalid_input", NO_FACTOR, "QC.5.3 (2)", row.at("mine"))
            continue
        factor = factor.called("FE_i", Text("CH₄ emission factor", "Facteur d’émission de CH₄"))
        factor.origin = Text.join([factor.origin, row.option("mine")])
        lines.append(Line(row, row.quantity * factor * KILOGRAMS_PER_CUBIC_METRE * THOUSANDTH, row.quantity, factor))
    ch4 = calc.sum(EQ_5_1, lines)
    calc.emit("CH4", ch4)
    calc.report("QC.5.2 (1)", ch4)
    calc.report("QC.5.2 (2)", x.purchases.total("quantity"))
