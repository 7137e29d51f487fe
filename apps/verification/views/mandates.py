"""The body's mandates, and the workspace of one that it has accepted."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.declarations.content import content_of_version
from apps.declarations.draft_content import changes_of
from apps.support.accounts.acting import attempt, done, person, posted
from apps.support.accounts.models import Role
from apps.support.accounts.roles import has_role
from apps.support.ui.forms import ReasonForm
from apps.support.ui.pages import confirm_page, form_page
from apps.support.ui.paging import page_of
from apps.verification.access import bodies_of, mandates_given_to
from apps.verification.draft_content import content_of_mandate, initial_to_cover
from apps.verification.duties import mandates_with_progress, with_statuses
from apps.verification.eligibility import eligibility
from apps.verification.forms.mandates import DesignationForm
from apps.verification.models import Mandate
from apps.verification.outdated import why_outdated
from apps.verification.plan import plan_of
from apps.verification.readiness import blockers
from apps.verification.services import mandates
from apps.verification.services.team import may_form_team
from apps.verification.status import verification_status
from apps.verification.team import must_declare, roster_of
from apps.verification.views.common import accepted_mandate, given_mandate, under_mandate
from apps.verification.views.emitter import withdrawal_page


def mandate_list(request: HttpRequest) -> HttpResponse:
    if not (bodies := bodies_of(request.user)):
        raise Http404
    page = page_of(request, mandates_with_progress(mandates_given_to(request.user)))
    context = {"bodies": bodies, "page": page, "rows": with_statuses(page)}
    return render(request, "verification/mandates.html", context)


def mandate_page(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate = given_mandate(request, mandate_id)
    status = verification_status(mandate.version)
    context = {
        "mandate": mandate,
        "status": status,
        "lateness": status.lateness,
        "eligibility": eligibility(mandate.body, mandate.version, timezone.now()),
        "reports": mandate.reports.select_related("version__declaration", "transmission", "sealed"),
        "administrator": has_role(request.user, mandate.body.organization, Role.ADMINISTRATOR),
    }
    if mandate.is_accepted:
        return render(request, "verification/workspace.html", context | _workspace(request, mandate))
    return render(request, "verification/mandate.html", context)


def accept(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate = given_mandate(request, mandate_id, Role.ADMINISTRATOR)
    form = DesignationForm(posted(request), mandate=mandate)
    if attempt(form, lambda values: mandates.accept_mandate(person(request), mandate, now=timezone.now(), **values)):
        return done(request, _("The mandate is accepted."), mandate.get_absolute_url())
    title = _("Accept the mandate")
    return form_page(request, form, title=title, submit=title, **under_mandate(mandate))


def designate(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate = accepted_mandate(request, mandate_id, Role.ADMINISTRATOR)
    form, user = DesignationForm(posted(request), mandate=mandate), person(request)
    if attempt(form, lambda values: mandates.designate_verifier(user, mandate, now=timezone.now(), **values)):
        return done(request, _("The verifier is designated."), mandate.get_absolute_url())
    return form_page(request, form, title=_("Designate another verifier"), **under_mandate(mandate))


def decline(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate = given_mandate(request, mandate_id, Role.ADMINISTRATOR)
    form, user = ReasonForm(posted(request)), person(request)
    if attempt(form, lambda values: mandates.decline_mandate(user, mandate, values["reason"], timezone.now())):
        return done(request, _("The mandate is declined."), mandate.get_absolute_url())
    title, intro = _("Decline the mandate"), _("The emitter reads your reason.")
    return confirm_page(
        request, form=form, title=title, submit=title, intro=intro, danger=True, **under_mandate(mandate)
    )


def resign(request: HttpRequest, mandate_id: UUID) -> HttpResponse:
    mandate = accepted_mandate(request, mandate_id, Role.ADMINISTRATOR)
    return withdrawal_page(request, mandate, under_mandate(mandate))


def _workspace(request: HttpRequest, mandate: Mandate) -> dict[str, Any]:
    now, version = timezone.now(), mandate.version
    declared, content = content_of_version(version), content_of_mandate(mandate, now)
    previous, in_force = (
        mandate.declaration.versions.filter(number__lt=version.number).first(),
        mandate.declaration.in_force,
    )
    latest = mandate.reports.select_related("version").first()
    roster, is_verifier = roster_of(mandate), has_role(request.user, mandate.body.organization, Role.VERIFIER)
    return {
        "version": version,
        "declared": declared,
        "content": content,
        "plan": plan_of(mandate),
        "roster": roster,
        "may_form_team": may_form_team(person(request), mandate),
        "is_reviewer": roster.is_reviewer(request.user),
        "must_declare": is_verifier and must_declare(request.user, mandate),
        "last_review": mandate.reviews.select_related("reviewer").first(),
        "questions": [each.question for each in mandate.requests.select_related("question")],
        "papers": mandate.papers.select_related("added_by"),
        "visits": mandate.visits.select_related("visitor"),
        "shared": set(mandate.misstatements.filter(shared=True).values_list("pk", flat=True)),
        "blockers": blockers(mandate, content, now),
        "signed": latest if latest and latest.version.sha256 == version.sha256 else None,
        "outdated": why_outdated(version) if mandate.outdated else None,
        "initial": initial_to_cover(version),
        "previous": previous,
        "changes": changes_of(content_of_version(previous), declared) if previous else [],
        "newer": in_force if in_force and in_force.number > version.number else None,
        "may_work": is_verifier and not roster.is_reviewer(request.user),
    }
