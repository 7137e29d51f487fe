from datetime import date
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.version import __version__
from apps.declarations.access import is_filer
from apps.declarations.content import Content, Entry
from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Declaration, Version
from apps.declarations.own_files import own_files
from apps.facilities.models import Status
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.acting import person
from apps.support.accounts.models import Role
from apps.support.accounts.roles import held_by, is_ministry
from apps.support.database.compiled import compiled
from apps.support.ui.slots import Link, Panel, fills
from apps.verification.access import (
    body_ids_of,
    is_in_a_body,
    mandates_given_to,
    mandates_of,
    reports_visible_to,
    requests_from,
    requests_to,
)
from apps.verification.duties import mandates_with_progress, with_statuses
from apps.verification.models import Accreditation, Body, Mandate, Request
from apps.verification.of_draft import reports_on, verification_of_draft
from apps.verification.services.bodies import lapsing
from apps.verification.status import verification_status

MOST_ON_HOME = 25


@fills("navigation", order=35)
def navigation(request: HttpRequest) -> Link | None:
    if is_ministry(request.user):
        return Link(_("Verifiers"), reverse("verification:bodies"))
    return Link(_("Mandates"), reverse("verification:mandates")) if is_in_a_body(request.user) else None


@fills("profile")
def register_link(request: HttpRequest) -> Link | None:
    if is_ministry(request.user) or is_in_a_body(request.user):
        return None
    return Link(_("Register a verification body"), reverse("verification:register"))


@fills("home", order=25)
def invitation_to_register(request: HttpRequest) -> Panel | None:
    return None if held_by(request.user) else Panel("verification/_home_register.html", {})


@fills("home", order=25)
def due_from_verifiers(request: HttpRequest) -> Panel | None:
    if not (body_ids := body_ids_of(request.user)):
        return None
    rows = sorted(with_statuses(_unfinished(body_ids)), key=lambda row: row.status.due_on or date.max)
    context = {
        "rows": rows[:MOST_ON_HOME],
        "to_review": _awaiting_review(person(request).pk, body_ids),
        "requests": _open_requests(body_ids),
        "unaccredited": _unaccredited(body_ids, timezone.localdate()),
        "lapsing": lapsing(timezone.now()).filter(body__in=body_ids).select_related("body__organization"),
    }
    return Panel("verification/_home_verifier.html", context)


@fills("home", order=15)
def requests_to_answer(request: HttpRequest) -> Panel | None:
    if not any(question.body_id and not question.answered_at for question in own_files(request).open_questions):
        return None
    waiting = requests_to(request.user).filter(
        mandate__status=Mandate.Status.ACCEPTED, question__answered_at=None, question__closed_at=None
    )
    first = list(waiting[:MOST_ON_HOME])
    return Panel("verification/_home_requests.html", {"requests": first}) if first else None


@fills("home", order=25)
def accreditations_to_decide(request: HttpRequest) -> Panel | None:
    if not is_ministry(request.user):
        return None
    pending = Accreditation.objects.filter(status=Status.PENDING).select_related("body__organization")
    oldest = pending.order_by("requested_at")[:MOST_ON_HOME]
    return Panel("verification/_home_ministry.html", {"accreditations": oldest}) if oldest else None


@fills("draft")
def on_the_draft(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    return _of_draft(declaration, content, signing=False)


@fills("signing")
def above_the_signature(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    return _of_draft(declaration, content, signing=True)


@fills("declaration")
def on_the_declaration(request: HttpRequest, declaration: Declaration) -> Panel | Link | None:
    if declaration.in_force:
        return on_a_version(request, declaration.in_force)
    mandate = _accepted(request, declaration)
    return Link(_("Open the verification workspace"), mandate.get_absolute_url()) if mandate else None


@fills("version")
@fills("receipt")
def on_a_version(request: HttpRequest, version: Version) -> Panel | None:
    declaration = version.declaration
    if declaration.regime != GREENHOUSE_GASES or version.is_voided:
        return None
    status = verification_status(version)
    covering = [version.sha256, *([status.report.version.sha256] if status.report else [])]
    reports = [report.pk for report in reports_on(declaration) if report.version.sha256 in covering]
    context = {
        "declaration": declaration,
        "status": status,
        "lateness": status.lateness if version.pk == declaration.in_force_id else None,
        "reports": reports_visible_to(request.user).filter(pk__in=reports) if reports else [],
        "filer": is_filer(request.user, declaration),
        "mandate": _accepted(request, declaration),
    }
    return Panel("verification/_of_version.html", context)


@fills("version_source")
def on_a_source(request: HttpRequest, version: Version, entry: Entry) -> list[Link]:
    mandate = _accepted(request, version.declaration)
    if mandate is None:
        return []
    links = [Link(_("Open the verification workspace"), mandate.get_absolute_url())]
    if mandate.version_id == version.pk and mandate.body_id in body_ids_of(request.user, Role.VERIFIER):
        source, query = [mandate.pk, entry.source.id], {"source": entry.source.id}
        links[:0] = [
            Link(_("Recalculate with your own values"), reverse("verification:recalculate_source", args=source)),
            Link(_("Log an error on this source"), reverse("verification:add_error", args=[mandate.pk], query=query)),
            Link(_("Send a request to the emitter"), reverse("verification:ask", args=[mandate.pk], query=query)),
        ]
    return links


def _of_draft(declaration: Declaration, content: Content, *, signing: bool) -> Panel | None:
    if declaration.regime != GREENHOUSE_GASES:
        return None
    standing = verification_of_draft(declaration, content)
    if not (standing.required or standing.changed_since_handover or standing.matches or standing.report):
        return None
    may_transmit = signing and bool(standing.report or standing.matches)
    context: dict[str, object] = {
        "declaration": declaration,
        "standing": standing,
        "may_transmit": may_transmit,
    }
    if content.engine_version != __version__:
        now_found = content_of_draft(declaration.draft).result.findings
        context["upgrade"] = {"unanswered": [finding for finding in now_found if finding.blocks]}
    return Panel("verification/_of_draft.html", {"upgrade": None} | context)


def _accepted(request: HttpRequest, declaration: Declaration) -> Mandate | None:
    if not is_in_a_body(request.user):
        return None
    return mandates_given_to(request.user).filter(declaration=declaration, status=Mandate.Status.ACCEPTED).first()


@compiled
def _unfinished(body_ids: list[UUID]) -> QuerySet[Mandate]:
    given = mandates_with_progress(mandates_of(body_ids)).filter(status__in=Mandate.OPEN)
    return given.filter(Q(signed=False) | Q(outdated=True) | Q(status=Mandate.Status.OFFERED))


@compiled
def _open_requests(body_ids: list[UUID]) -> QuerySet[Request]:
    still_open = requests_from(body_ids).filter(question__closed_at=None)
    return still_open.order_by("question__answered_at", "pk")[:MOST_ON_HOME]


@compiled
def _unaccredited(body_ids: list[UUID], today: date) -> QuerySet[Body]:
    accredited = Accreditation.objects.valid_on(today).values("body")
    return Body.objects.filter(pk__in=body_ids).exclude(pk__in=accredited).select_related("organization")


@compiled
def _awaiting_review(reviewer_id: int, body_ids: list[UUID]) -> QuerySet[Mandate]:
    return Mandate.objects.filter(
        body__in=body_ids,
        status=Mandate.Status.ACCEPTED,
        draft__review_asked_at__isnull=False,
        members__user=reviewer_id,
        members__is_reviewer=True,
    ).select_related("declaration__establishment")[:MOST_ON_HOME]
