"""One stack's year: what was read, what was idle or replaced, and what is lacking."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from itertools import groupby
from typing import Any

from msgspec import Struct

from apps.protocols.engine import Calculation, Text
from apps.protocols.engine.findings import MOST_OF_A_KIND
from apps.protocols.methods.shared.stack.clocks import Clock, number_readings
from apps.protocols.methods.shared.stack.readings import IN_DOUBT, Readings, pick

DUPLICATE = Text(
    "The reading of {moment} is already in row {first}, and is counted once. If the file holds several stacks, match "
    "the column that names them.",
    "La mesure du {moment} figure déjà à la ligne {first} et n’est comptée qu’une fois. Si le fichier contient "
    "plusieurs cheminées, associez la colonne qui les nomme.",
)
IDLE_WITH_EMISSIONS = Text(
    "The reading is marked as no operation, yet has emissions, which are counted.",
    "La mesure indique qu’il n’y a eu aucune exploitation, mais donne des émissions, qui sont comptées.",
)


class Timeline(Struct):
    """Everything is keyed by the clock's slots. `measured` has a count of `step` tonnes for each, zero if `unmeasured`.

    `rows` are the slots that have a row, be it blank, and `running` those whose row shows operation and no emissions.
    """

    name: str
    clock: Clock
    rows: set[int]
    measured: list[Any]
    step: Decimal
    unmeasured: set[int]
    idle: set[int] = set()
    replaced: dict[int, Decimal] = {}
    in_doubt: set[int] = set()
    running: set[int] = set()

    def unknown(self) -> list[int]:
        return sorted(self.unmeasured.difference(self.idle, self.replaced, self.in_doubt))

    def lacking(self) -> tuple[list[int], list[int]]:
        """The missing readings, blank or skipped for less than a day; then the other parts of the year with no row."""
        if not (unknown := self.unknown()):
            return [], []
        absent, end = runs([slot for slot in range(self.clock.slots) if slot not in self.rows]), self.clock.slots - 1
        missing = self.rows.union(
            *(range(a, b + 1) for a, b in absent if b - a + 1 < self.clock.per_day and a > 0 and b < end)
        )
        return [slot for slot in unknown if slot in missing], [slot for slot in unknown if slot not in missing]


def timelines_of(calc: Calculation, readings: Readings, masses: list[Any], running: set[int]) -> list[Timeline]:
    timelines, times = [], readings.times
    numbered: list[datetime] = []
    for name, positions in readings.stacks.items():
        # Stacks of one system share their times, which need numbering only once.
        if (starts := pick(times.starts, positions)) != numbered:
            clock, slots = number_readings(times.clock, starts, pick(masses, positions), times.faces)
            rows = {slot for slot in slots if slot is not None}
            absent, numbered = {*range(clock.slots)} - rows, starts
            if len(rows) < len(slots):
                slots, positions = _without_duplicates(calc, readings, clock, slots, positions)
                numbered = []
            is_whole = not absent and slots == sorted(slots)
        line = Timeline(name, clock, rows, pick(masses, positions), readings.step, {*absent})
        if not is_whole or not all(line.measured):
            _place(line, slots)
        if readings.statuses or running:
            _apply_statuses(calc, readings, line, dict(zip(positions, slots, strict=True)), running)
        timelines.append(line)
    return timelines


def _place(line: Timeline, slots: list[int]) -> None:
    """From the order of the rows to that of the year."""
    masses, line.measured = line.measured, [0] * line.clock.slots
    for slot, mass in zip(slots, masses, strict=True):
        if mass is None:
            line.unmeasured.add(slot)
        else:
            line.measured[slot] = mass


def runs(slots: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of consecutive slots."""
    groups = ([slot for _, slot in run] for _, run in groupby(enumerate(slots), lambda pair: pair[1] - pair[0]))
    return [(group[0], group[-1]) for group in groups]


def _without_duplicates(
    calc: Calculation, readings: Readings, clock: Clock, slots: list[Any], positions: Sequence[int]
) -> tuple[list[Any], Sequence[int]]:
    firsts: dict[int, int] = {}
    shown = 0
    for slot, position in zip(slots, positions, strict=True):
        if slot is not None and firsts.setdefault(slot, position) != position:
            # Beyond the first few, a finding is only counted, and its words are not worth the time.
            shown += 1
            if shown <= MOST_OF_A_KIND:
                message = DUPLICATE.format(moment=clock.written(slot), first=readings.rows.numbers[firsts[slot]])
            calc.error("duplicate_row", message, place=readings.place(position))
    return [*firsts], [*firsts.values()]


def _apply_statuses(
    calc: Calculation, readings: Readings, line: Timeline, slot_of: dict[int, int], running: set[int]
) -> None:
    line.running = {slot_of[position] for position in slot_of.keys() & running}
    for position in sorted(slot_of.keys() & readings.statuses.keys()):
        slot, status = slot_of[position], readings.statuses[position]
        mass = None if slot in line.unmeasured else line.measured[slot]
        if status == "no_operation" and mass:
            calc.warning("implausible_value", IDLE_WITH_EMISSIONS, place=readings.place(position))
            continue
        line.measured[slot] = 0
        line.unmeasured.add(slot)
        if status == "no_operation":
            line.idle.add(slot)
        elif status == IN_DOUBT:
            line.in_doubt.add(slot)
        elif status == "replaced" and mass is not None:
            line.replaced[slot] = mass * line.step
