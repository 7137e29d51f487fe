"""The carbon-market status that the ministry records, and the nine-year case of section 6.1."""

from collections.abc import Iterator
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from msgspec import convert
from msgspec.structs import replace

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.facilities.models import Establishment
from apps.facilities.record import record_changed
from apps.facilities.services.common import require_ministry
from apps.facilities.services.establishments import locked
from apps.protocols.declaration import MarketPeriod
from apps.protocols.greenhouse.market import COVERED, OPTED_IN, period_in_words
from apps.support.accounts import audit
from apps.support.accounts.models import User
from apps.support.accounts.services.saving import Changes, save_values

NO_STATUS = "none"
# The product's own limit, against a mistyped year.
MOST_YEARS_AHEAD = 5


@transaction.atomic
def record_status(
    user: User,
    establishment: Establishment,
    status: str,
    first: int,
    last: int | None,
    *,
    may_be_renewed: bool = False,
    registered_on: date | None = None,
) -> None:
    """It replaces what was recorded for those years, and leaves the others. `NO_STATUS` only erases."""
    require_ministry(user)
    if last is not None and last < first:
        raise ValidationError({"covered_until": _("The last year cannot come before the first.")})
    if registered_on and status != OPTED_IN:
        raise ValidationError({"registered_on": _("This day is only for an establishment that opted in.")})
    if registered_on and not first - MOST_YEARS_AHEAD <= registered_on.year <= first:
        words = _("Check this day: it should fall in the first year of the status, or in the few years before.")
        raise ValidationError({"registered_on": words})
    establishment = locked(establishment)
    before = establishment.market_periods
    if last is not None and any(each.status == status and each.holds(last) and each.holds(last + 1) for each in before):
        # It would otherwise look as though the status had been ended.
        words = _(
            "On record, this status goes on after %(last)s, and would still do so. To end it, choose “No status” "
            "with %(next)s as the first year."
        )
        raise ValidationError({"covered_until": words % {"last": last, "next": last + 1}})
    periods = [part for period in before for part in _outside_of(period, first, last)]
    if status != NO_STATUS:
        renewable = may_be_renewed and status == COVERED and last is not None
        years = {"first_year": first, "last_year": last, "may_be_renewed": renewable}
        periods.append(convert({"status": status, "registered_on": registered_on} | years, MarketPeriod))
    periods.sort(key=lambda period: period.first_year)
    if save_values(establishment, {"market": to_document(periods)}, ["market"]):
        old, new = (to_document(Text.join(map(period_in_words, each), "; ")) for each in (before, periods))
        _announce(user, establishment, {"market": (old if before else None, new if periods else None)})


@transaction.atomic
def record_extended_duty(user: User, establishment: Establishment, *, applies: bool) -> None:
    require_ministry(user)
    establishment = locked(establishment)
    if changes := save_values(establishment, {"extended_duty": applies}, ["extended_duty"]):
        _announce(user, establishment, changes)


def _outside_of(period: MarketPeriod, first: int, last: int | None) -> Iterator[MarketPeriod]:
    if period.first_year < first:
        yield replace(period, last_year=min(period.last_year or first, first - 1))
    if last is not None and (period.last_year is None or period.last_year > last):
        yield replace(period, first_year=max(period.first_year, last + 1))


def _announce(user: User, establishment: Establishment, changes: Changes) -> None:
    organization = establishment.operator.organization if establishment.operator else None
    words = _("Cap-and-trade coverage changed")
    audit.record(user, "establishment.coverage", words, establishment, organization=organization, changes=changes)
    record_changed([establishment.pk])
