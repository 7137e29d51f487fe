"""Bodies and their accreditations."""

from typing import Any
from uuid import UUID

from django.db.models import Count, Max, Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.views.lookups import refusals_shown
from apps.facilities.models import Status
from apps.facilities.views.common import allow, ministry_only
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role, is_ministry
from apps.support.storage.files import download_response
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import confirm_page, form_page
from apps.support.ui.paging import page_of
from apps.verification.access import bodies_visible_to, require_member
from apps.verification.forms.bodies import AccreditationForm, BodyForm, DecisionForm, RegistrationForm
from apps.verification.models import Accreditation, Body
from apps.verification.services import bodies
from apps.verification.views.common import under


def register(request: HttpRequest) -> HttpResponse:
    def save(values: dict[str, Any]) -> Body:
        as_verifier = values.pop("as_verifier")
        return bodies.register_body(person(request), values, timezone.now(), as_verifier=as_verifier)

    form = RegistrationForm(posted(request))
    if body := attempt(form, save):
        return done(request, _("The body is registered. Now submit its accreditation."), body.get_absolute_url())
    intro = _("You become its administrator. If it is already registered, ask its administrator to invite you instead.")
    title = _("Register a verification body")
    return form_page(request, form, title=title, submit=_("Register the body"), intro=intro, cancel_url="/")


def body_list(request: HttpRequest) -> HttpResponse:
    ministry_only(request)
    today = timezone.localdate()
    valid = Q(
        accreditations__status=Status.APPROVED,
        accreditations__accredited_on__lte=today,
        accreditations__expires_on__gte=today,
    )
    listed = bodies_visible_to(request.user).annotate(
        valid_until=Max("accreditations__expires_on", filter=valid),
        pending=Count("accreditations", filter=Q(accreditations__status=Status.PENDING)),
    )
    page = page_of(request, listed.order_by("-pending", "organization__name", "pk"))
    return render(request, "verification/bodies.html", {"page": page})


def body_page(request: HttpRequest, body_id: UUID) -> HttpResponse:
    body, today = _body(request, body_id), timezone.localdate()
    context = {
        "body": body,
        "page": page_of(request, body.accreditations.all()),
        "today": today,
        "accredited": body.accreditations.valid_on(today).exists(),
        "administrator": has_role(request.user, body.organization, Role.ADMINISTRATOR),
        "ministry": is_ministry(request.user),
        "sees_members": has_role(request.user, body.organization) or is_ministry(request.user, Role.ADMINISTRATOR),
    }
    return render(request, "verification/body.html", context)


def edit_body(request: HttpRequest, body_id: UUID) -> HttpResponse:
    body = _body(request, body_id)
    allow(is_ministry(request.user) or has_role(request.user, body.organization, Role.ADMINISTRATOR))
    place = under(body.name, body.get_absolute_url())
    form = BodyForm(posted(request), initial={name: getattr(body, name) for name in BodyForm.base_fields})
    if attempt(form, lambda values: bodies.update_body(person(request), body, values)):
        return done(request, _("The details are saved."), body.get_absolute_url())
    return form_page(request, form, title=_("Change the body’s details"), **place)


def add_accreditation(request: HttpRequest, body_id: UUID) -> HttpResponse:
    def save(values: dict[str, Any]) -> Accreditation:
        certificate = values.pop("certificate")
        return bodies.submit_accreditation(person(request), body, values, certificate, timezone.now())

    body = _body(request, body_id)
    require_member(request.user, body, Role.ADMINISTRATOR)
    last = body.accreditations.values("accreditor", "accreditor_contact", "number").first()
    form = AccreditationForm(posted(request), request.FILES or None, initial=dict(last or {}))
    if attempt(form, save):
        return done(request, _("The accreditation awaits the ministry’s approval."), body.get_absolute_url())
    title = _("Submit an ISO 14065 accreditation")
    return form_page(
        request, form, title=title, submit=_("Submit for approval"), **under(body, body.get_absolute_url())
    )


def accreditation_page(request: HttpRequest, accreditation_id: UUID) -> HttpResponse:
    def save(values: dict[str, Any]) -> None:
        approve, reason = values["decision"] == "approve", values["reason"]
        bodies.decide_accreditation(person(request), accreditation, timezone.now(), approve=approve, reason=reason)

    accreditation = _accreditation(request, accreditation_id)
    decides = is_ministry(request.user) and not has_role(request.user, accreditation.body.organization)
    allow(decides or request.method != "POST")
    form = DecisionForm(posted(request))
    if attempt(form, save):
        return done(
            request, _("The decision is recorded, and the body is told."), accreditation.body.get_absolute_url()
        )
    context = {"accreditation": accreditation, "form": form, "decides": decides, "today": timezone.localdate()}
    return render(request, "verification/accreditation.html", context)


def withdraw_approval(request: HttpRequest, accreditation_id: UUID) -> HttpResponse:
    accreditation, form = _accreditation(request, accreditation_id), ReasonForm(posted(request))
    allow(is_ministry(request.user))
    user, url = person(request), accreditation.get_absolute_url()
    if attempt(form, lambda values: bodies.withdraw_approval(user, accreditation, values["reason"], timezone.now())):
        return done(request, _("The decision is recorded, and the body is told."), url)
    title = _("Withdraw the approval")
    intro = _("The body can no longer accept a mandate or sign under this certificate. Reports already signed stand.")
    return confirm_page(
        request, form=form, title=title, submit=title, intro=intro, danger=True, **under(accreditation, url)
    )


@refusals_shown
def certificate(request: HttpRequest, accreditation_id: UUID) -> HttpResponseBase:
    accreditation = _accreditation(request, accreditation_id)
    return download_response(accreditation.certificate, accreditation.certificate_name)


def _body(request: HttpRequest, body_id: UUID) -> Body:
    return get_object_or_404(bodies_visible_to(request.user), pk=body_id)


def _accreditation(request: HttpRequest, accreditation_id: UUID) -> Accreditation:
    return get_object_or_404(Accreditation, body__in=bodies_visible_to(request.user), pk=accreditation_id)
