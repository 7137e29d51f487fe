"""Failed attempts to authenticate for a signature."""

from collections.abc import Callable
from contextvars import ContextVar
from datetime import datetime, timedelta
from uuid import uuid4

from django.core.cache import cache
from django.http import HttpRequest, HttpResponseBase

from apps.support.accounts.models import User

MOST_FAILURES = 5
WINDOW = timedelta(minutes=5)

Failures = dict[str, datetime]
_in_this_request: ContextVar[list[tuple[User, Failures]] | None] = ContextVar("failed_attempts", default=None)


def is_throttled(user: User, now: datetime) -> bool:
    return sum(now - at < WINDOW for at in cache.get(_key(user), {}).values()) >= MOST_FAILURES


def count_failure(user: User, now: datetime) -> None:
    failure = {uuid4().hex: now}
    _store(user, failure)
    if (failures := _in_this_request.get()) is not None:
        failures.append((user, failure))


def forget_failures(user: User) -> None:
    cache.delete(_key(user))


class FailedAttemptsMiddleware:
    """Stores a request's failures again once its transaction is over, since a rollback would erase them."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        failures: list[tuple[User, Failures]] = []
        token = _in_this_request.set(failures)
        try:
            return self.get_response(request)
        finally:
            _in_this_request.reset(token)
            for user, failure in failures:
                _store(user, failure)


def _store(user: User, failure: Failures) -> None:
    cache.set(_key(user), cache.get(_key(user), {}) | failure, WINDOW.total_seconds())


def _key(user: User) -> str:
    return f"signing-failures:{user.pk}"
