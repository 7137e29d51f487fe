"""The rows that a file gave, to show and to keep."""

from contextlib import suppress
from decimal import Decimal
from typing import Any

from apps.common.text import Text, TextError
from apps.protocols.engine import Choice, Flag, Month, Number, Rows
from apps.protocols.engine.fields import converted, resolve
from apps.protocols.engine.file_tables.extract import Extract
from apps.protocols.engine.file_tables.layout import Layout
from apps.protocols.engine.file_tables.reporting import summaries_of
from apps.protocols.engine.reader import OTHER_YEARS
from apps.protocols.engine.results import Cell, Column, Grid
from apps.protocols.engine.units import unit_text

_SHOWN_WHOLE, _SHOWN_AT_EACH_END = 24, 5

FILE_ROW = Text("Row of the file", "Ligne du fichier")
FILE_COLUMN = Text("Column of the file", "Colonne du fichier")
TURNED = Text(
    "The months run across the file, so each of its columns was read as a row.",
    "Les mois sont en colonnes dans le fichier; chaque colonne a donc été lue comme une ligne.",
)
ENDS = Text("The first and last five of {count} rows.", "Les cinq premières et les cinq dernières de {count} lignes.")
FILTERED = Text("Rows left out by the filter: {count}.", "Lignes écartées par le filtre : {count}.")


def preview_of(rows: Rows[Any], layout: Layout) -> Grid:
    """In the input's own unit. An amount of another kind, such as a rate, stays in its column's unit."""
    count, end = len(rows), _SHOWN_AT_EACH_END
    shown = [rows[at] for at in (range(count) if count <= _SHOWN_WHOLE else [*range(end), *range(count - end, count)])]
    columns = [Column(FILE_COLUMN if layout.months_row else FILE_ROW)]
    lines: list[list[Cell]] = [[Text.of(layout.row_name(row.place.row))] for row in shown]
    for name, field in rows.table.row.fields().items():
        filled = [row for row in shown if (value := row.scope.values.get(name)) is not None and value is not False]
        if not filled:
            continue
        cells = [_cell(row, name, layout.units.get(name, "")) if row in filled else None for row in shown]
        units = {unit for _, unit in filter(None, cells)}
        columns.append(Column(field.label, unit=min(units) if len(units) == 1 else ""))
        for line, cell in zip(lines, cells, strict=True):
            line.append(cell and (cell[0] if len(units) == 1 else Text.join([cell[0], unit_text(cell[1])], " ")))
    return Grid(columns=columns, rows=lines, summary=ENDS.format(count=Decimal(count)) if count > len(shown) else None)


def notes_on(found: Extract, year: int) -> list[Text]:
    notes = [TURNED] if found.layout.months_row else []
    notes += [OTHER_YEARS.format(year=year, count=Decimal(found.other_years))] if found.other_years else []
    notes += [FILTERED.format(count=Decimal(found.filtered_out))] if found.filtered_out else []
    return notes + ([summaries_of(found)] if found.summary_rows else [])


def as_editable_rows(found: Extract, rows: Rows[Any]) -> list[dict[str, Any]]:
    """As the source's form would have stored them. A number keeps the file's digits, with its unit if that differs."""
    edited = []
    for position, row in enumerate(rows):
        written: dict[str, Any] = found.written_row(position)
        for name in [*written]:
            field, value = row.fields()[name], row.scope.values.get(name)
            if value is None:
                del written[name]
            elif isinstance(field, Choice):
                written[name] = str(value)
            elif isinstance(field, Flag | Month):
                written[name] = value
            elif isinstance(field, Number):
                written[name] = written[name].removesuffix(f" {resolve(field.unit, row.scope)}")
        edited.append(written)
    return edited


def _cell(row: Any, name: str, column_unit: str) -> tuple[Decimal | Text, str]:
    if not isinstance(field := row.fields()[name], Number):
        return row.in_words(name), ""
    value = getattr(row, name)
    if column_unit and value.unit != resolve(field.unit, row.scope):
        # A cell may have had a unit of its own, of yet another kind.
        with suppress(TextError):
            return converted(Decimal(value), value.unit, column_unit), column_unit
    return Decimal(value), value.unit
