"""Declaring an operation once: its scope is both checked and documented, and its errors all have one shape."""

from collections.abc import Callable
from functools import partialmethod
from typing import Any

from django_stubs_ext import StrOrPromise
from ninja import Router

from apps.transfer.api.gate import Bearer
from apps.transfer.api.models import Scope
from apps.transfer.api.schemas.common import Error


class Routes:
    def __init__(self, tag: str, title: StrOrPromise) -> None:
        self.tag, self.title, self.router = tag, title, Router(tags=[tag])

    def add(
        self,
        method: str,
        path: str,
        summary: StrOrPromise,
        response: Any,
        scope: Scope | None = None,
        *,
        status: int = 200,
        description: StrOrPromise | None = None,
        extra: dict[str, Any] | None = None,
    ) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
        """The view's name is the operation's id, which generated clients depend on."""
        refusals = {400, 401, 404, 422, 429}
        refusals |= {403} if scope else set()
        refusals |= {409} if scope == Scope.WRITE else set()
        refusals |= {411, 413, 415} if method in ("POST", "PATCH") else set()

        def register(view: Callable[..., Any]) -> Callable[..., Any]:
            words: dict[str, Any] = {"summary": summary, "description": description}
            return self.router.api_operation(
                [method],
                path,
                auth=Bearer(scope) if scope else None,
                response={status: response} | dict.fromkeys(sorted(refusals), Error),
                operation_id=view.__name__,
                openapi_extra=({"x-scope": scope.value} if scope else {}) | (extra or {}),
                **words,
            )(view)

        return register

    get = partialmethod(add, "GET")
    post = partialmethod(add, "POST")
    patch = partialmethod(add, "PATCH")
    delete = partialmethod(add, "DELETE")
