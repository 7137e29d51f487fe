"""Rebuilding the stored copies from the record. One worker writes them at a time."""

from collections.abc import Iterable
from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Count, Sum
from django.utils import timezone

from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import filers_of
from apps.declarations.models import Declaration
from apps.facilities.models import Establishment
from apps.ministry.review.campaign.lists import COUNTED
from apps.ministry.review.copies import differences_in
from apps.ministry.review.desk.cases import settle_case
from apps.ministry.review.desk.internal import release_files
from apps.ministry.review.models import Case, StaleChecks, StaleStanding, StoredStanding, YearTotals
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.mail import notify
from apps.support.background.locks import Lock
from apps.verification.status import verification_status

AT_ONCE = 500
DUTY_CHANGED = {
    True: Text("A verification report is now required", "Un rapport de vérification est maintenant exigé"),
    False: Text("A verification report is no longer required", "Un rapport de vérification n’est plus exigé"),
}


@transaction.atomic
def catch_up(today: date, *, wait: bool = True) -> bool:
    """Says whether it worked. Without `wait`, it leaves that to the sweep if another worker is at it."""
    if not StaleStanding.objects.exists() or not Lock.STANDINGS.take(wait=wait):
        return False
    # Marks are read before the data: a change that commits later leaves a mark for the next run.
    marks = dict(StaleStanding.objects.values_list("pk", "establishment"))
    everyone = None in marks.values()
    stale = Establishment.objects.all() if everyone else Establishment.objects.filter(pk__in=set(marks.values()))
    establishments, years = list(stale.select_related("operator__organization")), set[int]()
    for start in range(0, len(establishments), AT_ONCE):
        years |= _redraw(establishments[start : start + AT_ONCE], today)
    if everyone:
        release_files(None, Case.objects.all(), timezone.now())
        years |= {today.year, *StoredStanding.objects.values_list("year", flat=True).distinct()}
        years |= set(YearTotals.objects.values_list("year", flat=True))
    count_standings(years)
    if everyone:
        YearTotals.objects.update(rebuilt_on=today)
    StaleStanding.objects.filter(pk__in=list(marks)).delete()
    return True


def rebuild(today: date) -> None:
    StaleStanding.objects.create()
    catch_up(today)


def rebuild_once_a_day(today: date) -> None:
    """This opens a new year, and takes up any change that left no mark."""
    if not YearTotals.objects.filter(rebuilt_on=today).exists():
        rebuild(today)


def _redraw(establishments: list[Establishment], today: date) -> set[int]:
    """Writes only the rows that differ, and gives their years."""
    found = differences_in(establishments, today)
    for declaration, _columns in found.declarations:
        workflow.lock(declaration)
        workflow.settle(declaration)
        settle_case(declaration)
    StoredStanding.objects.filter(pk__in=[each.stored.pk for each in found.standings if each.stored]).delete()
    StoredStanding.objects.bulk_create([each.derived for each in found.standings if each.derived], batch_size=1000)
    for each in found.standings:
        # An act on the declaration itself has its own message.
        if "unverified" in each.columns and not each.columns.keys() & {"version_id", "opinion"}:
            _tell_of_duty(each.row)
    changed = {(each.row.establishment_id, each.row.year) for each in found.standings}
    _mark_checks(establishments, changed)
    return {year for _, year in changed}


def _tell_of_duty(row: StoredStanding) -> None:
    declaration = Declaration.objects.get(pk=str(row.declaration_id))
    if declaration.in_force is None:
        return
    words, status = DUTY_CHANGED[row.unverified], verification_status(declaration.in_force)
    workflow.log(declaration, None, "duty.changed", words, timezone.now())
    context = {"declaration": declaration, "words": words, "status": status}
    notify(filers_of(declaration), "review/mail/duty_changed", context)


def _mark_checks(establishments: list[Establishment], changed: set[tuple[UUID, int]]) -> None:
    """A case is compared with the year before, and flagged for the duties that it ends in later years."""
    cases = Case.objects.filter(declaration__establishment__in=establishments, regime=GREENHOUSE_GASES)
    StaleChecks.objects.bulk_create(
        StaleChecks(case_id=pk)
        for pk, key, year, corrects in cases.values_list(
            "pk", "declaration__establishment", "year", "version__corrects"
        )
        if corrects or (key, year) in changed or (key, year - 1) in changed
    )


def count_standings(years: Iterable[int]) -> None:
    for year in years:
        YearTotals.objects.update_or_create(year=year, defaults=totals_of_year(year))


def totals_of_year(year: int) -> dict[str, Any]:
    standings = StoredStanding.objects.filter(year=year)
    counts = standings.aggregate(**{f"n_{key}": Count("pk", filter=held) for key, held in COUNTED.items()})
    keys = ("published_origin", "sector", "region")
    groups = standings.exclude(published_origin="").values_list(*keys).annotate(Count("pk"), Sum("published_co2e"))
    return {
        "counts": {key: counts[f"n_{key}"] for key in COUNTED},
        "groups": sorted([*group, int(tonnes)] for *group, tonnes in groups),
    }
