"""Findings that say the same of several rows or sources, shown as one. The result itself keeps them all."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import groupby
from typing import Any

from msgspec.structs import asdict

from apps.common.text import Text
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Finding

MOST_NAMED = 12
SAME_IN_ONE = Text("The same goes for one other row ({rows}).", "Il en va de même pour une autre ligne ({rows}).")
SAME_IN_MANY = Text(
    "The same goes for {count} other rows ({rows}).", "Il en va de même pour {count} autres lignes ({rows})."
)
FROM_TO = Text("{first} to {last}", "{first} à {last}")
# What differs from one row's message to the next: a quoted value, a number or a date, a month.
_PARTICULARS = re.compile(
    r"“[^”]*”|(?<![A-Za-z])[-−]?\d(?:[\d.,:\s-]*\d)?|\b(?:" + "|".join(month.en for month in MONTHS) + r")\b"
)


class LikeFindings(Finding, kw_only=True):
    """It reads as its first finding, and its `message` and `source` name the other rows and sources."""

    members: list[Finding]

    @property
    def sources(self) -> dict[str, str]:
        """Their names, by id."""
        return {each.source_id: each.source or "" for each in self.members if each.source_id}


def likeness(found: Finding) -> Hashable:
    """Equal for the findings of one source that differ only by their row and its values."""
    words = _PARTICULARS.sub("#", found.message.en) if found.row else found.message.en
    return (_kind(found), found.source_id, found.source, words)


def merge_alike(findings: Iterable[Finding], row_name: Callable[[Finding], Text] | None = None) -> list[LikeFindings]:
    """In the order of each one's first finding. Rows are named by their number, unless `row_name` is given."""
    by_row: dict[Hashable, list[Finding]] = {}
    for found in findings:
        by_row.setdefault(likeness(found), []).append(found)
    by_source: dict[tuple[Hashable, Text], list[Finding]] = {}
    for first, *others in by_row.values():
        others_named = _other_rows(first, others, row_name)
        message = Text.join([first.message, others_named], " ") if others_named else first.message
        by_source.setdefault((_kind(first), message), []).extend([first, *others])
    return [_merged(members, message) for (_, message), members in by_source.items()]


def _kind(found: Finding) -> Hashable:
    return found.severity, found.code, found.citation, found.justification, found.field, found.column


def _merged(members: list[Finding], message: Text) -> LikeFindings:
    names = ", ".join(dict.fromkeys(each.source for each in members if each.source))
    fields: dict[str, Any] = asdict(members[0]) | {"message": message, "source": names or None, "members": members}
    return LikeFindings(**fields)


def _other_rows(first: Finding, others: Sequence[Finding], row_name: Callable[[Finding], Text] | None) -> Text | None:
    rows = {each.row: each for each in others if each.row and each.row != first.row}
    if not rows:
        return None
    names = [row_name(each) for each in rows.values()] if row_name else _runs(sorted(rows))
    listed = Text.join([*names[:MOST_NAMED], *["…"] * (len(names) > MOST_NAMED)])
    return (SAME_IN_ONE if len(rows) == 1 else SAME_IN_MANY).format(count=len(rows), rows=listed)


def _runs(numbers: Sequence[int]) -> list[Text]:
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return [FROM_TO.format(first=run[0], last=run[-1]) if len(run) > 2 else Text.join(run) for run in runs]
