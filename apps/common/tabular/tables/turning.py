"""A sheet whose months run across, turned so that each month is a row."""

from collections.abc import Iterator
from itertools import islice, zip_longest

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.cells import as_text
from apps.common.tabular.dates import read_dates
from apps.common.tabular.questions import AmbiguityError
from apps.common.tabular.sheets import Row, Sheet
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import filled_down

_MOST_ROWS, _FEWEST_MONTHS = 500, 3
_NUMBER = deferred(r"[-+]?[0-9][0-9\s.,]*")
_YEAR = deferred(r"(?:19|20)[0-9]{2}")


class TurnedSheet(Sheet):
    """Its first column is the row of months, numbered `months_row` in the file. What stood above are its titles."""

    def __init__(self, sheet: Sheet, months_row: int, first_month: int) -> None:
        super().__init__(sheet.name)
        self.months_row = months_row
        rows = [row[: sheet.width or None] for row in islice(sheet.rows(), _MOST_ROWS)]
        above, (months, *below) = rows[: months_row - 1], rows[months_row - 1 :]
        self.hidden_rows, self.formats = sheet.hidden_columns, sheet.formats
        self.struck = frozenset((column, row - months_row + 1) for row, column in sheet.struck)
        self.comments = {(column, row - months_row + 1): words for (row, column), words in sheet.comments.items()}
        self.lines_above = [line for row in above if (line := " ".join(" ".join(row).split()))]
        while below and not "".join(below[-1]).strip():
            below.pop()
        if years := _years_above(above[-1:], first_month, len(months)):
            below.append(years)
        labels = next(
            (at for at in range(first_month) if any(cell.strip() for row in below for cell in row[at : at + 1])), 0
        )
        self.lines_above += [cell.strip() for cell in months[:first_month] if cell.strip()]
        _move_units_to_labels(months, below, first_month, labels)
        corner = [""] * first_month
        corner[labels] = months[labels] if fold(months[labels]) in ("month", "mois") else "Date"
        if years:
            years[labels] = "Year"
        self.turned = [*map(list, zip_longest(corner + months[first_month:], *below, fillvalue=""))]
        for row in self.turned[first_month:]:
            if _holds_remarks(row):
                row.clear()

    def rows(self) -> Iterator[Row]:
        return iter(self.turned)

    def height(self) -> int:
        return len(self.turned)


def turned(sheet: Sheet, head: list[Row], year: int) -> TurnedSheet | None:
    """None unless a row of `head` names months in their order, before any row of figures."""
    for number, row in enumerate(head if sheet.height() <= _MOST_ROWS else [], 1):
        cells = [as_text(cell) for cell in row]
        if any(_NUMBER.fullmatch(cell) and not _YEAR.fullmatch(cell) for cell in cells):
            return None
        if first := _first_of_months(cells, year):
            return TurnedSheet(sheet, number, first)
    return None


def _move_units_to_labels(months: Row, below: list[Row], first_month: int, labels: int) -> None:
    """From a column that stands after the months."""
    for at in [at for at in range(first_month, len(months)) if vocabulary.UNIT_NAMES.search(fold(months[at]))]:
        for row in [row for row in below if "".join(row[at : at + 1]).strip()]:
            row[labels], row[at] = f"{row[labels]} ({row[at].strip()})", ""


def _years_above(rows: list[Row], first_month: int, width: int) -> Row:
    """Where several years each stand over their months, the year of each column."""
    cells = [cell.strip() for row in rows for cell in row[first_month:width]]
    if len({*filter(None, cells)}) < 2 or not _YEAR.fullmatch(cells[0]):
        return []
    return [""] * first_month + filled_down(
        [cell if _YEAR.fullmatch(cell) else "" for cell in cells] + [""] * (width - first_month - len(cells))
    )


def _holds_remarks(column: Row) -> bool:
    """Under a heading that is no month, and with no figure."""
    heading, *cells = column
    is_month = any(map(str.isdigit, heading)) or read_dates([heading], "", 2000, "ymd").moments
    return not is_month and not any(_NUMBER.match(cell.strip()) for cell in cells)


def _first_of_months(cells: list[str], year: int) -> int:
    """Its index, if the labels have a column before it. Otherwise 0."""
    try:
        moments = read_dates([cell for cell in cells if not cell.isdigit()], "", year).moments
    except AmbiguityError:
        return 0
    months = [(at, moments[cell].year * 12 + moments[cell].month) for at, cell in enumerate(cells) if cell in moments]
    if len(months) < _FEWEST_MONTHS:
        return 0
    start, month = months[0]
    return start if months[:_FEWEST_MONTHS] == [(start + n, month + n) for n in range(_FEWEST_MONTHS)] else 0
