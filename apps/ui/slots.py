"""Places in a page that later apps fill, since an app cannot import those that come after it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.http import HttpRequest
from django_stubs_ext import StrOrPromise

Filler = TypeVar("Filler", bound=Callable[..., Any])

_fillers: dict[str, list[tuple[int, Callable[..., Any]]]] = defaultdict(list)


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str


@dataclass(frozen=True)
class Panel:
    template: str
    context: dict[str, Any]


def fills(slot: str, order: int = 50) -> Callable[[Filler], Filler]:
    """Register `filler(request, **arguments)`, which gives a `Link`, a `Panel`, a list of them, or None.

    An app's `slots` module is imported at start-up. `navigation` takes links and `home` takes panels.
    """

    def register(filler: Filler) -> Filler:
        _fillers[slot].append((order, filler))
        _fillers[slot].sort(key=lambda entry: entry[0])
        return filler

    return register


def contents(slot: str, request: HttpRequest, **arguments: Any) -> list[Any]:
    found: list[Any] = []
    for _order, filler in _fillers[slot]:
        content = filler(request, **arguments)
        if content is not None:
            found.extend(content if isinstance(content, list) else [content])
    return found
