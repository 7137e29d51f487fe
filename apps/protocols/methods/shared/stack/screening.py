"""From a table of readings to each stack's year, for any gas and either regime."""

from decimal import Decimal
from typing import Any

from apps.common.tabular.scaled import scaled
from apps.common.text import TextError
from apps.protocols.engine import Calculation, Rows, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.answers import Answers, ask
from apps.protocols.methods.shared.stack.clocks import Clock
from apps.protocols.methods.shared.stack.fault_codes import remove_fault_codes
from apps.protocols.methods.shared.stack.ranges import check_share, settle_negatives
from apps.protocols.methods.shared.stack.readings import MASS_COLUMNS, Readings, by_stack
from apps.protocols.methods.shared.stack.spikes import settle_spikes
from apps.protocols.methods.shared.stack.statuses import read_statuses
from apps.protocols.methods.shared.stack.timelines import Timeline, timelines_of
from apps.protocols.methods.shared.stack.times import times_of
from apps.protocols.methods.shared.stack.zeros import running_without_emissions, settle_zeros

_MEASURED_COLUMNS = (*MASS_COLUMNS, "concentration", "oxygen", "flow", "moisture")
# Each stack gets a whole year, however few its rows, so these bound what a small file can cost.
_MOST_STACKS, _MOST_SLOTS = 300, 2_700_000

TOO_MANY_STACKS = Text(
    "The readings name {count} stacks, and a source holds at most {most} at this interval. Check which column names "
    "the stack, or split them among several sources.",
    "Les mesures nomment {count} cheminées, alors qu’une source en contient au plus {most} à cet intervalle. Vérifiez "
    "quelle colonne nomme la cheminée, ou répartissez-les entre plusieurs sources.",
)
OTHER_INTERVAL = Text(
    "The readings are {minutes} min apart, which is not the time that the source says one covers.",
    "Les mesures sont espacées de {minutes} min, ce qui n’est pas la durée qu’une mesure couvre selon la source.",
)
FOLLOW_TIMES = Text("A reading covers {minutes} min", "Une mesure couvre {minutes} min")


def screen_readings(calc: Calculation, x: Answers, rows: Rows[Any], interval: str | None) -> Readings:
    """Takes out of each measured column what is no measurement, and asks where that is in doubt."""
    stacks = by_stack(calc, rows)
    fields = rows.table.row.fields()
    names = [name for name in _MEASURED_COLUMNS if name in fields and fields[name].applies(rows.scope)]
    masses = {name: scaled(rows.columns.get(name) or rows.column(name)) for name in names if name in MASS_COLUMNS}
    values = {name: masses[name].counts if name in masses else rows.column(name) for name in names}
    step = next((column.step for column in masses.values()), Decimal(1))
    readings = Readings(rows, stacks, times_of(rows, stacks.values(), interval), values, step)
    if len(stacks) > (most := min(_MOST_STACKS, _MOST_SLOTS // readings.times.clock.slots)):
        raise TextError(TOO_MANY_STACKS.format(count=Decimal(len(stacks)), most=most))
    _check_interval(calc, x, readings.times.clock)
    read_statuses(calc, x, readings)
    for name in names:
        span = _span(readings.values[name])
        remove_fault_codes(calc, x, readings, name, span)
        if span[0] < 0:
            settle_negatives(calc, x, readings, name)
        check_share(calc, readings, name)
    return readings


def screen_masses(calc: Calculation, x: Answers, readings: Readings, masses: list[Any]) -> list[Timeline]:
    """Asks about the tonnes that look wrong, and sets the others in their year."""
    running = running_without_emissions(readings, masses)
    settle_zeros(calc, x, readings, masses, running)
    settle_spikes(calc, x, readings, masses)
    return timelines_of(calc, readings, masses, running)


def _span(column: list[Any]) -> list[Any]:
    """From zero, or the least value if that is lower, to the greatest."""
    least = greatest = 0
    for value in filter(None, column):
        if value > greatest:
            greatest = value
        elif value < least:
            least = value
    return [least, greatest]


def _check_interval(calc: Calculation, x: Answers, clock: Clock) -> None:
    shown = {0: "day", 1: "hour"}.get(clock.per_hour, "minutes")
    if x.scope["interval"] not in (None, shown):
        minutes = Decimal(24 * 60 // clock.per_day)
        follow = Proposal(
            code="interval_contradicted", label=FOLLOW_TIMES.format(minutes=minutes), inputs={"interval": shown}
        )
        ask(calc, "interval_contradicted", OTHER_INTERVAL.format(minutes=minutes), x.at("interval"), [follow])
