"""The forms of the working file."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.text import current_language
from apps.declarations.views.lookups import refusals_shown
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.storage.files import download_response
from apps.support.ui.dates import long_date
from apps.support.ui.pages import confirm_page, form_page
from apps.verification.assessment import assess, errors_of
from apps.verification.earlier_errors import brought_forward
from apps.verification.forms.working import DraftForm, ErrorForm, FollowUpForm, VisitForm
from apps.verification.merging import MergingForm, save_or_merge
from apps.verification.models import Mandate, Misstatement
from apps.verification.on_file import progress_on_file
from apps.verification.services import working
from apps.verification.views.common import accepted_mandate, for_the_team, under_mandate


@for_the_team
def add_visit(request: HttpRequest, mandate: Mandate) -> HttpResponse:
    form = VisitForm(posted(request), mandate=mandate, initial={"place": mandate.declaration.establishment.name})
    if attempt(form, lambda values: working.record_visit(person(request), mandate, timezone.now(), **values)):
        return done(request, _("The visit is recorded."), mandate.get_absolute_url())
    return form_page(request, form, title=_("Record a visit"), **under_mandate(mandate))


@for_the_team
def remove_visit(request: HttpRequest, mandate: Mandate, visit_id: UUID) -> HttpResponse:
    visit, form = get_object_or_404(mandate.visits, pk=visit_id), forms.Form(posted(request))
    if attempt(form, lambda values: working.remove_visit(person(request), visit, timezone.now())):
        return done(request, _("The visit is removed."), mandate.get_absolute_url())
    day = long_date(visit.visited_on, current_language())
    return _removal_page(request, mandate, form, _("Remove this visit?"), f"{day} · {visit.place}")


@for_the_team
def edit_error(request: HttpRequest, mandate: Mandate, error_id: UUID | None = None) -> HttpResponse:
    def save(values: dict[str, Any]) -> None:
        working.save_error(
            person(request), mandate, timezone.now(), error_id=error.pk if error else None, **sent.to_save()
        )

    def logged() -> Misstatement | None:
        return mandate.misstatements.filter(pk=error_id).first() if error_id else None

    error = logged()
    # What was typed about an error that a colleague has removed can still be logged.
    if error_id and error is None and "seen" not in request.POST:
        raise Http404
    initial = None if error else {"source_id": request.GET.get("source")}
    sent = ErrorForm(posted(request), mandate=mandate, error=error, initial=initial)
    if form := save_or_merge(sent, save, lambda: ErrorForm(mandate=mandate, error=logged())):
        return _merging_page(request, mandate, form, _("Change the error") if error else _("Log an error or omission"))
    return done(request, _("The error is saved."), mandate.get_absolute_url())


@for_the_team
def remove_error(request: HttpRequest, mandate: Mandate, error_id: UUID) -> HttpResponse:
    error, form = get_object_or_404(mandate.misstatements, pk=error_id), forms.Form(posted(request))
    if attempt(form, lambda values: working.remove_error(person(request), error)):
        return done(request, _("The error is removed."), mandate.get_absolute_url())
    advice = _("Remove only what was logged by mistake. An error that the emitter corrected belongs in the report.")
    return _removal_page(request, mandate, form, _("Remove this error?"), f"{error.source_name}. {advice}")


@for_the_team
def follow_up(request: HttpRequest, mandate: Mandate, error_id: UUID) -> HttpResponse:
    def save(values: dict[str, Any]) -> None:
        working.follow_up(person(request), mandate, error_id, **values)

    def opened(data: QueryDict | None = None) -> FollowUpForm:
        return FollowUpForm(data, on_file=progress_on_file(mandate, error_id))

    error = next((error for error in brought_forward(mandate) if error.id == error_id), None)
    if error is None:
        raise Http404
    if form := save_or_merge(opened(posted(request)), save, opened):
        intro = f"{error.source_name} ({error.year}) — {error.description}"
        return _merging_page(request, mandate, form, _("Progress on an earlier error"), intro)
    return done(request, _("The progress is saved."), mandate.get_absolute_url())


@for_the_team
def draft(request: HttpRequest, mandate: Mandate) -> HttpResponse:
    def save(values: dict[str, Any]) -> None:
        seen, iso_report = values.pop("seen"), values.pop("iso_report")
        working.save_draft(person(request), mandate, values, seen=seen, iso_report=iso_report)

    sent = DraftForm(posted(request), request.FILES or None, mandate=mandate)
    if form := save_or_merge(sent, save, lambda: DraftForm(mandate=mandate)):
        context = {"mandate": mandate, "form": form, "assessment": assess(errors_of(mandate), mandate.version)}
        return render(request, "verification/draft.html", context)
    review = reverse("verification:sign", args=[mandate.pk])
    return done(request, _("The draft is saved."), review if "review" in request.POST else mandate.get_absolute_url())


@refusals_shown
def draft_iso_report(request: HttpRequest, mandate_id: UUID) -> HttpResponseBase:
    attached = accepted_mandate(request, mandate_id).draft
    if attached.iso_report is None:
        raise Http404
    return download_response(attached.iso_report, attached.iso_report_name)


def _merging_page(
    request: HttpRequest, mandate: Mandate, form: MergingForm, title: str, intro: str = ""
) -> HttpResponse:
    context = {"form": form, "title": title, "intro": intro, "submit": "", "danger": False} | under_mandate(mandate)
    return render(request, "verification/merging_form.html", context)


def _removal_page(request: HttpRequest, mandate: Mandate, form: forms.Form, title: str, intro: str) -> HttpResponse:
    options = {"title": title, "intro": intro, "submit": _("Remove"), "danger": True}
    return confirm_page(request, form=form, **options, **under_mandate(mandate))
