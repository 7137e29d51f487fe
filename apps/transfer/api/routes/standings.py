"""Where an establishment stands, year by year."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext_lazy
from ninja import Query

from apps.facilities.selectors import establishments_visible_to
from apps.ministry.review.access import runs_campaigns
from apps.standing.derive import standings_of
from apps.standing.standing import Figures, Standing
from apps.support.accounts.roles import held_by
from apps.transfer.api.models import Scope
from apps.transfer.api.paging import Paging, page_of, paged
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.schemas import standings as schemas
from apps.verification.status import VerificationStatus

routes = Routes("standings", gettext_lazy("Standings"))


@routes.get(
    "/establishments/{establishment_id}/standings",
    gettext_lazy("List what an establishment owes and where each year stands, latest first"),
    page_of(schemas.Standing),
    Scope.READ,
)
def list_standings(request: HttpRequest, establishment_id: UUID, query: Query[Paging]) -> Any:
    establishment = get_object_or_404(establishments_visible_to(request.user), pk=establishment_id)
    standings = standings_of([establishment], timezone.localdate())
    if not runs_campaigns(request.user):
        own = {held.organization_id for held in held_by(request.user) if held.covers(establishment.pk)}
        standings = [standing for standing in standings if standing.operator and standing.operator.pk in own]
    return paged(request, query, standings[::-1], shown_standing)


def shown_standing(standing: Standing) -> dict[str, Any]:
    duty, determination = standing.owed.report, standing.determination
    named = ("must_verify", "verification_due_on", "missing", "filed_late", "status", "stage", "under_correction")
    rows = {"declaration": standing.declaration, "version_in_force": standing.in_force}
    return {
        **{name: getattr(standing, name) for name in named},
        **{f"{name}_id": row and row.pk for name, row in (rows | {"accepted_version": standing.accepted}).items()},
        "establishment_id": standing.establishment.pk,
        "report_year": standing.year,
        "duty_to_report": {"applies": duty.applies, "reason": str(duty.reason), "provisional": duty.provisional},
        "due_on": standing.owed.due_on,
        "excused": standing.excuse is not None,
        "verification": standing.verification and _verification(standing.verification),
        "determination": determination
        and {name: getattr(determination, name) for name in ("co2e", "determined_on", "reasons")},
        "figures": standing.figures and shown_figures(standing.figures),
        "figures_for_register": standing.published and shown_figures(standing.published),
        "next_step": standing.next_step,
        "next_actor": str(standing.next_actor) or None,
    }


def shown_figures(figures: Figures) -> dict[str, Any]:
    version = figures.version
    named = {name: getattr(figures, name) for name in ("origin", "total_co2e", "verification_co2e", "edition")}
    return named | {"version_id": version and version.pk, "version_number": version and version.number}


def _verification(status: VerificationStatus) -> dict[str, Any]:
    report = status.report
    return {
        "state": status.state,
        "required": status.required,
        "reason": str(status.why),
        "due_on": status.due_on,
        "opinion": status.opinion or None,
        "body_name": report and report.mandate.body.name,
        "signed_at": report and report.signed_at,
        "version_number": report and report.version.number,
    }
