"""One source's calculation, for anyone. Nothing is stored."""

from decimal import localcontext
from functools import partial
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from apps.ministry.reference.catalogue import chapters
from apps.ministry.reference.editions import all_editions
from apps.ministry.reference.rate_limit import RateLimit, visitor
from apps.ministry.reference.views.common import Subject, subject_of
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.gases import co2e_of
from apps.protocols.values import ARITHMETIC
from apps.support.method_forms.forms import InputsForm
from apps.support.ui.keeping import kept_values

ANONYMOUS_LIMIT = RateLimit("calculator", most=60, seconds=60)


def _methods() -> list[tuple[str, Any]]:
    groups = [
        (f"{chapter.protocol.number} {chapter.protocol.title}", [(m.key, str(m.title)) for m in chapter.methods])
        for chapter in chapters()
    ]
    return [("", "—"), *groups]


def _years() -> list[tuple[int, int]]:
    firsts = {edition.first_year for edition in all_editions()}
    years = {*firsts, *range(min(firsts), timezone.localdate().year + 1)}
    return [(year, year) for year in sorted(years, reverse=True)]


class ChoiceForm(forms.Form):
    method = forms.ChoiceField(label=_("Method"), choices=_methods)
    year = forms.ChoiceField(label=_("Report year"), choices=_years, initial=lambda: timezone.localdate().year - 1)


@login_not_required
@require_safe
def choose(request: HttpRequest) -> HttpResponse:
    form = ChoiceForm(request.GET if "method" in request.GET else None)
    if form.is_valid():
        chosen = form.cleaned_data
        return redirect(reverse("reference:calculator", args=[chosen["method"]], query={"year": chosen["year"]}))
    return render(request, "reference/choose.html", {"form": form})


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest, method_key: str) -> HttpResponse:
    subject, is_sent = subject_of(request, method_key), request.method == "POST"
    data = request.POST if is_sent else kept_values(request)
    form_with = partial(
        InputsForm, subject.method.inputs, subject.edition, subject.year, initial={}, data=data, submit=_("Calculate")
    )
    form = form_with()
    context: dict[str, Any] = {"subject": subject, "method": subject.method, "form": form}
    if (
        is_sent
        and not request.user.is_authenticated
        and (wait := ANONYMOUS_LIMIT.wait(visitor(request), timezone.now()))
    ):
        response = render(request, "reference/calculator.html", context | {"wait": wait}, status=429)
        response["Retry-After"] = wait
        return response
    if is_sent and not form.action:
        context |= _calculated(subject, form.values())
        context["form"] = form_with(findings=context["source"].findings)
    return render(request, "reference/calculator.html", context)


def _calculated(subject: Subject, inputs: dict[str, Any]) -> dict[str, Any]:
    source = calculate_source(subject.method.key, inputs, subject.edition, subject.year)
    with localcontext(ARITHMETIC):
        co2e = co2e_of(subject.edition, source.gases) if subject.edition.regime == GREENHOUSE_GASES else None
    return {"source": source, "co2e": co2e}
