"""A stack, a meter or a material that adds up only some of the others."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import combinations

from apps.common.folding import fold
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry
from apps.common.tabular.tables.sums import Sums

_MOST_LABELS, _MOST_COMBINED = 30, 3
# Each part may have been rounded.
_ROUNDING = 0.002

Figures = dict[str, float]


def label_of_a_partial_sum(dates: Sequence[Figures]) -> str:
    """From each label's figure on a few dates. Fixed shares of one amount add up by chance, unless a name says so."""
    first = max(dates, key=len, default={})
    if len(first) > _MOST_LABELS:
        return ""
    by_size = sorted(first, key=first.__getitem__)
    sizes = sorted(first.values())
    for parts in _groups([*first]):
        total = sum(map(first.__getitem__, parts))
        for label in by_size[bisect(sizes, total * (1 - _ROUNDING)) : bisect(sizes, total * (1 + _ROUNDING))]:
            if label not in parts and _adds_up(label, parts, dates):
                return label
    return ""


def blends(inquiry: Inquiry, body: Body, sums: Sums) -> Iterator[int]:
    """In a table with no dates, the sums of the two rows beside them whose name or analyses are those of a whole."""
    amounts, names = sums.columns[0], [index for index in inquiry.columns.values() if index in body.labels]
    analyses = [inquiry.columns[name] for name in inquiry.amounts if not inquiry.wanted.columns[name].adds_up]
    columns = Sums(body, analyses).columns
    for at in range(len(body)):
        for parts in ((at - 2, at - 1), (at + 1, at + 2)):
            if parts[0] < 0 or parts[1] >= len(body) or not amounts.is_sum_of(at, [*parts], 2):
                continue
            name, weights = " ".join(body.columns[index][at] for index in names), [*map(amounts.value, parts)]
            is_mean = any(_is_mean(each.value(at), [*map(each.value, parts)], weights) for each in columns)
            if is_mean or _says_combined(name) or (names and not name.strip()):
                yield at


def _groups(labels: list[str]) -> Iterator[Sequence[str]]:
    """Any two or three, and longer runs of neighbours."""
    for size in range(2, len(labels) - 1):
        if size <= _MOST_COMBINED:
            yield from combinations(labels, size)
        else:
            yield from (labels[at : at + size] for at in range(len(labels) - size + 1))


def _adds_up(label: str, parts: Sequence[str], dates: Sequence[Figures]) -> bool:
    shares, totals = [], set()
    for figures in dates:
        whole = figures.get(label, 0)
        if abs(sum(figures.get(part, 0) for part in parts) - whole) > whole * _ROUNDING:
            return False
        if whole:
            shares.append(figures.get(parts[0], 0) / whole)
            totals.add(whole)
    return _says_combined(label) or (len(totals) > 2 and max(shares) - min(shares) > _ROUNDING)


def _says_combined(label: str) -> bool:
    return "+" in label or "&" in label or bool(vocabulary.COMBINED.search(fold(label)))


def _is_mean(own: float, parts: list[float], weights: list[float]) -> bool:
    mean = sum(part * weight for part, weight in zip(parts, weights, strict=True)) / sum(weights)
    return min(parts) < own < max(parts) and abs(own - mean) <= (max(parts) - min(parts)) / 20
