"""The table of a source that an upload is meant for."""

from typing import Any

from apps.common.errors import RefusedError
from apps.declarations.models import Draft, DraftSource
from apps.declarations.services.editing import SOURCE_IS_GONE
from apps.imports.models import Upload
from apps.protocols.engine import Table
from apps.protocols.engine.registry import find_method


def source_of(upload: Upload, draft: Draft) -> DraftSource:
    if upload.source_identity is None or not (source := draft.sources.filter(identity=upload.source_identity).first()):
        raise RefusedError(str(SOURCE_IS_GONE))
    return source


def table_of(method_key: str, name: str) -> Table[Any] | None:
    method = find_method(method_key)
    table = method.inputs.fields().get(name) if method else None
    return table if isinstance(table, Table) else None
