"""A table as a grid, as twelve months, as cards, as lines of text, or as the name of its file."""

from dataclasses import replace
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from apps.protocols.engine.fields import Day, Field, Words
from apps.protocols.engine.inputs import Group, Place, Table
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import fields_with_strays
from apps.support.method_forms.controls import control_for
from apps.support.method_forms.month_blocks import Block, Row, month_blocks, naming_columns
from apps.support.method_forms.parts import Control, Fieldset, Heading, Line, Rows, Sheet
from apps.support.method_forms.posted import ROOT, entry_in, rows_in
from apps.support.method_forms.scopes import Dependencies, is_optional
from apps.support.method_forms.text_tables import as_lines

if TYPE_CHECKING:
    from apps.support.method_forms.layout import Layout

# Django refuses a request of more than 1,000 fields. The rest is for the fields that follow, and the page's own.
MOST_CONTROLS = 800
MOST_ROWS = 100
# Once encoded, a longer text could pass Django's limit on the size of a request.
LONGEST_TEXT = 750_000
SPARE_ROWS, ROWS_TO_BEGIN = 2, 4
MOST_UNDATED_COLUMNS = 6


class TableLayout:
    def __init__(self, layout: "Layout", table: Table[Any], path: str, scope: Scope) -> None:
        self.layout, self.dependencies, self.table, self.path, self.scope = (
            layout,
            layout.dependencies,
            table,
            path,
            scope,
        )

    @property
    def can_import(self) -> bool:
        return self.layout.importable and self.path == f"{ROOT}.{self.table.name}"

    def build(self, value: Any) -> Rows:
        table, label = self.table, str(self.table.label)
        part = Rows(name=self.path, key=table.name, label=label, place=label, can_import=self.can_import)
        part.help = str(self.dependencies.resolve(table.help, self.scope, None) or "")
        part.optional = is_optional(table, self.scope)
        if (rows := rows_in(value)) is None:
            part.held = str(entry_in(value).get("file", ""))
            return part
        self.rows, self.numbers = rows, list(accumulate(int(row is not None) for row in rows))
        self.fields = self.columns(rows)
        part.count = sum(map(bool, rows))
        blocks = month_blocks(table, rows, self.scope) if table.monthly else None
        part.layout = self.choose(blocks, part.count)
        if part.layout == "text":
            self.as_text(part)
        elif part.layout == "months":
            part.sheets = [self.months(index, block, len(blocks or ())) for index, block in enumerate(blocks or ())]
            part.can_add = bool(naming_columns(table)) or not table.unique
        elif part.layout == "cards":
            part.cards, part.can_add = [self.card(index) for index in range(len(rows) or 1)], True
        else:
            part.sheets, part.can_add = [self.grid()], True
            part.headings = part.sheets[0].headings
        part.can_start = part.layout == "grid" and not part.count and isinstance(self.fields.get(table.dated_by), Day)
        part.shapes = self.layout.mark_shaping(self.path)
        return part

    def columns(self, rows: list[Row]) -> dict[str, Field[Any]]:
        """Those that apply to some row, or to a new one. One with a `section` is shown only once a row has it."""
        samples = [*filter(None, rows[:MOST_ROWS]), {}]
        scopes = [self.dependencies.scope(self.table.row, row, self.scope, self.path) for row in samples]
        given = {name for row in rows for name in row or ()}
        return {
            name: field
            for name, field in fields_with_strays(self.table.row, *rows).items()
            if name in given
            or (not field.section and any(self.dependencies.resolve(field.applies, s, True) for s in scopes))
        }

    def choose(self, blocks: list[Block] | None, filled: int) -> str:
        fields = self.table.row.fields().values()
        if any(isinstance(field, Table | Group) for field in fields):
            return "cards"
        lines = 12 * len(blocks) if blocks else len(self.rows) + SPARE_ROWS
        too_many = len(self.layout.controls) + lines * len(self.fields) > MOST_CONTROLS
        if too_many or (not blocks and filled > MOST_ROWS) or (self.table.long and not filled):
            return "text"
        if blocks:
            return "months"
        has_long_text = any(isinstance(field, Words) and field.long for field in self.fields.values())
        return "cards" if has_long_text or (not self.table.dated_by and self.is_wide_or_uneven()) else "grid"

    def is_wide_or_uneven(self) -> bool:
        """Judged on a blank row, so that the layout does not change as rows are filled."""
        dependencies = Dependencies()
        blank = dependencies.scope(self.table.row, {}, self.scope, self.path)
        applying = [
            field for field in self.table.row.fields().values() if dependencies.resolve(field.applies, blank, True)
        ]
        return len(applying) > MOST_UNDATED_COLUMNS or bool(dependencies.read)

    def as_text(self, part: Rows) -> None:
        blank = self.dependencies.scope(self.table.row, {}, self.scope, self.path)
        # Remarks and names go last, so that a date and its reading can be pasted alone.
        fields = sorted(self.fields.items(), key=lambda item: isinstance(item[1], Words) and not item[1].required)
        for name, field in fields:
            control = control_for(field, f"{self.path}.{name}", None, blank, self.dependencies, in_grid=True)
            part.headings.append(_heading(name, [control]))
            labels = " / ".join(label for _key, label in control.options[1:8])
            formats = {"day": _("YYYY-MM-DD"), "moment": _("YYYY-MM-DD HH:MM"), "box": _("yes or no")}
            part.headings[-1].help = formats.get(control.widget) or labels + " / …" * (len(control.options) > 8)
        part.text = as_lines([row for row in self.rows if row], [name for name, _field in fields])
        if len(part.text) > LONGEST_TEXT:
            part.layout, part.text = "held", ""

    def card(self, index: int) -> Fieldset:
        row, place = self.row_at(index)
        name, label = f"{self.path}.{index}", _("Row %(number)s") % {"number": index + 1}
        within = f"{self.table.label}, {label.lower()}"
        parts = self.layout.parts(self.table.row, row, self.scope, name, place, within)
        card = Fieldset(name=name, label=label, place=within, parts=parts)
        if place:
            self.layout.placing.claim(card, place)
        return card

    def grid(self) -> Sheet:
        last_filled = max((index + 1 for index, row in enumerate(self.rows) if row), default=0)
        least = ROWS_TO_BEGIN if self.table.dated_by else SPARE_ROWS
        lines: list[Line] = []
        for index in range(max(len(self.rows), last_filled + SPARE_ROWS, least)):
            within = _("%(table)s, row %(number)s") % {"table": self.table.label, "number": index + 1}
            about = (f"{self.path}.{index}", str(index + 1), within)
            if index > last_filled:
                lines.append(self.spare_line_like(lines[-1], *about))
            else:
                lines.append(self.line(*about, *self.row_at(index), self.fields))
        return _sheet(f"{self.path}.grid", str(self.table.label), [], self.fields, lines)

    def spare_line_like(self, spare: Line, path: str, label: str, within: str) -> Line:
        """Blank rows differ only by their place, so the conditions are worked out for the first alone."""
        cells = [
            cell and replace(cell, name=f"{path}.{name}", place=f"{within}, {cell.label}", notes=[])
            for name, cell in zip(self.fields, spare.cells, strict=True)
        ]
        self.layout.controls += filter(None, cells)
        return Line(name=path, label=label, place=within, cells=cells, is_filled=False)

    def months(self, index: int, block: Block, count: int) -> Sheet:
        path, naming = f"{self.path}.{index}", naming_columns(self.table)
        label = f"{self.table.label} ({index + 1})" if count > 1 else str(self.table.label)
        scope = self.dependencies.scope(self.table.row, block.names, self.scope, path)
        names = [
            self.layout.control(field, f"{path}.{name}", block.names.get(name), scope, None, label, in_grid=False)
            for name, field in self.fields.items()
            if name in naming and self.dependencies.resolve(field.applies, scope, True)
        ]
        for position in block.positions.values():
            for control in names:
                field = self.fields[control.name.rpartition(".")[2]]
                self.layout.placing.claim(control, Place(self.table, self.numbers[position], field))
                del control.notes[1:]
        fields = {name: field for name, field in self.fields.items() if name not in (*naming, self.table.dated_by)}
        lines = []
        for month, words in enumerate(MONTHS, 1):
            row, place = self.row_at(block.positions.get(month, len(self.rows)))
            row = row or {self.table.dated_by: month} | block.names
            lines.append(self.line(f"{path}.{month}", str(words), f"{label}, {words}", row, place, fields))
        return _sheet(path, label, names, fields, lines)

    def row_at(self, index: int) -> tuple[dict[str, Any], Place | None]:
        row = self.rows[index] if index < len(self.rows) else None
        return (row, Place(self.table, self.numbers[index])) if row else ({}, None)

    def line(
        self,
        path: str,
        label: str,
        within: str,
        row: dict[str, Any],
        place: Place | None,
        fields: dict[str, Field[Any]],
    ) -> Line:
        scope = self.dependencies.scope(self.table.row, row, self.scope, path)
        cells = [
            self.layout.control(
                field, f"{path}.{name}", row.get(name), scope, place and place.of(field), within, in_grid=True
            )
            if self.dependencies.resolve(field.applies, scope, True)
            else None
            for name, field in fields.items()
        ]
        for cell in filter(None, cells):
            # A measurement may be left blank to be replaced, which does not make it optional.
            cell.optional &= not (self.table.dated_by and cell.widget in ("number", "signed"))
        line = Line(name=path, label=label, place=within, cells=cells, is_filled=place is not None)
        if place:
            self.layout.placing.claim(line, place)
        return line


def _sheet(name: str, label: str, names: list[Control], fields: dict[str, Field[Any]], lines: list[Line]) -> Sheet:
    columns = {key: [cell for line in lines if (cell := line.cells[index])] for index, key in enumerate(fields)}
    for line in lines:
        line.cells = [cell for cell, column in zip(line.cells, columns.values(), strict=True) if column]
    headings = [_heading(key, cells) for key, cells in columns.items() if cells]
    return Sheet(name=name, label=label, names=names, headings=headings, lines=lines)


def _heading(key: str, cells: list[Control]) -> Heading:
    def common(values: set[str]) -> str:
        return values.pop() if len(values) == 1 else ""

    return Heading(
        name=cells[0].name,
        key=key,
        label=cells[0].label,
        help=" ".join(dict.fromkeys(cell.help for cell in cells if cell.help)),
        optional=all(cell.optional for cell in cells),
        unit=common({cell.unit for cell in cells}),
        default=common({cell.default for cell in cells}),
    )
