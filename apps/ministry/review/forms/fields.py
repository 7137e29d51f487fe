from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import pgettext_lazy

ANY = ("", pgettext_lazy("filter", "Any"))
LONGEST_TEXT = 10_000


def long_text(label: Any, rows: int = 5, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": rows}), **options)


def ids_in(values: Iterable[str]) -> list[UUID]:
    """Of ticked boxes or hidden fields. If one is malformed, none is taken."""
    try:
        return [UUID(value) for value in values]
    except ValueError:
        return []
