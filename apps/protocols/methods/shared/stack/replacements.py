"""What stands for the readings that a year lacks (QC.1.6): the filer's marks, and values that replace them."""

from bisect import bisect_left, bisect_right
from decimal import ROUND_UP, Decimal
from itertools import groupby
from typing import Any

from msgspec import Struct

from apps.protocols.engine import ZERO, Calculation, Text, bare
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.shared.stack.answers import Answers
from apps.protocols.methods.shared.stack.readings import stack_key
from apps.protocols.methods.shared.stack.timelines import Timeline

READINGS = Text("Readings", "Mesures")
BY_SYSTEM = Text("Replaced by the system", "Remplacées par le système")
BY_MEAN = Text("Replaced by the mean of their hour", "Remplacées par la moyenne de leur heure")
ENDS_BEFORE = Text("It comes before the first missing reading.", "Elle précède la première mesure manquante.")
UNKNOWN_STACK = Text("No reading names this stack.", "Aucune mesure ne nomme cette cheminée.")
REPLACED_TWICE = Text(
    "Another row already gives a replacement value for {moment}.",
    "Une autre ligne donne déjà une donnée de remplacement pour le {moment}.",
)
MARKS_NOTHING = Text(
    "No reading is missing in this period, so the row changes nothing.",
    "Aucune mesure ne manque dans cette période; la ligne ne change donc rien.",
)
METHOD_MISSING = Text(
    "Some readings are marked as replaced. Say how their values were determined.",
    "Des mesures sont indiquées comme remplacées. Précisez comment leurs valeurs ont été déterminées.",
)
BY_PROTOCOL = Text(
    "The system replaced them under protocol SPE 1/PG/7", "Le système les a remplacées selon le protocole SPE 1/PG/7"
)
TOO_MUCH = Text(
    "Replacement values make {readings}% of the readings and {emissions}% of the emissions. Above {most}% of either, "
    "the source’s data must be held unverifiable.",
    "Les données de remplacement forment {readings} % des mesures et {emissions} % des émissions. Au-delà de {most} % "
    "des unes ou des autres, les données de la source doivent être tenues pour invérifiables.",
)
ON_STACK = Text("{stack}: {words}", "{stack} : {words}")


class Replacements(Struct):
    """`marks` are the filer's rows, each with the count of readings that it stands for."""

    by_system: list[Decimal]
    marks: list[tuple[Any, int]]
    by_mean: list[Decimal]

    @property
    def count(self) -> int:
        return len(self.by_system) + sum(count for _, count in self.marks) + len(self.by_mean)


class _Gaps:
    """A stack's slots with no value: all of them, and those that no mark has yet filled."""

    def __init__(self, line: Timeline) -> None:
        self.line, self.all = line, line.unknown()
        self.open = [*self.all]

    def fill(self, calc: Calculation, mark: Any, gas: str) -> int:
        line = self.line
        first, last = line.clock.first_slot(mark.start), line.clock.last_slot(mark.end or mark.start)
        if last < first:
            calc.error("invalid_input", ENDS_BEFORE, place=mark.at("end"))
        period = slice(bisect_left(self.open, first), bisect_right(self.open, last))
        slots = self.open[period]
        del self.open[period]
        if mark.treatment == "no_operation":
            line.idle.update(slots)
            return len(slots)
        within = (self.all[at] for at in range(bisect_left(self.all, first), bisect_right(self.all, last)))
        if (twice := next(filter(line.replaced.__contains__, within), None)) is not None:
            calc.error("duplicate_row", REPLACED_TWICE.format(moment=line.clock.written(twice)), place=mark.place)
        line.replaced |= dict.fromkeys(slots, bare(mark.need(gas)))
        return len(slots)


def fill_gaps(calc: Calculation, x: Answers, timelines: list[Timeline], gas: str) -> Replacements:
    """A replacement prevails over no operation, and what the filer marks over an hour's mean."""
    found = Replacements([mass for line in timelines for mass in line.replaced.values()], [], [])
    marks = sorted(x.scope["gaps"], key=lambda mark: mark.treatment != "replaced")
    gaps = {stack_key(line.name): _Gaps(line) for line in timelines} if marks else {}
    for mark in marks:
        if mark.stack and stack_key(mark.stack) not in gaps:
            calc.error("invalid_input", UNKNOWN_STACK, place=mark.at("stack"))
            continue
        concerned = [gaps[stack_key(mark.stack)]] if mark.stack else gaps.values()
        if not (count := sum(each.fill(calc, mark, gas) for each in concerned)):
            calc.warning("input_ignored", MARKS_NOTHING, place=mark.place)
        elif mark.treatment == "replaced":
            found.marks.append((mark, count))
    for line in timelines if x.incomplete_hours else ():
        line.replaced |= (means := hourly_means(line))
        found.by_mean += means.values()
    return found


def hourly_means(line: Timeline) -> dict[int, Decimal]:
    """For the missing readings of each hour that has at least half of its own: a limit of the product's."""
    per_hour, means = line.clock.per_hour, dict[int, Decimal]()
    for hour, slots in groupby(line.lacking()[0] if per_hour > 1 else (), lambda slot: slot // per_hour):
        own = [line.measured[at] for at in range(hour * per_hour, (hour + 1) * per_hour) if at not in line.unmeasured]
        if len(own) * 2 >= per_hour:
            means |= dict.fromkeys(slots, sum(own) * line.step / len(own))
    return means


def check_replacements(calc: Calculation, x: Answers, timelines: list[Timeline], found: Replacements) -> None:
    """Québec's rules. The share is judged stack by stack, so that a sound analyzer does not hide a failed one."""
    if found.by_system and not x.scope["replacement_method"]:
        _ask_for_method(calc, x)
    most = 1 - calc.edition.parameter("qc1.least_share_sampled")
    for line in [line for line in timelines if line.replaced]:
        measured, tonnes = line.clock.slots - len(line.unmeasured), sum(line.replaced.values(), ZERO)
        of_readings = Decimal(len(line.replaced)) / (len(line.replaced) + measured + len(line.in_doubt))
        of_emissions = tonnes and tonnes / (tonnes + sum(line.measured) * line.step)
        if round(max(of_readings, of_emissions), 9) > most:
            words = TOO_MUCH.format(
                readings=_percent(of_readings), emissions=_percent(of_emissions), most=_percent(most)
            )
            calc.breach("source_unverifiable", on_stack(line, words), "QC.1.5.6, QC.1.5.7", x.at("readings"))


def on_stack(line: Timeline, words: Text) -> Text:
    return ON_STACK.format(stack=line.name, words=words) if line.name else words


def _ask_for_method(calc: Calculation, x: Answers) -> None:
    place = x.at("replacement_method")
    if "measure indicator" in x.scope["readings"].titles.get("status", "").casefold():
        # The EPA's indicator itself says that the system's procedure for missing data gave the value.
        calc.warning("detail_missing", METHOD_MISSING, "QC.1.6 (2)", place)
        return
    calc.error("readings_missing", METHOD_MISSING, "QC.1.6 (2)", place)
    inputs = {"replacement_method": "SPE 1/PG/7"}
    calc.result.proposals.append(Proposal(code="readings_missing", answer="method", label=BY_PROTOCOL, inputs=inputs))


def _percent(share: Decimal) -> Decimal:
    return (round(share, 9) * 100).quantize(Decimal("0.1"), ROUND_UP).normalize()
