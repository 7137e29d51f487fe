"""Establishments and their declarations."""

from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from ninja import Query, Status

from apps.common.errors import RefusedError
from apps.declarations.access import EDITORS, declarations_visible_to, require_filer
from apps.declarations.models import Declaration, Draft
from apps.declarations.regimes import all_regimes
from apps.declarations.services.drafts import start_declaration
from apps.declarations.years import years_to_start
from apps.facilities.identity import installation_records
from apps.facilities.models import Establishment
from apps.facilities.selectors import establishments_operated_by, establishments_visible_to, filed_by
from apps.support.accounts.acting import person
from apps.support.accounts.roles import is_ministry
from apps.transfer.api.errors import invalid
from apps.transfer.api.models import Scope
from apps.transfer.api.paging import Paging, page_of, paged
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.schemas import filings as schemas
from apps.transfer.api.schemas.common import Key, Year

routes = Routes("declarations", gettext_lazy("Establishments and declarations"))


class DeclarationFilter(Paging):
    establishment_id: UUID | None = None
    regime: Key | None = None
    report_year: Year | None = None


@routes.get(
    "/establishments", gettext_lazy("List your establishments"), page_of(schemas.EstablishmentSummary), Scope.READ
)
def list_establishments(request: HttpRequest, query: Query[Paging]) -> Any:
    return paged(request, query, _establishments(request), _establishment)


@routes.get(
    "/establishments/{establishment_id}",
    gettext_lazy("Read an establishment, with its installations"),
    schemas.Establishment,
    Scope.READ,
)
def get_establishment(request: HttpRequest, establishment_id: UUID) -> Any:
    found = get_object_or_404(_establishments(request), pk=establishment_id)
    return _establishment(found) | {"closed_on": found.closed_on, "installations": installation_records(found)}


@routes.get(
    "/declarations", gettext_lazy("List the declarations that you may see"), page_of(schemas.Declaration), Scope.READ
)
def list_declarations(request: HttpRequest, query: Query[DeclarationFilter]) -> Any:
    wanted = {"establishment": query.establishment_id, "regime": query.regime, "year": query.report_year}
    rows = _declarations(request).filter(**{name: value for name, value in wanted.items() if value})
    return paged(request, query, rows, _declaration)


@routes.post(
    "/declarations", gettext_lazy("Start a declaration and its draft"), schemas.Declaration, Scope.WRITE, status=201
)
def create_declaration(request: HttpRequest, body: schemas.NewDeclaration) -> Any:
    user, year = person(request), body.report_year
    establishment = get_object_or_404(establishments_visible_to(user), pk=body.establishment_id)
    regime = next((regime for regime in all_regimes() if regime.key == body.regime), None)
    if regime is None:
        raise invalid(("body.regime", _("This regime is not known.")))
    require_filer(user, Declaration(establishment=establishment, year=year), *EDITORS)
    if year not in regime.years_open(establishment, timezone.localdate()):
        raise invalid(("body.report_year", _("This declaration cannot be started for that year.")))
    if year not in years_to_start(user, establishment, regime):
        raise RefusedError(_("This declaration is already started."))
    started = start_declaration(
        user, establishment, regime.key, year, timezone.now(), from_last_year=body.from_last_year
    )
    return Status(201, _declaration(_declarations(request).get(pk=started.pk)))


@routes.get(
    "/declarations/{declaration_id}", gettext_lazy("Read a declaration’s state"), schemas.Declaration, Scope.READ
)
def get_declaration(request: HttpRequest, declaration_id: UUID) -> Any:
    return _declaration(get_object_or_404(_declarations(request), pk=declaration_id))


def _establishments(request: HttpRequest) -> QuerySet[Establishment]:
    """A row holds the present operator's details, which a former operator must not see."""
    return (establishments_visible_to if is_ministry(request.user) else establishments_operated_by)(request.user)


def _establishment(establishment: Establishment) -> dict[str, Any]:
    described = {name: getattr(establishment, name) for name in ("id", "name", "city", "region", "sector", "npri_id")}
    return described | {"operator_name": establishment.operator.name if establishment.operator else None}


def _declarations(request: HttpRequest) -> QuerySet[Any]:
    return declarations_visible_to(request.user).annotate(
        has_draft=Exists(Draft.objects.filter(declaration=OuterRef("pk"))), is_own=filed_by(request.user)
    )


def _declaration(declaration: Any) -> schemas.Declaration:
    return schemas.Declaration(
        id=declaration.pk,
        establishment_id=declaration.establishment_id,
        regime=declaration.regime,
        report_year=declaration.year,
        subject=declaration.subject,
        period=declaration.period,
        title=declaration.title,
        status=declaration.status,
        version_in_force_id=declaration.in_force_id,
        opinion=declaration.opinion or None,
        # Even that there is a draft is for the filer alone to know.
        has_draft=declaration.has_draft if declaration.is_own else None,
    )
