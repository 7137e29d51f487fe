"""What each establishment owes for a year's greenhouse gases, by when, and why."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from apps.common.text import Text
from apps.declarations.history import covered_until
from apps.facilities.models import Establishment
from apps.ministry.editions.governing import governing_edition
from apps.protocols.declaration import PastYear
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.duties import Duty, reporting_duty, verification_duty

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


def obligation(
    establishment: Establishment, year: int, history: Sequence[PastYear], edition: Edition | None = None
) -> Obligation:
    """`history` comes from `histories`. Pass the year's `edition` when asking about many establishments."""
    edition = edition or governing_edition(GREENHOUSE_GASES, year)
    covered, closed_on = covered_until(establishment, year), establishment.closed_on
    report, verify = reporting_duty(year, history, covered, edition), verification_duty(year, history, covered, edition)
    if closed_on and closed_on.year < year:
        report = verify = Duty(False, CLOSED.format(year=closed_on.year))
    elif closed_on and closed_on.year == year and (report.applies or not history):
        report = Duty(True, LAST_DECLARATION.format(year=year), report.provisional)
    due_on, verification_due_on = (
        edition.deadlines[name].for_report_year(year) for name in ("declaration", "verification")
    )
    return Obligation(year, report, verify, due_on, verification_due_on)


def years_to_watch(establishment: Establishment, history: Sequence[PastYear], today: date) -> list[int]:
    """Last year, this year after a closure, and each year missed since the first on record. Latest first."""
    last = today.year if establishment.closed_on and establishment.closed_on.year == today.year else today.year - 1
    known = {past.report_year for past in history}
    return [
        year
        for year in range(last, min([*known, today.year - 1]) - 1, -1)
        if year >= today.year - 1 or year not in known
    ]
