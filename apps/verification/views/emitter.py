"""The emitter's side: the mandate, the errors shared with it, and the reports to transmit."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS, is_filer, require_filer
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.models import Declaration
from apps.declarations.views.lookups import own_declaration
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import confirm_page, form_page
from apps.verification.access import mandates_given_by, reports_visible_to, requests_to
from apps.verification.assessment import errors_of
from apps.verification.eligibility import eligibility
from apps.verification.forms.mandates import HandOverForm, OfferForm
from apps.verification.models import Accreditation, Body, Mandate
from apps.verification.of_draft import open_mandate, verification_of_draft
from apps.verification.outdated import why_outdated
from apps.verification.services import mandates
from apps.verification.status import verification_status
from apps.verification.views.common import under


def of_declaration(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    declaration = _declaration(request, declaration_id)
    mandate, draft = open_mandate(declaration), getattr(declaration, "draft", None)
    standing = verification_of_draft(declaration, content_to_sign(draft)) if draft else None
    shared = set(mandate.misstatements.filter(shared=True).values_list("pk", flat=True)) if mandate else set()
    status = verification_status(declaration.in_force) if declaration.in_force else None
    context = {
        "declaration": declaration,
        "status": status,
        "lateness": status and status.lateness,
        "standing": standing,
        "mandate": mandate,
        "may_hand_over": mandate and (not standing.matches if standing else mandate.version != declaration.in_force),
        "outdated": why_outdated(mandate.version) if mandate else None,
        "errors": [error for error in errors_of(mandate) if error.id in shared] if mandate else [],
        "questions": [each.question for each in requests_to(request.user).filter(mandate__declaration=declaration)],
        "reports": reports_visible_to(request.user).filter(version__declaration=declaration),
        "closed": declaration.mandates.exclude(status__in=Mandate.OPEN).select_related("body__organization"),
        "may_edit": is_filer(request.user, declaration, *EDITORS),
    }
    return render(request, "verification/of_declaration.html", context)


def offer(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    def save(values: dict[str, Any]) -> Mandate:
        of_draft, message = values["what"] == "draft", values["message"]
        return mandates.offer_mandate(
            person(request), declaration, values["body"], now, of_draft=of_draft, message=message
        )

    declaration, now = _declaration(request, declaration_id, *EDITORS), timezone.now()
    accredited = Accreditation.objects.valid_on(timezone.localdate(now)).values("body")
    bodies = Body.objects.filter(pk__in=accredited).select_related("organization")
    form = OfferForm(posted(request), declaration=declaration, bodies=bodies)
    if mandate := attempt(form, save):
        for warning in eligibility(mandate.body, mandate.version, now).warnings:
            messages.warning(request, warning)
        return done(request, _("The mandate is offered. You will be told of the answer."), mandate.emitter_url)
    intro = _("Once it accepts, the body sees this declaration’s frozen versions and their documents, and no other.")
    title = _("Give a verification mandate")
    return form_page(request, form, title=title, submit=_("Offer the mandate"), intro=intro, **_under(declaration))


def hand_over(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate, user = _mandate(request, mandate_id), person(request)
    form = HandOverForm(posted(request), declaration=mandate.declaration)
    if attempt(
        form, lambda values: mandates.hand_over(user, mandate, timezone.now(), of_draft=values["what"] == "draft")
    ):
        return done(request, _("The version is handed over, and the body is told."), mandate.emitter_url)
    title = _("Hand over another version")
    intro = _("The verification goes on under the same mandate. A report covers only the version that it names.")
    return form_page(request, form, title=title, submit=_("Hand over"), intro=intro, **_under(mandate.declaration))


def confirm(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate, form = _mandate(request, mandate_id), forms.Form(posted(request))
    if attempt(form, lambda values: mandates.confirm_mandate(person(request), mandate, timezone.now())):
        return done(request, _("The mandate is offered. You will be told of the answer."), mandate.emitter_url)
    title = _("Confirm the mandate")
    intro = _(
        "%(body)s is asked to accept it again, and to declare its independence from you. Its work so far is kept."
    )
    place = _under(mandate.declaration)
    return confirm_page(request, form=form, title=title, submit=title, intro=intro % {"body": mandate.body}, **place)


def withdraw(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate = _mandate(request, mandate_id)
    return withdrawal_page(request, mandate, _under(mandate.declaration))


def withdrawal_page(request: HttpRequest, mandate: Mandate, place: dict[str, Any]) -> HttpResponse:
    form, user = ReasonForm(posted(request)), person(request)
    if attempt(form, lambda values: mandates.withdraw_mandate(user, mandate, values["reason"], timezone.now())):
        return done(request, _("The mandate is withdrawn."), place["cancel_url"])
    title = _("Withdraw the mandate")
    intro = _(
        "The body loses its access to the declaration, and keeps its own working papers. Reports already signed "
        "stand. The other party and the ministry can read your reason."
    )
    return confirm_page(request, form=form, title=title, submit=title, intro=intro, danger=True, **place)


def _declaration(request: HttpRequest, declaration_id: UUID, *roles: Role) -> Declaration:
    declaration = own_declaration(request, declaration_id, *roles)
    if declaration.regime != GREENHOUSE_GASES:
        raise Http404
    return declaration


def _mandate(request: HttpRequest, mandate_id: UUID) -> Mandate:
    mandate = get_object_or_404(mandates_given_by(request.user), pk=mandate_id)
    require_filer(request.user, mandate.declaration, *EDITORS)
    return mandate


def _under(declaration: Declaration) -> dict[str, Any]:
    url = reverse("verification:of_declaration", args=[declaration.pk])
    return under(_("Verification"), url) | {"caption": declaration}
