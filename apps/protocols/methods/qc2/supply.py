"""A fuel gas followed day by day in its supply systems: what the methods of QC.2 have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    Calculation,
    Choice,
    Day,
    Flag,
    Inputs,
    Interpretation,
    Number,
    Rows,
    Scope,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.engine.inputs import R
from apps.protocols.methods.qc1.bills import PRORATED
from apps.protocols.methods.qc1.consumption import estimate_field, record_fuel
from apps.protocols.methods.qc1.fuel_inputs import NamedFuel, with_values
from apps.protocols.methods.qc1.fuels import Fuel, named_fuel
from apps.protocols.methods.qc1.gas_volumes import (
    AS_BILLED,
    HEAT_VALUE_AT_20,
    VOLUME_AT_20,
    GasConditions,
    heat_values_at_20,
    volumes_at_20,
)
from apps.protocols.methods.qc1.other_gases import OtherGases, OwnFactors
from apps.protocols.methods.qc1.periods import EQ_1_16, Period, annual_mean, total_quantity
from apps.protocols.methods.qc1.safeguards import Flowmeter, InterimSampling, check_calibration, check_interim_methods
from apps.protocols.methods.shared.analyses import (
    ANALYSIS_EQUATIONS,
    check_share_replaced,
    complete_analysis,
)
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.daily_rows import DailyRows, daily_table, last_day_field
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.feedstocks import report_consumption
from apps.protocols.methods.shared.process_days import operating_days_field, stream_stoppages_table

REFINERY_GASES = ("refinery_gas", "refinery_gas_upgrading")
_OWN_GASES = {
    "flexigas": Text("Flexigas", "Flexigaz"),
    "associated_gas": Text("Associated gas", "Gaz associés"),
    "low_heat_gas": Text("Low heat content gas", "Gaz à faible pouvoir calorifique"),
}
FUEL_GASES = (*REFINERY_GASES, *_OWN_GASES)
ASSOCIATED_IS_NATURAL = Interpretation(
    "QC.2.3.3, QC.2.3.4",
    Text(
        "The tables have no row for associated gas, which is defined as a natural gas and so takes its factors. "
        "Flexigas and low heat content gas have no factor at all.",
        "Les tableaux n’ont pas de ligne pour les gaz associés, qui sont définis comme du gaz naturel et en prennent "
        "donc les facteurs. Le flexigaz et les gaz à faible pouvoir calorifique n’ont aucun facteur.",
    ),
)
SUPPLY_EQUATIONS = (PRORATED, VOLUME_AT_20, HEAT_VALUE_AT_20, *ANALYSIS_EQUATIONS)

EVERY_EIGHT_HOURS = Text(
    "The carbon content of refinery gas must be measured every eight hours, or {least} times a day.",
    "La teneur en carbone du gaz de raffinerie doit être mesurée toutes les huit heures, soit {least} fois par jour.",
)
VOLUME_BURNT = Text("Volume burnt", "Volume brûlé")
ESTIMATED = Text("The volume is an estimate: {how}", "Le volume est une estimation : {how}")
BEFORE_MIXING = Text(
    "A stream calculated before mixing must have both its carbon content and its heat value.",
    "Un flux calculé avant le mélange doit avoir sa teneur en carbone et son pouvoir calorifique.",
)


class _ChosenGas(str):
    """A key that carries its fuel, as the fields of QC.1 expect."""

    fuel: Fuel


def _fuel_gas(scope: Scope, key: str) -> Fuel:
    if key == "associated_gas":
        return replace(named_fuel(scope.edition, "natural_gas"), key=key, label=_OWN_GASES[key])
    return Fuel(key, _OWN_GASES[key], "gas") if key in _OWN_GASES else named_fuel(scope.edition, key)


class GasChoice(Choice):
    def __init__(self, *keys: str) -> None:
        super().__init__(
            Text("Fuel gas", "Gaz combustible"), lambda scope: {key: _fuel_gas(scope, key).label for key in keys}
        )

    def read(self, raw: Any, scope: Scope) -> str:
        chosen = _ChosenGas(super().read(raw, scope))
        chosen.fuel = _fuel_gas(scope, str(chosen))
        return chosen


def gas_heat_value_field(label: Text, symbol: str = "PCS_{ij}", **options: Any) -> Number:
    return Number(
        label,
        symbol,
        "MJ/m³",
        positive=True,
        plausible=between("2", "120"),
        **AS_BILLED,
        **options,
    )


class GasDay(Inputs):
    date = Day(Text("Date", "Date"), aliases=("day", "jour"))
    system = Words(Text("Supply system", "Réseau d’alimentation"), aliases=("réseau",)).optional()
    volume = Number(
        VOLUME_BURNT,
        "GRF_{ij}",
        "m³",
        plausible=between("0", "2e8"),
        aliases=("volume", "consumption", "consommation"),
        **AS_BILLED,
    )


class EstimatedVolume(Inputs):
    end = last_day_field().optional()
    estimate = replace(estimate_field(), needed=True).optional()


def days_table(row: type[R]) -> Table[R]:
    return daily_table(
        row,
        "volume",
        help=Text(
            "One row for each day and supply system, with the day’s mean analyses. Name the system only if there are "
            "several. Leave a missing analysis blank: it is replaced as QC.1.6 says.",
            "Une ligne par jour et par réseau, avec la moyenne des analyses du jour. Ne nommez le réseau que s’il y "
            "en a plusieurs. Laissez vide une analyse manquante : elle sera remplacée selon QC.1.6.",
        ),
    )


class GasSupply(NamedFuel, GasConditions):
    before_mixing = Flag(
        Text(
            "This is one stream of a mixture, calculated before mixing",
            "Il s’agit d’un flux d’un mélange, calculé avant le mélange",
        ),
        help=Text(
            "Declare each of the other streams as a source, and not the mixture itself.",
            "Déclarez chacun des autres flux comme une source, et non le mélange lui-même.",
        ),
    )
    analyses_per_day = Number(
        Text("Carbon analyses each day", "Analyses du carbone par jour"),
        when=lambda scope: scope["fuel"] in REFINERY_GASES,
        needed=True,
        help=Text(
            "Three for one every eight hours; 24 for a continuous analyser.",
            "Trois pour une analyse toutes les huit heures; 24 pour un analyseur en continu.",
        ),
    ).optional()


class Stoppages(Inputs):
    idle_periods = stream_stoppages_table()
    operating_days = operating_days_field().optional()


class Safeguards(Stoppages, Flowmeter, OwnFactors, InterimSampling):
    pass


@dataclass
class Burnt:
    """A row with some gas, and every analysis that the method needs."""

    row: GasDay
    analyses: Mapping[str, Value]

    def period(self, heat_value: Value | None) -> Period:
        """As QC.1 takes it, with the heat value in GJ/m³."""
        if heat_value is not None:
            heat_value = Value(heat_value * THOUSANDTH, "PCS_i", heat_value.label, "GJ/m³")
        carbon = self.analyses.get("carbon_content")
        return Period(
            self.row,
            self.row.volume.called("Combustible_i"),
            heat_value,
            None if carbon is None else carbon.called("TC_i"),
            self.analyses.get("molecular_weight"),
        )


def read_days(
    calc: Calculation, x: GasSupply, analyses: Sequence[str], *, if_given: Sequence[str] = (), weekly: bool = False
) -> list[Burnt]:
    """Each system also has the analyses of `if_given` that it gives. `weekly` is the leave of QC.2.4.4."""
    check_scale(calc, x)
    frequency, citation = ("weekly", "QC.2.4.4") if weekly else _frequency(x.fuel)
    days, burnt = DailyRows(calc, x.need("days"), "system", ["volume"]), []
    least = calc.edition.parameter("qc2.analyses_per_day") if x.fuel in REFINERY_GASES and not weekly else None
    days.check_year("QC.2.4.1", weekly=weekly, rows_a_day=int(least or 1))
    for stream in days.streams:
        rows = [row for row in stream.rows if row.volume]
        rules = {name: ("weekly" if name == "conversion_factor" else frequency, citation) for name in analyses}
        rules |= {name: (frequency, "") for name in if_given if any(row.scope[name] for row in stream.rows)}
        found = {name: complete_analysis(days.sampling, rows, stream.analysed, name, *rules[name]) for name in rules}
        burnt += [Burnt(row, {name: found[name][i] for name in found}) for i, row in enumerate(rows)]

    measured: dict[Inputs, Decimal] = {day.row: day.row.volume for day in burnt if not _note_estimate(calc, day.row)}
    sampled = days.sampling.sampled_part(measured.items())
    if burnt and least:
        sampled *= _share_of_daily_analyses(calc, x, least)
    total = Value(days.total("volume"), "Q", VOLUME_BURNT, "m³")
    check_share_replaced(calc, total - sampled, total, x.at("days"))
    return _at_20(calc, burnt)


def _at_20(calc: Calculation, burnt: list[Burnt]) -> list[Burnt]:
    rows = [day.row for day in burnt]
    volumes = volumes_at_20(calc, rows, [row.volume for row in rows])
    analyses = [dict(day.analyses) for day in burnt]
    for name in dict.fromkeys(name for each in analyses for name in each if name.endswith("heat_value")):
        given = [at for at, each in enumerate(analyses) if name in each]
        values = heat_values_at_20(calc, [rows[at] for at in given], [analyses[at][name] for at in given])
        for at, value in zip(given, values, strict=True):
            analyses[at][name] = value
    return [
        Burnt(with_values(row, volume=volume), own) for row, volume, own in zip(rows, volumes, analyses, strict=True)
    ]


def _frequency(fuel: str) -> tuple[str, str]:
    rules = {
        "flexigas": ("daily", "QC.2.4.2 (2)"),
        "associated_gas": ("monthly", "QC.2.4.2 (3)"),
        "low_heat_gas": ("quarterly", "QC.1.5.1 (3)"),
    }
    return rules.get(fuel, ("daily", "QC.2.4.2 (1)"))


def _note_estimate(calc: Calculation, row: GasDay) -> bool:
    if how := row.scope["estimate"]:
        calc.warning("value_substituted", ESTIMATED.format(how=how), "QC.1.6 (1) b", row.at("estimate"))
    return bool(how)


def _share_of_daily_analyses(calc: Calculation, x: GasSupply, least: Decimal) -> Decimal:
    """A day's row has the mean of its analyses, so only the filer's count shows the periods that had none."""
    given = x.analyses_per_day
    if given is None or given < least:
        code = "detail_missing" if given is None else "too_few_samples"
        calc.warning(code, EVERY_EIGHT_HOURS.format(least=least), "QC.2.4.2 (1)", x.at("analyses_per_day"))
    return Decimal(1) if given is None else min(given / least, Decimal(1))


def check_stream_analyses(calc: Calculation, x: GasSupply, days: Rows[Any], name: str) -> None:
    """QC.2.3.4 (2) asks for the analysis that the equation does without."""
    if x.before_mixing and all(value is None for value in days.column(name)):
        calc.warning("detail_missing", BEFORE_MIXING, "QC.2.3.4 (2)", x.at("days").of(days.table.row.fields()[name]))


def emit_gases(calc: Calculation, x: Any, periods: Sequence[Period], co2: Value) -> None:
    """Emit the CO₂, then the CH₄ and N₂O by QC.1.4, and report the consumption and mean heat value.

    `x` has the inputs of `GasSupply` and `Safeguards`.
    """
    fuel = x.burnt()
    if x.fuel not in REFINERY_GASES:
        calc.trace[-1].notes.append(ASSOCIATED_IS_NATURAL)
    total = total_quantity(fuel, periods)
    account = record_fuel(calc, fuel, total)
    report_consumption(calc, "QC.2.2 (2)", fuel.label, total, "m³")
    calc.emit("CO2", co2, account)
    check_interim_methods(calc, x)
    if periods:
        measured = [period for period in periods if period.heat_value is not None]
        if measured and (mean := annual_mean(calc, EQ_1_16, fuel, measured, "heat_value")) is not None:
            calc.report("QC.2.2 (4)", Value(mean * 1000, mean.symbol, mean.label, "MJ/m³"))
        for alike in filter(None, [measured, [period for period in periods if period.heat_value is None]]):
            OtherGases(calc, fuel, x.use_key(), account, x).by_period(alike)
        check_calibration(calc, x)
    # QC.2.2 asks for the same items as QC.1.2, in units of its own.
    calc.result.reported = [item for item in calc.result.reported if item.citation.startswith("QC.2.")]
