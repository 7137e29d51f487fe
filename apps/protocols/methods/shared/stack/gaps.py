"""Findings on the readings that a year lacks (QC.1.6)."""

from collections.abc import Callable
from decimal import Decimal
from itertools import groupby

from apps.protocols.engine import Calculation, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.answers import HOURLY_MEAN, Answers, labelled
from apps.protocols.methods.shared.stack.replacements import hourly_means, on_stack
from apps.protocols.methods.shared.stack.timelines import Timeline, runs

Period = tuple[Timeline, int, int]

_MOST_PERIODS_NAMED = 20
# Beyond this, a row spans several: it changes no reading that has a value.
_MOST_PERIODS_PROPOSED = 50

UNITS = {0: Text("Days", "Jours"), 1: Text("Hours", "Heures")}
SHORT_UNITS = Text("Intervals of {minutes} min", "Intervalles de {minutes} min")
MISSING = Text(
    "{units} with a blank or absent reading: {count} ({periods}). Under “Missing readings”, mark them as no operation "
    "or give a replacement value with its method.",
    "{units} dont la mesure est vide ou absente : {count} ({periods}). Sous « Mesures manquantes », indiquez qu’il "
    "n’y a eu aucune exploitation ou donnez une donnée de remplacement et sa méthode.",
)
UNCOVERED = Text(
    "{units} of the year with no reading: {count} ({periods}). Add their readings, or under “Missing readings” mark "
    "them as no operation or give a replacement value.",
    "{units} de l’année sans mesure : {count} ({periods}). Ajoutez leurs mesures ou, sous « Mesures manquantes », "
    "indiquez qu’il n’y a eu aucune exploitation ou donnez une donnée de remplacement.",
)
IDLE_WHILE_RUNNING = Text(
    "{units} marked as no operation, though their row shows the unit running: {count} ({periods}). Give them a "
    "replacement value.",
    "{units} sans exploitation selon la déclaration, alors que leur ligne montre l’équipement en marche : {count} "
    "({periods}). Donnez-leur une donnée de remplacement.",
)
PERIOD = Text("{first} to {last}", "du {first} au {last}")
MARK_GAPS = Text(
    "Mark all the missing readings as no operation",
    "Indiquer « aucune exploitation » pour toutes les mesures manquantes",
)
MARK_SOME_GAPS = Text(
    "Mark the missing readings as no operation, except where the unit ran",
    "Indiquer « aucune exploitation » pour les mesures manquantes, sauf là où l’équipement fonctionnait",
)
MARK_REST = Text(
    "Mark the rest of the year as no operation", "Indiquer « aucune exploitation » pour le reste de l’année"
)


def report_gaps(calc: Calculation, x: Answers, timelines: list[Timeline]) -> None:
    def report(add: Callable[..., None], code: str, message: Text, citation: str, slots: list[list[int]]) -> None:
        if periods := _periods(timelines, slots):
            add(code, _in_words(message, periods), citation, x.at("readings"))

    def propose(code: str, label: Text, slots: list[list[int]]) -> None:
        periods = _periods(timelines, slots)
        if len(periods) > _MOST_PERIODS_PROPOSED:
            periods = [(line, *span) for line, own in zip(timelines, slots, strict=True) for span in _spans(line, own)]
        if periods:
            rows = [_mark(*period) for period in periods]
            calc.result.proposals.append(Proposal(code=code, label=label, table="gaps", rows=rows))

    lacking = [line.lacking() for line in timelines]
    missing, uncovered = [own for own, _ in lacking], [own for _, own in lacking]
    report(calc.error, "readings_missing", MISSING, "QC.1.6 (2)", missing)
    maybe_idle = [sorted({*own} - line.running) for line, own in zip(timelines, missing, strict=True)]
    propose("readings_missing", MARK_GAPS if maybe_idle == missing else MARK_SOME_GAPS, maybe_idle)
    if any(missing):
        _propose_means(calc, x, timelines)
    report(calc.breach, "year_not_covered", UNCOVERED, "QC.1.3.4", uncovered)
    propose("year_not_covered", MARK_REST, uncovered)
    contradicted = [sorted(line.idle & line.running) for line in timelines]
    report(calc.breach, "idle_while_running", IDLE_WHILE_RUNNING, "QC.1.6 (2)", contradicted)


def _propose_means(calc: Calculation, x: Answers, timelines: list[Timeline]) -> None:
    field = x.fields()["incomplete_hours"]
    if field.applies(x.scope) and any(map(hourly_means, timelines)):
        label = labelled(field.label, HOURLY_MEAN)
        inputs = {"incomplete_hours": "mean"}
        calc.result.proposals.append(Proposal(code="readings_missing", answer="mean", label=label, inputs=inputs))


def _periods(timelines: list[Timeline], slots: list[list[int]]) -> list[Period]:
    return [(line, first, last) for line, own in zip(timelines, slots, strict=True) for first, last in runs(own)]


def _in_words(message: Text, periods: list[Period]) -> Text:
    per_hour = periods[0][0].clock.per_hour
    named = [_period_in_words(*period) for period in periods[:_MOST_PERIODS_NAMED]]
    return message.format(
        units=UNITS.get(per_hour) or SHORT_UNITS.format(minutes=60 // per_hour),
        count=Decimal(sum(last - first + 1 for _, first, last in periods)),
        periods=Text.join(named + [Text.of("…")] * (len(periods) > len(named)), "; "),
    )


def _spans(line: Timeline, slots: list[int]) -> list[tuple[int, int]]:
    """The fewest periods that hold these slots, and no other that lacks a value."""
    unknown, own = line.unknown(), set(slots)
    groups = [[*group] for is_own, group in groupby(unknown, own.__contains__) if is_own]
    return [(group[0], group[-1]) for group in groups]


def _period_in_words(line: Timeline, first: int, last: int) -> Text:
    start, end = line.clock.written(first), line.clock.written(last)
    period = Text.of(start) if first == last else PERIOD.format(first=start, last=end)
    return on_stack(line, period)


def _mark(line: Timeline, first: int, last: int) -> dict[str, str]:
    start, end = (line.clock.shown(slot).isoformat("T", "minutes") for slot in (first, last))
    return {"start": start, "end": end, "treatment": "no_operation"} | ({"stack": line.name} if line.name else {})
