"""Whether a version needs verification, by when, and where that stands. It tells nothing of an untransmitted report."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from uuid import UUID

from django.db import models
from django.utils.translation import pgettext_lazy

from apps.common.text import Text
from apps.declarations.models import Version
from apps.ministry.editions.governing import governing_editions
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.ui.dates import day_in_quebec
from apps.verification.models import Conclusion, Mandate, Report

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


def verification_status(version: Version) -> VerificationStatus:
    return verification_statuses([version])[version.pk]


def verification_statuses(versions: Iterable[Version]) -> dict[UUID, VerificationStatus]:
    """By version id. Four queries."""
    asked = list(versions)
    declarations = {version.declaration_id for version in asked}
    known = (
        Version.objects.filter(declaration__in=declarations)
        .select_related("declaration__establishment", "submission")
        .in_bulk()
    )
    transmitted = Report.objects.filter(
        version__declaration__in=declarations, transmission__isnull=False, version__submission__voiding__isnull=True
    )
    reports: dict[UUID, list[Report]] = {}
    for report in transmitted.select_related("transmission", "version").order_by("number"):
        for covered in filter(None, (report.version_id, report.initial_version_id)):
            reports.setdefault(covered, []).append(report)
    accepted = Mandate.objects.filter(declaration__in=declarations, status=Mandate.Status.ACCEPTED)
    handed_over = set(accepted.values_list("version", flat=True))
    years = {item.declaration.year for item in known.values() if item.declaration.regime == GREENHOUSE_GASES}
    deadlines = {
        year: edition.deadlines["verification"].for_report_year(year)
        for year, edition in governing_editions(GREENHOUSE_GASES, years).items()
    }
    return {version.pk: _status(_lineage(version.pk, known), reports, handed_over, deadlines) for version in asked}


def _lineage(version_id: UUID, known: Mapping[UUID, Version]) -> list[Version]:
    """The version, then those that it corrects, back to the initial one."""
    lineage = [known[version_id]]
    while earlier := lineage[-1].corrects_id:
        lineage.append(known[earlier])
    return lineage


def _status(
    lineage: list[Version], reports: Mapping[UUID, list[Report]], handed_over: set[UUID], deadlines: Mapping[int, date]
) -> VerificationStatus:
    version = lineage[0]
    if version.declaration.regime != GREENHOUSE_GASES:
        return VerificationStatus(State.NOT_REQUIRED, False, NO_DUTY)
    correction = version.summary.get("correction", {})
    due_on: date | None
    if with_correction := bool(correction.get("must_verify")):
        required, why, due_on, sufficient = True, Text(**correction["why"]), _received_on(version), [version]
    else:
        # A small correction neither escapes section 6.6 nor undoes the verification of what it corrects.
        required, sufficient = any(item.summary["must_verify"] for item in (version, lineage[-1])), lineage
        why, due_on = _annual_duty(lineage, deadlines) if required else (NO_DUTY, None)
    if found := [report for item in reversed(sufficient) for report in reports.get(item.pk, [])]:
        report = found[-1]
        if version.pk not in (report.version_id, report.initial_version_id):
            why = CARRIED.format(number=report.version.number)
        first = min(item.transmission.transmitted_at for item in found)
        return VerificationStatus(CONCLUDED[report.conclusion], required, why, due_on, report, first, with_correction)
    if not required:
        return VerificationStatus(State.NOT_REQUIRED, False, why)
    begun = any(item.pk in handed_over for item in sufficient)
    state = State.IN_PROGRESS if begun else State.MISSING
    return VerificationStatus(state, True, why, due_on, is_due_with_correction=with_correction)


def _annual_duty(lineage: list[Version], deadlines: Mapping[int, date]) -> tuple[Text, date]:
    year, establishment = lineage[0].declaration.year, lineage[0].declaration.establishment
    closed_on = establishment.closed_on
    if closed_on and closed_on.year == year and establishment.is_covered(year):
        return CLOSURE, min(deadlines[year], _received_on(lineage[-1]) or deadlines[year])
    return ANNUAL if len(lineage) == 1 else STILL_ANNUAL, deadlines[year]


def _received_on(version: Version) -> date | None:
    return day_in_quebec(version.submission.received_at) if version.is_submitted else None
