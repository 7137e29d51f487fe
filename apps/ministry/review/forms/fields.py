from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.support.storage.uploads import UploadField

ANY = ("", pgettext_lazy("filter", "Any"))
LONGEST_TEXT = 10_000
MOST_FILES = 10


def long_text(label: Any, rows: int = 5, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": rows}), **options)


class SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class UploadsField(UploadField):
    widget = SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        if len(data or []) > MOST_FILES:
            raise forms.ValidationError(_("Attach at most %(count)s files at a time.") % {"count": MOST_FILES})
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or []]


def ids_in(values: Iterable[str]) -> list[UUID]:
    """Of ticked boxes or hidden fields. If one is malformed, none is taken."""
    try:
        return [UUID(value) for value in values]
    except ValueError:
        return []
