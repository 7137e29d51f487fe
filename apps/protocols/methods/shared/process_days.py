"""A process followed day by day: each of its streams covers the year, or says when it was stopped."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.common.folding import fold
from apps.protocols.engine import Calculation, Number, Place, Rows, Table, Text, Words
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.analyses import days_in
from apps.protocols.methods.shared.coverage import (
    MARK_AS_IDLE,
    NOT_COVERED,
    STOPPAGES,
    IdlePeriod,
    idle_periods_table,
    idle_spans,
    in_words,
)
from apps.protocols.methods.shared.intervals import Span

# Stands for the stream that has no name, since a blank stands for them all.
UNNAMED = "-"
OF_STREAM = Text("{what} for “{name}”", "{what} pour « {name} »")


class StreamStoppage(IdlePeriod):
    only = Words(
        Text("System or feedstock, if only one was stopped", "Réseau ou matière première, si un seul était arrêté")
    ).optional()


def stream_stoppages_table() -> Table[Any]:
    return replace(idle_periods_table(), row=StreamStoppage)


def operating_days_field() -> Number:
    return Number(
        Text("Days of operation in the year", "Jours d’exploitation dans l’année"),
        "n",
        whole=True,
        maximum=lambda scope: Decimal(days_in(scope.year)),
        section=STOPPAGES,
        needed=True,
        help=Text(
            "In place of listing the stoppages. The table must then have that many days of operation.",
            "Au lieu d’énumérer les arrêts. Le tableau doit alors compter autant de jours d’exploitation.",
        ),
    )


def has_every_operating_day(operating_days: Decimal | None, running: Iterable[Span]) -> bool:
    """Whether the filer's count of days shows that those with no row were idle."""
    return operating_days is not None and len({day for span in running for day in span.days()}) >= operating_days


def check_streams_covered(
    calc: Calculation,
    covered: Mapping[str, Sequence[Span]],
    idle: Rows[Any],
    citation: str,
    place: Place,
    hint: Text | None = None,
) -> None:
    """`covered` has each stream's days, by its name. One stream's rows say nothing of another's."""
    stoppages = list(zip(idle.column("only"), idle_spans(calc, idle), strict=True))
    missing, marks = [], []
    for name, spans in covered.items():
        stopped = [span for only, span in stoppages if not only or fold(only) == fold(name)]
        if gaps := Span.of_year(calc.year).without([*spans, *stopped]):
            missing.append((name, gaps))
            only = {"only": name or UNNAMED} if len(covered) > 1 else {}
            marks += [{"start": str(gap.first), "end": str(gap.last), **only} for gap in gaps]
    for name, gaps in missing:
        message = NOT_COVERED.format(spans=of_stream(name, in_words(gaps)), count=Decimal(sum(map(len, gaps))))
        calc.breach("year_not_covered", Text.join(filter(None, [message, hint]), " "), citation, place)
    if missing:
        label = MARK_AS_IDLE.format(spans=Text.join((of_stream(name, in_words(gaps)) for name, gaps in missing), "; "))
        calc.result.proposals.append(Proposal(code="year_not_covered", label=label, table=idle.table.name, rows=marks))


def of_stream(name: Text | str, what: Text) -> Text:
    return OF_STREAM.format(name=name, what=what) if name else what
