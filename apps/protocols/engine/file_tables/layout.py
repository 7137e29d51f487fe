"""Where a table stands in a file: its sheet, its header row, and the column and unit of each input."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from apps.common.folding import fold
from apps.common.text import Text, TextError
from apps.protocols.engine.fields import Field, Number
from apps.protocols.engine.file_tables.headers import (
    UNIT,
    columns_of,
    is_needed,
    names_of,
    readings_of,
    stated_unit,
    unit_fits,
)
from apps.protocols.engine.file_tables.reference import FileReference
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.units import is_unit
from apps.tabular.cells import as_text, column_letters
from apps.tabular.limits import check_extent
from apps.tabular.numbers import NO_VALUE
from apps.tabular.questions import AmbiguityError, Question
from apps.tabular.sheets import Row, Sheet
from apps.tabular.turning import turned

HEAD_ROWS = 60
_STARTS_AS_DATA = re.compile(r"\s*[-+]?[0-9]")

EMPTY = Text("The file holds no table.", "Le fichier ne contient aucun tableau.")
WHICH_SHEET = Text("Which sheet holds the table?", "Quelle feuille contient le tableau?")
NO_SHEET = Text("The workbook has no sheet “{name}”.", "Le classeur n’a pas de feuille « {name} ».")
WHICH_COLUMN = Text("Which column holds “{label}”?", "Quelle colonne contient « {label} »?")
NO_COLUMN = Text("The file has no column “{title}”.", "Le fichier n’a pas de colonne « {title} ».")
USED_TWICE = Text(
    "Column “{title}” is already matched to another input.",
    "La colonne « {title} » est déjà associée à une autre donnée.",
)
NO_INPUT = Text(
    "“{name}” is not a column of this table, with the choices made. Its columns are: {names}.",
    "« {name} » n’est pas une colonne de ce tableau, selon les choix faits. Ses colonnes sont : {names}.",
)
WHICH_UNIT = Text("In what unit is column “{title}”? {why}", "Quelle est l’unité de la colonne « {title} »? {why}")


@dataclass
class Layout:
    """`header_row` counts from 1, and is 0 where there is none. `columns` gives each input's index in `titles`.

    Where the months run across, `months_row` is theirs in the file, and all else is of the turned sheet.
    """

    sheet: Sheet
    fields: dict[str, Field[Any]]
    head: list[Row]
    months_row: int = 0
    header_row: int = 0
    first_row: int = 1
    headers: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)

    def index_of(self, title: str) -> int | None:
        """By its header, exactly or loosely, or else by its letter."""
        for key in (str, fold):
            found = [index for index, each in enumerate(self.titles) if key(each) == key(title)]
            if len(found) == 1:
                return found[0]
        return next((index for index in range(len(self.titles)) if self.column_name(index) == title), None)

    def column_name(self, index: int) -> str:
        """As the file has it, like `row_name` and `address`."""
        return str(self.months_row + index) if self.months_row else column_letters(index)

    def row_name(self, number: int) -> str:
        return column_letters(number - 1) if self.months_row else str(number)

    def address(self, number: int, index: int) -> str:
        row, column = self.row_name(number), self.column_name(index)
        return row + column if self.months_row else column + row

    def samples(self, index: int) -> list[str]:
        return [row[index] for row in self.head[self.first_row - 1 :] if index < len(row) and row[index].strip()]

    def ask_for_column(self, name: str, why: Text | None = None, among: Sequence[int] = ()) -> None:
        self.questions.append(self.column_question(name, why, among))

    def column_question(self, name: str, why: Text | None = None, among: Sequence[int] = ()) -> Question:
        titles = [self.titles[index] for index in among] or self.titles
        text = Text.join(filter(None, [why, WHICH_COLUMN.format(label=self.fields[name].label)]), " ")
        return Question.choosing(f"columns.{name}", text, {title: Text.of(title) for title in titles})


def find_layout(sheets: Sequence[Sheet], reference: FileReference, table: Table[Any], scope: Scope) -> Layout:
    """Raises `TextError`, or `AmbiguityError` if the sheet must be chosen. Other questions are in the answer."""
    fields = columns_of(table, scope)
    for name in {*reference.columns, *reference.units} - fields.keys():
        if reference.columns.get(name) or reference.units.get(name):
            raise TextError(NO_INPUT.format(name=name[:60], names=", ".join(fields)))
    named = [sheet for sheet in sheets if sheet.name == reference.sheet] or [
        sheet for sheet in sheets if reference.sheet and fold(sheet.name) == fold(reference.sheet)
    ]
    if reference.sheet and not named and not any(sheet.delimited for sheet in sheets):
        raise _which_sheet(sheets, NO_SHEET.format(name=reference.sheet[:60]))
    layouts = []
    for sheet in named or [sheet for sheet in sheets if not sheet.hidden]:
        head = list(islice(sheet.rows(), max(HEAD_ROWS, min(reference.header_row or 0, 10_000) + 10)))
        if any(cell.strip() for row in head for cell in row):
            check_extent(1, max(map(len, head)))
            across = turned(sheet, head[:HEAD_ROWS], scope.year) if table.dated_by and not table.long else None
            layout = Layout(across, fields, across.turned, across.months_row) if across else Layout(sheet, fields, head)
            layouts.append(_Matcher(layout, reference, table, scope).match())
    if not layouts:
        raise TextError(EMPTY)
    likely = [layout for layout in layouts if len(layout.columns) >= min(2, len(table.row.fields()))] or layouts
    if len(likely) > 1:
        raise _which_sheet([layout.sheet for layout in layouts])
    return likely[0]


def _which_sheet(sheets: Sequence[Sheet], why: Text | None = None) -> AmbiguityError:
    text = Text.join(filter(None, [why, WHICH_SHEET]), " ")
    return AmbiguityError(Question.choosing("sheet", text, {sheet.name: Text.of(sheet.name) for sheet in sheets}))


def _holds_units(row: Row) -> bool:
    if any(_STARTS_AS_DATA.match(cell) and not is_unit(cell) for cell in row):
        return False
    return any(map(is_unit, row)) or (any(row) and NO_VALUE.issuperset(row))


class _Matcher:
    def __init__(self, layout: Layout, reference: FileReference, table: Table[Any], scope: Scope) -> None:
        self.layout, self.reference, self.table, self.scope = layout, reference, table, scope
        self.names = {name: names_of(each, name == table.dated_by) for name, each in layout.fields.items()}

    def match(self) -> Layout:
        layout, chosen = self.layout, self.reference.columns
        self.read_header()
        for name in [name for name in layout.fields if chosen.get(name)]:
            self.take_chosen(name, str(chosen[name]))
        unit_column = self.unit_column() if UNIT.name not in chosen else None
        if unit_column is not None:
            layout.columns[UNIT.name] = unit_column
        # An input's own name or label comes before another's alias.
        for exact in (True, False):
            for name, each in layout.fields.items():
                if name not in chosen and name not in layout.columns and each is not UNIT and not self.asked(name):
                    self.take_named(name, exact)
        self.check_complete()
        return layout

    def read_header(self) -> None:
        layout, given = self.layout, self.reference.header_row
        layout.header_row = self.header_row() if given is None else min(max(given, 0), len(layout.head))
        layout.first_row = layout.header_row + 1
        headers = [" ".join(as_text(cell).split()) for cell in layout.head[layout.header_row - 1]]
        if not layout.header_row:
            headers = [""] * max(map(len, layout.head))
        below = [cell.strip("()[] ") for row in layout.head[layout.header_row :][:1] for cell in row]
        if layout.header_row and _holds_units(below):
            units = {index: unit for index, unit in enumerate(below) if unit not in NO_VALUE}
            headers = [
                f"{title} ({units[index]})" if index in units and stated_unit(title) != units[index] else title
                for index, title in enumerate(headers)
            ]
            layout.first_row += 1
        layout.headers = headers
        layout.titles = [
            title if title and headers.count(title) == 1 else f"{title} · {layout.column_name(index)}".lstrip(" ·")
            for index, title in enumerate(headers)
        ]

    def header_row(self) -> int:
        """The row that names most inputs; failing that, the widest one that holds only words."""
        known = {spelling for names in self.names.values() for spelling in names}
        chosen = {fold(title) for title in self.reference.columns.values() if title}

        def merit(row: Row) -> tuple[int, int]:
            cells = {cell for cell in row if cell.strip()}
            named = sum(fold(c) in chosen or any(name in known for name, _ in readings_of(c)) for c in cells)
            if any(map(_STARTS_AS_DATA.match, cells)):
                return (named, 0) if named > 1 else (0, 0)
            return (named, len(cells)) if len(cells) > 1 or widest == 1 else (0, 0)

        widest = max(sum(bool(cell.strip()) for cell in row) for row in self.layout.head)
        merits = [merit(row) for row in self.layout.head]
        best = merits.index(max(merits))
        # Words alone, below rows of figures, are a note or a row with blanks.
        after_data = any(sum(bool(_STARTS_AS_DATA.match(c)) for c in row) > 1 for row in self.layout.head[:best])
        return best + 1 if merits[best][0] or (merits[best][1] and not after_data) else 0

    def take_chosen(self, name: str, title: str) -> None:
        layout, index = self.layout, self.layout.index_of(title)
        if index is None:
            layout.ask_for_column(name, NO_COLUMN.format(title=title[:60]))
        elif index in layout.columns.values():
            layout.ask_for_column(name, USED_TWICE.format(title=title[:60]))
        else:
            named = self.named_by(name, index)
            self.take(name, index, named[1] if named else stated_unit(layout.headers[index]))

    def take_named(self, name: str, exact: bool) -> None:
        layout, each = self.layout, self.layout.fields[name]
        free = (index for index in range(len(layout.titles)) if index not in layout.columns.values())
        found = {index: named for index in free if (named := self.named_by(name, index))}
        if exact and name != self.table.dated_by:
            own = {fold(words).replace(" ", "") for words in (name, each.label.en, each.label.fr)}
            if not any(spelling in own for i in found for spelling, _ in readings_of(layout.headers[i])):
                return
        if isinstance(each, Number) and len(found) > 1:
            found = {i: named for i, named in found.items() if not self.misfit(name, named[1])} or found
        best = [index for index, (rank, _) in found.items() if rank == min(rank for rank, _ in found.values())]
        if len(best) == 1:
            self.take(name, best[0], found[best[0]][1])
        elif best:
            layout.ask_for_column(name, among=best)

    def named_by(self, name: str, index: int) -> tuple[int, str] | None:
        """The rank of the header as a name of that input, and its unit."""
        names = self.names[name]
        readings = readings_of(self.layout.headers[index])
        return next(((names[spelling], unit) for spelling, unit in readings if spelling in names), None)

    def take(self, name: str, index: int, stated: str) -> None:
        layout = self.layout
        layout.columns[name] = index
        if isinstance(layout.fields[name], Number) and (unit := self.reference.units.get(name, stated).strip()):
            layout.units[name] = unit
            if why := self.misfit(name, unit):
                text = WHICH_UNIT.format(title=layout.titles[index], why=why)
                layout.questions.append(Question.choosing(f"units.{name}", text, {}))

    def misfit(self, name: str, unit: str) -> Text | None:
        number = self.layout.fields[name]
        return unit_fits(number, unit, self.table, self.scope) if unit and isinstance(number, Number) else None

    def unit_column(self) -> int | None:
        """A column called "Unit" may name a boiler: it counts only if it holds units."""
        for index in range(len(self.layout.titles)):
            named = (
                UNIT.name in self.names
                and index not in self.layout.columns.values()
                and self.named_by(UNIT.name, index)
            )
            if named and any(map(is_unit, self.layout.samples(index))):
                return index
        return None

    def asked(self, name: str) -> bool:
        return any(question.key == f"columns.{name}" for question in self.layout.questions)

    def check_complete(self) -> None:
        layout, row = self.layout, self.table.row.fields()
        absent = [name for name in layout.fields if name in row and name not in layout.columns]
        needed = [name for name in absent if is_needed(row[name], self.table, self.scope)]
        numbers = [name for name in layout.fields if isinstance(row.get(name), Number)]
        if numbers and not {*needed, *layout.columns} & {*numbers} and not any(map(self.asked, numbers)):
            needed.append(numbers[0])
        for name in needed:
            if not self.asked(name):
                layout.ask_for_column(name)
