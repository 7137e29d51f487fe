"""Where a table stands in its sheet: the titles above it, its rows of headers, and its first row of data."""

import re
from collections import Counter
from itertools import islice

from msgspec import Struct

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.cells import as_text
from apps.common.tabular.dates import is_date
from apps.common.tabular.limits import check_extent
from apps.common.tabular.numbers import NO_VALUE, is_figure
from apps.common.tabular.sheets import Row, Sheet
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.addresses import Addresses
from apps.common.tabular.tables.headings import (
    Heading,
    is_surely_a_unit,
    read_heading,
    read_note,
    spellings_of,
    squeezed,
)
from apps.common.tabular.tables.reference import FileReference
from apps.common.tabular.tables.wanted import WantedColumn, WantedTable

HEAD_ROWS = 60
# A column further right is read only if the filer names it.
MOST_COLUMNS_SEARCHED = 500
_LAST_HEADER_ROW, _MOST_OTHER_HEADER_ROWS = 10_000, 5
_LONGEST_CELL, _LONGEST_LINE = 300, 1000
_STARTS_AS_DATA = deferred(r"\s*[-+]?[0-9]")
_UNITS_OF_TIME = ("h", "min", "s", "d")


class Layout(Struct):
    """`header_row` and `first_row` count from 1; a table with no header has row 0 for it.

    `headers` has each column's main header, `other_headers` its cells in the other rows of headers, and `unit_notes`
    those of them that stand where a unit would. `titles` are the distinct names by which a reference knows them.
    """

    sheet: Sheet
    addresses: Addresses
    wanted: WantedTable
    head: list[Row]
    header_row: int = 0
    first_row: int = 1
    headers: list[str] = []
    other_headers: list[list[str]] = []
    unit_notes: list[list[str]] = []
    titles: list[str] = []
    first_header_row: int = 1
    # The numbers of the rows above the header that hold a date and a figure.
    data_above: list[int] = []
    lines_above: list[str] = []
    _headings: dict[tuple[int | str, str], Heading] = {}

    def index_of(self, title: str) -> int | None:
        """By its title, exactly or loosely; by any of its headers; or else by its letter."""
        for key in (str, fold):
            for names in ([[each] for each in self.titles], [*map(self.lines, range(len(self.titles)))]):
                found = [index for index, each in enumerate(names) if key(title) in map(key, each)]
                if len(found) == 1:
                    return found[0]
        return next((index for index in range(len(self.titles)) if self.addresses.column(index) == title), None)

    def lines(self, index: int) -> list[str]:
        return [line for line in (self.headers[index], *self.other_headers[index]) if line]

    def full_title(self, index: int) -> str:
        """With the words of the other rows of headers, for people to read."""
        return " · ".join(
            [*self.other_headers[index], self.headers[index] if self.other_headers[index] else self.titles[index]]
        )

    def samples(self, index: int) -> list[str]:
        return [row[index] for row in self.head[self.first_row - 1 :] if index < len(row) and row[index].strip()]

    def holds_figures(self, index: int) -> bool:
        samples = [cell for cell in self.samples(index) if cell.strip().casefold() not in NO_VALUE]
        return sum(map(is_figure, samples)) * 2 > len(samples)

    def heading(self, index: int, column: WantedColumn | None = None) -> Heading:
        """All that the headers say, in the light of the input that the column may hold."""
        key = (index, column.name if column else "")
        if key not in self._headings:
            found = self.line_heading(self.headers[index], column)
            for line in self.other_headers[index]:
                other = self.line_heading(line, column)
                found += other if is_surely_a_unit(other.unknown) else _sure(other)
            for note in self.unit_notes[index]:
                found += read_note(note, self.wanted.units)
            self._headings[key] = found
        return self._headings[key]

    def line_heading(self, line: str, column: WantedColumn | None = None) -> Heading:
        key = (line, column.name if column else "")
        if key not in self._headings:
            names = {*map(squeezed, spellings_of(column))} if column else set()
            of_time = bool(column and column.units and column.units[0] in _UNITS_OF_TIME)
            self._headings[key] = read_heading(line, self.wanted.units, names, of_time)
        return self._headings[key]

    def words(self, index: int) -> str:
        return fold(" ".join(self.lines(index)))


def head_of(sheet: Sheet, reference: FileReference) -> list[Row]:
    """Its first rows, none if it holds nothing there."""
    count = max(HEAD_ROWS, min(reference.header_row or 0, _LAST_HEADER_ROW) + HEAD_ROWS // 2)
    head = [row[: sheet.width or None] for row in islice(sheet.rows(), count)]
    if not any(cell.strip() for row in head for cell in row):
        return []
    check_extent(1, max(map(len, head)))
    return head


def find_layout(
    sheet: Sheet, addresses: Addresses, head: list[Row], reference: FileReference, wanted: WantedTable
) -> Layout:
    layout, given = Layout(sheet, addresses, wanted, head), reference.header_row
    layout.header_row = _header_row(head, reference, wanted) if given is None else min(max(given, 0), len(head))
    layout.first_row = layout.header_row + 1
    width = len(head[layout.header_row - 1]) if layout.header_row and sheet.delimited else max(map(len, head))
    layout.headers = _tidy(head[layout.header_row - 1] if layout.header_row else [], width)
    layout.other_headers, layout.unit_notes = [[] for _ in range(width)], [[] for _ in range(width)]
    titles = [*layout.headers]
    if layout.header_row:
        _read_rows_below(layout, titles)
        _read_rows_above(layout)
    counts = Counter(titles)
    layout.titles = [
        title if title and counts[title] == 1 else f"{title} · {addresses.column(index)}".lstrip(" ·")
        for index, title in enumerate(titles)
    ]
    return layout


def _sure(heading: Heading) -> Heading:
    return Heading(heading.words, heading.units, heading.multiplier)


def _tidy(row: Row, width: int) -> list[str]:
    return [" ".join(as_text(cell[:_LONGEST_CELL]).split()) for cell in row[:width]] + [""] * (width - len(row))


def _header_row(head: list[Row], reference: FileReference, wanted: WantedTable) -> int:
    """The row that names most inputs; failing that, the widest one that holds only words."""
    known = {squeezed(name) for column in wanted.columns.values() for name in spellings_of(column)}
    known |= {*map(squeezed, vocabulary.DATE_NAMES)} if wanted.dated_by else set()
    chosen = {fold(title) for title in reference.columns.values() if title and not re.fullmatch("[A-Z]", title)}
    head = [[cell[:200] for cell in row[: MOST_COLUMNS_SEARCHED // 2]] for row in head]
    widest = max(sum(bool(cell.strip()) for cell in row) for row in head)

    def merit(row: Row) -> tuple[int, int]:
        cells = {cell for cell in row if cell.strip()}
        words = [cell for cell in cells if not _STARTS_AS_DATA.match(cell)]
        named = sum(fold(cell) in chosen for cell in cells) + sum(
            fold(cell) not in chosen and _begins_with(cell, known) for cell in words
        )
        if len(words) < len(cells):
            years = all(vocabulary.YEAR.fullmatch(cell.strip()) for cell in cells.difference(words))
            return (named, 0) if named > 1 or (named and years and len(cells) > 2) else (0, 0)
        return (named, len(cells)) if len(cells) > 1 or widest == 1 else (0, 0)

    merits = [merit(row) for row in head]
    best = merits.index(max(merits))
    # Words alone, below rows of figures, are a note or a row with blanks.
    after_data = any(sum(bool(_STARTS_AS_DATA.match(cell)) for cell in row) > 1 for row in head[:best])
    return best + 1 if merits[best][0] or (merits[best][1] and not after_data) else 0


def _begins_with(cell: str, names: set[str]) -> bool:
    """A name alone, or before brackets or a last word, which may be its unit."""
    name = re.split(r"[(\[（]", cell[:200])[0]
    return squeezed(name) in names or squeezed(re.sub(r"[ _]\S{1,8}$", "", name.strip())) in names


def _read_rows_below(layout: Layout, titles: list[str]) -> None:
    width, units = len(layout.headers), layout.wanted.units
    rows = []
    for at, row in enumerate(layout.head[layout.header_row :][:_MOST_OTHER_HEADER_ROWS], layout.header_row + 1):
        cells = [cell.strip("()[] ") if cell[:1] in "([" else cell for cell in _tidy(row, width)]
        if layout.wanted.dated_by and not any(cells[1:]) and width > 1 and _is_a_subtitle(cells[0]):
            layout.lines_above.append(cells[0])
            layout.first_row = at + 1
        elif any(cells):
            if not _continues_the_header(cells, layout.head[at:], layout.wanted):
                break
            rows.append(cells)
            layout.first_row = at + 1
    of_units = [cells for cells in rows if any(map(units.is_unit, cells))] or rows[-1:]
    for cells in rows:
        for index, cell in enumerate(cells):
            if cell.casefold() in NO_VALUE:
                continue
            is_note = cells in of_units and (units.is_unit(cell) or layout.holds_figures(index))
            names_it = is_note and not units.is_unit(cell) and layout.line_heading(cell).units
            (layout.unit_notes if is_note and not names_it else layout.other_headers)[index].append(cell)
            if cells is rows[0] and cells in of_units and layout.line_heading(titles[index]).unit != cell:
                titles[index] = f"{titles[index]} ({cell})".strip()


def _is_a_subtitle(cell: str) -> bool:
    return bool(vocabulary.YEAR.fullmatch(cell) or re.search(r"[^\W\d]{4}", cell)) and not is_date(cell)


def _continues_the_header(cells: list[str], below: list[Row], wanted: WantedTable) -> bool:
    words = [cell for cell in cells if cell.casefold() not in NO_VALUE]
    is_unit = wanted.units.is_unit
    scales = [cell for cell in words if is_unit(cell) or wanted.units.multiplier(cell)]
    if any((_STARTS_AS_DATA.match(cell) or is_date(cell)) and cell not in scales for cell in words):
        return False
    above_figures = [
        index
        for index, cell in enumerate(cells)
        if cell in words and any(index < len(row) and is_figure(row[index]) for row in below)
    ]
    if not words or any(cells[index] in scales for index in above_figures):
        return True
    return bool(above_figures) and (bool(wanted.dated_by) or not cells[0]) and cells[above_figures[0]][0] not in "#<="


def _line(row: Row) -> str:
    return " ".join(filter(None, _tidy(row, min(len(row), MOST_COLUMNS_SEARCHED))))[:_LONGEST_LINE]


def _is_dated_figure(row: Row) -> bool:
    cells = [cell for cell in row[:MOST_COLUMNS_SEARCHED] if cell.strip()]
    return len(cells) > 1 and any(map(is_date, cells[:2])) and any(is_figure(c) and not is_date(c) for c in cells[1:])


def _is_a_lone_word(cells: list[str], first: int) -> bool:
    """In small letters, above one header: a name or a title would begin with a capital."""
    words = [cell for cell in cells if cell]
    return not cells[first] and all(re.fullmatch(r"[(\[]?[a-zé]\S*", word) for word in words)


def _is_year_or_unit(layout: Layout, cell: str) -> bool:
    return bool(vocabulary.YEAR.fullmatch(cell)) or layout.wanted.units.is_unit(cell)


def _read_rows_above(layout: Layout) -> None:
    above, width = layout.head[: layout.header_row - 1], len(layout.headers)
    if layout.wanted.dated_by:
        layout.data_above = [n for n, row in enumerate(above, 1) if _is_dated_figure(row)]
    titles = above[layout.data_above[-1] :] if len(layout.data_above) > 1 else above
    layout.lines_above[:0] = filter(None, map(_line, titles))
    layout.first_header_row = layout.header_row
    first = next((index for index, header in enumerate(layout.headers) if header), 0)
    for at in range(len(above) - 1, max(len(above) - 1 - _MOST_OTHER_HEADER_ROWS, -1), -1):
        cells = _tidy(above[at], width)
        is_data = any(is_date(cell) or (is_figure(cell) and not _is_year_or_unit(layout, cell)) for cell in cells)
        if not any(cells[first + 1 :]) or cells[first].endswith(":") or is_data:
            break
        layout.first_header_row = at + 1
        for area in layout.sheet.merged:
            if at == area.rows.start and first < area.columns.start < width:
                for index in area.columns[: width - area.columns.start]:
                    cells[index] = cells[area.columns.start]
        of_units = any(map(layout.wanted.units.is_unit, cells[first + 1 :])) or _is_a_lone_word(cells, first)
        if of_units:
            layout.lines_above = [line for line in layout.lines_above if line != _line(above[at])]
        for index, cell in enumerate(cells):
            if cell.casefold() not in NO_VALUE and not (index == first and layout.headers[index]):
                (layout.unit_notes if of_units else layout.other_headers)[index].insert(0, cell)
