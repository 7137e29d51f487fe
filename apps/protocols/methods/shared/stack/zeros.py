"""Readings with no emissions, on rows that show the unit running. The limits are the product's own."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

from apps.common.reading_numbers import read_amount
from apps.common.text import TextError
from apps.protocols.engine import Calculation, Text, Value
from apps.protocols.methods.shared.stack.answers import Answers, choose
from apps.protocols.methods.shared.stack.readings import IN_DOUBT, Readings, pick, usual

# Of the usual heat input or load, or of the reading's time. Under it, a unit that is starting may well show zero.
_LEAST_ACTIVITY = Decimal("0.1")
# Of the usual flow or concentration: fans run, and gas lingers, in a unit that burns nothing.
_LEAST_FLUE_GAS = Decimal("0.5")

ZEROS = Text(
    "Readings with no emissions, though their row shows the unit running: {count}. An analyzer that has failed often "
    "gives zero.",
    "Mesures sans émissions, alors que leur ligne montre l’équipement en marche : {count}. Un analyseur en panne "
    "donne souvent zéro.",
)


def running_without_emissions(readings: Readings, masses: list[Any]) -> set[int]:
    """The rows, blank or zero, whose other columns show the unit running."""
    if all(masses):
        return set()
    running: set[int] = set()
    for positions in readings.stacks.values():
        if empty := [at for at in positions if not masses[at]]:
            running.update(_running(readings, positions, empty))
    return running


def settle_zeros(calc: Calculation, x: Answers, readings: Readings, masses: list[Any], running: set[int]) -> None:
    if zeros := sorted(at for at in running if masses[at] == 0 and not readings.is_idle(at)):
        doubt = ZEROS.format(count=Decimal(len(zeros)))
        answer = choose(calc, x, "zero_readings", "zero_while_running", doubt, readings.place(zeros[0]))
        if answer != "as_given":
            readings.mark(zeros, answer or IN_DOUBT)


def _running(readings: Readings, stack: Sequence[int], empty: list[int]) -> list[int]:
    """By the best witness that a row has: heat input or load, then operating time, status, and the flue gas."""
    columns, values = readings.rows.columns, readings.values
    activities = [*map(_amount, pick(readings.rows.column("activity"), stack))] if "activity" in columns else []
    activity_at, least_activity = dict(zip(stack, activities, strict=False)), usual(activities) * _LEAST_ACTIVITY
    times, least_time = columns.get("operating_time"), readings.times.clock.hours() * _LEAST_ACTIVITY
    gas = ("concentration", "flow") if "concentration" in values and "flow" in values else ()
    least_gas = {name: usual(pick(values[name], stack)) * _LEAST_FLUE_GAS for name in gas}

    def is_running(at: int) -> bool:
        if (activity := activity_at.get(at)) is not None:
            return activity > 0 and activity >= least_activity
        if times and (time := times[at]) is not None:
            return bool(time >= (_LEAST_ACTIVITY if isinstance(time, Value) else least_time))
        if at in readings.said_running or readings.is_idle(at):
            return not readings.is_idle(at)
        return any(values[name][at] and values[name][at] >= least > 0 for name, least in least_gas.items())

    return [*filter(is_running, empty)]


@lru_cache(maxsize=4096)
def _amount(cell: str | None) -> Decimal | None:
    """Only sizes are compared, so neither the unit nor a doubtful comma matters."""
    try:
        return read_amount(cell, "." if "." in cell else ",")[0] if cell else None
    except TextError:
        return None
