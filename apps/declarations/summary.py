"""The figures of a declaration's first page, on which a manager signs."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from apps.declarations.content import Content
from apps.protocols.declaration import PastYear
from apps.protocols.engine.results import Finding, SourceResult
from apps.protocols.greenhouse.gases import co2e_of
from apps.protocols.greenhouse.ledger import Ledger, in_total, in_verification
from apps.protocols.greenhouse.result import TOTAL, GreenhouseResult, whole_tonnes
from apps.support.method_forms.like_findings import merge_alike

MOST_SOURCES = 5


@dataclass(frozen=True)
class Share:
    """One source or, with no name, `count` others together."""

    name: str
    tonnes: Decimal
    biomass_co2: Decimal
    percent: Decimal
    count: int


@dataclass(frozen=True)
class MainSources:
    shares: list[Share]
    # They do not add up to the main figure, as when CO₂ is captured.
    differ_from_total: bool

    @property
    def have_biomass(self) -> bool:
        return any(share.biomass_co2 for share in self.shares)


def main_sources(content: Content, tonnes_of: Callable[[SourceResult], Decimal], total: Decimal) -> MainSources:
    """The heaviest first. A source that emits nothing, or whose tonnes are counted at a stack, is left out."""
    heaviest = sorted(filter(tonnes_of, content.result.sources), key=lambda source: -abs(tonnes_of(source)))
    whole = sum(map(tonnes_of, heaviest), Decimal(0))
    named = len(heaviest) if len(heaviest) <= MOST_SOURCES + 1 else MOST_SOURCES

    def share(name: str, sources: list[SourceResult]) -> Share:
        tonnes = sum(map(tonnes_of, sources), Decimal(0))
        biomass = sum((source.biomass_co2 for source in sources), Decimal(0))
        return Share(name, tonnes, biomass, tonnes * 100 / whole if whole else Decimal(0), len(sources))

    shares = [share(source.name, [source]) for source in heaviest[:named]]
    return MainSources(shares + ([share("", heaviest[named:])] if heaviest[named:] else []), abs(whole - total) >= 1)


def total_without_biomass(content: Content) -> int:
    result, edition = content.result, content.edition
    assert isinstance(result, GreenhouseResult)
    # Unless a source is left out of verification, this is a figure that was signed, and is not worked out again.
    if all(in_verification(source, edition) for source in result.sources if in_total(source, edition)):
        return result.verification_co2e
    ledger = Ledger.of(result, edition)
    fossil = ledger.co2e(entry for entry in ledger.on_line() if not entry.biomass)
    taken_off = co2e_of(edition, ledger.removed("captured_out_of_total", lambda removal: not removal.biomass))
    return max(whole_tonnes(fossil - taken_off), 0)


def last_year(content: Content) -> PastYear | None:
    return next((past for past in content.file.history if past.report_year == content.file.report_year - 1), None)


def percent_since_last_year(content: Content) -> Decimal | None:
    """None where the two totals are not comparable as they stand, because an edition changed what a total holds."""
    assert isinstance(content.result, GreenhouseResult)
    past, comparison = last_year(content), content.result.year_before
    if past is None or comparison is None:
        return None
    what, old, _, percent = comparison.rows[0]
    return percent if what == TOTAL and old == past.total_co2e and isinstance(percent, Decimal) else None


def breaches(content: Content) -> list[Finding]:
    """With any warning that the filer chose to explain."""
    found = content.result.findings
    return list(merge_alike([each for each in found if each.severity == "breach" or each.justification]))


def warnings(content: Content) -> list[Finding]:
    found = content.result.findings
    return list(merge_alike([each for each in found if each.severity == "warning" and not each.justification]))
