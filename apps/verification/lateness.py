"""Whether a report is late, and whether the ministry has excused that."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.declarations.models import Declaration
from apps.declarations.services.excuses import excused_years
from apps.verification.status import VerificationStatus


@dataclass(frozen=True)
class Lateness:
    label: StrOrPromise
    tone: str


OVERDUE = Lateness(_("Overdue"), "danger")
TRANSMITTED_LATE = Lateness(_("Transmitted late"), "warning")
EXCUSED = Lateness(_("Lateness excused"), "warning")


class Deadlines:
    """Today's view of some declarations' reports, in one query."""

    def __init__(self, declarations: Iterable[Declaration]) -> None:
        self._excused = excused_years({declaration.establishment_id for declaration in declarations})
        self._today = timezone.localdate()

    def lateness(self, declaration: Declaration, status: VerificationStatus | None) -> Lateness | None:
        """An excuse covers the year's two deadlines (sections 6.2 and 6.6), not a correction's report (6.7)."""
        if status is None or not status.is_late(self._today):
            return None
        if not status.is_due_with_correction and (declaration.establishment_id, declaration.year) in self._excused:
            return EXCUSED
        return OVERDUE if status.is_owed else TRANSMITTED_LATE


def lateness_of(declaration: Declaration, status: VerificationStatus | None) -> Lateness | None:
    return Deadlines([declaration]).lateness(declaration, status)
