"""A source's long tables, whose rows no page shows: a sample of them, and the verifier's values put in their place."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.core.cache import caches
from msgspec import Struct

from apps.common.canonical import sha256
from apps.common.reading_numbers import check_size
from apps.common.tabular.writing import to_csv
from apps.common.text import Text, TextError, current_language
from apps.declarations.content import Content, content_of_version, opener
from apps.protocols.declaration import Source
from apps.protocols.engine.fields import Number
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.grids import grid_of_rows
from apps.protocols.engine.inputs import Rows, Table
from apps.protocols.engine.reader import FileOpener, Reader
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Column, Grid
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.sources import guarded
from apps.protocols.values import Value
from apps.verification.models import Mandate
from apps.verification.plan import SAMPLE_SIZE, Line

NO_SUCH_ROW = Text(
    "There is no row {row} for the report year.", "Il n’y a pas de ligne {row} pour l’année de déclaration."
)
NOTHING_TO_MULTIPLY = Text(
    "“{column}” has no value there to multiply.", "« {column} » n’y a aucune valeur à multiplier."
)


@dataclass(frozen=True)
class Sample:
    table: str
    label: Text
    population: int
    numbers: list[int]
    grid: Grid


class Replacement(Struct, kw_only=True):
    """`value` takes a cell's place, or `multiplies` it. With no `row`, it applies to the whole column."""

    table: str
    column: str
    row: int | None
    value: str
    multiplies: bool


def files_of(content: Content) -> FileOpener:
    return opener(document.sha256 for _, document in content.documents)


def long_tables(content: Content, source: Source) -> list[Rows[Any]]:
    """Those given as files, and those with more rows than a sample."""
    if (method := method_in(content.edition, source.method)) is None:
        return []
    findings, values = Findings(), {}
    with guarded(findings):
        scope = Scope(content.edition, content.file.report_year, {})
        values = dict(
            Reader(findings, files_of(content), caches["tables"]).read(method.inputs, source.inputs, scope).scope.values
        )
    return [rows for rows in values.values() if isinstance(rows, Rows) and (rows.origin or len(rows) > SAMPLE_SIZE)]


def row_numbers(rows: Rows[Any]) -> Sequence[int]:
    """As in the emitter's file, unless several sheets or columns repeat them."""
    return rows.numbers if len(set(rows.numbers)) == len(rows) else range(1, len(rows) + 1)


def sample_of(rows: Rows[Any], seed: str, size: int) -> Sample:
    """The rows whose SHA-256 of `seed:table:number` is lowest. Anyone can draw it again, and a larger one holds it."""
    numbers, name = row_numbers(rows), rows.table.name
    drawn = sorted(heapq.nsmallest(size, range(len(rows)), lambda at: sha256(f"{seed}:{name}:{numbers[at]}".encode())))
    columns = {column: [values[at] for at in drawn] for column in rows.columns for values in [rows.column(column)]}
    chosen = Rows(rows.table, rows.scope, columns, [numbers[at] for at in drawn], rows.origin)
    grid = grid_of_rows(chosen)
    grid.columns.insert(0, Column(Text("Row", "Ligne")))
    grid.rows = [[Text.of(number), *cells] for number, cells in zip(chosen.numbers, grid.rows, strict=True)]
    return Sample(name, rows.table.label, len(rows), list(chosen.numbers), grid)


def samples_of(mandate: Mandate, line: Line) -> list[Sample]:
    tables = long_tables(content_of_version(mandate.version), line.entry.source)
    return [sample_of(rows, str(mandate.draft.sample_seed), line.settled.sample_size) for rows in tables if len(rows)]


def sample_as_csv(sample: Sample) -> bytes:
    header = [Text.join([each.label, *[f"({each.unit})"] * bool(each.unit)], " ") for each in sample.grid.columns]
    return to_csv([header, *sample.grid.rows], current_language())


class ReplacingReader(Reader):
    def __init__(self, replacements: Sequence[Replacement], *arguments: Any) -> None:
        super().__init__(*arguments)
        self.replacements = replacements

    def read_table(self, table: Table[Any], raw: Any, scope: Scope) -> Rows[Any]:
        rows = super().read_table(table, raw, scope)
        for replacement in self.replacements:
            if replacement.table == table.name and len(rows):
                rows.columns = {**rows.columns, replacement.column: _replaced(rows, replacement)}
        return rows


def _replaced(rows: Rows[Any], replacement: Replacement) -> list[Any]:
    field, numbers = rows.table.row.fields()[replacement.column], row_numbers(rows)
    assert isinstance(field, Number)
    if replacement.row is not None and replacement.row not in numbers:
        raise TextError(NO_SUCH_ROW.format(row=replacement.row))
    places = range(len(rows)) if replacement.row is None else [numbers.index(replacement.row)]
    column, scope = list(rows.column(replacement.column)), rows[places[0]].scope
    if not replacement.multiplies:
        value = field.read(replacement.value, scope)
        for at in places:
            column[at] = value
        return column
    if not (filled := [at for at in places if column[at] is not None]):
        raise TextError(NOTHING_TO_MULTIPLY.format(column=field.label))
    for at in filled:
        old, new = column[at], column[at] * Decimal(replacement.value)
        column[at] = Value(new, old.symbol, old.label, old.unit) if isinstance(old, Value) else new
    for extreme in (min, max):
        at = extreme(filled, key=column.__getitem__)
        field.check_range(check_size(column[at]), rows[at].scope)
    return column
