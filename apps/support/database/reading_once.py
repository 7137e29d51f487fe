"""What several parts of one page need is read once. Nothing outlives the request, its first write or its first lock."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.db import connection
from django.http import HttpRequest, HttpResponseBase

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_READS = ("SELECT ", "(SELECT ", "SAVEPOINT ", "RELEASE SAVEPOINT ")
_LOCKS = re.compile(r" FOR (?:UPDATE|NO KEY UPDATE|SHARE)|pg_(?:try_)?advisory")

_answers: ContextVar[dict[object, Any] | None] = ContextVar("answers read", default=None)


def read_once(read: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """The arguments are positional and hashable. Callers share the answer, so none may change it."""

    @wraps(read)
    def answer(*arguments: Any) -> Answer:
        if (answers := _answers.get()) is None:
            return read(*arguments)  # type: ignore[call-arg]
        if (key := (read, *arguments)) not in answers:
            answers[key] = read(*arguments)  # type: ignore[call-arg]
        return answers[key]

    return answer  # type: ignore[return-value]


@contextmanager
def reading_once() -> Iterator[None]:
    token = _answers.set({})
    try:
        with connection.execute_wrapper(_stop_at_a_change):
            yield
    finally:
        _answers.reset(token)


def _stop_at_a_change(execute: Callable[..., Any], sql: Any, *arguments: Any) -> Any:
    # For good, since a write may yet be rolled back. After a lock, what others did meanwhile must be seen.
    if _answers.get() is not None and not (isinstance(sql, str) and sql.startswith(_READS) and not _LOCKS.search(sql)):
        _answers.set(None)
    return execute(sql, *arguments)


class ReadOnceMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        with reading_once():
            return self.get_response(request)
