"""The answer to a page that saves as it is typed."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.declarations.amendments import METHOD_AMENDED
from apps.declarations.forms import EditingForm
from apps.declarations.interruptions import TYPING_INTERRUPTED
from apps.protocols.engine.entry_fields import UNANSWERED
from apps.protocols.engine.results import Finding


def live_answer(request: HttpRequest, about: EditingForm, *others: BaseForm, **context: Any) -> HttpResponse:
    """What `about` and the `others` refuse is not saved, and the page must say so."""
    unsaved = [(field.label, error) for form in (about, *others) for field in form for error in field.errors]
    invalid = context["checks"].invalid if context.get("checks") else []
    return render(
        request, "declarations/live.html", {"about": about, "unsaved": unsaved, "invalid": invalid, **context}
    )


def shown_unasked(findings: Iterable[Finding], values: Mapping[str, Any]) -> list[Finding]:
    """Nobody wants to be told of blanks in a form that they have only begun, but a wrong value is told at once."""
    return [each for each in findings if each.code in (METHOD_AMENDED, TYPING_INTERRUPTED) or _is_filled(each, values)]


def _is_filled(found: Finding, values: Mapping[str, Any]) -> bool:
    value = values.get(found.field or "")
    if isinstance(value, list) and found.row and found.row <= len(value):
        value = value[found.row - 1]
    if isinstance(value, dict) and found.column:
        value = value.get(found.column)
    return isinstance(value, str | int) and value != UNANSWERED
