"""Each reading's tonnes from a mass, or from a rate and the time that it lasted."""

import re
from decimal import Decimal
from typing import Any

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.scaled import Scaled
from apps.protocols.engine import Calculation, Place, Text, Value
from apps.protocols.engine.units import is_unit
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.stack.answers import Answers, choose
from apps.protocols.methods.shared.stack.readings import IN_DOUBT, MOST_TONNES_AN_HOUR, Readings, usual

ONE = Decimal(1)
_RATE_WORDS = deferred(r"\b(?:rate|flow|debit|taux|flux)\b")
_MASS_WORDS = deferred(r"\b(?:mass|masse)\b")
# A minute is written as 0.017 h.
_ROUNDING = Decimal("0.03")

OVER_AN_HOUR = Text(
    "An hourly reading cannot have more than an hour of operation. Check the unit.",
    "Une mesure horaire ne peut pas compter plus d’une heure d’exploitation. Vérifiez l’unité.",
)
OVER_THE_INTERVAL = Text(
    "The operating time is longer than the time between two readings. Check its unit.",
    "La durée d’exploitation dépasse le temps qui sépare deux mesures. Vérifiez son unité.",
)
NO_UNIT = Text(
    "Column “{title}” names no unit, and may not be in tonnes. Another unit, or a rate, would change the total.",
    "La colonne « {title} » n’indique aucune unité et n’est peut-être pas en tonnes. Une autre unité, ou un débit, "
    "changerait le total.",
)


def operating_hours(calc: Calculation, readings: Readings) -> list[Decimal]:
    """The whole interval, unless the row says otherwise."""
    rows, clock = readings.rows, readings.times.clock
    whole = clock.hours()
    if "operating_time" not in rows.columns:
        return [whole] * len(rows)
    given = rows.column("operating_time")
    # No short reading lasts an hour, so times that run to 1 are shares of the interval, as a `Value` is.
    are_shares = clock.per_hour > 1 and "operating_time" not in rows.units and max(filter(None, given), default=0) == 1
    hours = [whole if t is None else t * whole if are_shares or isinstance(t, Value) else t for t in given]
    if clock.per_hour > 1:
        hours = [whole if abs(time - whole) <= whole * _ROUNDING else time for time in hours]
    if clock.per_hour and max(hours) > whole:
        place = readings.place(next(at for at, time in enumerate(hours) if time > whole), "operating_time")
        calc.error("invalid_input", OVER_AN_HOUR if clock.per_hour == 1 else OVER_THE_INTERVAL, place=place)
    return hours


def tonnes_of(calc: Calculation, x: Answers, readings: Readings, name: str) -> list[Any]:
    """None where a reading is blank. A `Value` in the column is a rate, in tonnes a day."""
    given, hours = readings.values[name], operating_hours(calc, readings)
    are_counts = isinstance(readings.rows.columns.get(name), Scaled)
    if not are_counts and any(issubclass(kind, Value) for kind in {*map(type, given)}):
        return [each * time / 24 if isinstance(each, Value) else each for each, time in zip(given, hours, strict=True)]
    unit = _bare_unit(calc, x, readings, name, hours)
    if unit is None:
        readings.mark((at for at, each in enumerate(given) if each), IN_DOUBT)
    if unit is None or unit == "t":
        return given
    times = hours if unit.endswith("/h") else [ONE] * len(hours)
    tonnes = THOUSANDTH if unit.startswith("kg") else ONE
    return [each and each * tonnes * time for each, time in zip(given, times, strict=True)]


def _bare_unit(calc: Calculation, x: Answers, readings: Readings, name: str, hours: list[Decimal]) -> str | None:
    """Tonnes, unless the header leaves room for a rate and it would matter, or no stack gives that many."""
    rows, clock = readings.rows, readings.times.clock
    title = rows.titles.get(name)
    # Stacks side by side may each state a unit of their own, and the table then has none.
    if title is None or name in rows.units or any(map(is_unit, re.findall(r"\((.+?)\)", title))):
        return "t"
    says_mass = title == name or _MASS_WORDS.search(fold(title))
    may_be_rate = _RATE_WORDS.search(fold(title)) or (clock.per_hour > 1 and not says_mass)
    is_too_much = title != name and usual(readings.values[name]) * readings.step > MOST_TONNES_AN_HOUR * clock.hours()
    if x.bare_unit or is_too_much or (may_be_rate and {*hours} - {0, 1}):
        return choose(calc, x, "bare_unit", "unit_unknown", NO_UNIT.format(title=title), Place(rows.table))
    return "t"
