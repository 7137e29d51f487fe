"""Findings on the readings that a year lacks (QC.1.6)."""

from collections.abc import Callable
from decimal import Decimal

from apps.protocols.engine import Calculation, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.inputs import Stack
from apps.protocols.methods.shared.stack.timelines import Timeline, runs

_MOST_PERIODS_NAMED = 20
# Beyond this, one row for each stack spans them all: it changes no reading that has a value.
_MOST_PERIODS_PROPOSED = 50

UNITS = {True: Text("Hours", "Heures"), False: Text("Days", "Jours")}
MISSING = Text(
    "{units} with a blank or absent reading: {count} ({periods}). Under “Missing readings”, mark them as no operation "
    "or give a replacement value with its method.",
    "{units} dont la mesure est vide ou absente : {count} ({periods}). Sous « Mesures manquantes », indiquez qu’il "
    "n’y a eu aucune exploitation ou donnez une donnée de remplacement et sa méthode.",
)
UNCOVERED = Text(
    "{units} of the year before the first reading or after the last: {count} ({periods}). They count for no emissions.",
    "{units} de l’année avant la première mesure ou après la dernière : {count} ({periods}). Aucune émission n’y est "
    "comptée.",
)
PERIOD = Text("{first} to {last}", "du {first} au {last}")
ON_STACK = Text("{stack}: {period}", "{stack} : {period}")
MARK_GAPS = Text(
    "Mark all the missing readings as no operation",
    "Indiquer « aucune exploitation » pour toutes les mesures manquantes",
)
MARK_ENDS = Text(
    "Mark the rest of the year as no operation", "Indiquer « aucune exploitation » pour le reste de l’année"
)


def report_gaps(calc: Calculation, x: Stack, timelines: list[Timeline]) -> None:
    checks: list[tuple[Callable[[Timeline], list[int]], Callable[..., None], str, Text, Text]] = [
        (Timeline.missing, calc.error, "readings_missing", MISSING, MARK_GAPS),
        (Timeline.uncovered, calc.warning, "year_not_covered", UNCOVERED, MARK_ENDS),
    ]
    for slots_of, report, code, message, label in checks:
        periods = [(line, first, last) for line in timelines for first, last in runs(slots_of(line))]
        if not periods:
            continue
        named = [period_in_words(*period) for period in periods[:_MOST_PERIODS_NAMED]]
        words = message.format(
            units=UNITS[timelines[0].clock.hourly],
            count=Decimal(sum(last - first + 1 for _, first, last in periods)),
            periods=Text.join(named + [Text.of("…")] * (len(periods) > len(named)), "; "),
        )
        report(code, words, "QC.1.6 (2)", x.at("readings"))
        if len(periods) > _MOST_PERIODS_PROPOSED and slots_of is Timeline.missing:
            periods = [(line, slots[0], slots[-1]) for line in timelines if (slots := line.missing())]
        calc.result.proposals.append(Proposal(code=code, label=label, table="gaps", rows=[_mark(*p) for p in periods]))


def period_in_words(line: Timeline, first: int, last: int) -> Text:
    start, end = line.clock.written(first), line.clock.written(last)
    period = Text.of(start) if first == last else PERIOD.format(first=start, last=end)
    return ON_STACK.format(stack=line.name, period=period) if line.name else period


def _mark(line: Timeline, first: int, last: int) -> dict[str, str]:
    start, end = (line.clock.shown(slot).isoformat("T", "minutes") for slot in (first, last))
    return {"start": start, "end": end, "treatment": "no_operation"} | ({"stack": line.name} if line.name else {})
