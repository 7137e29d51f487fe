"""A field's part in keeping: it shows its kept value, or says that it must never be kept."""

import re
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict

from apps.common.text import current_language
from apps.support.ui.typing_language import decimal_mark

_DECIMAL_OR_THOUSANDS = re.compile(r"^(\s*[+−-]?[1-9][0-9]{0,2}),([0-9]{3}(?![0-9.,]))")


@dataclass
class FormBeingDrawn:
    kept: QueryDict | None
    unkept: set[str] = field(default_factory=set)
    is_multipart: bool = False


being_drawn: ContextVar[FormBeingDrawn | None] = ContextVar("being_drawn", default=None)


class KeepingBoundField(forms.BoundField):
    def value(self) -> Any:
        """Hidden fields are put back too: a revision must stay the one started from, or a conflict would go unseen."""
        widget, name = self.field.widget, self.html_name
        if (form := being_drawn.get()) is None or self.field.disabled:
            return super().value()
        form.is_multipart |= widget.needs_multipart_form
        if _is_unkept(widget):
            form.unkept.add(name)
        elif form.kept is not None and not widget.value_omitted_from_data(form.kept, MultiValueDict(), name):
            typed = widget.value_from_datadict(form.kept, MultiValueDict(), name)
            if widget.attrs.get("inputmode") == "decimal" and decimal_mark() and current_language() == "en":
                # `1,234` typed in French, spelt so that it means the same in English.
                return _DECIMAL_OR_THOUSANDS.sub(r"\1.\2", typed)
            return typed
        return super().value()


def _is_unkept(widget: forms.Widget) -> bool:
    is_secret = isinstance(widget, forms.PasswordInput) or widget.attrs.get("autocomplete") == "one-time-code"
    return is_secret or widget.needs_multipart_form or "data-unkept" in widget.attrs
