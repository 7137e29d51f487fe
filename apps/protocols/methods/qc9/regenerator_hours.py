"""The hourly measurements of a regenerator (QC.9.4.1 (1)), made complete."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from apps.common.tabular.hours import HOUR, length_of, quebec
from apps.common.text import TextError
from apps.protocols.engine import (
    ZERO,
    Calculation,
    Day,
    Flag,
    Inputs,
    Moment,
    Number,
    Scope,
    Share,
    Table,
    Text,
    Value,
    between,
)
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.analyses import complete_analysis
from apps.protocols.methods.shared.constants import REFERENCE_CELSIUS
from apps.protocols.methods.shared.coverage import check_year_covered, idle_periods_table, idle_spans, in_words
from apps.protocols.methods.shared.feedstocks import carbon_share_field
from apps.protocols.methods.shared.intervals import Span
from apps.protocols.methods.shared.process_days import has_every_operating_day, operating_days_field
from apps.protocols.methods.shared.sampling import Sampling
from apps.protocols.methods.shared.stack.rates import OVER_AN_HOUR

_RESIDUE = Decimal("1e-9")
DRY_BASIS = Text("Dry, at 20 °C and 101.325 kPa.", "Sur une base sèche, à 20 °C et 101,325 kPa.")
BLANK_OXYGEN = Text(
    "Other hours have an oxygen flow, and this one is blank. Give it, or zero.",
    "D’autres heures ont un débit d’oxygène, et celle-ci est vide. Saisissez-le, ou saisissez zéro.",
)
HOUR_TWICE = Text(
    "This hour is already counted in another row. Give one row for each hour.",
    "Cette heure est déjà comptée dans une autre ligne. Donnez une ligne par heure.",
)
HOURS_ABSENT = Text(
    "Hours with no row, on days that have others: {count}, the first at {first}. Add the missing rows, or mark these "
    "hours as idle.",
    "Heures sans ligne, dans des jours qui en ont d’autres : {count}, la première étant {first}. Ajoutez les lignes "
    "manquantes, ou marquez ces heures comme un arrêt.",
)
MARK_HOURS = Text(
    "Mark as idle the hours that these days lack: {spans}",
    "Marquer comme arrêt les heures qui manquent à ces jours : {spans}",
)


def _in_exhaust(gas: str, symbol: str, most: str, formula: str) -> Share:
    label = Text("{gas} in the exhaust", "{gas} dans l’échappement").format(gas=gas)
    return Share(
        label,
        symbol,
        plausible=between("0", most),
        aliases=(formula,),
        of=formula,
        by="volume",
        moisture="dry",
        needed=True,
    )


class PartOfAnHour(Number):
    def check_range(self, number: Decimal, scope: Scope) -> None:
        """Sixty minutes become an hour and a residue."""
        if number > 1 + _RESIDUE:
            raise TextError(OVER_AN_HOUR)
        super().check_range(number, scope)


class RegeneratorHour(Inputs):
    start = Moment(Text("Start of the hour", "Début de l’heure"), aliases=("date", "time", "heure", "début"))
    air_flow = Number(
        Text("Air flow", "Débit d’air"),
        "Q_a",
        "m³/min",
        plausible=between("0", "20000"),
        help=DRY_BASIS,
        moisture="dry",
        gas_temperature=REFERENCE_CELSIUS,
    )
    oxygen_flow = Number(
        Text("Flow of oxygen-enriched air", "Débit d’air enrichi en oxygène"),
        "Q_{oxy}",
        "m³/min",
        plausible=between("0", "2000"),
        moisture="dry",
        gas_temperature=REFERENCE_CELSIUS,
        needed=True,
        help=Text("Leave the column blank if none is fed.", "Laissez la colonne vide s’il n’y en a pas."),
    ).optional()
    oxygen_purity = Share(
        Text("O₂ in the enriched air", "O₂ dans l’air enrichi"),
        r"\%O_{2,oxy}",
        plausible=between("0.21", "1"),
        of="O2",
        by="volume",
        moisture="dry",
        needed=True,
    ).optional()
    co2 = _in_exhaust("CO₂", r"\%CO_2", "0.3", "CO2").optional()
    co = _in_exhaust("CO", r"\%CO", "0.15", "CO").optional()
    o2 = _in_exhaust("O₂", r"\%O_2", "0.21", "O2").optional()
    operating_time = PartOfAnHour(
        Text("Time in operation", "Durée d’exploitation"),
        "t",
        "h",
        default=Decimal(1),
        help=Text("Leave it blank for a whole hour.", "Laissez vide pour une heure entière."),
    )


class DailyCarbon(Inputs):
    date = Day(Text("Date", "Date"))
    carbon_content = carbon_share_field("TC", "0.8", "0.99")


class CokeBurn(Inputs):
    hours = Table(
        Text("Hourly measurements", "Mesures horaires"),
        RegeneratorHour,
        dated_by="start",
        long=True,
        help=Text(
            "One row for each hour, on a dry basis; zero air for a stoppage. Exhaust concentrations may be given "
            "once a week, and the oxygen of enriched air once a day.",
            "Une ligne par heure, sur une base sèche; un débit d’air nul pour un arrêt. Les concentrations de "
            "l’échappement peuvent être données une fois par semaine, et l’oxygène de l’air enrichi, une fois par "
            "jour.",
        ),
    )
    supplementary_fuel = Flag(
        Text("A supplementary fuel is burnt", "Un combustible d’appoint est brûlé"),
        help=Text(
            "If none is, and CO is not measured, leave its column blank: it is taken as zero.",
            "Sinon, et si le CO n’est pas mesuré, laissez sa colonne vide : il est tenu pour nul.",
        ),
    )
    daily_carbon = Table(
        Text("Daily carbon content of the coke", "Teneur en carbone quotidienne du coke"),
        DailyCarbon,
        dated_by="date",
        unique=("date",),
        required=False,
        long=True,
    )
    carbon_content = carbon_share_field(
        "TC",
        "0.8",
        "0.99",
        help=Text(
            "The mean of the coke’s daily analyses. It serves for each day that is not listed above.",
            "La moyenne des analyses quotidiennes du coke. Elle sert pour chaque jour qui n’est pas saisi ci-dessus.",
        ),
    ).optional(unless=lambda scope: not scope["daily_carbon"])
    idle_periods = idle_periods_table()
    operating_days = operating_days_field().optional()


@dataclass(slots=True)
class Hour:
    """Concentrations are in percent, as the equations take them."""

    row: RegeneratorHour
    time: Value
    air: Value
    oxygen: Value
    purity: Value
    co2: Value
    co: Value
    o2: Value


def read_hours(calc: Calculation, x: CokeBurn, sampling: Sampling) -> list[Hour]:
    every_row = sorted(x.hours, key=lambda row: row.start.replace(tzinfo=None))
    _check_clock(calc, x, every_row)
    rows = [row for row in every_row if row.operating_time and (row.air_flow or row.oxygen_flow)]
    fields = RegeneratorHour.fields()

    def percentages(name: str, needed: Sequence[RegeneratorHour], frequency: str, citation: str) -> list[Value]:
        """Zero for the rows that do not need it."""
        found = dict(
            zip(needed, complete_analysis(sampling, needed, every_row, name, frequency, citation), strict=True)
        )
        like = fields[name].present(ZERO, x.scope)
        return [Value(found.get(row, ZERO) * 100, like.symbol, like.label, "%") for row in rows]

    with_co = x.supplementary_fuel or any(value is not None for value in x.hours.column("co"))
    if any(x.hours.column("oxygen_flow")):
        for row in rows:
            if row.oxygen_flow is None:
                calc.error("readings_missing", BLANK_OXYGEN, "QC.9.4.1 (1) b", row.at("oxygen_flow"))
    no_oxygen = fields["oxygen_flow"].present(ZERO, x.scope)
    columns = (
        percentages("oxygen_purity", [row for row in rows if row.oxygen_flow], "daily", "QC.9.4.1 (1) a"),
        percentages("co2", rows, "weekly", "QC.9.4.1 (1) c"),
        percentages("co", rows if with_co else [], "weekly", "QC.9.4.1 (1) c"),
        percentages("o2", rows, "weekly", "QC.9.4.1 (1) c"),
    )
    return [
        Hour(row, row.operating_time, row.air_flow, row.oxygen_flow or no_oxygen, *analyses)
        for row, *analyses in zip(rows, *columns, strict=True)
    ]


def _check_clock(calc: Calculation, x: CokeBurn, rows: Sequence[RegeneratorHour]) -> None:
    """No hour is counted twice or lost in silence, whether or not the plant's clock changes with the seasons."""
    used: dict[datetime, Decimal] = defaultdict(Decimal)
    for row in rows:
        hour = row.start.replace(minute=0, second=0, microsecond=0)
        used[hour] += row.operating_time
        counted = used[hour] - _RESIDUE
        if counted > 1 and (counted > 2 or hour.tzinfo or not _comes_twice(hour)):
            calc.error("duplicate_row", HOUR_TWICE, place=row.at("start"))
    _check_year(calc, x, rows, used)


def _check_year(calc: Calculation, x: CokeBurn, rows: Sequence[RegeneratorHour], hours: Iterable[datetime]) -> None:
    """A stoppage over a day that has some rows covers the day's other hours."""
    by_day: dict[date, list[int]] = defaultdict(list)
    for hour in hours:
        by_day[hour.date()].append(hour.hour)
    running = {row.start.date() for row in rows if row.air_flow or row.oxygen_flow}
    if not has_every_operating_day(x.operating_days, [Span(day, day) for day in running]):
        covered = [Span(day, day) for day in by_day]
        check_year_covered(calc, covered, x.idle_periods, "QC.9.4.1 (1) e", x.at("hours"))
    lacking = {day: min(length_of(day) // HOUR, 24) - len(listed) for day, listed in by_day.items()}
    whole = [Span(day, day) for day in Span.of_year(calc.year).days() if lacking.get(day, 0) <= 0]
    if short := Span.of_year(calc.year).without([*whole, *idle_spans(calc, x.idle_periods)]):
        day = short[0].first
        first = f"{day} {min({*range(24)} - {*by_day[day]}):02}:00"
        count = Decimal(sum(lacking[day] for span in short for day in span.days()))
        calc.breach("year_not_covered", HOURS_ABSENT.format(count=count, first=first), "QC.9.4.1 (1) b", x.at("hours"))
        marks = [{"start": str(span.first), "end": str(span.last)} for span in short]
        label = MARK_HOURS.format(spans=in_words(short))
        calc.result.proposals.append(
            Proposal(code="year_not_covered", answer="hours", label=label, table="idle_periods", rows=marks)
        )


def _comes_twice(hour: datetime) -> bool:
    return hour.replace(tzinfo=quebec()).utcoffset() != hour.replace(tzinfo=quebec(), fold=1).utcoffset() and (
        length_of(hour.date()) > 24 * HOUR
    )
