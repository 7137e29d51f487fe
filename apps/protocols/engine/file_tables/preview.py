"""What a file would give a table, for whoever imports it."""

from collections.abc import Mapping
from typing import Any

import msgspec

from apps.common.canonical import to_document
from apps.common.tabular.reading import read_sheets
from apps.common.tabular.tables.body import Progress as Progress
from apps.common.tabular.tables.extract import Extract
from apps.common.tabular.tables.interpretation import Interpretation
from apps.common.tabular.tables.reading import read_table
from apps.common.tabular.tables.reference import read_reference
from apps.common.tabular.tables.remembering import lasting_answers, recall
from apps.common.tabular.tables.wanted import WantedTable
from apps.common.text import Text, TextError
from apps.protocols.engine.fields import Choice, Flag, Month, Number, resolve
from apps.protocols.engine.file_tables.wanting import wanted_of
from apps.protocols.engine.file_tables.writing import written_row
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.results import Finding
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.sources import guarded

MOST_EDITABLE_ROWS = 100

ANSWER_FIRST = Text(
    "Answer “{label}” in the source’s form first: the columns and their units depend on it.",
    "Répondez d’abord à « {label} » dans le formulaire de la source : les colonnes et leurs unités en dépendent.",
)


class TablePreview(msgspec.Struct, kw_only=True):
    """`value` is the table as it would be saved: rows, or a reference to a long file. None while anything is open.

    `count` is of the year's rows. `lasting` holds the answers to keep, which `recalled` offers to next year's file.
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
    reference, wanted = read_reference(given), _wanted(table, scope)
    found = read_table(read_sheets(content, reference.encoding), reference, wanted, progress, with_grid=True)
    preview = TablePreview(interpretation=found.interpretation, lasting=lasting_answers(reference, found))
    if found.interpretation.questions:
        return preview
    findings = Findings()
    with guarded(findings):
        preview.count = len(Reader(findings).read_extracts(table, found.extracts, scope))
        # A method judges readings by their file's headers and units too, so they stay a file.
        is_short = not wanted.is_timed and sum(len(each.numbers) for each in found.extracts) <= MOST_EDITABLE_ROWS
        if not findings.has_error and is_short:
            preview.value = [row for each in found.extracts for row in _editable(each, table, scope)]
        elif not findings.has_error:
            preview.value = to_document(found.pinned)
    preview.findings = findings.all()
    return preview


def recalled(
    content: bytes, lasting: Mapping[str, Any], table: Table[Any], scope: Scope, given: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Those of an earlier file's `lasting` answers that hold for this one, beyond the answers already `given`."""
    given = given or {}
    return recall(read_sheets(content, given.get("encoding")), lasting, _wanted(table, scope), given) if lasting else {}


class _Watched(dict[str, Any]):
    """A source's values, noting those that a table's columns depend on."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> Any:
        self.read.add(name)
        return super().__getitem__(name)


def _wanted(table: Table[Any], scope: Scope) -> WantedTable:
    watched = _Watched(scope.values)
    wanted_of(table, Scope(scope.edition, scope.year, watched, scope.parent))
    for name, field in (scope.fields or {}).items():
        if name in watched.read and scope[name] is None and field.applies(scope) and resolve(field.required, scope):
            raise TextError(ANSWER_FIRST.format(label=field.label))
    return wanted_of(table, scope)


def _editable(found: Extract, table: Table[Any], scope: Scope) -> list[dict[str, Any]]:
    """As the source's form would have stored them. A number keeps the file's digits, with its unit if that differs."""
    rows: list[dict[str, Any]] = [written_row(found, table, at) for at in range(len(found.numbers))]
    for written, row in zip(rows, Reader(Findings()).read_rows(table, enumerate(rows), scope), strict=True):
        for name in [*written]:
            field, value = row.fields()[name], row.scope.values.get(name)
            if value is None:
                del written[name]
            elif isinstance(field, Choice):
                written[name] = str(value)
            elif isinstance(field, Flag | Month):
                written[name] = value
            elif isinstance(field, Number):
                digits, _, unit = written[name].partition(" ")
                written[name] = digits if unit == resolve(field.unit, row.scope) else written[name]
    return rows
