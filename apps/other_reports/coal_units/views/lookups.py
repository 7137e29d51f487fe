from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.declarations.views.lookups import showing_refusals_on
from apps.other_reports.coal_units.access import filings_visible_to, is_federal_reviewer, units_visible_to
from apps.other_reports.coal_units.models import Filing, Unit
from apps.support.ui.slots import Link


def visible_unit(request: HttpRequest, unit_id: UUID) -> Unit:
    return get_object_or_404(units_visible_to(request.user), pk=unit_id)


def visible_filing(request: HttpRequest, filing_id: UUID) -> Filing:
    return get_object_or_404(filings_visible_to(request.user), pk=filing_id)


def crumbs_above(request: HttpRequest, unit: Unit) -> list[Link]:
    if is_federal_reviewer(request.user):
        return [Link(_("Home"), "/"), Link(_("Coal-fired units"), reverse("coal_units:desk"))]
    return [Link(_("Home"), "/"), Link(unit.establishment.name, unit.establishment.get_absolute_url())]


def crumbs_to(request: HttpRequest, unit: Unit, filing: Filing | None = None) -> list[Link]:
    last = [Link(str(filing.definition.title), filing.get_absolute_url())] if filing else []
    return [*crumbs_above(request, unit), Link(unit.name, unit.get_absolute_url()), *last]


refusals_shown = showing_refusals_on(filing_id="coal_units:filing", unit_id="coal_units:unit")
