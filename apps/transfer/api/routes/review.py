"""The reviewers' export and the public register."""

from dataclasses import asdict
from functools import partial
from typing import Annotated, Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy
from ninja import Field, Path, Query

from apps.common.text import current_language, localize
from apps.declarations.access import regimes_reviewed_by
from apps.declarations.models import Stage
from apps.facilities.models import Region, Sector
from apps.ministry.review.desk.queue import Selection, queue
from apps.ministry.review.models import Case, Publication, StoredStanding
from apps.ministry.review.register import selectors
from apps.ministry.review.register.rounding import Rounded
from apps.standing.standing import Origin
from apps.support.accounts.acting import person
from apps.transfer.api.errors import not_found
from apps.transfer.api.models import Scope
from apps.transfer.api.paging import Paging, page_of, paged
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.routes.versions import shown_version
from apps.transfer.api.schemas import review as schemas
from apps.transfer.api.schemas.common import Key, Year

review = Routes("review", gettext_lazy("Reviewers’ export"))
register = Routes("register", gettext_lazy("Public register"))

Search = Annotated[str, Field(max_length=100, pattern=r"^[^\x00]*$")]


class CaseFilter(Paging):
    regime: Key | None = None
    report_year: Year | None = None
    stage: Stage | None = None
    sector: Sector | None = None
    search: Search = ""


class EntryFilter(Paging):
    sector: Sector | None = None
    region: Region | None = None
    search: Search = ""


@review.get(
    "/review/cases",
    gettext_lazy("Export the submitted declarations, oldest first"),
    page_of(schemas.Case),
    Scope.REVIEW,
)
def list_cases(request: HttpRequest, query: Query[CaseFilter]) -> Any:
    if not regimes_reviewed_by(request.user):
        raise PermissionDenied
    selection = Selection(
        search=query.search,
        stage=query.stage or "all",
        regime=query.regime or "",
        year=query.report_year,
        sector=query.sector or "",
        order="oldest",
    )
    submission = "declaration__in_force__submission"
    cases = queue(person(request), selection).select_related(f"{submission}__sealed", f"{submission}__voiding")
    return paged(request, query, cases, _case)


@register.get("/register/years", gettext_lazy("List the published years"), page_of(schemas.RegisterYear))
def list_register_years(request: HttpRequest, query: Query[Paging]) -> Any:
    return paged(request, query, Publication.objects.all(), _year)


@register.get(
    "/register/years/{report_year}", gettext_lazy("Get a year’s totals by sector and region"), schemas.RegisterTotals
)
def get_register_year(request: HttpRequest, report_year: Path[Year]) -> Any:
    publication = get_object_or_404(Publication, year=report_year)
    return _year(publication) | asdict(selectors.totals_of(publication))


@register.get(
    "/register/years/{report_year}/entries",
    gettext_lazy("List a year’s establishments, largest emitter first"),
    page_of(schemas.RegisterEntry),
)
def list_register_entries(request: HttpRequest, report_year: Path[Year], query: Query[EntryFilter]) -> Any:
    publication = get_object_or_404(Publication, year=report_year)
    entries = selectors.entries(publication, query.search, query.sector or "", query.region or "")
    return paged(request, query, entries, partial(_entry, Rounded()))


@register.get(
    "/register/establishments/{establishment_id}/entries",
    gettext_lazy("List an establishment’s published years"),
    page_of(schemas.RegisterEntry),
)
def list_establishment_entries(request: HttpRequest, establishment_id: UUID, query: Query[Paging]) -> Any:
    page = paged(request, query, selectors.years_of(establishment_id), partial(_entry, Rounded()))
    if not page["count"]:
        raise not_found()
    return page


def _case(case: Case) -> schemas.Case:
    declaration, establishment = case.declaration, case.declaration.establishment
    if version := declaration.in_force:
        version.declaration = declaration
    return schemas.Case(
        declaration_id=declaration.pk,
        establishment_id=establishment.pk,
        establishment_name=establishment.name,
        npri_id=establishment.npri_id,
        sector=establishment.sector,
        regime=case.regime,
        report_year=case.year,
        stage=Stage(case.stage),
        received_at=case.received_at,
        assignee_name=case.assignee.name if case.assignee else None,
        risk=case.risk,
        opinion=declaration.opinion or None,
        flags=localize(case.flags, current_language()),
        version_in_force=shown_version(version) if version else None,
    )


def _year(publication: Publication) -> dict[str, Any]:
    return {"report_year": publication.year, "published_at": publication.published_at}


def _entry(rounded: Rounded, row: StoredStanding) -> dict[str, Any]:
    named = ("establishment_id", "name", "operator_name", "city", "region", "sector", "under_correction")
    return {name: getattr(row, name) for name in named} | {
        "report_year": row.year,
        "imported": row.published_origin == Origin.IMPORTED,
        "total_co2e": row.published_co2e,
        "determined": row.published_origin == Origin.DETERMINED,
        "opinion": row.published_opinion or None,
        "gases": rounded.gases(row),
        "co2e_only": rounded.families(row),
        "biomass_co2": rounded.biomass(row),
        "edition": row.published_edition,
        "warming_potentials": rounded.potentials(row),
    }
