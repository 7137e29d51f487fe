"""Rows that sum up the others, which must never be added to them."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal

from apps.common.folding import fold
from apps.tabular.numbers import read_cell

_WORDS = (
    r"(?:sub|sous)?(?:totals?|totale|totaux)|sum|somme|cumul|cumulatif|average|avg|mean|moyenne|min|max|minimum|maximum"
)
_QUALIFIERS = r"grand|sub|sous|annual|annuel|annuelle|general|year|yearly|annee|ytd|all|de|du|l|la|for|the|of|[0-9]{4}"
_MENTION = re.compile(rf"\b(?:{_WORDS})\b")
_LABEL = re.compile(rf"(?:(?:{_QUALIFIERS}) )*(?:{_WORDS})(?: (?:{_QUALIFIERS}))*")
_HINTS = ("tota", "sum", "somme", "cumul", "average", "avg", "mean", "moyenne", "min", "max")


def mentioning_totals(cells: Collection[str]) -> set[str]:
    if not any(map("\n".join(cells).lower().__contains__, _HINTS)):
        return set()
    return {cell for cell in cells if any(map(cell.lower().__contains__, _HINTS)) and _MENTION.search(fold(cell))}


def is_total_label(cell: str) -> bool:
    """`Total 2016` is one. `Total Energy Ltd` only mentions a total, and may be a supplier."""
    return bool(_LABEL.fullmatch(fold(cell)))


def sums_those_above(column: Sequence[str], position: int, skipped: set[int]) -> bool:
    """To the last digit that the cell shows."""
    for mark in (".", ","):
        total = read_cell(column[position], mark)
        if isinstance(total, Decimal) and total:
            above = [read_cell(cell, mark) for at, cell in enumerate(column[:position]) if at not in skipped]
            parts = [part for part in above if isinstance(part, Decimal)]
            last_digit = Decimal(1).scaleb(int(total.as_tuple().exponent))
            if parts and abs(sum(parts) - total) < max(last_digit, abs(total).scaleb(-12)):
                return True
    return False
