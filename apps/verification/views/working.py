"""The forms of the working file."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.acting import attempt, done, person, posted
from apps.accounts.models import Role
from apps.declarations.views.lookups import refusals_shown
from apps.storage.files import download_response
from apps.ui.pages import confirm_page, form_page
from apps.verification.assessment import assess, errors_of, is_corrected
from apps.verification.earlier_errors import brought_forward
from apps.verification.forms import OMITTED, DraftForm, ErrorForm, FollowUpForm, VisitForm
from apps.verification.models import Mandate, Misstatement
from apps.verification.services import working
from apps.verification.views.common import accepted_mandate, under_mandate


def add_visit(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate = accepted_mandate(request, mandate_id, Role.VERIFIER)
    form = VisitForm(posted(request), mandate=mandate, initial={"place": mandate.declaration.establishment.name})
    if attempt(form, lambda values: working.record_visit(person(request), mandate, timezone.now(), **values)):
        return done(request, _("The visit is recorded."), mandate.get_absolute_url())
    return form_page(request, form, title=_("Record a visit"), **under_mandate(mandate))


def remove_visit(request: HttpRequest, mandate_id: UUID, visit_id: UUID) -> HttpResponse:
    mandate = accepted_mandate(request, mandate_id, Role.VERIFIER)
    visit, form = get_object_or_404(mandate.visits, pk=visit_id), forms.Form(posted(request))
    if attempt(form, lambda values: working.remove_visit(person(request), visit, timezone.now())):
        return done(request, _("The visit is removed."), mandate.get_absolute_url())
    return _removal_page(request, mandate, form, _("Remove this visit?"), f"{visit.visited_on} · {visit.place}")


def edit_error(request: HttpRequest, mandate_id: UUID, error_id: UUID | None = None) -> HttpResponse:
    mandate, user = accepted_mandate(request, mandate_id, Role.VERIFIER), person(request)
    error = get_object_or_404(mandate.misstatements, pk=error_id) if error_id else None
    initial = _values_of(error, mandate) if error else {"source_id": request.GET.get("source")}
    form = ErrorForm(posted(request), mandate=mandate, error=error, initial=initial)
    if attempt(form, lambda values: working.save_error(user, mandate, timezone.now(), error_id=error_id, **values)):
        return done(request, _("The error is saved."), mandate.get_absolute_url())
    title = _("Change the error") if error else _("Log an error or omission")
    return form_page(request, form, title=title, **under_mandate(mandate))


def remove_error(request: HttpRequest, mandate_id: UUID, error_id: UUID) -> HttpResponse:
    mandate = accepted_mandate(request, mandate_id, Role.VERIFIER)
    error, form = get_object_or_404(mandate.misstatements, pk=error_id), forms.Form(posted(request))
    if attempt(form, lambda values: working.remove_error(person(request), error)):
        return done(request, _("The error is removed."), mandate.get_absolute_url())
    advice = _("Remove only what was logged by mistake. An error that the emitter corrected belongs in the report.")
    return _removal_page(request, mandate, form, _("Remove this error?"), f"{error.source_name}. {advice}")


def follow_up(request: HttpRequest, mandate_id: UUID, error_id: UUID) -> HttpResponse:
    mandate = accepted_mandate(request, mandate_id, Role.VERIFIER)
    error = next((error for error in brought_forward(mandate) if error.id == error_id), None)
    if error is None:
        raise Http404
    form = FollowUpForm(posted(request), initial={"progress": error.progress, "resolved": error.resolved})
    if attempt(form, lambda values: working.follow_up(person(request), mandate, error_id, **values)):
        return done(request, _("The progress is saved."), mandate.get_absolute_url())
    intro = f"{error.source_name} ({error.year}) — {error.description}"
    return form_page(request, form, title=_("Progress on an earlier error"), intro=intro, **under_mandate(mandate))


def draft(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    def save(values: dict[str, Any]) -> None:
        revision, iso_report = values.pop("revision"), values.pop("iso_report")
        working.save_draft(person(request), mandate, values, revision=revision, iso_report=iso_report)

    mandate = accepted_mandate(request, mandate_id, Role.VERIFIER)
    initial = {name: getattr(mandate.draft, name) for name in (*working.DRAFT, "revision")}
    data = request.POST.copy() if request.method == "POST" else None
    form = DraftForm(data, request.FILES or None, mandate=mandate, initial=initial)
    if attempt(form, save):
        review = reverse("verification:sign", args=[mandate.pk])
        return done(
            request, _("The draft is saved."), review if "review" in request.POST else mandate.get_absolute_url()
        )
    if data is not None and form.non_field_errors():
        # Now that they are told of the conflict, saving again goes through.
        data["revision"] = str(mandate.draft.revision)
    context = {"mandate": mandate, "form": form, "assessment": assess(errors_of(mandate), mandate.version)}
    return render(request, "verification/draft.html", context)


@refusals_shown
def draft_iso_report(request: HttpRequest, mandate_id: UUID) -> HttpResponseBase:
    attached = accepted_mandate(request, mandate_id).draft
    if attached.iso_report is None:
        raise Http404
    return download_response(attached.iso_report, attached.iso_report_name)


def _values_of(error: Misstatement, mandate: Mandate) -> dict[str, Any]:
    kept = {name: getattr(error, name) for name in ("description", "tonnes", "found_in", "shared", "correction")}
    source = {"source_id": error.source_id or OMITTED, "source_name": "" if error.source_id else error.source_name}
    return kept | source | {"corrected": is_corrected(error, mandate.version)}


def _removal_page(request: HttpRequest, mandate: Mandate, form: forms.Form, title: str, intro: str) -> HttpResponse:
    options = {"title": title, "intro": intro, "submit": _("Remove"), "danger": True}
    return confirm_page(request, form=form, **options, **under_mandate(mandate))
