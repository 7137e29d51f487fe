"""Each decision's address names the version that the reviewer read."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.ministry.review.desk import decisions
from apps.ministry.review.models import Case
from apps.ministry.review.views.lookups import crumbs_of, reviewed_case
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import done, person, posted, refusal_shown
from apps.support.ui.forms import ReasonForm


def accept(request: HttpRequest, declaration_id: UUID, version_id: UUID) -> HttpResponse:
    case, form = reviewed_case(request, declaration_id), ReasonForm(posted(request))
    concerns = decisions.concerns(case.declaration) if case.declaration.in_force_id == version_id else []
    reason = form.fields["reason"]
    reason.required, reason.help_text = bool(concerns), _("It is kept in the audit trail. The filer does not see it.")
    reason.error_messages["required"] = _("To accept it all the same, give a reason.")
    intro = _("The filer is told, and the questions are closed.")
    if case.declaration.regime == GREENHOUSE_GASES:
        intro += " " + _("If the year is published, its totals become public.")
    page = {
        "title": _("Accept this declaration"),
        "submit": _("Accept"),
        "intro": intro,
        "concerns": concerns,
    }
    return _decide(request, case, version_id, form, decisions.accept, page, _("The declaration is accepted."))


def request_correction(request: HttpRequest, declaration_id: UUID, version_id: UUID) -> HttpResponse:
    case, form = reviewed_case(request, declaration_id), ReasonForm(posted(request))
    form.fields["reason"].help_text = _("Say what to correct. The filer and its verifier read this.")
    page = {
        "title": _("Ask for a correction"),
        "submit": _("Send the request"),
        "intro": _("This version stays in force until the filer signs a correction."),
    }
    return _decide(request, case, version_id, form, decisions.request_correction, page, _("The request is sent."))


def void(request: HttpRequest, declaration_id: UUID, version_id: UUID) -> HttpResponse:
    case, form = reviewed_case(request, declaration_id), ReasonForm(posted(request))
    form.fields["reason"].help_text = _("It is kept in the audit trail, and the filer reads it.")
    page = {
        "title": _("Void a filing made in error"),
        "submit": _("Void this version"),
        "intro": _(
            "It stays on record, and the version that it corrected, if any, is in force again. This cannot be undone."
        ),
        "danger": True,
    }
    return _decide(request, case, version_id, form, decisions.void, page, _("The version is voided."))


def _decide(
    request: HttpRequest,
    case: Case,
    version_id: UUID,
    form: ReasonForm,
    act: Callable[..., object],
    page: dict[str, Any],
    success: str,
) -> HttpResponse:
    version = get_object_or_404(case.declaration.versions.filter(submission__isnull=False), pk=version_id)
    if form.is_valid():
        with refusal_shown(form):
            act(person(request), case.declaration, version_id, reason=form.cleaned_data["reason"], now=timezone.now())
            return done(request, success, case.get_absolute_url())
    context = {"form": form, "caption": version, "crumbs": crumbs_of(case), "cancel_url": case.get_absolute_url()}
    return render(request, "review/decision.html", context | {"danger": False, "concerns": []} | page)
