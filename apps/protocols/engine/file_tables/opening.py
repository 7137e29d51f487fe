"""From a file's content to its extract. The last few are kept, so that changing another input reads no file again."""

from collections.abc import Hashable
from threading import Lock
from typing import Any

import msgspec

from apps.common.canonical import sha256
from apps.protocols.engine.fields import Number
from apps.protocols.engine.file_tables.cells import Progress
from apps.protocols.engine.file_tables.extract import Extract, extract
from apps.protocols.engine.file_tables.headers import columns_of, is_needed, own_units
from apps.protocols.engine.file_tables.layout import find_layout
from apps.protocols.engine.file_tables.reference import FileReference
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope
from apps.tabular.reading import read_sheets

_MOST_KEPT, _MOST_ROWS_KEPT = 2, 250_000
_kept: dict[Hashable, Extract] = {}
_lock = Lock()


def open_table(
    content: bytes, reference: FileReference, table: Table[Any], scope: Scope, progress: Progress | None = None
) -> Extract:
    """Raises `TextError`, or `AmbiguityError` for the choice of a sheet. The answer is shared: never change it."""
    # Whoever opened the file checked it against the hash that names it.
    digest = reference.sha256 or sha256(content)
    columns = tuple(
        (field, is_needed(field, table, scope), own_units(field, table, scope) if isinstance(field, Number) else ())
        for field in columns_of(table, scope).values()
    )
    key = (digest, msgspec.json.encode(reference), table, scope.year, columns)
    if found := _kept.get(key):
        return found
    layout = find_layout(read_sheets(content, reference.encoding), reference, table, scope)
    found = extract(layout, reference, table, scope.year, progress)
    found.sha256 = digest
    if layout.sheet.height() <= _MOST_ROWS_KEPT:
        with _lock:
            _kept[key] = found
            for oldest in list(_kept)[:-_MOST_KEPT]:
                del _kept[oldest]
    return found
