from collections.abc import Callable
from functools import partial
from itertools import product
from zipfile import ZipFile

from apps.tabular.cells import UNSAVED, fault_of
from apps.tabular.limits import check_extent
from apps.tabular.surveys import Survey, walk

_CELLS = ("table:table-cell", "table:covered-table-cell")


def surveys(archive: ZipFile) -> dict[int, Callable[[], Survey]]:
    cells = _Cells()
    walk(archive.open("content.xml"), cells.start, cells.end, cells.words.append)
    # Calamine loads all the sheets at once.
    check_extent(sum(sheet.height for sheet in cells.sheets), max((sheet.width for sheet in cells.sheets), default=0))
    return {index: partial(cells.sheets.__getitem__, index) for index in range(len(cells.sheets))}


class _Cells:
    def __init__(self) -> None:
        self.sheets: list[Survey] = []
        self.words: list[str] = []
        self.attributes: dict[str, str] = {}
        self.rows = self.columns = range(0)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.attributes = attributes
            self.words.clear()
            self.columns = _next(self.columns, attributes.get("table:number-columns-repeated"))
        elif tag == "table:table-row":
            self.rows, self.columns = _next(self.rows, attributes.get("table:number-rows-repeated")), range(0)
        elif tag == "table:table":
            self.sheets.append(Survey())
            self.rows = range(0)

    def end(self, tag: str) -> None:
        if tag not in _CELLS:
            return
        kind, has_formula = self.attributes.get("office:value-type"), "table:formula" in self.attributes
        if not (kind or has_formula):
            return
        survey, shown = self.sheets[-1], "".join(self.words).strip()
        survey.reach(self.rows[-1], self.columns[-1])
        if self.attributes.get("calcext:value-type") == "error" or (has_formula and fault_of(shown)):
            for row, column in product(self.rows, self.columns):
                survey.add_fault(row, column, shown if fault_of(shown) else "#N/A")
        elif not kind and not self.attributes.get("table:formula", "").count('""'):
            # LibreOffice gives no type either to a formula whose result is the empty text.
            survey.add_fault(self.rows[0], self.columns[0], UNSAVED)
        elif kind == "percentage":
            for row, column in product(self.rows, self.columns):
                survey.add_percent(row, column)


def _next(last: range, repeats: str | None) -> range:
    return range(last.stop, last.stop + int(repeats or 1))
