from uuid import UUID

from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.access import is_filer, is_reviewer, regimes_reviewed_by
from apps.declarations.content import Entry
from apps.declarations.models import Decision, Declaration, Question, Stage, Status, Version
from apps.declarations.own_files import own_files
from apps.facilities.models import Establishment
from apps.ministry.review.access import cases_in, runs_campaigns
from apps.ministry.review.desk.queue import ORDERS
from apps.ministry.review.models import WAITING, Case
from apps.support.database.compiled import compiled
from apps.support.ui.slots import Link, Panel, fills

MOST_FILES = 5
MOST_REQUESTS = 20


@fills("navigation", order=25)
def desk_link(request: HttpRequest) -> Link | None:
    return Link(_("Review"), reverse("review:queue")) if regimes_reviewed_by(request.user) else None


@fills("footer", order=40)
def public_links() -> list[Link]:
    return [
        Link(_("Public register"), reverse("review:register")),
        Link(_("Check a PDF"), reverse("review:check_seal")),
    ]


@fills("welcome", order=40)
def on_welcome_page(request: HttpRequest) -> Panel:
    return Panel("review/register/_welcome.html", {})


@fills("home", order=10)
def waiting_for_the_reviewer(request: HttpRequest) -> Panel | None:
    if not (regimes := regimes_reviewed_by(request.user)):
        return None
    waiting = cases_in(regimes).filter(stage__in=WAITING)
    mine, unassigned = Q(assignee=request.user), Q(assignee=None)
    counts = waiting.aggregate(
        mine=Count("pk", filter=mine),
        unassigned=Count("pk", filter=unassigned),
        answered=Count("pk", filter=Q(stage=Stage.ANSWERED)),
    )
    first = waiting.filter(mine if counts["mine"] else unassigned).order_by(*ORDERS["risk"])[:MOST_FILES]
    return Panel("review/_home_reviewer.html", {"counts": counts, "cases": first})


@fills("home", order=10)
def waiting_for_the_filer(request: HttpRequest) -> Panel | None:
    files = own_files(request)
    questions = [each for each in files.open_questions if not each.body_id and not each.answered_at][:MOST_REQUESTS]
    corrections = [each for each in files.declarations if each.status == Status.CORRECTION_REQUESTED][:MOST_REQUESTS]
    context = {"questions": questions, "corrections": corrections}
    return Panel("review/_home_filer.html", context) if questions or corrections else None


@fills("declaration", order=10)
def on_a_declaration(request: HttpRequest, declaration: Declaration) -> Link | Panel | None:
    if not is_filer(request.user, declaration):
        return _case_link(request, declaration)
    asked = None
    if declaration.status == Status.CORRECTION_REQUESTED:
        asked = Decision.objects.filter(version=declaration.in_force, status=Status.CORRECTION_REQUESTED).first()
    questions = _sent_questions(declaration.pk)
    return Panel("review/_for_filer.html", {"asked": asked, "questions": questions}) if asked or questions else None


@fills("version", order=10)
def on_a_version(request: HttpRequest, version: Version) -> Link | None:
    return _case_link(request, version.declaration)


@fills("version_source")
def on_a_source(request: HttpRequest, version: Version, entry: Entry) -> Link | None:
    if version.pk != version.declaration.in_force_id or not is_reviewer(request.user, version.declaration):
        return None
    url = reverse("review:ask", args=[version.declaration_id], query={"source": entry.source.id})
    return Link(_("Ask a question on this source"), url)


@fills("establishment", order=60)
def on_an_establishment(request: HttpRequest, establishment: Establishment) -> Link | None:
    url = reverse("review:record_outside", args=[establishment.pk])
    return Link(_("Record a filing received outside the service"), url) if runs_campaigns(request.user) else None


def _case_link(request: HttpRequest, declaration: Declaration) -> Link | None:
    if is_reviewer(request.user, declaration) and Case.objects.filter(pk=declaration.pk).exists():
        return Link(_("Open the review file"), reverse("review:case", args=[declaration.pk]))
    return None


@compiled
def _sent_questions(declaration_id: UUID) -> QuerySet[Question]:
    return Question.objects.filter(declaration=declaration_id, sent_at__isnull=False)
