"""The campaign's figures. One condition gives each its count and its list, so the two cannot disagree."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from apps.common.folding import fold
from apps.ministry.review.models import StoredStanding, YearTotals

_FILED_LATE = Q(filed_late=True, excused=False)
COUNTED = {
    "expected": Q(expected=True),
    "filed": Q(declaration__isnull=False),
    "late": _FILED_LATE | Q(missing=True, excused=False),
    "unverified": Q(unverified=True),
    "accepted": Q(accepted=True),
    "missing": Q(missing=True),
    "excused": Q(excused=True),
    "imported": Q(imported=True),
    "provisional": Q(expected=True, provisional=True),
    # Until the deadline has passed, nobody is late for not having filed.
    "filed_late": _FILED_LATE,
}
LISTS: dict[str, tuple[StrOrPromise, StrOrPromise]] = {
    "expected": (pgettext_lazy("campaign", "Expected"), _("Establishments that must report for the year.")),
    "filed": (pgettext_lazy("campaign", "Filed"), _("Those with a declaration in force, required or not.")),
    "late": (
        pgettext_lazy("campaign", "Late"),
        _("Those that filed after the deadline, or have let it pass, and are not excused."),
    ),
    "unverified": (
        pgettext_lazy("campaign", "Unverified"),
        _("Those whose declaration in force needs a verification report, and has none."),
    ),
    "accepted": (pgettext_lazy("campaign", "Accepted"), _("Those whose declaration in force is accepted.")),
    "missing": (
        pgettext_lazy("campaign", "Not filed"),
        _("Those expected that have neither a declaration nor imported totals."),
    ),
    "excused": (pgettext_lazy("campaign", "Excused"), _("Those whose lateness is excused.")),
    "imported": (
        pgettext_lazy("campaign", "Imported totals"),
        _("Those whose year was loaded from a file. They count as neither filed nor late."),
    ),
    "provisional": (
        pgettext_lazy("campaign", "Provisional duty"),
        _("Those expected on the strength of imported totals."),
    ),
}


@dataclass(frozen=True)
class Figure:
    key: str
    label: StrOrPromise
    meaning: StrOrPromise
    count: int
    condition: Q


def figures_of(year: int, due_on: date, today: date) -> dict[str, Figure]:
    totals = YearTotals.objects.filter(year=year).values_list("counts", flat=True).first() or {}
    counted = {key: "filed_late" if key == "late" and today <= due_on else key for key in LISTS}
    return {key: Figure(key, *LISTS[key], totals.get(name, 0), COUNTED[name]) for key, name in counted.items()}


def standings_counted_in(figure: Figure, year: int, words: str = "") -> QuerySet[StoredStanding]:
    return matching(StoredStanding.objects.filter(figure.condition, year=year), words).order_by(
        "searched", "establishment_id"
    )


def matching(standings: QuerySet[StoredStanding], words: str) -> QuerySet[StoredStanding]:
    return standings.filter(*(Q(searched__contains=word) for word in fold(words).split()))
