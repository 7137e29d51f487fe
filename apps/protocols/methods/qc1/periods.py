"""A fuel followed period by period: its quantities and analyses, made complete (QC.1.5.1, QC.1.5.4 to QC.1.6)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Day,
    Equation,
    Inputs,
    Line,
    Number,
    Place,
    Rows,
    Table,
    Text,
    Value,
    between,
    is_one_of,
)
from apps.protocols.engine.inputs import R
from apps.protocols.methods.qc1.consumption import CONSUMED, Amount, in_fuel_unit, net_amounts
from apps.protocols.methods.qc1.factors import default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import fuel_is, heat_value_field
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.sampling import (
    REPLACEMENT,
    SHARE_SAMPLED,
    check_frequency,
    check_share_sampled,
    operating_days,
    with_replacements,
)

EQ_1_16 = Equation(
    "1-16",
    "QC.1.5.4",
    Text("Annual mean higher heat value", "Pouvoir calorifique supérieur moyen annuel"),
    r"PCS_a = \frac{\sum_{i=1}^{n} PCS_i × Combustible_i}{\sum_{i=1}^{n} Combustible_i}",
)
EQ_1_17 = Equation(
    "1-17",
    "QC.1.5.4",
    Text("Higher heat value from the lower", "Pouvoir calorifique supérieur selon l’inférieur"),
    "PCS = PCI × FC",
    "MJ/m³",
)
EQ_1_18 = Equation(
    "1-18",
    "QC.1.5.5",
    Text("Annual mean carbon content", "Teneur en carbone moyenne annuelle"),
    r"TC_a = \frac{\sum_{i=1}^{n} TC_i × Combustible_i}{\sum_{i=1}^{n} Combustible_i}",
)
PERIOD_EQUATIONS = (EQ_1_16, EQ_1_17, REPLACEMENT, SHARE_SAMPLED)

FEWER_THAN_DELIVERIES = Text(
    "Coal is sampled at each delivery. Deliveries: {deliveries}. Analyses: {analyses}.",
    "Le charbon est échantillonné à chaque livraison. Livraisons : {deliveries}. Analyses : {analyses}.",
)

SAME_ROW = Text(
    "It has the same date and values as row {first}, and both are counted. Remove one if it was entered twice.",
    "Elle a la même date et les mêmes valeurs que la ligne {first}, et les deux sont comptées. Retirez-en une si "
    "elle a été saisie deux fois.",
)

P = TypeVar("P", bound="FuelPeriod")
_lower_basis = is_one_of("heat_value_basis", "lower")


@dataclass
class Period:
    row: Inputs
    quantity: Value
    heat_value: Value | None = None
    carbon_content: Value | None = None
    molecular_weight: Value | None = None


class Analyses(Inputs):
    heat_value_basis = Choice(
        Text("Heat value measured", "Pouvoir calorifique mesuré"),
        {
            "higher": Text("Higher", "Supérieur"),
            "lower": Text("Lower, by a continuous system", "Inférieur, par un système en continu"),
        },
        default="higher",
        when=fuel_is(lambda fuel: fuel.key in ("natural_gas", "refinery_gas", "refinery_gas_upgrading", "other_gas")),
    )
    deliveries = Number(
        Text("Deliveries in the year", "Livraisons dans l’année"),
        whole=True,
        when=fuel_is(lambda fuel: fuel.is_coal),
        expected="QC.1.5.1 (5)",
    ).optional()


class Dated(Inputs):
    start = Day(
        Text("Start of the period", "Début de la période"),
        aliases=("date", "month", "mois", "period", "période", "début"),
    )


class FuelPeriod(Dated, Amount):
    heat_value = heat_value_field(when=lambda scope: not _lower_basis(scope)).optional()
    lower_heat_value = Number(
        Text("Lower heat value", "Pouvoir calorifique inférieur"),
        "PCI",
        "MJ/m³",
        positive=True,
        plausible=between("2", "120"),
        when=_lower_basis,
        aliases=("LHV", "PCI"),
    ).optional()
    conversion_factor = Number(
        Text("Ratio of higher to lower heat value", "Rapport PCS/PCI"),
        "FC",
        minimum=Decimal(1),
        plausible=between("1", "1.2"),
        when=lambda scope: _lower_basis(scope) and scope["fuel"] != "natural_gas",
    ).optional(unless=lambda scope: scope["lower_heat_value"] is not None)


def periods_table(row: type[R], idle_if_zero: str = "quantity") -> Table[R]:
    return Table(
        Text("Measurement periods", "Périodes de mesure"),
        row,
        dated_by="start",
        idle_if_zero=(idle_if_zero,),
        help=Text(
            "One row for each analysis. A period lasts until the next one starts, so give a stoppage its own row, "
            "with zero. "
            "Leave a missing analysis blank: it is replaced as QC.1.6 says.",
            "Une ligne par analyse. Une période dure jusqu’au début de la suivante : donnez à un arrêt sa propre "
            "ligne, avec zéro. "
            "Laissez vide une analyse manquante : elle sera remplacée selon QC.1.6.",
        ),
    )


def read_periods(calc: Calculation, fuel: Fuel, table: Rows[P], analyses: Sequence[str]) -> list[Period]:
    """The periods with some fuel, each with every value of `analyses`, the first of which gives the CO₂."""
    metered = table.active()
    burning = [(row, amount) for row, amount in zip(metered, net_amounts(calc, metered), strict=True) if amount]
    rows, amounts = [row for row, _ in burning], [amount for _, amount in burning]
    found = completed(calc, rows, table, analyses)
    defaults = [default_heat_value(calc.edition, fuel)] * len(rows)
    heat_values: Sequence[Value | None] = found.get("heat_value", defaults)
    quantities = in_fuel_unit(calc, fuel, rows, amounts, heat_values, default_density="carbon_content" not in analyses)
    periods = [Period(row, quantities[i], **{name: found[name][i] for name in found}) for i, row in enumerate(rows)]
    check_sampling(calc, fuel, table, periods, analyses)
    return periods


def completed(
    calc: Calculation, rows: Sequence[Inputs], table: Rows[R], analyses: Sequence[str]
) -> Mapping[str, list[Value]]:
    """Each analysis for each row. A heat value that the method can do without is taken if any row has one."""
    _warn_of_repeats(calc, rows)
    wanted = {*analyses, *(["heat_value"] if any(table.column(_column(table, "heat_value"))) else [])}
    found = {name: with_replacements(calc, rows, _column(table, name), table) for name in sorted(wanted)}
    if found.get("heat_value") and _lower_basis(table.scope):
        found["heat_value"] = _higher_from_lower(calc, rows, found["heat_value"], table)
    return found


def _warn_of_repeats(calc: Calculation, rows: Sequence[Inputs]) -> None:
    """Two deliveries on one day may be alike, so a repeat is no error."""
    firsts: dict[tuple[object, ...], Inputs] = {}
    for row in rows:
        if (first := firsts.setdefault(tuple(row.scope.values.values()), row)) is not row:
            calc.warning("possible_double_count", SAME_ROW.format(first=first.place.row), place=row.place)


def _column(table: Rows[R], name: str) -> str:
    return "lower_heat_value" if name == "heat_value" and _lower_basis(table.scope) else name


def _higher_from_lower(calc: Calculation, rows: Sequence[Inputs], lower: list[Value], table: Rows[R]) -> list[Value]:
    if table.scope["fuel"] == "natural_gas":
        ratios = [calc.edition.parameter("qc1.gas_lower_to_higher", "FC")] * len(rows)
    else:
        ratios = with_replacements(calc, rows, "conversion_factor", table)
    lines = [Line(row, value * ratio, value, ratio) for row, value, ratio in zip(rows, lower, ratios, strict=True)]
    label = Text("Higher heat value", "Pouvoir calorifique supérieur")
    converted = Text(
        "Periods whose lower heat value is converted", "Périodes dont le pouvoir calorifique inférieur est converti"
    )
    calc.listing(EQ_1_17, lines, Value(ZERO, "PCS", label, "MJ/m³"), converted)
    return [Value(line.result * THOUSANDTH, "PCS_i", label, "GJ/m³") for line in lines]


def check_sampling(
    calc: Calculation, fuel: Fuel, table: Rows[R], periods: Sequence[Period], analyses: Sequence[str]
) -> None:
    columns = [_column(table, name) for name in analyses]
    place = Place(table.table, None, table.table.row.fields()[columns[0]])
    analysed = [period for period in periods if all(period.row.scope[column] is not None for column in columns)]
    check_share_sampled(calc, total_quantity(fuel, analysed), total_quantity(fuel, periods), place)
    estimated = total_quantity(fuel, [period for period in periods if period.row.scope["estimate"]])
    if estimated:
        calc.result.substituted_share = max(calc.result.substituted_share, estimated / total_quantity(fuel, periods))

    if fuel.is_coal:
        if (deliveries := table.scope["deliveries"] or ZERO) > len(analysed):
            message = FEWER_THAN_DELIVERIES.format(deliveries=deliveries, analyses=len(analysed))
            calc.warning("too_few_samples", message, "QC.1.5.1 (5)", place)
        return
    frequency, citation = _frequency(fuel, "carbon_content" in analyses, bool(table.scope["continuous_analysis"]))
    operating = operating_days(calc.year, table.column("start"), [period.row.scope["start"] for period in periods])
    check_frequency(calc, frequency, operating, [period.row.scope["start"] for period in analysed], citation, place)


def _frequency(fuel: Fuel, by_carbon: bool, continuous: bool) -> tuple[str, str]:
    rules = [
        (continuous and (fuel.key == "natural_gas" or fuel.biomass), "weekly", "QC.1.5.5 (3) a"),
        (continuous, "daily", "QC.1.5.5 (3) b"),
        (by_carbon and fuel.state == "solid" and (fuel.biomass or fuel.waste_derived), "annual", "QC.1.5.1 (1)"),
        (fuel.key == "natural_gas", "semiannual", "QC.1.5.1 (2)"),
        (fuel.state != "solid" and not fuel.key.startswith("petroleum_coke"), "quarterly", "QC.1.5.1 (3)"),
        (True, "monthly", "QC.1.5.1 (4)"),
    ]
    return next((frequency, citation) for holds, frequency, citation in rules if holds)


def total_quantity(fuel: Fuel, periods: Sequence[Period]) -> Value:
    return Value(sum((period.quantity for period in periods), ZERO), "Combustible", CONSUMED, fuel.unit)


def annual_mean(
    calc: Calculation, equation: Equation, fuel: Fuel, periods: Sequence[Period], name: str
) -> Value | None:
    """Equations 1-16 and 1-18: weighted by quantity."""
    total = total_quantity(fuel, periods)
    values: list[Value] = [getattr(period, name) for period in periods]
    if not total or values[0] is None:
        return None
    weighted = sum((value * period.quantity for value, period in zip(values, periods, strict=True)), ZERO)
    numerator = Text(
        "Sum of each period’s value times its quantity", "Somme, par période, de la valeur multipliée par la quantité"
    )
    terms = Value(weighted, rf"\sum {values[0].symbol} × Combustible_i", numerator), total.called(r"\sum Combustible_i")
    mean = calc.step(equation, weighted / total, *terms, unit=values[0].unit)
    calc.report("QC.1.2 (4)" if equation is EQ_1_16 else "QC.1.2 (3)", mean)
    return mean
