"""From a file's content to its extract, which a store may keep so that changing another input reads no file again."""

from dataclasses import replace
from typing import Any, Protocol

from apps.common.canonical import fingerprint, sha256
from apps.protocols.engine.fields import Field, Number
from apps.protocols.engine.file_tables.cells import Progress
from apps.protocols.engine.file_tables.extract import Extract, extract
from apps.protocols.engine.file_tables.headers import columns_of, is_needed, own_units
from apps.protocols.engine.file_tables.layout import find_layout
from apps.protocols.engine.file_tables.reference import FileReference
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope
from apps.protocols.fingerprint import engine_fingerprint
from apps.tabular.reading import read_sheets
from apps.tabular.scaled import scaled
from apps.tabular.sheets import Sheet

# A smaller file is read sooner than it is fetched.
SMALLEST_KEPT = 32 * 1024


class ExtractStore(Protocol):
    """Such as a cache that pickles. It may forget."""

    def get(self, key: str) -> Extract | None: ...

    def set(self, key: str, value: Extract) -> None: ...


def open_table(
    content: bytes,
    reference: FileReference,
    table: Table[Any],
    scope: Scope,
    progress: Progress | None = None,
    store: ExtractStore | None = None,
) -> Extract:
    """Raises `TextError`, or `AmbiguityError` for the choice of a sheet."""
    if store is None or len(content) < SMALLEST_KEPT:
        return _read(content, reference, table, scope, progress)
    fields = columns_of(table, scope)
    key = _key(reference.sha256 or sha256(content), reference, table, scope, fields)
    if (kept := store.get(key)) is None:
        found = _read(content, reference, table, scope, progress)
        if found.questions or found.problems:
            return found
        store.set(key, kept := _compact(found, table))
    return replace(kept, layout=replace(kept.layout, fields=fields))


def _read(
    content: bytes, reference: FileReference, table: Table[Any], scope: Scope, progress: Progress | None
) -> Extract:
    layout = find_layout(read_sheets(content, reference.encoding), reference, table, scope)
    found = extract(layout, reference, table, scope.year, progress)
    # Whoever opened the file checked it against the hash that names it.
    found.sha256 = reference.sha256 or sha256(content)
    return found


def _key(digest: str, reference: FileReference, table: Table[Any], scope: Scope, fields: dict[str, Field[Any]]) -> str:
    """All that an extract depends on."""
    columns = [
        (name, each.label, is_needed(each, table, scope), isinstance(each, Number) and own_units(each, table, scope))
        for name, each in fields.items()
    ]
    kind = (table.name, table.row.__module__, table.row.__qualname__, table.dated_by, table.long)
    return fingerprint([digest, reference, kind, columns, scope.year, engine_fingerprint()])


def _compact(found: Extract, table: Table[Any]) -> Extract:
    """Without the file's cells or the inputs' code."""
    columns = dict(found.columns)
    for name in found.extremes if table.long else ():
        if isinstance(column := columns[name], list):
            columns[name] = scaled(column) or column
    return replace(
        found, columns=columns, layout=replace(found.layout, sheet=Sheet(found.layout.sheet.name), fields={})
    )
