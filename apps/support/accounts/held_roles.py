"""A person's current memberships, read once a request."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.db import connection
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from apps.support.accounts.models import Membership, Organization, User
from apps.support.database.compiled import compiled

Visitor = User | AnonymousUser

_TABLES = "|".join(model._meta.db_table for model in (Membership, Organization, User))
_CHANGES_ROLES = re.compile(rf'(INSERT INTO|UPDATE|DELETE FROM) "({_TABLES})"')

_read: ContextVar[dict[int, tuple[Membership, ...]] | None] = ContextVar("memberships read", default=None)


def memberships_of(user: Visitor) -> tuple[Membership, ...]:
    """With their organizations, by name. Outside `roles_read_once`, each call reads the database."""
    if not isinstance(user, User):
        return ()
    if (read := _read.get()) is None:
        read = {}
    if user.pk not in read:
        read[user.pk] = tuple(_current(user.pk))
    return read[user.pk]


@compiled
def _current(user_id: int) -> QuerySet[Membership]:
    held = Membership.objects.active().filter(user=user_id).select_related("organization")
    return held.order_by("organization__name", "organization", "role")


@contextmanager
def roles_read_once() -> Iterator[None]:
    """Until the block writes to a table that roles depend on: that write may yet be rolled back."""
    token = _read.set({})
    try:
        with connection.execute_wrapper(_notice_changes):
            yield
    finally:
        _read.reset(token)


def read_roles_afresh() -> None:
    """For the rest of the request, as after waiting for a lock under which another may have changed them."""
    _read.set(None)


def _notice_changes(execute: Callable[..., Any], sql: Any, *arguments: Any) -> Any:
    # Signals would miss `update` and `bulk_create`.
    if isinstance(sql, str) and _CHANGES_ROLES.match(sql):
        read_roles_afresh()
    return execute(sql, *arguments)


class RolesMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with roles_read_once():
            return self.get_response(request)
