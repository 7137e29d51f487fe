"""The sources of a correction that are compared as one with those first declared, having been split, merged or
renamed. Opposite errors do not cancel, even if a small source is added beside them.
The same tonnes moved between fossil and biomass are one error, even from one source to another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from apps.protocols.engine import ZERO, Text
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.ledger import Entry, Ledger
from apps.protocols.greenhouse.matching import connected, match_sources
from apps.protocols.greenhouse.result import without_residue

# Among more changed sources than these, pairs or larger sets are no longer tried one by one.
MOST_PAIRED = 100
MOST_COMBINED = 12
# Halves and thirds of a quantity are rounded as they are typed.
ROUNDING = Decimal("1e-6")


@dataclass(eq=False)
class SourceGroup:
    """`is_unpaired` holds where it has a source that stands in only one of the declarations.

    `standing` has the old and the new entries of each source that stands in both.
    """

    sources: list[SourceResult]
    old: list[Entry]
    new: list[Entry]
    is_unpaired: bool
    standing: list[tuple[list[Entry], list[Entry]]]

    @property
    def name(self) -> Text:
        return Text.join(dict.fromkeys(source.name for source in self.sources), " + ")


def source_groups(
    old: Sequence[SourceResult],
    before: Ledger,
    new: Sequence[SourceResult],
    after: Ledger,
    stated: Sequence[Sequence[str]],
) -> list[SourceGroup]:
    matches, was, now = match_sources(old, new), _by_source(before), _by_source(after)
    groups = [
        SourceGroup(
            [source, old[matches[index]]], was[matches[index]], now[index], False, [(was[matches[index]], now[index])]
        )
        if index in matches
        else SourceGroup([source], [], now[index], True, [])
        for index, source in enumerate(new)
    ]
    gone = sorted(set(range(len(old))) - set(matches.values()))
    groups += [SourceGroup([old[index]], was[index], [], True, []) for index in gone]

    named: dict[str, list[SourceGroup]] = defaultdict(list)
    for group in groups:
        for key in {key for source in group.sources for key in (source.id, source.name) if key}:
            named[key].append(group)
    said = [[group for key in keys for group in named[key]] for keys in stated]
    linked = connected(groups, [link for link in said if any(group.is_unpaired for group in link)])
    groups = _joined(groups, [each for each in linked if each[1:] and not _would_offset(each)])
    # By fuel first, so that a change in another fuel of the same sources does not hide the split.
    for fuel in dict.fromkeys(entry.fuel for entry in before.entries):
        groups = _joined(groups, list(_unchanged_sums(groups, _gases_of(fuel))))
    groups = _joined(groups, list(_unchanged_sums(groups, lambda entry: entry.gas == "CO2" or None)))
    return _joined(groups, list(_reclassified(groups)))


def _by_source(ledger: Ledger) -> dict[int, list[Entry]]:
    entries = defaultdict(list)
    for entry in ledger.entries:
        entries[entry.source].append(entry)
    return entries


def _gases_of(fuel: str) -> Callable[[Entry], Hashable]:
    return lambda entry: entry.gas if entry.fuel == fuel else None


def _joined(groups: list[SourceGroup], links: list[list[SourceGroup]]) -> list[SourceGroup]:
    return [
        SourceGroup(
            [source for group in members for source in group.sources],
            [entry for group in members for entry in group.old],
            [entry for group in members for entry in group.new],
            any(group.is_unpaired for group in members),
            [pair for group in members for pair in group.standing],
        )
        for members in connected(groups, links)
    ]


def _change(old: list[Entry], new: list[Entry], account: Callable[[Entry], Hashable]) -> dict[Hashable, Decimal]:
    change: dict[Hashable, Decimal] = defaultdict(Decimal)
    for sign, entries in ((-1, old), (1, new)):
        for entry in entries:
            if (key := account(entry)) is not None:
                change[key] += sign * entry.tonnes
    return change


def _rises_and_falls(
    members: Sequence[SourceGroup], account: Callable[[Entry], Hashable]
) -> Iterator[tuple[Decimal, Decimal]]:
    """For each account, what the sources that stand in both declarations gained, and what they lost."""
    changes = [_change(old, new, account) for group in members for old, new in group.standing]
    for key in {key for change in changes for key in change}:
        moves = [without_residue(change.get(key, ZERO)) for change in changes]
        yield sum((move for move in moves if move > 0), ZERO), -sum((move for move in moves if move < 0), ZERO)


def _would_offset(members: Sequence[SourceGroup]) -> bool:
    return any(rise and fall for rise, fall in _rises_and_falls(members, lambda entry: entry.gas))


def _unchanged_sums(groups: list[SourceGroup], account: Callable[[Entry], Hashable]) -> Iterator[list[SourceGroup]]:
    """The smallest sets of changed groups whose changes cancel in every account. An entry of no account is left out."""
    changes = {group: change for group in groups if any((change := _change(group.old, group.new, account)).values())}

    def cancels(members: Sequence[SourceGroup]) -> bool:
        keys = {key for group in members for key in changes[group]}
        columns = ([changes[group].get(key, ZERO) for group in members] for key in keys)
        if not all(abs(sum(column, ZERO)) <= max(map(Decimal.copy_abs, column)) * ROUNDING for column in columns):
            return False
        # What was added or removed is the gap between the rises and the falls, and explains no more than its own size.
        return all(min(rise, fall) <= abs(rise - fall) for rise, fall in _rises_and_falls(members, account))

    def candidates() -> Iterator[Sequence[SourceGroup]]:
        yield [group for group in changes if group.is_unpaired]
        for size in range(2, MOST_COMBINED + 1):
            if len(changes) <= (MOST_PAIRED if size == 2 else MOST_COMBINED):
                yield from combinations(list(changes), size)
        yield list(changes)

    for members in candidates() if any(group.is_unpaired for group in changes) else ():
        if any(group.is_unpaired for group in members) and all(map(changes.get, members)) and cancels(members):
            yield list(members)
            for group in members:
                del changes[group]


def _reclassified(groups: list[SourceGroup]) -> Iterator[list[SourceGroup]]:
    """Pairs in which one gains as fossil CO₂ just what the other loses as biomass, or the reverse."""

    def change(group: SourceGroup, biomass: bool) -> Decimal:
        old, new = (
            sum((entry.tonnes for entry in entries if (entry.gas, entry.biomass) == ("CO2", biomass)), ZERO)
            for entries in (group.old, group.new)
        )
        return round(new - old, 3)

    changes = [(group, change(group, False), change(group, True)) for group in groups]
    waiting: dict[Decimal, list[SourceGroup]] = defaultdict(list)
    for group, fossil, biomass in changes:
        waiting[-biomass] += [group] if biomass and not fossil else []
    for group, fossil, biomass in changes:
        if not biomass and waiting[fossil]:
            yield [group, waiting[fossil].pop(0)]
