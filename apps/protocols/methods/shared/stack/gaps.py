"""Findings on the readings that a year lacks (QC.1.6)."""

from collections.abc import Callable
from decimal import ROUND_UP, Decimal
from itertools import groupby
from operator import attrgetter

from apps.protocols.engine import ZERO, Calculation, Text
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.inputs import Stack
from apps.protocols.methods.shared.stack.timelines import Timeline, runs

_MOST_PERIODS_NAMED = 20
# Beyond this, a row spans several: it changes no reading that has a value.
_MOST_PERIODS_PROPOSED = 50

UNITS = {True: Text("Hours", "Heures"), False: Text("Days", "Jours")}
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
TOO_MUCH_REPLACED = Text(
    "Replacement values make {readings}% of the readings and {emissions}% of the emissions. Above {most}% of either, "
    "the source’s data must be held unverifiable.",
    "Les données de remplacement forment {readings} % des mesures et {emissions} % des émissions. Au-delà de {most} % "
    "des unes ou des autres, les données de la source doivent être tenues pour invérifiables.",
)
PERIOD = Text("{first} to {last}", "du {first} au {last}")
ON_STACK = Text("{stack}: {period}", "{stack} : {period}")
MARK_GAPS = Text(
    "Mark all the missing readings as no operation",
    "Indiquer « aucune exploitation » pour toutes les mesures manquantes",
)
MARK_REST = Text(
    "Mark the rest of the year as no operation", "Indiquer « aucune exploitation » pour le reste de l’année"
)


def report_gaps(calc: Calculation, x: Stack, timelines: list[Timeline]) -> None:
    checks: list[tuple[Callable[[Timeline], list[int]], Callable[..., None], str, Text, str, Text]] = [
        (Timeline.missing, calc.error, "readings_missing", MISSING, "QC.1.6 (2)", MARK_GAPS),
        (Timeline.uncovered, calc.breach, "year_not_covered", UNCOVERED, "QC.1.3.4", MARK_REST),
    ]
    for slots_of, report, code, message, citation, label in checks:
        periods = [(line, first, last) for line in timelines for first, last in runs(slots_of(line))]
        if not periods:
            continue
        named = [period_in_words(*period) for period in periods[:_MOST_PERIODS_NAMED]]
        words = message.format(
            units=UNITS[timelines[0].clock.hourly],
            count=Decimal(sum(last - first + 1 for _, first, last in periods)),
            periods=Text.join(named + [Text.of("…")] * (len(periods) > len(named)), "; "),
        )
        report(code, words, citation, x.at("readings"))
        if len(periods) > _MOST_PERIODS_PROPOSED:
            periods = [(line, *span) for line in timelines for span in _spans(line, slots_of(line))]
        calc.result.proposals.append(Proposal(code=code, label=label, table="gaps", rows=[_mark(*p) for p in periods]))


def check_share_replaced(calc: Calculation, x: Stack, timelines: list[Timeline]) -> None:
    """Stack by stack, so that a sound analyzer does not hide a failed one."""
    most = 1 - calc.edition.parameter("qc1.least_share_sampled")
    for line in filter(attrgetter("replaced"), timelines):
        of_readings = Decimal(len(line.replaced)) / (len(line.replaced) + len(line.measured.slots))
        tonnes = sum(line.replaced.values(), ZERO)
        of_emissions = tonnes and tonnes / (tonnes + sum(line.measured.counts) * line.measured.step)
        if round(max(of_readings, of_emissions), 9) > most:
            words = TOO_MUCH_REPLACED.format(
                readings=_percent(of_readings), emissions=_percent(of_emissions), most=_percent(most)
            )
            words = ON_STACK.format(stack=line.name, period=words) if line.name else words
            calc.breach("source_unverifiable", words, "QC.1.5.6, QC.1.5.7", x.at("readings"))


def _percent(share: Decimal) -> Decimal:
    return (round(share, 9) * 100).quantize(Decimal("0.1"), ROUND_UP).normalize()


def _spans(line: Timeline, slots: list[int]) -> list[tuple[int, int]]:
    """The fewest periods that hold these slots, and no other that lacks a value."""
    unknown, own = line.unknown(range(line.clock.slots)), set(slots)
    groups = [[*group] for is_own, group in groupby(unknown, own.__contains__) if is_own]
    return [(group[0], group[-1]) for group in groups]


def period_in_words(line: Timeline, first: int, last: int) -> Text:
    start, end = line.clock.written(first), line.clock.written(last)
    period = Text.of(start) if first == last else PERIOD.format(first=start, last=end)
    return ON_STACK.format(stack=line.name, period=period) if line.name else period


def _mark(line: Timeline, first: int, last: int) -> dict[str, str]:
    start, end = (line.clock.shown(slot).isoformat("T", "minutes") for slot in (first, last))
    return {"start": start, "end": end, "treatment": "no_operation"} | ({"stack": line.name} if line.name else {})
