"""The language that a submitted form was filled in, which may no longer be the page's."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from apps.common.reading_numbers import DecimalMark
from apps.common.text import current_language

_typed_in: ContextVar[str | None] = ContextVar("typed_in", default=None)


@contextmanager
def typed_in(language: str | None) -> Iterator[None]:
    token = _typed_in.set(language)
    try:
        yield
    finally:
        _typed_in.reset(token)


def decimal_mark() -> DecimalMark | None:
    """What to give `read_number`: French settles `1,234` as a decimal, and English leaves it to be asked."""
    return "," if (_typed_in.get() or current_language()) == "fr" else None
