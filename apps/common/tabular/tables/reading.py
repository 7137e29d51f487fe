"""A file to the one interpretation that it gets, and to the values of its rows."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import msgspec
from msgspec import Struct

from apps.common.tabular.questions import AmbiguityError
from apps.common.tabular.sheets import Sheet
from apps.common.tabular.tables.body import Progress
from apps.common.tabular.tables.choosing import open_parts
from apps.common.tabular.tables.extract import Extract, extract
from apps.common.tabular.tables.inquiry import Inquiry
from apps.common.tabular.tables.interpretation import Interpretation
from apps.common.tabular.tables.reference import FileReference
from apps.common.tabular.tables.showing import interpret, shown_rows
from apps.common.tabular.tables.wanted import WantedTable
from apps.common.text import Text, TextError

_MOST_PARTS = 200

NO_INPUT = Text(
    "“{name}” is not a column of this table, with the choices made. Its columns are: {names}.",
    "« {name} » n’est pas une colonne de ce tableau, selon les choix faits. Ses colonnes sont : {names}.",
)
TOO_MANY_PARTS = Text(
    "At most 200 sheets or columns can be added together.", "On peut additionner au plus 200 feuilles ou colonnes."
)


class TableInFile(Struct):
    """There is an extract for each sheet or column that adds to the table. None counts while a question is open.

    `pinned` is the reference with what was recognised written out, so that a later release reads the same cells.
    `stated_units` is what the file itself says of each input's unit.
    """

    interpretation: Interpretation
    extracts: list[Extract] = []
    pinned: FileReference | None = None
    stated_units: dict[str, str] = {}
    # The titles that are one column's own header, rather than its letter.
    headers: list[str] = []


def read_table(
    sheets: Sequence[Sheet],
    reference: FileReference,
    wanted: WantedTable,
    progress: Progress | None = None,
    with_grid: bool = False,
) -> TableInFile:
    """Raises `TextError` for a file that holds no table, or a reference that names no input."""
    _check(reference, wanted)
    names = [sheet.name for sheet in sheets if not sheet.hidden]
    try:
        parts = open_parts(sheets, reference, wanted)
    except AmbiguityError as doubt:
        shares = [each for each in doubt.question.answers if "more_sheets" not in each.patch]
        return TableInFile(Interpretation(sheets=names, questions=[doubt.question], shares=shares))
    extracts = [extract(part, progress) for part in parts]
    _tell_apart(parts, extracts)
    shown = interpret(parts, extracts)
    shown.sheets = names
    if with_grid:
        shown.rows = shown_rows(parts[0], extracts[0], shown)
    layout = parts[0].layout
    headers = [title for title, own in zip(layout.titles, layout.headers, strict=True) if own and " · " not in title]
    return TableInFile(shown, extracts, _pinned(parts), parts[0].stated_units, headers)


def _check(reference: FileReference, wanted: WantedTable) -> None:
    by_input: list[dict[str, Any]] = [reference.columns, reference.units, reference.more_columns]
    for name in (name for each in [*by_input, reference.running] for name, value in each.items() if value):
        if name not in wanted.columns:
            raise TextError(NO_INPUT.format(name=name[:60], names=", ".join(wanted.columns)))
    columns = max(map(len, reference.more_columns.values()), default=0)
    if (len(reference.more_sheets) + 1) * (columns + 1) > _MOST_PARTS:
        raise TextError(TOO_MANY_PARTS)


def _tell_apart(parts: list[Inquiry], extracts: list[Extract]) -> None:
    """Columns, or sheets for the same days, are each a stack or a meter. Sheets that follow each other are not."""
    wanted = parts[0].wanted
    if len(parts) == 1 or not wanted.part:
        return
    days = {each.addresses.sheet: {*each.columns.get(wanted.dated_by, ())} for each in extracts}
    by_sheet = any(len(some & others) * 2 > len(others) for some, others in combinations(days.values(), 2))
    for part, found in zip(parts, extracts, strict=True):
        names = [found.addresses.sheet] if by_sheet else []
        names += [
            part.layout.full_title(part.columns[name]) for name in part.amounts if name in part.reference.more_columns
        ][:1]
        if names and found.columns:
            own = found.columns.get(wanted.part) or [None] * len(found.numbers)
            labels = {each: " · ".join(filter(None, [*names, each])) for each in {*own}}
            found.columns[wanted.part] = [*map(labels.__getitem__, own)]


def _pinned(parts: list[Inquiry]) -> FileReference:
    first, reference = parts[0], parts[0].reference
    if len(parts) > 1:
        # Each part has its own headers and units.
        return reference
    columns = {name: first.title(name) if name in first.columns else None for name in first.wanted.columns}
    units = {name: unit for name, unit in first.units.items() if name not in first.unit_columns}
    layout = first.layout
    return msgspec.structs.replace(
        reference, sheet=layout.sheet.name or None, header_row=layout.header_row, columns=columns, units=units
    )
