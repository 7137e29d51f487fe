"""The verification plan: each source's weight and risk, what is to be tested, and how much has been."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from apps.common.canonical import fingerprint
from apps.declarations.content import Entry, content_of_version
from apps.protocols.engine import ZERO
from apps.protocols.greenhouse.corrections import counts_on
from apps.verification.assessment import line_measured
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
    """Besides the heaviest, it proposes each source at high risk, and each that could alone be a material error."""
    content, measured = content_of_version(mandate.version), line_measured(mandate.version)
    counted = {entry.source.id for entry in content.entries if counts_on(measured, entry.result, content.edition)}
    total = sum((entry.result.co2e for entry in content.entries if entry.source.id in counted), ZERO)
    stored = {row.source_id: row for row in mandate.planned_sources.select_related("tested_by")}
    proposed, material = proposals(content), content.edition.parameter("correction_error_percent")
    lines, covered = [], ZERO
    for entry in sorted(content.entries, key=lambda entry: -entry.result.co2e):
        source, proposal = entry.source, proposed[entry.source.id]
        weight = entry.result.co2e / total * 100 if total and source.id in counted else None
        to_test = weight is not None and (
            covered < PERCENT_TO_COVER or weight >= material or proposal.risk == Risk.HIGH
        )
        covered += weight or ZERO
        settled = stored.get(source.id) or PlannedSource(
            mandate=mandate,
            source_id=source.id,
            source_name=source.name,
            risk=proposal.risk,
            to_test=to_test,
            procedure=str(proposal.procedure),
            sample_size=SAMPLE_SIZE,
        )
        lines.append(Line(entry, weight, proposal, settled))
    return Plan(lines)
