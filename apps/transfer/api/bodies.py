"""JSON coming in and going out."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from ninja.parser import Parser

from apps.common.text import current_language
from apps.protocols.calculate import result_document
from apps.protocols.declaration import read_json
from apps.protocols.engine.results import Result
from apps.transfer.api.errors import ApiError
from apps.transfer.exchange.received import without_absurd_numbers


class DecimalParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return without_absurd_numbers(read_json(request.body))


def refuse_files(value: Any, place: str, held: Any = None) -> None:
    """A table that a draft already reads from a file may be sent back as it is, and nothing else may name one."""
    if places := list(_files_in(value, held, place)):
        message = _("A table cannot name a file over HTTP. Give its rows.")
        raise ApiError(422, "file_refused", message, [(found, message) for found in places])


def result_response(result: Result) -> JsonResponse:
    """Exactly what `calculate --json` prints."""
    return JsonResponse(result_document(result, current_language()))


def binary(content_type: str) -> dict[str, Any]:
    """The OpenAPI description of a download. Some generators read bytes only under the second type."""
    schema = {"type": "string", "format": "binary"}
    content = {kind: {"schema": schema} for kind in (content_type, "application/octet-stream")}
    return {"responses": {200: {"description": "OK", "content": content}}}


def _files_in(value: Any, held: Any, place: str) -> Iterator[str]:
    if isinstance(value, dict) and value != held:
        if "file" in value:
            yield place
        else:
            for name, item in value.items():
                yield from _files_in(item, held.get(name) if isinstance(held, dict) else None, f"{place}.{name[:60]}")
