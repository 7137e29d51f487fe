"""An edition with one thing changed. A figure put back as it was in `base` gets its citation and note back."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from apps.protocols.engine.edition import Edition, TableRow
from apps.protocols.engine.law import FUEL_UNITS


def with_item(edition: Edition, base: Edition, part: str, key: str, citation: str, **values: Any) -> Edition:
    """`part` is `parameters`, `rules` or `deadlines`."""
    item, original = replace(getattr(edition, part)[key], **values), getattr(base, part).get(key)
    if original and all(getattr(original, name) == value for name, value in values.items()):
        item = original
    else:
        item = replace(item, citation=citation)
    return replace(edition, **{part: getattr(edition, part) | {key: item}})


def with_figures(
    row: TableRow, original: TableRow | None, figures: Mapping[str, Decimal | None], citation: str
) -> TableRow:
    """`figures` is by column; None leaves the column with no figure. If none changes, only the citation does."""
    values, citations, notes = dict(row.values), dict(row.citations), dict(row.notes)
    changed = {column: figure for column, figure in figures.items() if figure != row.values.get(column)}
    for column, figure in (changed or figures).items():
        for by_column in (values, citations, notes):
            by_column.pop(column, None)
        if figure is None:
            continue
        values[column] = figure
        if original and figure == original.values.get(column):
            citations |= {column: original.citations[column]} if column in original.citations else {}
            notes |= {column: original.notes[column]} if column in original.notes else {}
        else:
            citations[column] = citation
    return replace(row, values=values, citations=citations, notes=notes)


def with_row(edition: Edition, table: str, key: str, row: TableRow | None) -> Edition:
    """None removes the row."""
    rows = {name: kept for name, kept in {**edition.rows(table), key: row}.items() if kept is not None}
    return replace(edition, tables=edition.tables | {table: replace(edition.all_tables()[table], rows=rows)})


def with_units_of_fuels(edition: Edition, base: Edition) -> Edition:
    """Table 1-1 is headed GJ/kL. A new row that states no unit has that of the fuel which reads it."""
    for fuel in edition.fuels.values():
        if fuel and fuel.heat_value and fuel.state != "liquid":
            table, key = fuel.heat_value
            row, is_new = edition.rows(table).get(key), key not in base.rows(table)
            if row and is_new and table in ("1-1", "1-2") and "heat_value" not in row.units:
                units = row.units | {"heat_value": f"GJ/{FUEL_UNITS[fuel.state]}"}
                edition = with_row(edition, table, key, replace(row, units=units))
    return edition


def without_stale_notes(edition: Edition, base: Edition) -> Edition:
    """A note on how a figure was read says nothing of the figure that replaces it."""
    parameters = dict(edition.parameters)
    for key, old in base.parameters.items():
        if key in parameters and parameters[key].value != old.value and parameters[key].note == old.note:
            parameters[key] = replace(parameters[key], note=None)
    edition = replace(edition, parameters=parameters)
    for table in base.tables:
        for key, was in base.rows(table).items():
            if was.notes and (row := edition.rows(table).get(key)):
                notes = {
                    column: note
                    for column, note in row.notes.items()
                    if row.values.get(column) == was.values.get(column) or note != was.notes.get(column)
                }
                edition = with_row(edition, table, key, replace(row, notes=notes))
    return edition
