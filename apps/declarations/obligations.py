"""What each establishment owes for a year's greenhouse gases, by when, and why."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.common.text import Text
from apps.facilities.models import Establishment
from apps.protocols.declaration import PastYear
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.duties import Duty, outlasts_closure, reporting_duty
from apps.protocols.greenhouse.market import Recorded
from apps.protocols.greenhouse.verification_duty import verification_due_on, verification_duty

CLOSED = Text("The establishment closed in {year}.", "L’établissement a fermé en {year}.")
LAST_DECLARATION = Text(
    "The establishment closed in {year}, and files a last declaration for that year.",
    "L’établissement a fermé en {year} et produit une dernière déclaration pour cette année.",
)


@dataclass(frozen=True)
class Obligation:
    """Until the year is declared, the duties rest on earlier years alone."""

    year: int
    report: Duty
    verify: Duty
    due_on: date
    verification_due_on: date
    # The litres above which a fuel distributor reports, if the edition has that rule.
    distribution_threshold: Decimal | None = None


def obligation(establishment: Establishment, year: int, history: Sequence[PastYear], edition: Edition) -> Obligation:
    """`history` comes from `Records.history_for_duties`, and `edition` is the year's."""
    closed_on = establishment.closed_on
    recorded = Recorded(
        establishment.market_periods, establishment.extended_duty, closed_on.year if closed_on else None
    )
    report = reporting_duty(year, history, recorded, edition)
    by_record = verification_duty(year, history, recorded, edition)
    verify: Duty = by_record
    # A declaration for this year or a later one shows that the establishment was still open.
    declared_since = any(past.report_year >= year and not past.provisional for past in history)
    if closed_on and closed_on.year < year and not (declared_since or outlasts_closure(year, recorded, edition)):
        report = verify = Duty(False, CLOSED.format(year=closed_on.year))
    elif closed_on and closed_on.year == year and (report.applies or not history):
        report = Duty(True, LAST_DECLARATION.format(year=year), report.provisional)
    report_due_on = verification_due_on(year, recorded, edition, under_section_6_6=bool(by_record.lines))
    due_on = edition.deadlines["declaration"].for_report_year(year)
    litres = edition.parameters.get("distribution_threshold")
    return Obligation(year, report, verify, due_on, report_due_on, litres.value if litres else None)
