"""Whether a version needs verification, by when, and where that stands, as the establishment's record now has it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from uuid import UUID

from django.db import models
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from apps.common.text import Text
from apps.declarations.filings import Filing, named_or_corrected
from apps.declarations.models import Declaration, Version
from apps.declarations.obligations import obligation
from apps.declarations.records import figures_in, highest
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.verification_duty import VerificationDuty
from apps.support.database.compiled import compiled
from apps.support.ui.dates import day_in_quebec
from apps.verification.models import Conclusion, Report
from apps.verification.records import VerificationRecords, hashes_covered, needs_own_report, sufficient_versions

ANNUAL = Text(
    "Section 6.6 requires this declaration to be verified.", "L’article 6.6 exige la vérification de cette déclaration."
)
STILL_ANNUAL = Text(
    "Section 6.7 asks for no report on this correction, but section 6.6 requires the declaration to be verified.",
    "L’article 6.7 n’exige pas de rapport sur cette correction, mais l’article 6.6 exige la vérification de la "
    "déclaration.",
)
CLOSURE = Text(
    "The last declaration of an establishment covered by cap-and-trade must come with its verification report "
    "(section 6.1).",
    "La dernière déclaration d’un établissement visé par le système de plafonnement et d’échange doit être "
    "accompagnée de son rapport de vérification (article 6.1).",
)
NO_DUTY = Text("This version does not have to be verified.", "Cette version n’a pas à être vérifiée.")
CARRIED = Text(
    "Section 6.7 asks for no new report on this correction. The report covers version {number}.",
    "L’article 6.7 n’exige pas de nouveau rapport sur cette correction. Le rapport porte sur la version {number}.",
)


class State(models.TextChoices):
    NOT_REQUIRED = "not_required", pgettext_lazy("verification", "Verification not required")
    MISSING = "missing", pgettext_lazy("verification", "Not verified")
    IN_PROGRESS = "in_progress", pgettext_lazy("verification", "Verification in progress")
    VERIFIED = "verified", pgettext_lazy("verification", "Verified")
    QUALIFIED = "qualified", pgettext_lazy("verification", "Verified with qualifications")
    NEGATIVE = "negative", pgettext_lazy("verification", "Negative verification")


CONCLUDED: dict[str, State] = {
    Conclusion.POSITIVE: State.VERIFIED,
    Conclusion.QUALIFIED: State.QUALIFIED,
    Conclusion.NEGATIVE: State.NEGATIVE,
}


@dataclass(frozen=True)
class Lateness:
    label: StrOrPromise
    tone: str


OVERDUE = Lateness(_("Overdue"), "danger")
TRANSMITTED_LATE = Lateness(_("Transmitted late"), "warning")
EXCUSED = Lateness(_("Lateness excused"), "warning")


@dataclass(frozen=True)
class VerificationStatus:
    state: State
    required: bool
    why: Text
    # None where none is required, and for an unsubmitted correction, whose report is due with it.
    due_on: date | None = None
    # The latest one transmitted. After a small correction, its `version` is an earlier one.
    report: Report | None = None
    # When the duty was first met, which a later report does not undo.
    transmitted_at: datetime | None = None
    # Section 6.7, which has no deadline of the year's.
    is_due_with_correction: bool = False
    # An excuse covers the year's two deadlines (sections 6.2 and 6.6), not a correction's report.
    is_excused: bool = False

    @property
    def opinion(self) -> str:
        return self.report.conclusion if self.report else ""

    @property
    def lateness(self) -> Lateness | None:
        if not self.is_late(timezone.localdate()):
            return None
        return EXCUSED if self.is_excused else OVERDUE if self.is_owed else TRANSMITTED_LATE

    @property
    def is_owed(self) -> bool:
        return self.required and self.report is None

    @property
    def tone(self) -> str:
        tones = {"missing": "warning", "in_progress": "info", "verified": "success", "qualified": "warning"}
        return (tones | {"negative": "danger"}).get(self.state, "neutral")

    def is_late(self, today: date) -> bool:
        """Transmitted after the deadline, or still owed after it."""
        day = day_in_quebec(self.transmitted_at) if self.transmitted_at else today
        return self.due_on is not None and day > self.due_on


class _RecordsAround(VerificationRecords):
    """Enough for the statuses of a few declarations. Another year's versions bear on them only if it was corrected."""

    def __init__(self, declaration_ids: set[UUID]) -> None:
        super().__init__(_establishments_of(list(declaration_ids)))
        self.declaration_ids = declaration_ids

    @cached_property
    def filings(self) -> dict[UUID, dict[int, Filing]]:
        found: dict[UUID, dict[int, Filing]] = defaultdict(dict)
        for filing in named_or_corrected(self.declaration_ids, self.establishment_ids, GREENHOUSE_GASES):
            found[filing.declaration.establishment_id][filing.declaration.year] = filing
        return found


@compiled
def _establishments_of(declaration_ids: list[UUID]) -> QuerySet[Declaration, UUID]:
    return Declaration.objects.filter(pk__in=declaration_ids).values_list("establishment", flat=True)


def verification_status(version: Version) -> VerificationStatus:
    return status_in(VerificationRecords([version.declaration.establishment_id]), version)


def verification_statuses(versions: Iterable[Version]) -> dict[UUID, VerificationStatus]:
    """By version id, in a fixed number of queries."""
    asked = list(versions)
    records = _RecordsAround({version.declaration_id for version in asked})
    return {version.pk: status_in(records, version) for version in asked}


def status_in(records: VerificationRecords, version: Version) -> VerificationStatus:
    if (filing := records.filings_by_declaration.get(version.declaration_id)) is None:
        return VerificationStatus(State.NOT_REQUIRED, False, NO_DUTY)
    declaration, lineage = filing.declaration, filing.lineage_of(version.pk)
    due_on: date | None
    if with_correction := needs_own_report(version):
        required, why, due_on = True, Text(**version.summary["correction"]["why"]), _received_on(lineage[0])
    else:
        required, why, due_on = _annual_duty(records, filing, lineage)
    excused = declaration.year in records.excuses[declaration.establishment_id] and not with_correction
    status = VerificationStatus(State.NOT_REQUIRED, required, why, due_on, None, None, with_correction, excused)
    if reports := records.reports_covering(filing, version):
        report, first = reports[-1], min(each.transmission.transmitted_at for each in reports)
        if version.sha256 not in hashes_covered(report):
            why = CARRIED.format(number=report.version.number)
        return replace(status, state=CONCLUDED[report.conclusion], why=why, report=report, transmitted_at=first)
    mandate, sufficient = records.open_mandate(filing), {each.sha256 for each in sufficient_versions(lineage)}
    begun = mandate is not None and mandate.is_accepted and mandate.version.sha256 in sufficient
    return replace(status, state=State.IN_PROGRESS if begun else State.MISSING) if required else status


def _annual_duty(
    records: VerificationRecords, filing: Filing, lineage: list[Version]
) -> tuple[bool, Text, date | None]:
    year, establishment = filing.declaration.year, filing.declaration.establishment
    history = records.history_for_duties(establishment.pk)
    # A small correction does not escape section 6.6, which the initial declaration came under.
    as_counted = [past for past in history if past.report_year == year and lineage[0] == filing.in_force]
    own = highest(figures_in(lineage[0]), [figures_in(lineage[-1]), *as_counted])
    earlier = [past for past in history if past.report_year < year]
    owed = obligation(establishment, year, [*earlier, own], records.editions[year])
    if not owed.verify.applies:
        return False, NO_DUTY, None
    closed_on, due_on = establishment.closed_on, owed.verification_due_on
    if closed_on and closed_on.year == year and establishment.is_covered(year):
        return True, CLOSURE, min(due_on, _received_on(lineage[-1]) or due_on)
    if isinstance(owed.verify, VerificationDuty) and not owed.verify.lines:
        return True, owed.verify.reason, due_on
    return True, Text.join([ANNUAL if len(lineage) == 1 else STILL_ANNUAL, owed.verify.reason], " "), due_on


def _received_on(version: Version) -> date | None:
    return day_in_quebec(version.submission.received_at) if version.is_submitted else None
