"""One stack's year: what was read, what is missing, and what the filer says of it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import compress, groupby, repeat
from operator import is_not
from typing import Any, NamedTuple
from unicodedata import normalize

from apps.protocols.engine import Calculation, Place, Text
from apps.protocols.engine.findings import MOST_OF_A_KIND
from apps.protocols.methods.shared.stack.clocks import Clock, number_readings
from apps.protocols.methods.shared.stack.inputs import Gap, Stack
from apps.protocols.methods.shared.stack.times import Times
from apps.tabular.scaled import Scaled

_NOT_MEASURED = frozenset({"no_operation", "missing", "replaced"})

DUPLICATE = Text(
    "The reading of {moment} is already in row {first}, and is counted once. If the file holds several stacks, match "
    "the column that names them.",
    "La mesure du {moment} figure déjà à la ligne {first} et n’est comptée qu’une fois. Si le fichier contient "
    "plusieurs cheminées, associez la colonne qui les nomme.",
)
NO_STACK = Text(
    "Other readings name their stack, and this one does not.",
    "D’autres mesures nomment leur cheminée, mais pas celle-ci.",
)
IDLE_WITH_CO2 = Text(
    "The reading is marked as no operation, yet has CO₂, which is counted.",
    "La mesure indique qu’il n’y a eu aucune exploitation, mais donne du CO₂, qui est compté.",
)
ENDS_BEFORE = Text("It comes before the first missing reading.", "Elle précède la première mesure manquante.")
UNKNOWN_STACK = Text("No reading names this stack.", "Aucune mesure ne nomme cette cheminée.")
REPLACED_TWICE = Text(
    "Another row already gives a replacement value for {moment}.",
    "Une autre ligne donne déjà une donnée de remplacement pour le {moment}.",
)
MARKS_NOTHING = Text(
    "No reading is missing in this period, so the row changes nothing.",
    "Aucune mesure ne manque dans cette période; la ligne ne change donc rien.",
)


class Masses(NamedTuple):
    """In the order of their slots. Each is its count times `step` tonnes."""

    slots: list[int]
    counts: list[Any]
    step: Decimal

    @classmethod
    def of(cls, by_slot: Mapping[int, Any], step: Decimal = Decimal(1)) -> "Masses":
        return cls(slots := sorted(by_slot), [*map(by_slot.__getitem__, slots)], step)


@dataclass
class Timeline:
    """Everything is keyed by the clock's slots. `rows` are those that have a row, be it blank."""

    name: str
    clock: Clock
    rows: set[int]
    measured: Masses
    idle: set[int] = field(default_factory=set)
    replaced: dict[int, Decimal] = field(default_factory=dict)

    def unknown(self, slots: Sequence[int]) -> list[int]:
        if not slots:
            return []
        return sorted(set(slots).difference(self.measured.slots, self.idle, self.replaced))

    def missing(self) -> list[int]:
        """Blank readings, and the hours that the rows skip for less than a day."""
        return self._lacking()[0]

    def uncovered(self) -> list[int]:
        """The other parts of the year that have no row."""
        return self._lacking()[1]

    def _lacking(self) -> tuple[list[int], list[int]]:
        if len(self.measured.slots) + len(self.idle) + len(self.replaced) == self.clock.slots:
            return [], []
        absent = runs([slot for slot in range(self.clock.slots) if slot not in self.rows])
        day, end = 24 if self.clock.hourly else 1, self.clock.slots - 1
        long = [(first, last) for first, last in absent if last - first + 1 >= day or first == 0 or last == end]
        uncovered = {slot for first, last in long for slot in range(first, last + 1)}
        unknown = self.unknown(range(self.clock.slots))
        return [slot for slot in unknown if slot not in uncovered], [slot for slot in unknown if slot in uncovered]


def timelines_of(calc: Calculation, x: Stack, times: Times, masses: Scaled) -> list[Timeline]:
    timelines, statuses = [], _statuses(x)
    complete: tuple[list[datetime], Clock, list[int | None], set[int]] | None = None
    for name, positions in _by_stack(calc, x).items():
        own_starts, own = _at(times.starts, positions), _at(masses.counts, positions)
        if complete and complete[0] == own_starts:
            # Stacks of one system share their times, which need numbering only once.
            _, clock, slots, rows = complete
        else:
            clock, slots = number_readings(own_starts, own, times.faces, calc.year, times.hourly)
            if len(distinct := set(slots)) < len(slots) or None in distinct:
                slots, positions = _without_duplicates(calc, x, clock, slots, positions)
                own = _at(masses.counts, positions)
            rows = {slot for slot in distinct if slot is not None}
            complete = (own_starts, clock, slots, rows) if len(slots) == len(own_starts) else None
        line = Timeline(name, clock, rows, _with_values(slots, own, masses.step))
        if statuses:
            _apply_statuses(calc, x, line, slots, positions, statuses)
        timelines.append(line)
    return timelines


def runs(slots: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of consecutive slots."""
    groups = ([slot for _, slot in run] for _, run in groupby(enumerate(slots), lambda pair: pair[1] - pair[0]))
    return [(group[0], group[-1]) for group in groups]


def apply_marks(calc: Calculation, x: Stack, timelines: list[Timeline]) -> list[tuple[Gap, int]]:
    """Gives each replacement with the count of readings that it stands for. It prevails over no operation."""
    replacements = []
    for mark in sorted(x.gaps, key=lambda mark: mark.treatment != "replaced"):
        concerned = [line for line in timelines if not mark.stack or _stack_key(line.name) == _stack_key(mark.stack)]
        if not concerned:
            calc.error("invalid_input", UNKNOWN_STACK, place=mark.at("stack"))
            continue
        count = sum(_apply(calc, mark, line) for line in concerned)
        if not count:
            calc.warning("input_ignored", MARKS_NOTHING, place=mark.place)
        elif mark.treatment == "replaced":
            replacements.append((mark, count))
    return replacements


def _apply(calc: Calculation, mark: Gap, line: Timeline) -> int:
    first, last = line.clock.first_slot(mark.start), line.clock.last_slot(mark.end or mark.start)
    if last < first:
        calc.error("invalid_input", ENDS_BEFORE, place=mark.at("end"))
    period = range(max(first, 0), min(last + 1, line.clock.slots))
    slots = line.unknown(period)
    if mark.treatment == "no_operation":
        line.idle.update(slots)
        return len(slots)
    if twice := line.replaced.keys() & period:
        calc.error("duplicate_row", REPLACED_TWICE.format(moment=line.clock.written(min(twice))), place=mark.place)
    line.replaced |= dict.fromkeys(slots, Decimal(mark.co2))
    return len(slots)


def _stack_key(name: str | None) -> str:
    return " ".join(normalize("NFKC", name or "").casefold().split())


def _by_stack(calc: Calculation, x: Stack) -> dict[str, Sequence[int]]:
    names = x.readings.column("stack")
    first_spellings: dict[str, str] = {}
    spelling = {name: first_spellings.setdefault(_stack_key(name), name or "") for name in dict.fromkeys(names)}
    if len(first_spellings) == 1:
        return {names[0] or "": range(len(names))}
    stacks, count = [*spelling], len(names)
    if len(stacks) == len(first_spellings) and None not in spelling and names == stacks * (count // len(stacks)):
        # The usual export, in which each hour lists the stacks in turn.
        return {name: range(at, count, len(stacks)) for at, name in enumerate(stacks)}
    positions = defaultdict(list)
    for position, name in enumerate(map(spelling.__getitem__, names)):
        positions[name].append(position)
    for position in positions.get("", [])[:100]:
        calc.error("invalid_input", NO_STACK, place=x.readings[position].at("stack"))
    return dict(positions)


def _at(column: list[Any], positions: Sequence[int]) -> list[Any]:
    if isinstance(positions, range):
        return column[positions.start : positions.stop : positions.step]
    return [*map(column.__getitem__, positions)]


def _without_duplicates(
    calc: Calculation, x: Stack, clock: Clock, slots: list[int | None], positions: Sequence[int]
) -> tuple[list[int | None], Sequence[int]]:
    firsts: dict[int, int] = {}
    numbers, shown = x.readings.numbers, 0
    for slot, position in zip(slots, positions, strict=True):
        if slot is not None and firsts.setdefault(slot, position) != position:
            # Beyond the first few, a finding is only counted, and its words are not worth the time.
            shown += 1
            if shown <= MOST_OF_A_KIND:
                message = DUPLICATE.format(moment=clock.written(slot), first=numbers[firsts[slot]])
            calc.error("duplicate_row", message, place=Place(x.readings.table, numbers[position]))
    return [*firsts], [*firsts.values()]


def _with_values(slots: list[Any], counts: list[Any], step: Decimal) -> Masses:
    if not all(counts):
        present = [*map(is_not, counts, repeat(None))]
        slots, counts = [*compress(slots, present)], [*compress(counts, present)]
    if slots == sorted(slots):
        return Masses(slots, counts, step)
    return Masses.of(dict(zip(slots, counts, strict=True)), step)


def _statuses(x: Stack) -> list[str | None] | None:
    """Each reading's, where some are not simply measured. An operating time of zero prevails."""
    statuses = x.readings.column("status") if "status" in x.readings.columns else None
    times = x.readings.scaled("operating_time").counts if "operating_time" in x.readings.columns else []
    if 0 in times:
        given = statuses or [None] * len(times)
        return ["no_operation" if time == 0 else status for time, status in zip(times, given, strict=True)]
    return statuses


def _apply_statuses(
    calc: Calculation, x: Stack, line: Timeline, slots: list[Any], positions: Sequence[int], statuses: list[str | None]
) -> None:
    marked = [*compress(range(len(slots)), map(_NOT_MEASURED.__contains__, own := _at(statuses, positions)))]
    if not marked:
        return
    measured, step = dict(zip(line.measured.slots, line.measured.counts, strict=True)), line.measured.step
    for at in marked:
        slot, status = slots[at], own[at]
        if status == "no_operation" and measured.get(slot):
            calc.warning("implausible_value", IDLE_WITH_CO2, place=x.readings[positions[at]].place)
        elif status == "no_operation":
            measured.pop(slot, None)
            line.idle.add(slot)
        elif (count := measured.pop(slot, None)) is not None and status == "replaced":
            line.replaced[slot] = count * step
    line.measured = Masses([*measured], [*measured.values()], step)
