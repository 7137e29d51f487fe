"""Readings far above a stack's others, whatever their value. The limits are the product's own."""

from decimal import Decimal
from itertools import pairwise
from typing import Any

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.shared.stack.answers import Answers, choose
from apps.protocols.methods.shared.stack.readings import MOST_TONNES_AN_HOUR, SAMPLE_SIZE, Readings, pick, usual

_FEWEST_READINGS = 10
_TIMES_THE_USUAL = 10
# Those that stand this far above all the rest, and weigh this much in the total, are a question.
_TIMES_THE_REST, _SHARE_OF_TOTAL = 5, Decimal("0.01")
# Unless they last, at tonnes an hour that many units give: the rest is then a pilot flame, or drift.
_SHARE_OF_TIME, _ORDINARY_TONNES = Decimal("0.1"), 100
# One value may come so often that it is the usual one. It is then judged against the next highest.
_TIMES_THE_NEXT = 50

HIGH = Text(
    "Readings far above the stack’s others: {count}. The highest gives {highest} t, against {usual} t for most.",
    "Mesures très supérieures aux autres de la cheminée : {count}. La plus élevée donne {highest} t, contre {usual} t "
    "pour la plupart.",
)


def settle_spikes(calc: Calculation, x: Answers, readings: Readings, masses: list[Any]) -> None:
    # What a tonne an hour comes to, in the masses' counts.
    rate = readings.times.clock.hours() / readings.step
    for positions in readings.stacks.values():
        emitting = [*filter(None, pick(masses, positions))]
        if len(emitting) < _FEWEST_READINGS or not (level := _ordinary_level(emitting, MOST_TONNES_AN_HOUR * rate)):
            continue
        apart = _set_apart(emitting, level)
        least = apart[0] if apart else min(mass for mass in emitting if mass > level * _TIMES_THE_USUAL)
        found = [at for at in positions if masses[at] and masses[at] >= least]
        highest = max(found, key=masses.__getitem__)
        doubt = HIGH.format(
            count=Decimal(len(found)),
            highest=_shown(masses[highest] * readings.step),
            usual=_shown(level * readings.step),
        )
        is_operation = len(apart) >= len(emitting) * _SHARE_OF_TIME and masses[highest] <= _ORDINARY_TONNES * rate
        if is_operation or sum(apart) < sum(emitting) * _SHARE_OF_TOTAL:
            calc.warning("implausible_value", doubt, place=readings.place(highest))
        elif choose(calc, x, "high_readings", "readings_high", doubt, readings.place(highest)) == "missing":
            readings.mark(found, "missing")


def _ordinary_level(emitting: list[Decimal], ceiling: Decimal) -> Decimal | None:
    """None unless some reading is far above it."""
    level, highest = usual(emitting[:: len(emitting) // SAMPLE_SIZE + 1]), max(emitting)
    if level <= 0:
        return None
    if level > ceiling:
        # Most readings may be wrong, as when a file turns from tonnes to kilograms.
        possible = [mass for mass in emitting if mass <= ceiling]
        if possible and min(mass for mass in emitting if mass > ceiling) > max(possible) * _TIMES_THE_NEXT:
            return usual(possible)
    if level == highest:
        rest = [mass for mass in emitting if mass != highest]
        is_apart = len(rest) * 2 >= len(emitting) and highest > max(rest) * _TIMES_THE_NEXT
        return usual(rest) if is_apart else None
    return level if highest > level * _TIMES_THE_USUAL else None


def _set_apart(emitting: list[Decimal], level: Decimal) -> list[Decimal]:
    """Those above a break. A unit that truly peaks passes through the levels between."""
    high = sorted(mass for mass in emitting if mass >= level)
    for at, (lower, higher) in enumerate(pairwise(high), 1):
        if higher >= lower * _TIMES_THE_REST and higher > level * _TIMES_THE_USUAL:
            return high[at:]
    return []


def _shown(tonnes: Decimal) -> Decimal:
    return round(tonnes, 6).normalize()
