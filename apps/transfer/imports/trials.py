"""Calculating a source as an upload would leave it. Its result is kept, so that no page reads the file again."""

from typing import Any

from apps.declarations.draft_content import result_of
from apps.declarations.models import DraftSource
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import SourceResult

# A source's `result_key` and `result`.
KeptResult = tuple[str, str]


def try_source(
    method: str, inputs: dict[str, Any], edition: Edition, year: int, attached: set[str]
) -> tuple[SourceResult, KeptResult]:
    unsaved = DraftSource(method=method, inputs=inputs)
    return result_of(unsaved, edition, year, attached), (unsaved.result_key, unsaved.result)
