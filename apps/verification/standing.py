"""Where a declaration's verification stands, as its emitter sees it."""

from dataclasses import dataclass

from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.protocols.greenhouse.result import GreenhouseResult
from apps.verification.models import Mandate, Report


@dataclass(frozen=True)
class DraftStanding:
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


def standing_of_draft(declaration: Declaration, content: Content) -> DraftStanding:
    assert isinstance(content.result, GreenhouseResult)
    mandate, establishment = open_mandate(declaration), declaration.establishment
    if content.correction:
        required = with_the_filing = bool(content.correction.size["must_verify"])
    else:
        required, closed_on = content.result.must_verify, establishment.closed_on
        closes = closed_on is not None and closed_on.year == declaration.year
        with_the_filing = closes and establishment.is_covered(declaration.year)
    if mandate is None:
        return DraftStanding(required, with_the_filing, None, False, None)
    # A voided version can have the draft's very content, and signing would still make a new one.
    waiting = mandate.reports.filter(version__document=content.sha256, version__submission__isnull=True)
    matches = mandate.version.sha256 == content.sha256 and not mandate.version.is_submitted
    return DraftStanding(required, with_the_filing, mandate, matches, waiting.first())
