"""Having a file read for one source, and working out what it would change. Nothing here changes the declaration."""

from decimal import Decimal
from functools import partial
from itertools import takewhile
from typing import Any

from django.core.cache import caches

from apps.common.text import Text, TextError
from apps.declarations.content import opener
from apps.declarations.draft_content import edition_of
from apps.declarations.models import DraftSource
from apps.declarations.services.editing import storable
from apps.protocols.engine import ZERO, Scope
from apps.protocols.engine.file_tables.preview import preview_table, recalled
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import SourceResult
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order
from apps.protocols.greenhouse.result import BIOMASS_CO2
from apps.transfer.imports.kinds import Progress
from apps.transfer.imports.models import Upload
from apps.transfer.imports.tables.asking import SourceDoubts, about_the_file, still_holding
from apps.transfer.imports.tables.outcome import Change, OpenQuestion, PartOutcome
from apps.transfer.imports.tables.plan import Part
from apps.transfer.imports.tables.remembering import remembered_answers
from apps.transfer.imports.tables.target import table_of
from apps.transfer.imports.trials import KeptResult, try_source
from apps.transfer.imports.unanswered import with_choices_asked

# Faults of the file itself, which nothing in the source's form could mend.
_FILE_FAULTS = ("invalid_input", "duplicate_row", "file_ambiguous")
_SHOWN_IN_THE_GRID = ("columns_not_used", "rows_of_other_years")

NO_TABLE = Text(
    "With its present method and choices, this source has no such table.",
    "Selon sa méthode et ses choix actuels, cette source n’a pas ce tableau.",
)
SOURCE_REMOVED = Text("This source was removed in the meantime.", "Cette source a été retirée entre-temps.")
ROWS = Text("Rows", "Lignes")
BURNT = Text("{fuel} burnt in the year ({unit})", "{fuel}, quantité brûlée dans l’année ({unit})")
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
        edition = edition_of(source.draft)
        method, table = method_in(edition, source.method), table_of(source, upload.table, edition)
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
        self.doubts = SourceDoubts(self.kind, self.inputs, self.scope, table.name)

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
            outcome.questions = self.first_choice_lacking() or about_the_file(preview.interpretation.questions)
        if outcome.questions:
            return
        outcome.problems = [finding for finding in preview.findings if finding.severity == "error"]
        if preview.value is not None and not (outcome.problems or preview.interpretation.questions):
            self.compare(preview.value, reference)

    def first_choice_lacking(self) -> list[OpenQuestion]:
        """A table's columns and units may depend on the choices that come before it, such as the fuel."""
        earlier = [*takewhile(self.table.name.__ne__, self.kind.fields())]
        lacking = [finding for finding in self.lacking.all() if finding.field in earlier]
        return self.doubts.sort(lacking)[0][:1]

    def recall(self, content: bytes) -> None:
        part = self.part
        if not part.recalled:
            holding = partial(recalled, content, table=self.table, scope=self.scope, given=part.reference())
            part.answers += remembered_answers(self.upload, part, holding)
        part.recalled = True

    def compare(self, value: list[dict[str, Any]] | dict[str, Any], reference: dict[str, Any]) -> None:
        """Findings come from the file, so that they name its rows as the grid does."""
        outcome, source = self.outcome, self.source
        attached = set(source.draft.documents.values_list("file_id", flat=True))
        before, _ = try_source(source.method, source.inputs, self.edition, self.year, attached)
        attached.add(self.upload.file_id)

        def trial(table: object) -> tuple[dict[str, Any], SourceResult, KeptResult]:
            inputs = storable(self.inputs | {self.table.name: table})
            return inputs, *try_source(source.method, inputs, self.edition, self.year, attached)

        inputs, after, outcome.result = trial(value if isinstance(value, dict) else reference)
        outcome.stays_a_file = True
        if isinstance(value, list):
            as_rows, of_the_rows, kept = trial(value)
            # Rows lose their headers. They may replace the file only if they keep its figures and its doubts.
            if _gist(of_the_rows) == _gist(after):
                inputs, outcome.result, outcome.stays_a_file = as_rows, kept, False
        outcome.questions, others = self.doubts.sort(after.findings, after.proposals)
        for finding in others:
            is_fault = finding.severity == "error" and finding.field == self.table.name and finding.code in _FILE_FAULTS
            if is_fault:
                outcome.problems.append(finding)
            elif finding.blocks or (finding.field == self.table.name and finding.code not in _SHOWN_IN_THE_GRID):
                outcome.findings.append(finding)
        outcome.changes = [Change(ROWS, self.rows_before(attached), Decimal(outcome.count), 0), *_fuels(before, after)]
        outcome.tonnes = _tonnes(before, after)
        outcome.inputs = None if outcome.problems else inputs

    def rows_before(self, attached: set[str]) -> Decimal | None:
        present = self.source.inputs.get(self.table.name)
        reader = Reader(Findings(), opener(attached), caches["tables"])
        try:
            return Decimal(len(reader.read_table(self.table, present, self.scope)))
        except TextError:
            return None


def _gist(result: SourceResult) -> object:
    tonnes = {gas: round(amount, 9) for gas, amount in (result.gases | {"biomass": result.biomass_co2}).items()}
    return tonnes, {finding.code for finding in result.findings if finding.blocks}


def _fuels(before: SourceResult, after: SourceResult) -> list[Change]:
    """What the method takes as burnt in the year, once bills are prorated and volumes brought to its conditions."""
    old = {(fuel.fuel, fuel.unit): fuel.quantity for fuel in before.fuels}
    changes = []
    for fuel in (fuel for fuel in after.fuels if fuel.quantity is not None):
        label = BURNT.format(fuel=fuel.label, unit=unit_text(fuel.unit))
        changes.append(Change(label, old.get((fuel.fuel, fuel.unit)), fuel.quantity, 0 if fuel.unit == "m³" else 3))
    return changes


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
