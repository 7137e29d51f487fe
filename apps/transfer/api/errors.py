"""Every refusal, as JSON that names its cause and its place."""

import logging
from collections.abc import Iterable, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from ninja.errors import HttpError, ValidationError

from apps.common.errors import ConflictError, RefusedError
from apps.common.text import TextError
from apps.support.storage.errors import StorageError

logger = logging.getLogger(__name__)

MOST_PROBLEMS = 50


class ApiError(Exception):
    """`problems` are pairs of a place, such as `body.sources.0.method`, and what is wrong there."""

    def __init__(
        self,
        status: int,
        code: str,
        message: object,
        problems: Iterable[tuple[str, object]] = (),
        headers: dict[str, str] | None = None,
    ) -> None:
        super().__init__(str(message))
        self.status, self.code, self.problems, self.headers = status, code, list(problems), headers

    def response(self) -> HttpResponse:
        problems = [{"place": place, "message": str(words)} for place, words in self.problems[:MOST_PROBLEMS]]
        document = {"code": self.code, "message": str(self), "problems": problems}
        return JsonResponse(document, status=self.status, headers=self.headers)


def invalid(*problems: tuple[str, object]) -> ApiError:
    return ApiError(422, "invalid_request", _("The request holds values that cannot be accepted."), problems)


def not_found() -> ApiError:
    return ApiError(404, "not_found", _("There is nothing at this address that you may see."))


def answer(request: HttpRequest, error: Any) -> HttpResponse:
    return _explained(error).response()


def _explained(error: Exception) -> ApiError:
    match error:
        case ApiError():
            return error
        case ValidationError():
            return invalid(*((_place(found["loc"]), _words(found)) for found in error.errors))
        case HttpError(__cause__=TextError() as cause):
            return ApiError(400, "invalid_json", cause.message)
        case HttpError() | SuspiciousOperation():
            return ApiError(400, "bad_request", _("The request cannot be read."))
        case TextError():
            return ApiError(422, "invalid_request", error.message)
        case Http404():
            return not_found()
        case PermissionDenied():
            return ApiError(403, "forbidden", _("The token’s owner does not have the role that this needs."))
        case ConflictError():
            return ApiError(409, "conflict", _("This was changed since the revision that you gave. Read it again."))
        case RefusedError():
            return ApiError(409, "refused", error)
        case StorageError():
            return ApiError(503, "unavailable", error)
    logger.error("An API call failed", exc_info=error)
    transaction.set_rollback(True)
    return ApiError(500, "server_error", _("The service failed, and nothing was changed. Try again later."))


def _place(steps: tuple[object, ...]) -> str:
    # After "body" comes the name of the view's parameter, which callers never see.
    return ".".join(str(step)[:60] for step in (steps[:1] + steps[2:] if steps[0] == "body" else steps))


def _words(found: Mapping[str, Any]) -> str:
    """Pydantic's own messages are in English only."""
    kind, limits = found["type"], found.get("ctx", {})
    messages = {
        "missing": _("A value is required."),
        "extra_forbidden": _("This key is not known."),
        "greater_than_equal": _("It must be at least %(ge)s."),
        "less_than_equal": _("It must be at most %(le)s."),
        "string_too_long": _("It must have at most %(max_length)s characters."),
        "string_too_short": _("It cannot be empty."),
        "string_type": _("It must be text."),
        "too_long": _("It must have at most %(max_length)s items."),
    }
    if kind in messages:
        return messages[kind] % limits
    if kind in ("enum", "literal_error"):
        return _("It must be one of: %(choices)s.") % {"choices": limits["expected"].replace(" or ", ", ")}
    expected = {
        "int": _("It must be a whole number."),
        "bool": _("It must be true or false."),
        "uuid": _("It must be a UUID."),
        "dict": _("It must be an object."),
        "model": _("It must be an object."),
    }
    return expected.get(kind.partition("_")[0], _("It is not in the form expected."))
