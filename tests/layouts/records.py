"""A table as a plant might keep it, with what its author knows of it, and the file that it is saved as."""

import csv
import io
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby
from typing import Any

from openpyxl import Workbook


@dataclass
class Line:
    """Its cells by the role of their column. A line that does not count is a total, or is of something else."""

    cells: dict[str, Any]
    counts: bool = True
    hidden: bool = False


@dataclass
class Records:
    """`amount` is the role of the column that gives `expected`, and `unit` is that column's, as it is written.

    `facts` are all that the author could truly say of the file, in the keys of a table's reference.
    """

    method: str
    inputs: dict[str, Any]
    table: str
    amount: str
    expected: Decimal
    french: bool
    headers: dict[str, str]
    lines: list[Line]
    unit: str = ""
    workbook: bool = False
    titles: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    above_header: dict[str, str] = field(default_factory=dict)
    below_header: dict[str, str] = field(default_factory=dict)
    number_formats: dict[str, str] = field(default_factory=dict)
    merged: list[str] = field(default_factory=list)
    hidden_columns: list[str] = field(default_factory=list)
    decoys: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)
    traits: list[str] = field(default_factory=list)

    def say(self, english, french):
        return french if self.french else english

    def add_column(self, role, header, cell, at=None):
        """`cell` is given each line."""
        headers = [*self.headers.items()]
        headers.insert(len(headers) if at is None else at, (role, header))
        self.headers = dict(headers)
        for line in self.lines:
            line.cells[role] = cell(line)

    def head(self):
        rows = [[title] for title in self.titles] + [[]] * bool(self.titles)
        return rows + [self._row(cells) for cells in (self.above_header, self.headers, self.below_header) if cells]

    def rows(self):
        notes = [[]] * bool(self.notes) + [[note] for note in self.notes]
        return self.head() + [self._row(line.cells) for line in self.lines] + notes

    def numbered_lines(self):
        return enumerate(self.lines, len(self.head()) + 1)

    def content(self):
        return self._as_workbook() if self.workbook else self._as_text()

    def _row(self, cells):
        return [cells.get(role) for role in self.headers]

    def _as_text(self):
        output = io.StringIO()
        csv.writer(output, delimiter=self.say(",", ";")).writerows(map(self._spelt, row) for row in self.rows())
        return output.getvalue().encode("utf-8-sig")

    def _spelt(self, cell):
        if isinstance(cell, Decimal):
            return f"{round(cell, 9).normalize():f}".replace(".", self.say(".", ","))
        if isinstance(cell, datetime):
            return cell.isoformat(" ", "minutes")
        return cell.isoformat() if isinstance(cell, date) else cell

    def _as_workbook(self):
        book, output = Workbook(), io.BytesIO()
        sheet, columns = book.active, {role: number for number, role in enumerate(self.headers, 1)}
        for row in self.rows():
            sheet.append(row)
        for number, line in self.numbered_lines():
            sheet.row_dimensions[number].hidden = line.hidden
            for role, code in self.number_formats.items():
                sheet.cell(number, columns[role]).number_format = code
        for role in self.hidden_columns:
            sheet.column_dimensions[sheet.cell(1, columns[role]).column_letter].hidden = True
        for role in self.merged:
            for first, last in self._runs(role):
                sheet.merge_cells(start_row=first, end_row=last, start_column=columns[role], end_column=columns[role])
        book.save(output)
        return output.getvalue()

    def _runs(self, role):
        """The first and last row of each run of like cells."""
        runs = groupby(self.numbered_lines(), lambda each: each[1].cells.get(role))
        numbers = [[number for number, _ in run] for value, run in runs if value is not None]
        return [(run[0], run[-1]) for run in numbers if len(run) > 1]
