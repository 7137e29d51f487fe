"""Trying figures in a method's form, and keeping them as a worked example."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.ministry.review.editions.forms.examples import ExampleForm
from apps.ministry.review.editions.outline import example_words
from apps.ministry.review.editions.pieces import Place
from apps.ministry.review.editions.views.changing import saves
from apps.ministry.review.editions.views.lookups import Subject, subject_of
from apps.ministry.review.editions.views.methods import found_at, trail_to, written_method
from apps.protocols.editions.examples import run_examples
from apps.protocols.engine.registry import method_in, spec_in
from apps.protocols.engine.sources import calculate_source
from apps.support.accounts.acting import done
from apps.support.method_forms.forms import InputsForm
from apps.support.ui.keeping import kept_values


def trial(request: HttpRequest, edition_id: str, method_key: str, ranks: str = "") -> HttpResponse:
    subject, place = subject_of(request, edition_id), Place.read("examples", ranks)
    edition, trail, is_sent = subject.edition, trail_to(subject, method_key), request.method == "POST"
    example = found_at(written_method(subject, method_key), place) if ranks else None
    if (method := method_in(edition, method_key)) is None:
        messages.warning(request, _("Mend the method’s mistakes before you try it."))
        return redirect(trail[-1].url)
    year = (example and example.report_year) or edition.first_year
    data = request.POST if is_sent else kept_values(request)
    form_with = partial(
        InputsForm,
        method.inputs,
        edition,
        year,
        submit=_("Calculate"),
        initial=example.inputs if example else {},
        data=data,
    )
    form, source = form_with(), None
    if (is_sent or example) and not form.action:
        source = calculate_source(method_key, form.values(), edition, year)
        form = form_with(findings=source.findings)
    context: dict[str, Any] = {"subject": subject, "trail": trail, "method": method, "year": year, "example": example}
    if example and not is_sent:
        outcome = run_examples(edition, method_key)[place.ranks[0] - 1]
        context |= {"outcome": outcome, "mistakes": [example_words(problem) for problem in outcome.problems]}
    if subject.stored and (subject.is_draft or "keep" in request.POST) and spec_in(edition, method_key):
        gases = source.gases if source else []
        expected = ExampleForm(request.POST if is_sent else None, edition, method_key, place, form.values(), gases)
        if "keep" not in request.POST:
            expected.errors.clear()
        elif saves(request, subject, expected):
            return _kept(request, subject, method_key, expected.saved_at)
        context["expected"] = expected
    return render(request, "editions/try.html", context | {"form": form, "source": source})


def _kept(request: HttpRequest, subject: Subject, key: str, place: Place) -> HttpResponse:
    assert subject.stored is not None
    if any(outcome.problems for outcome in run_examples(subject.stored.edition, key)[place.ranks[0] - 1 :][:1]):
        messages.warning(request, _("The example is saved, but the method does not give what you expect."))
        return redirect(subject.url("example", key, place))
    return done(request, _("The example is saved, and it passes."), f"{subject.url('method', key)}#examples")
