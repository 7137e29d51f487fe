"""The sheet of the calculation: each step's terms, rows and result."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.engine.application import Application, Listing
from apps.protocols.engine.grids import MOST_ROWS_SHOWN
from apps.protocols.engine.results import Column, Grid, Step, Term
from apps.protocols.engine.row_values import BoundRows
from apps.protocols.engine.units import unit_text
from apps.protocols.following import Followed
from apps.protocols.formulas.tree import Node
from apps.protocols.values import Value
from apps.transfer.exchange.results_workbook import words
from apps.transfer.exchange.results_workbook.links import Links, Meanings
from apps.transfer.exchange.results_workbook.sheets import Cell, Sheet, Shown

_VALUE = 3
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class StepWriter:
    """`new_sheet` gives a sheet for the rows of a long table."""

    def __init__(self, links: Links, new_sheet: Callable[[], Sheet]) -> None:
        self.links, self._new_sheet = links, new_sheet
        self.sheet = Sheet(words.CALCULATION, [8, 60, 22], wrapped=[1])
        self.sheet.add([words.STEP, words.ITEM, words.SYMBOL, words.VALUE, words.UNIT], "heading")

    def write(self, name: str | Text, trace: Sequence[Step]) -> None:
        if trace:
            self.sheet.add([None, name, None, None, None], "band")
        for number, step in enumerate(trace, 1):
            cited = Text.join(
                filter(None, [step.equation and words.EQUATION.format(number=step.equation), step.citation])
            )
            self.sheet.add([number, step.title], "strong")
            self.sheet.add([None, cited, _written(step)], "quiet")
            applied = step.result.value.derivation if isinstance(step.result.value, Followed) else None
            if isinstance(applied, Application) and not self.links.is_placed(applied):
                self._live(step, applied)
            else:
                self._as_recorded(step)
            self.sheet.add([])

    def _live(self, step: Step, applied: Application) -> None:
        meanings = {key: self.links.link(self._term(value)) for key, value in applied.values.items()}
        if isinstance(applied, Listing):
            self._listing(step, applied, meanings)
            return
        sums: dict[Node, list[Cell] | Decimal] = {}
        for name, rows in applied.tables.items():
            found = [(node, addends) for node, _, addends in applied.sums_over(name)]
            if not rows.is_followed:
                self._summarize(step.grids)
                sums |= {node: sum(addends, Decimal(0)) for node, addends in found}
                continue
            parts = [(node.operands[0], words.ADDEND, addends) for node, addends in found]
            columns = self._table(applied, rows, meanings, parts)
            sums |= {node: cells for (node, _), cells in zip(found, columns, strict=True)}
        self.links.place(applied, result := self._term(step.result, "strong"))
        self.links.apply(result, applied.formula.tree, applied, meanings, sums)

    def _listing(self, step: Step, listing: Listing, meanings: Meanings) -> None:
        if not listing.rows.is_followed:
            self._summarize(step.grids)
            return
        heading = _heading(step.grids[0].columns[-1])
        [cells] = self._table(listing, listing.rows, meanings, [(listing.formula.tree, heading, listing.results)])
        for result, cell in zip(listing.results, cells, strict=True):
            assert isinstance(result, Followed)
            self.links.place(result.derivation, cell)
        if listing.summed:
            self.links.place(listing, total := self._term(step.result, "strong"))
            self.links.add_up(total, cells)

    def _table(
        self,
        applied: Application,
        rows: BoundRows,
        meanings: Meanings,
        results: Sequence[tuple[Node, Shown, Sequence[Decimal]]],
    ) -> list[list[Cell]]:
        """The cells of each of `results`, which follow the rows' own values."""
        if not rows.size:
            return [[] for _ in results]
        sheet, margin = self.sheet, [None]
        if rows.size > MOST_ROWS_SHOWN:
            sheet, margin = self._new_sheet(), []
            self.sheet.add([None, words.SEE_SHEET.format(count=Decimal(rows.size), sheet=sheet.title)])
        by_row = [rows.values_of(index) for index in range(rows.size)]
        headings = {(key, value.unit): value for row in reversed(by_row) for key, value in row.items()}
        sheet.add([*margin, words.ROW, *map(_heading, headings.values()), *(each[1] for each in results)], "heading")
        columns: list[list[Cell]] = [[] for _ in results]
        for index, row in enumerate(by_row):
            own = [row[key] if key in row and row[key].unit == unit else None for key, unit in headings]
            cells = sheet.add([*margin, rows.name(index), *own, *(each[2][index] for each in results)])[
                len(margin) + 1 :
            ]
            shown = zip(headings, cells, strict=False)
            of_row = {**meanings, **{key: self.links.link(cell) for (key, _), cell in shown if cell.value is not None}}
            for column, (node, _, _), cell in zip(columns, results, cells[len(own) :], strict=True):
                self.links.apply(cell, node, applied, of_row, {})
                column.append(cell)
        return columns

    def _as_recorded(self, step: Step) -> None:
        for term in step.terms:
            self.links.link(self._term(term))
        self._grids(step.grids)
        if not step.is_listing:
            self.links.link(self._term(step.result, "strong"))

    def _summarize(self, grids: Iterable[Grid]) -> None:
        self.sheet.add([None, words.TOO_MANY_ROWS], "quiet")
        self._grids(grids)

    def _grids(self, grids: Iterable[Grid]) -> None:
        for grid in grids:
            self.sheet.add([None, *map(_heading, grid.columns)], "heading")
            for row in grid.rows:
                self.sheet.add([None, *row])
            if grid.summary:
                self.sheet.add([None, grid.summary], "quiet")

    def _term(self, term: Term | Value, style: str = "") -> Cell:
        value = term.value if isinstance(term, Term) else term
        return self.sheet.add([None, term.label, plain_symbol(term.symbol), value, unit_text(term.unit)], style)[_VALUE]


def plain_symbol(latex: str) -> str:
    """`CO_{2,bio}` as `CO₂,bio`."""
    plain = re.sub(r"\\(?:text|mathrm)?|[{}]", "", latex.replace(r"\sum", "Σ"))
    return re.sub(r"_([0-9]+)", lambda digits: digits[1].translate(_SUBSCRIPTS), plain)


def _written(step: Step) -> str:
    if not step.expression:
        return step.formula
    return plain_symbol(f"{step.formula.partition('=')[0]}= {step.expression}")


def _heading(column: Column | Value) -> Text:
    unit = Text.join(["(", unit_text(column.unit), ")"], "") if column.unit else ""
    return Text.join(filter(None, [Text.join(filter(None, [column.label, plain_symbol(column.symbol)])), unit]), " ")
