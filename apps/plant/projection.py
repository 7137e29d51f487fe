"""Where a year that is still under way is heading, against the two thresholds."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.common.reading_numbers import read_amount
from apps.common.text import Text, TextError
from apps.declarations.content import Content
from apps.plant.sheet.parts import QUANTITY, Part
from apps.plant.sheet.posting import month_rows
from apps.plant.sheet.sheet import part_of
from apps.protocols.engine import ZERO, Inputs
from apps.protocols.greenhouse.ledger import Ledger
from apps.protocols.greenhouse.result import GreenhouseResult, whole_tonnes
from apps.protocols.methods.shared.intervals import DAY, Span, months_after
from apps.support.method_forms.scopes import scope_of

THRESHOLDS = {
    "reporting_threshold": Text("Total emissions", "Émissions totales"),
    "verification_threshold": Text(
        "Emissions that count toward verification", "Émissions comptant pour la vérification"
    ),
}


@dataclass(frozen=True)
class Projection:
    label: Text
    so_far: int
    projected: int
    threshold: Decimal
    threshold_name: Text

    @property
    def reaches(self) -> bool:
        return self.projected >= self.threshold


def project(content: Content, before: Content | None) -> list[Projection]:
    """A fuel with dated rows is carried to a whole year. Any other source counts for no less than last year."""
    result, year = content.result, content.file.report_year
    assert isinstance(result, GreenhouseResult)
    now, past = _tonnes(content), _tonnes(before) if before else {}
    to_come = [ZERO, ZERO]
    for entry in content.entries:
        key, earlier = entry.source.id, before.entry(entry.source.id) if before else None
        seasons = part_of(earlier.source, before.edition, before.file.report_year) if before and earlier else None
        part = part_of(entry.source, content.edition, year) if entry.result.calculated else None
        share = _share_entered(part, seasons) if part and part.has_bills else None
        for line, (so_far, last_year) in enumerate(zip(now[key], past.get(key, (ZERO, ZERO)), strict=True)):
            to_come[line] += so_far / share - so_far if share else max(last_year - so_far, ZERO)
    figures = zip(THRESHOLDS.items(), (result.total_co2e, result.verification_co2e), to_come, strict=True)
    parameters = content.edition.parameters
    return [
        Projection(label, so_far, so_far + whole_tonnes(rest), parameters[key].value, parameters[key].label)
        for (key, label), so_far, rest in figures
    ]


def dated_lines(part: Part) -> list[tuple[Span, Inputs]]:
    """The rows that have days in the year. One with a lone date lasts to the end of its month."""
    year, found = Span.of_year(part.year), []
    rows = scope_of(part.method.inputs, part.inputs, part.outer)[part.table.name]
    for row in rows or ():
        start, end = row.scope["start"], row.scope["end"] or getattr(row.scope["start"], "end", None)
        if day := start or end:
            first = date(day.year, day.month, day.day if start and end else 1)
            last = end or months_after(first, 1) - DAY
            if first <= last and (span := Span(first, last) & year):
                found.append((span, row))
    return found


def _tonnes(content: Content) -> dict[str, tuple[Decimal, Decimal]]:
    """Each source's part of the total, and of the verification figure."""
    ledger = Ledger(content.edition, content.result.sources, [])
    return {
        source.id: (ledger.co2e(own), ledger.co2e(entry for entry in own if entry.verified))
        for index, source in enumerate(content.result.sources)
        for own in [[entry for entry in ledger.on_line() if entry.source == index]]
    }


def _share_entered(part: Part, last_year: Part | None) -> Decimal | None:
    """By last year's months if it has all twelve, since a winter is not a quarter of a year's heating. Else by days."""
    lines = dated_lines(part)
    days = {day for span, _ in lines for day in span.days()}
    if any(not (row.scope["start"] and row.scope["end"]) for _, row in lines):
        # Deliveries and readings leave no gap between them.
        days = set(Span(date(part.year, 1, 1), max(days)).days())
    if not days:
        return None
    whole = list(Span.of_year(part.year).days())
    if weights := _monthly_quantities(last_year):
        lengths = [sum(day.month == month for day in whole) for month in range(1, 13)]
        share = sum((weights[day.month - 1] / lengths[day.month - 1] for day in days), ZERO) / sum(weights)
        if share > 0:
            return share
    return Decimal(len(days)) / len(whole)


def _monthly_quantities(part: Part | None) -> Sequence[Decimal]:
    if part is None or not part.has_bills:
        return ()
    months = dict.fromkeys(month_rows(part.year).values(), ZERO)
    if {(line.start, line.end) for line in part.typed.lines} != months.keys():
        return ()
    for line in part.typed.lines:
        try:
            number, other_unit = read_amount(line.cells.get(QUANTITY, ""), ",")
        except TextError:
            return ()
        if other_unit:
            return ()
        months[line.start, line.end] += number
    return list(months.values()) if sum(months.values()) > 0 else ()
