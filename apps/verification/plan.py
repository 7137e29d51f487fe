"""The verification plan: each source's weight and risk, what is to be tested, and how much has been."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from apps.common.canonical import fingerprint
from apps.declarations.content import Entry, content_of_version
from apps.protocols.engine import ZERO
from apps.verification.lines import line_counting, lines_measured
from apps.verification.models import Mandate, PlannedSource, Risk
from apps.verification.risks import Proposal, proposals

# The product's own figures. The heaviest sources are proposed until they cover this percentage.
PERCENT_TO_COVER = 80
SAMPLE_SIZE = 25
TONES = {Risk.LOW: "neutral", Risk.MEDIUM: "warning", Risk.HIGH: "danger"}


@dataclass(frozen=True)
class Line:
    """`weight` is a percentage, or None outside the figure verified. `settled` is unsaved while it is the proposal."""

    entry: Entry
    weight: Decimal | None
    proposal: Proposal
    settled: PlannedSource

    @cached_property
    def inputs_mark(self) -> str:
        return fingerprint([self.entry.source.method, self.entry.source.inputs])

    @property
    def mark(self) -> str:
        return f"{self.entry.source.id}:{self.inputs_mark}"

    @property
    def is_tested(self) -> bool:
        return self.settled.tested_inputs == self.inputs_mark

    @property
    def changed_since_test(self) -> bool:
        return bool(self.settled.tested_inputs) and not self.is_tested

    @property
    def tone(self) -> str:
        return TONES[Risk(self.settled.risk)]


@dataclass(frozen=True)
class Plan:
    """Heaviest first."""

    lines: list[Line]

    @property
    def percent_planned(self) -> Decimal:
        return sum((line.weight or ZERO for line in self.lines if line.settled.to_test), ZERO)

    @property
    def percent_tested(self) -> Decimal:
        return sum((line.weight or ZERO for line in self.lines if line.is_tested), ZERO)

    @property
    def left_to_test(self) -> list[Line]:
        return [line for line in self.lines if line.settled.to_test and not line.is_tested]

    def line(self, source_id: object) -> Line | None:
        return next((line for line in self.lines if line.entry.source.id == str(source_id)), None)


def plan_of(mandate: Mandate) -> Plan:
    """It proposes each source at high risk, and those that weigh in a figure that is verified."""
    content = content_of_version(mandate.version)
    by_weight, measured = sorted(content.entries, key=lambda entry: -entry.result.co2e), lines_measured(mandate.version)
    figures: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for entry in by_weight:
        if (figure := line_counting(entry.result, measured, content.edition)) is not None:
            figures[figure][entry.source.id] = entry.result.co2e
    counted = {source_id: tonnes for sources in figures.values() for source_id, tonnes in sources.items()}
    total = sum(counted.values(), ZERO)
    stored = {row.source_id: row for row in mandate.planned_sources.select_related("tested_by")}
    proposed, material = proposals(content), content.edition.parameter("correction_error_percent")
    heavy, lines = {source_id for sources in figures.values() for source_id in _heavy(sources, material)}, []
    for entry in by_weight:
        source, proposal = entry.source, proposed[entry.source.id]
        weight = entry.result.co2e / total * 100 if total and source.id in counted else None
        settled = stored.get(source.id) or PlannedSource(
            mandate=mandate,
            source_id=source.id,
            source_name=source.name,
            risk=proposal.risk,
            to_test=source.id in heavy or (weight is not None and proposal.risk == Risk.HIGH),
            procedure=str(proposal.procedure),
            sample_size=SAMPLE_SIZE,
        )
        lines.append(Line(entry, weight, proposal, settled))
    return Plan(lines)


def _heavy(sources: dict[str, Decimal], material_percent: Decimal) -> Iterator[str]:
    """Of one figure's sources, heaviest first: enough to cover it, and each that could alone be a material error."""
    total, covered = sum(sources.values(), ZERO), ZERO
    for source_id, tonnes in sources.items():
        if total and (covered * 100 < PERCENT_TO_COVER * total or tonnes * 100 >= material_percent * total):
            yield source_id
        covered += tonnes
