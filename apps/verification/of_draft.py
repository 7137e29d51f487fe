"""What signing a draft would mean for its verification."""

from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from apps.declarations.content import Content
from apps.declarations.greenhouse import figures_of
from apps.declarations.models import Declaration
from apps.declarations.obligations import obligation
from apps.declarations.records import Records, with_unaccepted_corrections
from apps.protocols.greenhouse.market import Recorded
from apps.protocols.greenhouse.result import GreenhouseResult
from apps.protocols.greenhouse.verification_duty import verification_due_on
from apps.support.database.compiled import compiled_together
from apps.support.database.reading_once import read_once
from apps.verification.models import Mandate, Report


@dataclass(frozen=True)
class DraftVerification:
    """`matches` says whether the draft is still the version handed over; `report` is the one that signing sends."""

    required: bool
    with_the_filing: bool
    mandate: Mandate | None
    matches: bool
    report: Report | None
    due_on: date

    @property
    def changed_since_handover(self) -> bool:
        """A correction is expected to differ from a submitted version."""
        return self.mandate is not None and not self.matches and not self.mandate.version.is_submitted


def open_mandate(declaration: Declaration) -> Mandate | None:
    return next(iter(_mandates_and_reports(declaration.pk)[0]), None)


def reports_on(declaration: Declaration) -> list[Report]:
    """Latest first."""
    return _mandates_and_reports(declaration.pk)[1]


@read_once
@compiled_together
def _mandates_and_reports(declaration_id: UUID) -> list[QuerySet[Any]]:
    mandates = Mandate.objects.filter(declaration=declaration_id, status__in=Mandate.OPEN)
    return [
        mandates.select_related("body__organization", "version__submission"),
        Report.objects.filter(mandate__declaration=declaration_id).select_related("version", "transmission"),
    ]


def verification_of_draft(declaration: Declaration, content: Content) -> DraftVerification:
    assert isinstance(content.result, GreenhouseResult)
    mandate, establishment = open_mandate(declaration), declaration.establishment
    if content.correction:
        required = with_the_filing = bool(content.correction.size["must_verify"])
    else:
        required, closed_on = _must_verify(declaration, content, content.result), establishment.closed_on
        closes = closed_on is not None and closed_on.year == declaration.year
        with_the_filing = closes and establishment.is_covered(declaration.year)
    recorded, lines = Recorded(establishment.market_periods), content.result.verified_lines
    due_on = verification_due_on(declaration.year, recorded, content.edition, under_section_6_6=bool(lines))
    if mandate is None:
        return DraftVerification(required, with_the_filing, None, False, None, due_on)
    own = (each for each in reports_on(declaration) if each.mandate_id == mandate.pk)
    report = next((each for each in own if each.version.sha256 == content.sha256), None)
    waiting = report if report and mandate.is_accepted and not report.is_transmitted else None
    # A voided version can have the draft's very content, but no further report can be signed on it.
    matches = mandate.version.sha256 == content.sha256 and not mandate.version.is_submitted
    return DraftVerification(required, with_the_filing, mandate, matches, waiting, due_on)


def _must_verify(declaration: Declaration, content: Content, result: GreenhouseResult) -> bool:
    """The calculation takes earlier years as they are in force, but a duty lasts until a correction is accepted."""
    if result.must_verify or not content.file.history:
        return result.must_verify
    filings = Records([declaration.establishment_id]).filings[declaration.establishment_id]
    years = [*with_unaccepted_corrections(content.file.history, filings), figures_of(result)]
    return obligation(declaration.establishment, declaration.year, years, content.edition).verify.applies
