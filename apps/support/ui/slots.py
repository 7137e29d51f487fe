"""Places in a page that later apps fill, since an app cannot import those that come after it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django.http import HttpRequest
from django_stubs_ext import StrOrPromise

from apps.common.registry import Registry


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str


@dataclass(frozen=True)
class Panel:
    template: str
    context: dict[str, Any]


AnyFiller = Callable[..., Link | Panel | Sequence[Link | Panel] | None]
Filler = TypeVar("Filler", bound=AnyFiller)

_fillers: dict[str, Registry[tuple[int, AnyFiller]]] = defaultdict(lambda: Registry("slot filler"))


def fills(slot: str, order: int = 50) -> Callable[[Filler], Filler]:
    """Register `filler(request, **arguments)`, which gives a `Link`, a `Panel`, a list of them, or None.

    An app's `slots` module is imported at start-up. `navigation` takes links and `home` takes panels.
    `footer` takes links that are the same for everyone, and its fillers are given no request.
    """

    def register(filler: Filler) -> Filler:
        _fillers[slot][f"{filler.__module__}.{filler.__name__}"] = (order, filler)
        return filler

    return register


def contents(slot: str, *request: HttpRequest, **arguments: Any) -> list[Any]:
    found: list[Any] = []
    for _order, filler in sorted(_fillers[slot].values(), key=lambda entry: entry[0]):
        content = filler(*request, **arguments)
        if content is not None:
            found.extend(content if isinstance(content, Sequence) else [content])
    return found
