"""Having a file read for one source, and working out what it would change. Nothing here changes the declaration."""

from decimal import Decimal
from itertools import takewhile
from typing import Any

from django.core.cache import caches

from apps.common.text import Text, TextError
from apps.declarations.content import opener
from apps.declarations.draft_content import edition_of
from apps.declarations.models import DraftSource
from apps.declarations.services.editing import storable
from apps.imports.kinds import Progress
from apps.imports.models import Upload
from apps.imports.tables.asking import about_the_file, about_the_source, still_holding
from apps.imports.tables.outcome import Change, OpenQuestion, PartOutcome
from apps.imports.tables.plan import HOW_IT_IS_READ, Part, Reply
from apps.imports.tables.remembering import AS_LAST_TIME, remembered
from apps.imports.tables.target import table_of
from apps.imports.trials import try_source
from apps.imports.unanswered import with_choices_asked
from apps.protocols.engine import ZERO, Scope
from apps.protocols.engine.file_tables.preview import preview_table, recalled
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import find_method
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order
from apps.protocols.greenhouse.result import BIOMASS_CO2

# Faults of the file itself, which nothing in the source's form could mend.
_FILE_FAULTS = ("invalid_input", "duplicate_row", "file_ambiguous")

NO_TABLE = Text(
    "With its present method and choices, this source has no such table.",
    "Selon sa méthode et ses choix actuels, cette source n’a pas ce tableau.",
)
SOURCE_REMOVED = Text("This source was removed in the meantime.", "Cette source a été retirée entre-temps.")
ROWS = Text("Rows", "Lignes")
IN_TONNES = Text("{gas} (t)", "{gas} (t)")


def analyse(upload: Upload, content: bytes, part: Part, source: DraftSource | None, progress: Progress) -> PartOutcome:
    """It may change `part.answers`: the last import's are added, and those that the source overtook are dropped."""
    if source is None:
        return PartOutcome(name="—", failure=SOURCE_REMOVED)
    outcome = PartOutcome(name=source.name)
    try:
        _Analysis(upload, part, source, outcome).run(content, progress)
    except TextError as problem:
        outcome.failure = problem.message
    return outcome


class _Analysis:
    def __init__(self, upload: Upload, part: Part, source: DraftSource, outcome: PartOutcome) -> None:
        method, table = find_method(source.method), table_of(source.method, upload.table)
        if method is None or table is None:
            raise TextError(NO_TABLE)
        self.upload, self.part, self.source, self.outcome = upload, part, source, outcome
        self.kind, self.table = method.inputs, table
        self.edition, self.year = edition_of(source.draft), upload.declaration.year
        others = {name: value for name, value in source.inputs.items() if name != table.name}
        outer = Scope(self.edition, self.year, {})
        part.answers, answered = still_holding(part.answers, self.kind, others)
        self.inputs = with_choices_asked(self.kind, answered, outer)
        self.lacking = Findings()
        self.scope = Reader(self.lacking).read(self.kind, self.inputs, outer).scope

    def run(self, content: bytes, progress: Progress) -> None:
        outcome = self.outcome
        try:
            if not self.table.applies(self.scope):
                raise TextError(NO_TABLE)
            self.recall(content)
            reference = self.part.reference() | {"file": self.upload.name, "sha256": self.upload.file_id}
            preview = preview_table(content, reference, self.table, self.scope, progress)
        except TextError:
            outcome.questions = self.first_choice_lacking()
            if outcome.questions:
                return
            raise
        outcome.interpretation, outcome.count, outcome.lasting = preview.interpretation, preview.count, preview.lasting
        if preview.value is None:
            outcome.questions = self.first_choice_lacking() or [*map(about_the_file, preview.interpretation.questions)]
        if outcome.questions:
            return
        outcome.problems = [finding for finding in preview.findings if finding.severity == "error"]
        if preview.value is not None and not (outcome.problems or preview.interpretation.questions):
            outcome.stays_a_file = isinstance(preview.value, dict)
            self.compare(storable(self.inputs | {self.table.name: preview.value}))

    def first_choice_lacking(self) -> list[OpenQuestion]:
        """A table's columns and units may depend on the choices that come before it, such as the fuel."""
        earlier = [*takewhile(self.table.name.__ne__, self.kind.fields())]
        lacking = [finding for finding in self.lacking.all() if finding.field in earlier]
        return about_the_source(lacking, [], self.kind, self.inputs, self.scope)[0][:1]

    def recall(self, content: bytes) -> None:
        part = self.part
        lasting = {} if part.recalled else remembered(self.upload, part)
        if lasting and (patch := recalled(content, lasting, self.table, self.scope)):
            part.answers.append(Reply(question=HOW_IT_IS_READ, label=AS_LAST_TIME, patch=patch))
        part.recalled = True

    def compare(self, inputs: dict[str, Any]) -> None:
        outcome, source = self.outcome, self.source
        attached = set(source.draft.documents.values_list("file_id", flat=True))
        before, _ = try_source(source.method, source.inputs, self.edition, self.year, attached)
        attached.add(self.upload.file_id)
        after, outcome.result = try_source(source.method, inputs, self.edition, self.year, attached)
        outcome.questions, others = about_the_source(after.findings, after.proposals, self.kind, inputs, self.scope)
        for finding in others:
            is_fault = finding.severity == "error" and finding.field == self.table.name and finding.code in _FILE_FAULTS
            if is_fault:
                outcome.problems.append(finding)
            elif finding.blocks or finding.field == self.table.name:
                outcome.findings.append(finding)
        outcome.changes = [Change(ROWS, self.rows_before(attached), Decimal(outcome.count), 0), *_tonnes(before, after)]
        outcome.inputs = None if outcome.problems else inputs

    def rows_before(self, attached: set[str]) -> Decimal | None:
        present = self.source.inputs.get(self.table.name)
        reader = Reader(Findings(), opener(attached), caches["tables"])
        try:
            return Decimal(len(reader.read_table(self.table, present, self.scope)))
        except TextError:
            return None


def _tonnes(before: SourceResult, after: SourceResult) -> list[Change]:
    tonnes = {
        Text.of(gas_name(gas)): (before.gases.get(gas, ZERO), after.gases.get(gas, ZERO))
        for gas in in_schedule_order({*before.gases, *after.gases})
    } | {BIOMASS_CO2: (before.biomass_co2, after.biomass_co2)}
    return [
        Change(IN_TONNES.format(gas=gas), old if before.calculated else None, new if after.calculated else None)
        for gas, (old, new) in tonnes.items()
        if old or new
    ]
