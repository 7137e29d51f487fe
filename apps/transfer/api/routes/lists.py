"""The ministry's lists. An item is one establishment's year, so that a page never cuts a total in two."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any

from django.db.models import Q
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from msgspec.structs import asdict
from ninja import Path, Query

from apps.ministry.review.access import require_campaigns
from apps.ministry.review.lists.comparing import label_of
from apps.ministry.review.lists.inventory import HAS_FIGURES, Inventory, inventories_of
from apps.ministry.review.lists.late import LateEntry, late_entries_of, late_or_unverified
from apps.ministry.review.lists.market import COVERED, MarketEntry, market_entries_of
from apps.ministry.review.lists.models import Channel
from apps.ministry.review.lists.potentials import DECLARED, Potentials, sets_of_potentials
from apps.ministry.review.lists.selecting import keys_where, standings_at
from apps.ministry.review.lists.stored_figures import figures_of, is_being_counted
from apps.ministry.review.report_years import years_begun
from apps.standing.standing import Standing
from apps.transfer.api.errors import invalid, not_found
from apps.transfer.api.models import Scope
from apps.transfer.api.paging import Paging, page_of, paged
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.routes.standings import shown_figures, shown_standing
from apps.transfer.api.schemas import standings as schemas
from apps.transfer.api.schemas.common import Key, Year

routes = Routes("lists", gettext_lazy("The ministry’s lists"))


class Years(Paging):
    report_year: Year | None = None
    from_year: Year | None = None
    to_year: Year | None = None


class InventoryFilter(Years):
    potentials: Key = DECLARED


@routes.get(
    "/review/verified-emissions",
    gettext_lazy("List the covered emitters’ verified emissions"),
    page_of(schemas.VerifiedEmissions),
    Scope.REVIEW,
)
def list_verified_emissions(request: HttpRequest, query: Query[Years]) -> Any:
    return _page(request, query, COVERED, lambda standings: map(_market_entry, market_entries_of(standings)))


@routes.get(
    "/review/inventory",
    gettext_lazy("List emissions by establishment, protocol, fuel and gas"),
    page_of(schemas.Inventory),
    Scope.REVIEW,
)
def list_inventory(request: HttpRequest, query: Query[InventoryFilter]) -> Any:
    require_campaigns(request.user)
    sets = sets_of_potentials()
    if (potentials := sets.get(query.potentials)) is None:
        raise invalid(("query.potentials", _("Choose one of: %(names)s.") % {"names": ", ".join(sets)}))
    return _page(
        request,
        query,
        HAS_FIGURES,
        lambda standings: (_inventory(entry, potentials) for entry in inventories_of(standings, potentials)),
    )


@routes.get("/review/late", gettext_lazy("List the late and the unverified"), page_of(schemas.Late), Scope.REVIEW)
def list_late(request: HttpRequest, query: Query[Years]) -> Any:
    today = timezone.localdate()

    def items(standings: list[Standing]) -> Iterable[dict[str, Any]]:
        for standing, entries in groupby(late_entries_of(standings, today), lambda entry: entry.standing):
            yield _named(standing) | {"documents": [*map(_document, entries)], "standing": shown_standing(standing)}

    return _page(request, query, late_or_unverified(today), items)


@routes.get(
    "/review/figures/{report_year}",
    gettext_lazy("Get a year’s emissions by sector, region, fuel and gas"),
    schemas.YearFigures,
    Scope.REVIEW,
)
def get_year_figures(request: HttpRequest, report_year: Path[Year]) -> Any:
    require_campaigns(request.user)
    if (figures := figures_of([report_year]).get(report_year)) is None:
        raise not_found()
    return {
        "report_year": report_year,
        "up_to_date": not is_being_counted(report_year),
        "establishments": figures.establishments,
        "total_co2e": figures.total_co2e,
        "groups": {
            breakdown: [
                asdict(group) | {"key": key, "label": label_of(breakdown, key, group)}
                for key, group in sorted(groups.items(), key=lambda item: -item[1].co2e)
            ]
            for breakdown, groups in figures.groups.items()
        },
        "increases": [*map(asdict, figures.increases)],
        "decreases": [*map(asdict, figures.decreases)],
    }


def _page(
    request: HttpRequest, query: Years, condition: Q, items: Callable[[list[Standing]], Iterable[dict[str, Any]]]
) -> dict[str, Any]:
    require_campaigns(request.user)
    if query.from_year and query.to_year and query.to_year < query.from_year:
        raise invalid(("query.to_year", _("The last year cannot come before the first.")))
    years = [
        year
        for year in years_begun()
        if (query.from_year or year) <= year <= (query.to_year or year) and (query.report_year or year) == year
    ]
    today = timezone.localdate()
    page = paged(request, query, keys_where(condition, years, today), tuple)
    return page | {"items": list(items(standings_at(page["items"], today)))}


def _named(standing: Standing) -> dict[str, Any]:
    place, operator = standing.establishment, standing.operator
    return {
        **{name: getattr(place, name) for name in ("name", "npri_id", "sector", "region")},
        "establishment_id": place.pk,
        "report_year": standing.year,
        "operator_name": operator and operator.name,
        "neq": operator and operator.neq,
    }


def _market_entry(entry: MarketEntry) -> dict[str, Any]:
    return _named(entry.standing) | {
        "coverage": "recorded" if entry.coverage_is_recorded else "presumed",
        "verification_co2e": entry.verification_co2e,
        "imported_electricity_co2e": entry.imported_electricity_co2e,
        "distributed_fuel_co2e": entry.distributed_fuel_co2e,
        "verified_or_determined": entry.is_established,
        "standing": shown_standing(entry.standing),
    }


def _inventory(entry: Inventory, potentials: Potentials) -> dict[str, Any]:
    lines = [
        asdict(line)
        | {
            "fuel_name": line.fuel_name and str(line.fuel_name),
            "potentials": entry.set_used(line, potentials),
            "in_verification": entry.counts_toward_verification(line),
        }
        for line in entry.lines
    ]
    totals = {"figures": shown_figures(entry.figures), "total_co2e": entry.total_co2e}
    return _named(entry.standing) | totals | {"lines": lines}


def _document(entry: LateEntry) -> dict[str, Any]:
    notice = entry.notice
    return {name: getattr(entry, name) for name in ("subject", "delay", "due_on", "received_on", "days_late")} | {
        "has_account": entry.channel == Channel.EMAIL,
        "notice": notice and {"channel": notice.channel, "issued_at": notice.mailing.issued_at},
    }
