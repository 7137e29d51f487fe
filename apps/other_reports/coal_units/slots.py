from uuid import UUID

from django.db.models import Prefetch, QuerySet, prefetch_related_objects
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.access import EDITORS
from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.declarations.own_files import own_files
from apps.facilities.choices import Sector
from apps.facilities.models import Establishment
from apps.facilities.selectors import operates
from apps.other_reports.coal_units.access import (
    awaiting_decision,
    filings_visible_to,
    is_federal_reviewer,
    units_visible_to,
)
from apps.other_reports.coal_units.models import Unit
from apps.other_reports.coal_units.regime import unit_of
from apps.protocols.coal.methods import FEDERAL_COAL
from apps.support.database.compiled import compiled
from apps.support.ui.slots import Link, Panel, fills

SHOWN_AT_HOME = 5


@fills("navigation", order=40)
def desk_link(request: HttpRequest) -> Link | None:
    return Link(_("Coal-fired units"), reverse("coal_units:desk")) if is_federal_reviewer(request.user) else None


@fills("home", order=30)
def decisions_to_make(request: HttpRequest) -> Panel | None:
    if not is_federal_reviewer(request.user):
        return None
    return Panel("coal_units/_awaiting.html", {"awaiting": awaiting_decision(request.user)[:SHOWN_AT_HOME]})


@fills("home", order=30)
def own_units(request: HttpRequest) -> Panel | None:
    files = own_files(request)
    units = _units_at([establishment.pk for establishment in files.operated]) if files.operated else []
    if not (listed := [unit for unit in units if unit.decommissioned_on is None]):
        return None
    for unit in listed:
        unit.establishment = files.establishments[unit.establishment_id]
    drafts = filings_visible_to(request.user).filter(signed_at=None)
    prefetch_related_objects(listed, Prefetch("filings", drafts, to_attr="drafts"))
    return Panel("coal_units/_own_units.html", {"units": listed})


@fills("establishment", order=30)
def units_of(request: HttpRequest, establishment: Establishment) -> Panel | Link | None:
    add = Link(_("Register a coal-fired unit"), reverse("coal_units:add", args=[establishment.pk]))
    may_add = operates(request.user, establishment, *EDITORS)
    units = _units_at([establishment.pk])
    if units and not operates(request.user, establishment):
        units = list(units_visible_to(request.user).filter(establishment=establishment))
    if units:
        return Panel("coal_units/_of_establishment.html", {"units": units, "add": add if may_add else None})
    return add if may_add and establishment.sector == Sector.ELECTRICITY_GENERATION else None


@fills("declaration", order=80)
def unit_link(request: HttpRequest, declaration: Declaration) -> Link | None:
    unit = unit_of(declaration) if declaration.regime == FEDERAL_COAL else None
    if unit and units_visible_to(request.user).filter(pk=unit.pk).exists():
        return Link(_("The unit’s registration, applications and other reports"), unit.get_absolute_url())
    return None


@fills("signing")
def authorized_official(request: HttpRequest, declaration: Declaration, content: Content) -> Panel | None:
    if declaration.regime != FEDERAL_COAL:
        return None
    names = [
        contact["name"] for contact in content.file.sections.get("contacts", []) if contact.get("role") == "official"
    ]
    return Panel("coal_units/_official.html", {"names": names})


@compiled
def _units_at(establishment_ids: list[UUID]) -> QuerySet[Unit]:
    return Unit.objects.filter(establishment__in=establishment_ids)
