"""Whether each stored copy of a standing says what the record gives."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from uuid import UUID

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from apps.facilities.models import Establishment
from apps.ministry.review.campaign.upkeep import AT_ONCE, totals_of_year
from apps.ministry.review.copies import Columns, differences_in
from apps.ministry.review.models import StaleStanding, YearTotals
from apps.support.background.locks import Lock
from apps.support.operations.audit.findings import Finding, Kind


def check_standings() -> Iterator[list[Finding]]:
    """The findings on each establishment, except those whose last change is still waiting for the worker."""
    today, ids = timezone.localdate(), list(Establishment.objects.values_list("pk", flat=True))
    # A new year has no rows until the day's rebuild.
    last_year = (YearTotals.objects.aggregate(day=Max("rebuilt_on"))["day"] or today).year
    for start in range(0, len(ids), AT_ONCE):
        yield from _check_readable(ids[start : start + AT_ONCE], today, last_year)


@transaction.atomic
def check_totals() -> list[list[Finding]]:
    Lock.STANDINGS.take()
    if StaleStanding.objects.filter(establishment=None).exists():
        return []
    return [
        _findings(
            f"totals of {totals.year}",
            {
                name: (getattr(totals, name), counted)
                for name, counted in totals_of_year(totals.year).items()
                if getattr(totals, name) != counted
            },
        )
        for totals in YearTotals.objects.all()
    ]


def _check_readable(ids: list[UUID], today: date, last_year: int) -> list[list[Finding]]:
    """One record that cannot be read, in whatever way, must not end the audit of the others."""
    try:
        return _check_some(ids, today, last_year)
    except Exception as error:
        if len(ids) == 1:
            return [[Finding(Kind.COPY, f"establishment {ids[0]}", f"its standing cannot be derived: {error!r}")]]
        return [findings for pk in ids for findings in _check_readable([pk], today, last_year)]


@transaction.atomic
def _check_some(ids: list[UUID], today: date, last_year: int) -> list[list[Finding]]:
    # With the worker held off, a change that commits during the comparison leaves its mark to be read after it.
    Lock.STANDINGS.take()
    establishments = list(Establishment.objects.filter(pk__in=ids).select_related("operator__organization"))
    differences = differences_in(establishments, today)
    waiting = set(StaleStanding.objects.values_list("establishment", flat=True))
    found: dict[UUID, list[Finding]] = defaultdict(list)
    for each in differences.standings:
        if each.row.year <= last_year:
            found[each.row.establishment_id] += _findings(f"standing of {each.row.name}, {each.row.year}", each.columns)
    for declaration, columns in differences.declarations:
        found[declaration.establishment_id] += _findings(str(declaration), columns)
    return [] if None in waiting else [found[pk] for pk in ids if pk not in waiting]


def _findings(subject: str, columns: Columns) -> list[Finding]:
    return [
        Finding(Kind.COPY, subject, f"{name} is {stored}, and the record gives {derived}. Run rebuild_review")
        for name, (stored, derived) in columns.items()
    ]
