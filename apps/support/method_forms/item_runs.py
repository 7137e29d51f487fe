"""Items that differ only by their month or product are shown under one label."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from apps.protocols.engine.results import Item

SHORTEST_RUN = 3


@dataclass(frozen=True)
class Run:
    """`items` gives each item with what tells it from the others, which is empty for one that stands alone."""

    label: str
    citation: str
    items: list[tuple[str, Item]]


def item_runs(items: Iterable[Item]) -> list[Run]:
    runs = []
    for (label, citation), alike in groupby(items, _common_part):
        named = [(str(item.label).partition(": ")[2], item) for item in alike]
        if len(named) >= SHORTEST_RUN and all(name for name, _ in named):
            runs.append(Run(label, citation, named))
        else:
            runs += [Run(str(item.label), citation, [("", item)]) for _, item in named]
    return runs


def _common_part(item: Item) -> tuple[str, str]:
    return str(item.label).partition(": ")[0].strip(), item.citation
