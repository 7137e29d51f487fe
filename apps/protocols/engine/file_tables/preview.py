"""What a file would give a table, for whoever imports it."""

from collections.abc import Mapping
from typing import Any

import msgspec

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.protocols.engine.fields import Choice, Flag, Month, Number, resolve
from apps.protocols.engine.file_tables.cells import Progress
from apps.protocols.engine.file_tables.headers import own_units
from apps.protocols.engine.file_tables.opening import open_table
from apps.protocols.engine.file_tables.reference import read_reference
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.inputs import Inputs, Table
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.results import Finding
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.sources import guarded
from apps.tabular.questions import AmbiguityError
from apps.tabular.tables.interpretation import ColumnUse, InputMatch, Interpretation, ShownRow

MOST_EDITABLE_ROWS = 100


class TablePreview(msgspec.Struct, kw_only=True):
    """`value` is the table as it would be saved: rows, or a reference to a long file. None while anything is open.

    `count` is of the year's rows. `lasting` holds the answers that may be offered to next year's file as `remembered`.
    """

    interpretation: Interpretation
    findings: list[Finding] = []
    count: int = 0
    value: list[dict[str, Any]] | dict[str, Any] | None = None
    lasting: dict[str, Any] = {}


def preview_table(
    content: bytes, given: Mapping[str, Any], table: Table[Any], scope: Scope, progress: Progress | None = None
) -> TablePreview:
    """Raises `TextError` for a file that is no table."""
    reference = read_reference(given)
    try:
        found = open_table(content, reference, table, scope, progress)
    except AmbiguityError as doubt:
        return TablePreview(interpretation=Interpretation(questions=[doubt.question]))
    layout, findings = found.layout, Findings()
    inputs = {index: name for name, index in layout.columns.items()}
    shown = Interpretation(
        sheets=[layout.sheet.name],
        sheet=layout.sheet.name,
        header_row=layout.header_row,
        questions=found.questions,
        columns=[
            ColumnUse(
                name=layout.column_name(index),
                title=title,
                input=inputs.get(index, ""),
                use=layout.fields[inputs[index]].label if index in inputs else Text("Not used", "Non utilisée"),
                unit=layout.units.get(inputs.get(index, ""), ""),
            )
            for index, title in enumerate(layout.titles)
        ],
        rows=[
            ShownRow(
                name=layout.row_name(number),
                number=number,
                cells=[*map(str, row), *[""] * len(layout.titles)][: len(layout.titles)],
                kind="data" if number >= layout.first_row else "header",
            )
            for number, row in enumerate(layout.head, 1)
        ],
        inputs=[
            InputMatch(
                name=name,
                label=field.label,
                is_number=isinstance(field, Number),
                completes_another=name not in table.row.fields(),
                title=layout.titles[layout.columns[name]] if name in layout.columns else "",
                unit=layout.units.get(name, ""),
                usual_unit=next(iter(own_units(field, table, scope)), "") if isinstance(field, Number) else "",
            )
            for name, field in layout.fields.items()
        ],
    )
    preview = TablePreview(interpretation=shown)
    preview.lasting = {key: given[key] for key in ("columns", "units", "only") if key in given}
    if found.questions:
        return preview
    with guarded(findings):
        rows = Reader(findings).read_extract(table, found, scope)
        preview.count = len(rows)
        if not findings.has_error and len(found.numbers) <= MOST_EDITABLE_ROWS:
            by_number = {row.place.row: row for row in [*rows, *(rows.other_years or ())]}
            preview.value = [_editable(found.written_row(at), by_number[n]) for at, n in enumerate(found.numbers)]
        elif not findings.has_error:
            columns = {match.name: match.title or None for match in shown.inputs}
            preview.value = to_document(msgspec.structs.replace(reference, columns=columns, units=layout.units))
    preview.findings = findings.all()
    return preview


def recalled(content: bytes, lasting: Mapping[str, Any], table: Table[Any], scope: Scope) -> dict[str, Any]:
    """Those of an earlier file's `lasting` answers that hold for this one, as a patch to its reference."""
    titles = [each.title for each in preview_table(content, {"file": ""}, table, scope).interpretation.columns]
    return dict(lasting) if all(title in titles for title in lasting.get("columns", {}).values() if title) else {}


def _editable(written: dict[str, Any], row: Inputs) -> dict[str, Any]:
    """As the source's form would have stored it. A number keeps the file's digits, with its unit if that differs."""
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
    return written
