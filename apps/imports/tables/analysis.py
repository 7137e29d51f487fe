"""Reading an import's file, and working out what it would change. Nothing here changes the declaration."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import msgspec
from django.core.cache import caches

from apps.common.canonical import to_document
from apps.common.text import Text, TextError
from apps.declarations.content import opener
from apps.declarations.draft_content import edition_of
from apps.declarations.models import DraftSource
from apps.imports.models import Upload
from apps.imports.tables.outcome import SPELLING_KEYS, Change, Match, Outcome
from apps.imports.tables.previews import as_editable_rows, notes_on, preview_of
from apps.imports.tables.remembering import recalled
from apps.imports.tables.target import table_of
from apps.imports.trials import try_source
from apps.protocols.engine import ZERO, Inputs, Number, Scope
from apps.protocols.engine.fields import resolve
from apps.protocols.engine.file_tables.cells import Progress
from apps.protocols.engine.file_tables.headers import columns_of, own_units
from apps.protocols.engine.file_tables.layout import Layout, find_layout
from apps.protocols.engine.file_tables.opening import open_table
from apps.protocols.engine.file_tables.reference import FileReference, read_reference
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.registry import find_method
from apps.protocols.engine.results import Finding
from apps.protocols.engine.sources import guarded
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order
from apps.protocols.greenhouse.result import BIOMASS_CO2
from apps.storage.files import read
from apps.tabular.questions import AmbiguityError
from apps.tabular.reading import read_sheets

MOST_EDITABLE_ROWS = 100
MOST_COLUMNS_OFFERED = 300
# Faults of the file itself, which nothing in the source's form could mend.
_FILE_FAULTS = ("invalid_input", "duplicate_row")

NO_TABLE = Text(
    "With its present method and choices, this source has no such table.",
    "Selon sa méthode et ses choix actuels, cette source n’a pas ce tableau.",
)
ANSWER_FIRST = Text(
    "Answer “{label}” in the source’s form first: the columns and their units depend on it.",
    "Répondez d’abord à « {label} » dans le formulaire de la source : les colonnes et leurs unités en dépendent.",
)
ROWS = Text("Rows", "Lignes")
IN_TONNES = Text("{gas} (t)", "{gas} (t)")


def analyse(item: Upload, source: DraftSource, before: Outcome, progress: Progress) -> Outcome:
    """A first reading may add last year's matches to `item.choices`."""
    outcome = Outcome(asked=before.asked, remembered=before.remembered)
    try:
        _Analysis(item, source, outcome).run(progress)
    except AmbiguityError as doubt:
        outcome.questions = [doubt.question]
    except TextError as problem:
        outcome.failure = problem.message
    spelling = [question for question in outcome.questions if question.key in SPELLING_KEYS]
    outcome.asked = [*{question.key: question for question in [*outcome.asked, *spelling]}.values()]
    return outcome


class _Watched(dict[str, Any]):
    """A source's values, noting those that a table's columns depend on."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> Any:
        self.read.add(name)
        return super().__getitem__(name)


class _Analysis:
    def __init__(self, item: Upload, source: DraftSource, outcome: Outcome) -> None:
        method, table = find_method(source.method), table_of(source.method, item.table)
        if method is None or table is None:
            raise TextError(NO_TABLE)
        self.item, self.outcome, self.source, self.table = item, outcome, source, table
        self.edition, self.year = edition_of(source.draft), source.draft.declaration.year
        self.scope = self.scope_before_table(method.inputs)

    def scope_before_table(self, kind: type[Inputs]) -> Scope:
        scope = Reader(Findings()).read(kind, self.source.inputs, Scope(self.edition, self.year, {})).scope
        watched = _Watched(scope.values)
        probe = Scope(self.edition, self.year, watched)
        for column in columns_of(self.table, probe).values():
            if isinstance(column, Number):
                own_units(column, self.table, probe)
        for name, field in kind.fields().items():
            if name in watched.read and scope[name] is None and field.applies(scope) and resolve(field.required, scope):
                raise TextError(ANSWER_FIRST.format(label=field.label))
        if not self.table.applies(scope):
            raise TextError(NO_TABLE)
        return scope

    def reference(self) -> FileReference:
        return read_reference({"file": self.item.name, "sha256": self.item.file_id, **self.item.choices})

    def run(self, progress: Progress | None) -> None:
        outcome, content = self.outcome, read(self.item.file)
        self.settle_layout(content)
        found = open_table(content, self.reference(), self.table, self.scope, progress)
        self.describe(found.layout)
        outcome.questions = found.questions
        if found.questions:
            return
        findings = Findings()
        with guarded(findings):
            rows = Reader(findings).read_extract(self.table, found, self.scope)
            outcome.notes = notes_on(found, self.year)
            if not findings.has_error:
                outcome.preview = preview_of(rows, found.layout)
                short = len(rows) <= MOST_EDITABLE_ROWS
                outcome.value = as_editable_rows(found, rows) if short else self.pinned(found.layout)
        outcome.problems = [finding for finding in findings.all() if finding.severity == "error"]
        if outcome.value is not None:
            self.compare(len(rows), [finding for finding in findings.all() if finding.code != "rows_of_other_years"])

    def settle_layout(self, content: bytes) -> None:
        """List the sheets, drop answers about columns that the source no longer has, and recall last year's."""
        item, sheets = self.item, read_sheets(content)
        self.outcome.sheets = [sheet.name for sheet in sheets if not sheet.hidden]
        known = columns_of(self.table, self.scope)
        for key in item.choices.keys() & {"columns", "units"}:
            item.choices[key] = {name: value for name, value in item.choices[key].items() if name in known}
        if "columns" not in item.choices:
            earlier = recalled(
                item,
                known,
                lambda choices: find_layout(
                    sheets, read_reference({"file": item.name} | choices), self.table, self.scope
                ),
            )
            item.choices |= earlier
            self.outcome.remembered = bool(earlier)

    def describe(self, layout: Layout) -> None:
        outcome = self.outcome
        outcome.sheet, outcome.header_row = layout.sheet.name, layout.header_row
        for index, title in enumerate(layout.titles[:MOST_COLUMNS_OFFERED]):
            if (samples := layout.samples(index)) or layout.headers[index]:
                outcome.samples[title] = samples[0].strip()[:30] if samples else ""
        for name, field in layout.fields.items():
            usual = own_units(field, self.table, self.scope) if isinstance(field, Number) else ()
            outcome.matches.append(
                Match(
                    name=name,
                    label=field.label,
                    is_number=isinstance(field, Number),
                    completes_another=name not in self.table.row.fields(),
                    title=layout.titles[layout.columns[name]] if name in layout.columns else "",
                    unit=layout.units.get(name, ""),
                    usual_unit=(usual[0] or "fraction") if usual else "",
                )
            )

    def pinned(self, layout: Layout) -> dict[str, Any]:
        """The reference with all that was recognised written out, so that a later release reads the same cells."""
        reference = self.reference()
        return to_document(
            msgspec.structs.replace(
                reference,
                sheet=layout.sheet.name or None,
                header_row=layout.header_row,
                columns={match.name: match.title or None for match in self.outcome.matches},
                units=layout.units,
            )
        )

    def compare(self, count: int, of_the_file: list[Finding]) -> None:
        outcome, name = self.outcome, self.table.name
        attached = set(self.source.draft.documents.values_list("file_id", flat=True))
        before, _ = try_source(self.source.method, self.source.inputs, self.edition, self.year, attached)
        inputs = self.source.inputs | {name: outcome.value}
        after, kept = try_source(self.source.method, inputs, self.edition, self.year, attached | {self.item.file_id})
        outcome.result_key, outcome.result = kept
        errors = [finding for finding in after.findings if finding.severity == "error"]
        outcome.problems = [finding for finding in errors if finding.field == name and finding.code in _FILE_FAULTS]
        later = [finding for finding in errors if finding not in outcome.problems]
        outcome.findings = later + of_the_file
        outcome.changes = [Change(ROWS, self.rows_before(attached), Decimal(count), 0)]
        tonnes = {
            Text.of(gas_name(gas)): (before.gases.get(gas, ZERO), after.gases.get(gas, ZERO))
            for gas in in_schedule_order({*before.gases, *after.gases})
        } | {BIOMASS_CO2: (before.biomass_co2, after.biomass_co2)}
        outcome.changes += [
            Change(IN_TONNES.format(gas=gas), old if before.calculated else None, new if after.calculated else None)
            for gas, (old, new) in tonnes.items()
            if old or new
        ]
        if outcome.problems:
            outcome.value = None

    def rows_before(self, attached: set[str]) -> Decimal | None:
        present = self.source.inputs.get(self.table.name)
        reader = Reader(Findings(), opener(attached), caches["tables"])
        try:
            return Decimal(len(reader.read_table(self.table, present, self.scope)))
        except TextError:
            return None
