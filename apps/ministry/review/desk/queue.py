"""Selecting and exporting the queue, for its page and for the API."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.folding import fold
from apps.common.tabular.writing import Written
from apps.common.text import current_language, localize
from apps.declarations.models import Submission
from apps.ministry.review.access import cases_of
from apps.ministry.review.models import OPEN, WAITING, Case
from apps.support.accounts.models import User

ORDERS = {
    "risk": ("-risk", "received_at", "pk"),
    "oldest": ("received_at", "pk"),
    "newest": ("-received_at", "-pk"),
    "name": ("folded_name", "-year", "pk"),
    "largest": ("-main_figure", "pk"),
}
STAGE_GROUPS = {"open": Q(stage__in=OPEN), "waiting": Q(stage__in=WAITING), "all": Q()}
NOBODY = "nobody"


@dataclass(frozen=True)
class Selection:
    search: str = ""
    # A stage, or a key of `STAGE_GROUPS`.
    stage: str = "open"
    regime: str = ""
    year: int | None = None
    # A person's public id, or `NOBODY`.
    assignee: str = ""
    flag: str = ""
    sector: str = ""
    order: str = "risk"


def queue(user: User, selection: Selection) -> QuerySet[Case]:
    cases = cases_of(user).filter(STAGE_GROUPS.get(selection.stage, Q(stage=selection.stage)))
    exact = {"regime": selection.regime, "year": selection.year, "declaration__establishment__sector": selection.sector}
    cases = cases.filter(**{name: value for name, value in exact.items() if value})
    if selection.assignee:
        nobody = selection.assignee == NOBODY
        cases = cases.filter(assignee=None) if nobody else cases.filter(assignee__public_id=selection.assignee)
    if selection.flag:
        cases = cases.filter(flag_kinds__contains=[selection.flag])
    if selection.search:
        cases = cases.filter(_found_by(selection.search))
    return cases.order_by(*ORDERS[selection.order])


def export_rows(cases: QuerySet[Case]) -> Iterator[list[Written]]:
    yield [
        *(_("Establishment"), _("NPRI number"), _("Sector"), _("Filing"), _("Year"), _("State"), _("Version")),
        *(_("Receipt number"), _("Received"), _("Result"), _("Unit"), _("Assigned to"), _("Risk"), _("Reasons")),
    ]
    for case in cases.defer("declaration__in_force__summary").iterator():
        declaration = case.declaration
        establishment, version = declaration.establishment, declaration.in_force
        yield [
            *(establishment.name, establishment.npri_id, establishment.get_sector_display(), declaration.title),
            *(case.year, case.get_stage_display()),
            *((version.number, version.submission.receipt) if version else (None, None)),
            timezone.localtime(case.received_at).replace(tzinfo=None, microsecond=0),
            *((version.main_figure, version.main_unit) if version else (None, None)),
            str(case.assignee or ""),
            case.risk,
            " ".join(localize(flag["reason"], current_language()) for flag in case.flags),
        ]


def _found_by(words: str) -> Q:
    by_receipt = Submission.objects.filter(receipt=words.strip().upper())
    if declaration_id := by_receipt.values_list("version__declaration", flat=True).first():
        return Q(pk=declaration_id)
    return Q(*(Q(searched__contains=word) for word in fold(words).split())) or Q(pk__in=[])
