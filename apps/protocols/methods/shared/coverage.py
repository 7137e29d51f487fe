"""A whole year: each day has a row, or is marked as idle."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import Calculation, Day, Inputs, Place, Rows, Table, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.intervals import Span

MOST_NAMED = 6
STOPPAGES = Text("Stoppages", "Arrêts")
FROM_TO = Text("{first} to {last}", "du {first} au {last}")
NOT_COVERED = Text(
    "No row covers {spans} (days: {count}). Add the missing rows, or mark these days as idle.",
    "Aucune ligne ne couvre ces jours : {spans} ({count} en tout). Ajoutez les lignes manquantes, ou marquez ces jours "
    "comme un arrêt.",
)
MARK_AS_IDLE = Text("Mark as idle: {spans}", "Marquer comme arrêt : {spans}")
ENDS_BEFORE_START = Text("The end comes before the start.", "La fin précède le début.")


class IdlePeriod(Inputs):
    start = Day(Text("First day", "Premier jour"))
    end = Day(Text("Last day", "Dernier jour"))


def idle_periods_table(section: Text = STOPPAGES, **options: Any) -> Table[IdlePeriod]:
    """It stands beside the table that it completes, which may be a file."""
    label = Text("Periods with no operation", "Périodes d’arrêt")
    return Table(label, IdlePeriod, required=False, needed=True, section=section, **options)


def idle_spans(calc: Calculation, idle: Rows[IdlePeriod]) -> list[Span]:
    for row in idle:
        if row.end < row.start:
            calc.error("invalid_input", ENDS_BEFORE_START, place=row.at("end"))
    return [Span(row.start, row.end) for row in idle]


def check_year_covered(
    calc: Calculation,
    covered: Iterable[Span],
    idle: Rows[IdlePeriod],
    citation: str,
    place: Place,
    hint: Text | None = None,
) -> None:
    """A breach for the days that are neither covered nor idle, with the rows that would mark them in one click."""
    gaps = Span.of_year(calc.year).without([*covered, *idle_spans(calc, idle)])
    if not gaps:
        return
    spans = in_words(gaps)
    message = NOT_COVERED.format(spans=spans, count=Decimal(sum(map(len, gaps))))
    calc.breach("year_not_covered", Text.join(filter(None, [message, hint]), " "), citation, place)
    rows = [{"start": gap.first.isoformat(), "end": gap.last.isoformat()} for gap in gaps]
    label = MARK_AS_IDLE.format(spans=spans)
    calc.result.proposals.append(Proposal(code="year_not_covered", label=label, table=idle.table.name, rows=rows))


def in_words(spans: Sequence[Span]) -> Text:
    named = [span.first if len(span) == 1 else FROM_TO.format(first=span.first, last=span.last) for span in spans]
    return Text.join([*named[:MOST_NAMED], *["…"] * (len(spans) > MOST_NAMED)])
