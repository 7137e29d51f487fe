"""What every form that changes an edition shares. Fields are named after the keys of an edition file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.canonical import fingerprint
from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.protocols.editions.checks import LONGEST_TEXT
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.engine.edition import Edition


def words_field(label: Any, language: str, *, rows: int = 0, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows, "lang": language}) if rows else forms.TextInput({"lang": language})
    return forms.CharField(label=label, max_length=LONGEST_TEXT if rows else 300, widget=widget, **options)


def citation_field() -> forms.CharField:
    hint = _("The order and section that make this change. It is printed beside the figure wherever that is used.")
    return forms.CharField(label=_("Citation"), max_length=300, help_text=hint)


class PartForm(forms.Form):
    # The part as the page loaded it, so that a save over someone else's is noticed.
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, edition: Edition, **initial: Any) -> None:
        super().__init__(data, initial=initial | {"seen": fingerprint(self.part(edition))})

    def part(self, edition: Edition) -> object:
        raise NotImplementedError

    def changed(self, edition: Edition, base: Edition) -> Edition:
        raise NotImplementedError

    def edit(self, edition: Edition, base: Edition) -> Edition:
        if (current := fingerprint(self.part(edition))) != self.cleaned_data["seen"]:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["seen"] = current
            raise RefusedError(
                gettext(
                    "Someone changed this after you opened the page. Save again to replace their values with yours."
                )
            )
        return self.changed(edition, base)

    def text(self, name: str) -> Text:
        """On one line. French keeps its no-break spaces."""
        typed = (self.cleaned_data[f"{name}_{language}"] for language in ("en", "fr"))
        return Text(*(re.sub(r"\s+", " ", words, flags=re.ASCII) for words in typed))

    @contextmanager
    def problems_shown(self) -> Iterator[None]:
        """What makes the edition unsound becomes an error at its field."""
        try:
            yield
        except EditionError as refusal:
            for name, message in dict.fromkeys(map(self.error_of, refusal.problems)):
                self.add_error(name, message)

    def error_of(self, problem: Problem) -> tuple[str | None, str]:
        """The field that a problem concerns, if it has one, and its words."""
        names = ["_".join(problem.path[-2:]), problem.path[-1]]
        if "citations" in problem.path:
            names.append("citation")
        if problem.path[-2:-1] in [("rows",), ("columns",)] or len(problem.path) == 2:
            names.append("code")
        name = next((name for name in names if name in self.fields), None)
        return name, str(problem.message if name else problem.located())
