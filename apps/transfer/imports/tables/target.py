"""The sources that a table's file is meant for."""

from typing import Any
from uuid import UUID

from apps.common.errors import RefusedError
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Draft, DraftSource
from apps.declarations.services.editing import SOURCE_IS_GONE
from apps.protocols.engine import Table
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import method_in
from apps.transfer.imports.models import Upload
from apps.transfer.imports.tables.plan import Part


def source_of(upload: Upload, draft: Draft) -> DraftSource:
    """The one from which the import was started."""
    if (source := draft.sources.filter(identity=str(upload.source_identity)).first()) is None:
        raise RefusedError(str(SOURCE_IS_GONE))
    return source


def target_of(part: Part, upload: Upload, draft: Draft) -> DraftSource | None:
    """None if it was removed. A new one is unsaved, and has the method of the source that the import started from."""
    if not part.new_name:
        return draft.sources.filter(identity=part.source).first()
    method = source_of(upload, draft).method
    return DraftSource(draft=draft, identity=UUID(part.source), name=part.new_name, method=method)


def table_of(source: DraftSource, name: str, edition: Edition | None = None) -> Table[Any] | None:
    method = method_in(edition or edition_of(source.draft), source.method)
    table = method.inputs.fields().get(name) if method else None
    return table if isinstance(table, Table) else None
