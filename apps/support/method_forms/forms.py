"""The form of any method, derived from its declared inputs. docs/method-forms.md describes its use."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django.http import QueryDict
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from apps.protocols.engine.edition import Edition
from apps.protocols.engine.inputs import Inputs, Place, Table
from apps.protocols.engine.results import Finding
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.form_values import for_form, for_storage
from apps.support.method_forms.layout import Layout
from apps.support.method_forms.parts import Part
from apps.support.method_forms.placing import Entry
from apps.support.method_forms.posted import ACTION, ROOT, Posted, texts_in
from apps.support.method_forms.scopes import applying, stored

SAVE = gettext_lazy("Save")


class InputsForm:
    """It refuses nothing: the calculation judges `values()`, and its `findings` are shown at their fields."""

    def __init__(
        self,
        inputs: type[Inputs],
        edition: Edition,
        year: int,
        *,
        initial: Mapping[str, Any],
        data: QueryDict | None = None,
        findings: Sequence[Finding] = (),
        importable: bool = False,
        known: Mapping[str, Any] | None = None,
        submit: StrOrPromise = SAVE,
    ) -> None:
        """`known` holds values from outside the form, on which fields may depend.

        `submit` labels the top button. It is blank where the page has one of its own before the form.
        """
        self.inputs, self.findings, self.importable, self.submit = inputs, findings, importable, submit
        self._scope = Scope(edition, year, known or {})
        self._stored = json.loads(json.dumps(dict(initial), default=str), parse_float=str)
        self._initial = for_form(inputs, self._stored, self._scope)
        self._posted = None if data is None else Posted(data, self._scope, self._initial)

    @property
    def action(self) -> str:
        """What the pressed button asks: "" if it is not one of ours, "refresh", or "import:<table>"."""
        if self._posted is None or not self._posted.verb:
            return ""
        is_table = isinstance(self.inputs.fields().get(self._posted.target), Table)
        wants_import = self._posted.verb == "import" and self.importable and is_table
        return f"import:{self._posted.target}" if wants_import else "refresh"

    def values(self) -> dict[str, Any]:
        """The inputs to store, however incomplete or wrong."""
        # Rows that were added and are still blank go at the next real change, and are no change themselves.
        if not self.action and stored(self._draft) == stored(self._initial, blank_rows=False):
            return stored(self._stored)
        return stored(for_storage(self.inputs, self._draft, self._scope))

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def summary(self) -> SafeString:
        entries = self._laid_out[1]
        context = {
            "problems": [entry for entry in entries if entry.note.finding.blocks],
            "warnings": [entry for entry in entries if entry.note.finding.severity == "warning"],
        }
        return render_to_string("method_forms/form/summary.html", context)

    @property
    def entries(self) -> list[Entry]:
        """The lines of the summary, for a page that shows them while the form is being typed."""
        return self._laid_out[1]

    @property
    def invalid(self) -> list[str]:
        return self._laid_out[2]

    def __str__(self) -> SafeString:
        context = {"parts": self._laid_out[0], "action": ACTION, "submit": self.submit}
        return render_to_string("method_forms/form/form.html", context)

    __html__ = __str__

    @cached_property
    def _draft(self) -> dict[str, Any]:
        if self._posted is None:
            return self._initial
        return applying(self.inputs, self._posted.entry(self.inputs, ROOT, self._initial), self._scope)

    @cached_property
    def _laid_out(self) -> tuple[list[Part], list[Entry], list[str]]:
        layout = Layout(self.findings, self.importable, set(texts_in(self._initial)))
        parts = layout.parts(self.inputs, self._draft, self._scope, ROOT, Place())
        return parts, layout.placing.entries(), layout.placing.invalid()
