"""What signing a draft would mean for its verification."""

from dataclasses import dataclass

from apps.declarations.content import Content
from apps.declarations.greenhouse import figures_of
from apps.declarations.models import Declaration
from apps.declarations.obligations import obligation
from apps.declarations.records import Records, with_unaccepted_corrections
from apps.protocols.greenhouse.result import GreenhouseResult
from apps.verification.models import Mandate, Report


@dataclass(frozen=True)
class DraftVerification:
    """`matches` says whether the draft is still the version handed over; `report` is the one that signing sends."""

    required: bool
    with_the_filing: bool
    mandate: Mandate | None
    matches: bool
    report: Report | None

    @property
    def changed_since_handover(self) -> bool:
        """A correction is expected to differ from a submitted version."""
        return self.mandate is not None and not self.matches and not self.mandate.version.is_submitted


def open_mandate(declaration: Declaration) -> Mandate | None:
    return declaration.mandates.filter(status__in=Mandate.OPEN).select_related("body__organization", "version").first()


def verification_of_draft(declaration: Declaration, content: Content) -> DraftVerification:
    assert isinstance(content.result, GreenhouseResult)
    mandate, establishment = open_mandate(declaration), declaration.establishment
    if content.correction:
        required = with_the_filing = bool(content.correction.size["must_verify"])
    else:
        required, closed_on = _must_verify(declaration, content, content.result), establishment.closed_on
        closes = closed_on is not None and closed_on.year == declaration.year
        with_the_filing = closes and establishment.is_covered(declaration.year)
    if mandate is None:
        return DraftVerification(required, with_the_filing, None, False, None)
    report = mandate.reports.filter(version__document=content.sha256).select_related("transmission").first()
    waiting = report if report and mandate.is_accepted and not report.is_transmitted else None
    # A voided version can have the draft's very content, but no further report can be signed on it.
    matches = mandate.version.sha256 == content.sha256 and not mandate.version.is_submitted
    return DraftVerification(required, with_the_filing, mandate, matches, waiting)


def _must_verify(declaration: Declaration, content: Content, result: GreenhouseResult) -> bool:
    """The calculation takes earlier years as they are in force, but a duty lasts until a correction is accepted."""
    if result.must_verify or not content.file.history:
        return result.must_verify
    filings = Records([declaration.establishment_id]).filings[declaration.establishment_id]
    years = [*with_unaccepted_corrections(content.file.history, filings), figures_of(result)]
    return obligation(declaration.establishment, declaration.year, years, content.edition).verify.applies
