"""Items that differ only by their month or product are shown under one label."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from apps.protocols.engine.results import Cell, Item

SHORTEST_RUN = 3


class Run(NamedTuple):
    """`items` gives what tells each from the others, which is empty for one that stands alone, its value and unit."""

    label: str
    citation: str
    items: tuple[tuple[str, Cell, str], ...]


def item_runs(items: Iterable[Item]) -> list[Run]:
    runs = []
    labelled = ((str(item.label), item) for item in items)
    for (label, citation), group in groupby(labelled, _common_part):
        alike = list(group)
        named = tuple((whole.partition(": ")[2], item.value, item.unit) for whole, item in alike)
        if len(named) >= SHORTEST_RUN and all(name for name, _, _ in named):
            runs.append(Run(label, citation, named))
        else:
            runs += [Run(whole, citation, (("", item.value, item.unit),)) for whole, item in alike]
    return runs


def _common_part(labelled: tuple[str, Item]) -> tuple[str, str]:
    return labelled[0].partition(": ")[0].strip(), labelled[1].citation
