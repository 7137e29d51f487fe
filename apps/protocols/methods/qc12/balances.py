"""QC.12.3.1: the carbon that enters a petrochemical process, less the carbon of its products."""

from collections.abc import Sequence
from decimal import Decimal
from math import prod
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Month,
    Number,
    Rows,
    RowValues,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.engine.inputs import R
from apps.protocols.methods.qc1.carbon_dioxide import CO2, CVM
from apps.protocols.methods.qc12 import QC12
from apps.protocols.methods.shared.analyses import (
    ANALYSIS_EQUATIONS,
    check_share_replaced,
    complete_analysis,
    unsampled_part,
)
from apps.protocols.methods.shared.calendars import report_by_month
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.feedstocks import (
    carbon_share_field,
    gas_volume_field,
    gas_weight_field,
    report_consumption,
)
from apps.protocols.methods.shared.process_months import check_months
from apps.protocols.methods.shared.sampling import Sampling
from apps.protocols.methods.shared.streams import streams

ONLY_CO2 = Interpretation(
    "QC.12.2 (3)",
    Text(
        "The CH₄ and N₂O of each process must be reported, but no equation gives them. Any that there is, other than "
        "from vents, is entered as a reported result.",
        "Le CH₄ et le N₂O de chaque procédé doivent être déclarés, mais aucune équation ne les donne. S’il y en a, "
        "ailleurs qu’aux évents, ils sont saisis comme un résultat déclaré.",
    ),
)
MIXED_STATES = Interpretation(
    "QC.12.3.1",
    Text(
        "Neither equation covers a process that has both gases and liquids or solids. It follows equation 12-2, with "
        "its gases by mass, which is the same balance.",
        "Aucune des deux équations ne vise un procédé qui compte à la fois des gaz et des liquides ou des solides. "
        "Il suit l’équation 12-2, avec ses gaz en masse, ce qui est le même bilan.",
    ),
)
EQ_12_1 = Equation(
    "12-1",
    "QC.12.3.1 (1)",
    CO2,
    "CO_2 = [sum(i, V_GA * TC_GA * MM_GA / CVM) - sum(j, V_GP * TC_GP * MM_GP / CVM)] * 3.664 * 0.001",
    interpretations=(ONLY_CO2,),
)
EQ_12_2 = Equation(
    "12-2",
    "QC.12.3.1 (2)",
    CO2,
    "CO_2 = [sum(i, Q_A * TC_A) - sum(j, Q_P * TC_P)] * 3.664 * 0.001",
    interpretations=(ONLY_CO2, MIXED_STATES),
)
CARBON_FED = Text("Carbon of the feedstocks", "Carbone des matières premières")
_ANALYSES = {"carbon_content": "QC.12.2 (12)", "molecular_weight": "QC.12.2 (13)"}
NO_DENSITY = Text(
    "“{name}” must be reported in the unit of its state. Give its state and, unless it is a solid, its density; it "
    "is shown in tonnes meanwhile.",
    "« {name} » se déclare dans l’unité de son état. Indiquez celui-ci et, sauf pour un solide, la masse volumique; "
    "la quantité est donnée en tonnes d’ici là.",
)


class Material(Inputs):
    month = Month()
    material = Words(Text("Material", "Matière"))


class GasMonth(Material):
    volume = gas_volume_field(Text("Volume", "Volume"), "V", "1e9")
    carbon_content = carbon_share_field("TC", "0", "0.95", needed=True).optional()
    molecular_weight = gas_weight_field("MM", needed=True).optional()


class MassMonth(Material):
    quantity = Number(Text("Mass", "Masse"), "Q", "kg", plausible=between("0", "1e9"))
    carbon_content = carbon_share_field("TC", "0.1", "1", needed=True).optional()


class FeedstockMonth(MassMonth):
    state = Choice(
        Text("State", "État"),
        {
            "liquid": Text("Liquid", "Liquide"),
            "solid": Text("Solid (dry mass, for biomass)", "Solide (masse sèche, pour la biomasse)"),
            "gas": Text("Gas", "Gaz"),
        },
        help=Text(
            "With the density, it gives the volume to report. Once is enough for each material.",
            "Avec la masse volumique, il donne le volume à déclarer. Une fois suffit pour chaque matière.",
        ),
    ).optional()
    density = Number(
        Text("Density", "Masse volumique"), "ρ", "kg/m³", positive=True, plausible=between("0.08", "1600")
    ).optional()


def _months(label: Text, row: type[R], amount: str) -> Table[R]:
    return Table(
        label,
        row,
        dated_by="month",
        unique=("month", "material"),
        idle_if_zero=(amount,),
        help=Text(
            "Each material’s quantity and mean analysis, month by month. Leave a missing analysis blank.",
            "La quantité et l’analyse moyenne de chaque matière, mois par mois. Laissez vide une analyse manquante.",
        ),
    )


FEEDSTOCKS = Text("Feedstocks consumed", "Matières premières consommées")
PRODUCTS = Text("Products", "Produits")


class GasBalance(Inputs):
    consumed = _months(FEEDSTOCKS, GasMonth, "volume")
    produced = _months(PRODUCTS, GasMonth, "volume")


class MassBalance(Inputs):
    consumed = _months(FEEDSTOCKS, FeedstockMonth, "quantity")
    produced = _months(PRODUCTS, MassMonth, "quantity")


@QC12.method(
    "qc12.gas_balance",
    GasBalance,
    title=Text("Petrochemical process, with gases", "Procédé pétrochimique, avec des gaz"),
    summary=Text(
        "The feedstocks and the products are all gases, measured by volume. Make one source for each process.",
        "Les matières premières et les produits sont tous des gaz, mesurés en volume. Créez une source par procédé.",
    ),
    citation="QC.12.3.1 (1)",
    equations=(EQ_12_1, *ANALYSIS_EQUATIONS),
)
def gas_balance(calc: Calculation, x: GasBalance) -> None:
    check_scale(calc, x)
    _balance(calc, x, EQ_12_1, ("GA", "GP"), ("volume", "carbon_content", "molecular_weight"), CVM)
    for stream in streams(x.consumed.active(), "material"):
        report_consumption(calc, "QC.12.2 (11)", stream[0].material, sum((row.volume for row in stream), ZERO), "m³")


@QC12.method(
    "qc12.mass_balance",
    MassBalance,
    title=Text(
        "Petrochemical process, with liquids or solids", "Procédé pétrochimique, avec des liquides ou des solides"
    ),
    summary=Text(
        "The feedstocks and the products are weighed, with the equipment used for inventories. Enter any gas by its "
        "mass. Make one source for each process.",
        "Les matières premières et les produits sont pesés, avec l’équipement qui sert aux inventaires. Saisissez "
        "tout gaz selon sa masse. Créez une source par procédé.",
    ),
    citation="QC.12.3.1 (2)",
    equations=(EQ_12_2, *ANALYSIS_EQUATIONS),
)
def mass_balance(calc: Calculation, x: MassBalance) -> None:
    check_scale(calc, x)
    _balance(calc, x, EQ_12_2, ("A", "P"), ("quantity", "carbon_content"))
    for stream in streams(x.consumed.active(), "material"):
        _report_feedstock(calc, x, stream)


def _balance(
    calc: Calculation, x: Inputs, equation: Equation, subscripts: Sequence[str], columns: Sequence[str], *molar: Value
) -> None:
    """`subscripts` tell the feedstocks' symbols from the products'. `columns` are the amount, then its analyses."""
    sampling, sides, carbon = Sampling(calc), [], []
    for name, subscript in zip(("consumed", "produced"), subscripts, strict=True):
        months = _analysed(sampling, getattr(x, name), columns)
        sides.append(
            [
                RowValues(row, **{f"{each.symbol}_{subscript}": each for each in values})
                for row, values in months.items()
            ]
        )
        carbon.append({row: prod(values, start=Decimal(1)) / prod(molar) for row, values in months.items()})
    calc.emit("CO2", calc.apply(equation, *molar, i=sides[0], j=sides[1]))
    fed = Value(sum(carbon[0].values(), ZERO), "", CARBON_FED, "kg")
    check_share_replaced(calc, max(unsampled_part(sampling, side) for side in carbon), fed, x.at("consumed"))


def _analysed(sampling: Sampling, table: Rows[Any], columns: Sequence[str]) -> dict[Inputs, list[Value]]:
    """The values of `columns` in each row that has an amount."""
    amount, *analyses = columns
    months: dict[Inputs, list[Value]] = {}
    for stream in streams(table, "material"):
        active = [row for row in stream if getattr(row, amount)]
        found = [complete_analysis(sampling, active, stream, name, "monthly", _ANALYSES[name]) for name in analyses]
        months |= {row: [getattr(row, amount), *values] for row, *values in zip(active, *found, strict=True)}
    check_months(sampling.calc, table, "QC.12.3.1")
    report_by_month(sampling.calc, table, "material", {name: _ANALYSES[name] for name in analyses})
    return months


def _report_feedstock(calc: Calculation, x: MassBalance, stream: Sequence[FeedstockMonth]) -> None:
    name = stream[0].material
    state = next((row.state for row in stream if row.state), None)
    densities = [row.density for row in stream if row.density]
    if state in ("liquid", "gas") and densities:
        usual = sum(densities, ZERO) / len(densities)
        volume = sum((row.quantity / (row.density or usual) for row in stream), ZERO)
        report_consumption(calc, "QC.12.2 (11)", name, volume, "kL" if state == "liquid" else "m³")
        return
    report_consumption(calc, "QC.12.2 (11)", name, sum((row.quantity for row in stream), ZERO) * THOUSANDTH, "t")
    if state != "solid":
        calc.warning("detail_missing", NO_DENSITY.format(name=name), "QC.12.2 (11)", x.at("consumed"))
