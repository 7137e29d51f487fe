"""Which sources of one declaration are those of another."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import pairwise
from typing import TypeVar

from apps.common.folding import fold
from apps.protocols.declaration import PastSource, Source
from apps.protocols.engine.registry import original_key
from apps.protocols.engine.results import SourceResult

AnySource = PastSource | Source | SourceResult
K = TypeVar("K", bound=Hashable)


def match_sources(old: Sequence[AnySource], new: Sequence[AnySource]) -> dict[int, int]:
    """For each new source that has one, the index of the old source with its id or, failing that, its name.

    Sources of one name, such as a boiler's two fuels, are told apart by method and fuel before their order counts.
    """
    matches: dict[int, int] = {}
    keys: list[Callable[[AnySource], Hashable]] = [
        lambda source: source.id,
        lambda source: (_name(source), original_key(source.method), fuels_of(source)),
        lambda source: (_name(source), fuels_of(source)) if fuels_of(source) else None,
        lambda source: (_name(source), original_key(source.method)),
        _name,
    ]
    for key in keys:
        if len(matches) == min(len(old), len(new)):
            break
        taken = set(matches.values())
        waiting: dict[Hashable, list[int]] = {}
        for index, source in enumerate(old):
            if index not in taken and key(source):
                waiting.setdefault(key(source), []).append(index)
        for index, source in enumerate(new):
            if index not in matches and waiting.get(key(source)):
                matches[index] = waiting[key(source)].pop(0)
    return matches


def _name(source: AnySource) -> str:
    return fold(source.name) or source.name


def fuels_of(source: AnySource) -> frozenset[str]:
    if isinstance(source, SourceResult):
        return frozenset(use.fuel for use in source.fuels)
    if isinstance(source, PastSource):
        return frozenset(source.fuels)
    fuel = source.inputs.get("fuel")
    return frozenset([fuel] if isinstance(fuel, str) else [])


def vanished(old: Sequence[PastSource], new: Sequence[SourceResult]) -> list[PastSource]:
    """Last year's sources that are gone, but for those whose tonnes went to another of their fuel or method."""
    matches = match_sources(old, new)
    kept = set(matches.values())

    def moved(past: PastSource) -> bool:
        if past.co2e is None:
            return any(_are_kin(past, source) for index, source in enumerate(new) if index not in matches)
        gains = [
            source.co2e - (old[matches[index]].co2e or 0 if index in matches else 0)
            for index, source in enumerate(new)
            if _are_kin(past, source)
        ]
        return bool(gains) and sum(gains) + 1 >= past.co2e / 2

    return [past for index, past in enumerate(old) if index not in kept and not moved(past)]


def _are_kin(past: PastSource, other: AnySource) -> bool:
    if past.fuels:
        return bool(fuels_of(past) & fuels_of(other))
    return original_key(past.method) == original_key(other.method)


def connected(members: Iterable[K], links: Iterable[Iterable[K]]) -> list[list[K]]:
    """The members in groups, each link joining all that it names. Both keep the members' order."""
    groups = {member: [member] for member in members}
    for link in links:
        for one, other in pairwise(link):
            large, small = sorted((groups[one], groups[other]), key=len, reverse=True)
            if large is not small:
                large += small
                groups |= dict.fromkeys(small, large)
    found: dict[int, list[K]] = {}
    for member, group in groups.items():
        found.setdefault(id(group), []).append(member)
    return list(found.values())
