"""The version handed over, calculated again with the verifier's own values. It changes nothing of the emitter's."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from django.core.cache import caches
from msgspec import Struct
from msgspec.structs import replace

from apps.common.text import Text
from apps.declarations.content import Content, content_of_version
from apps.declarations.models import Version
from apps.protocols.calculate import calculate
from apps.protocols.changes import changes_between
from apps.protocols.declaration import DeclarationFile, Source
from apps.protocols.engine.inputs import ROW, Table
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Finding, SourceResult
from apps.protocols.engine.sources import calculate_source
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.result import CO2E, GreenhouseResult, without_residue
from apps.protocols.recomputation import have_same_figures
from apps.verification.content import InUnit
from apps.verification.lines import line_counting, lines_measured
from apps.verification.long_tables import Replacement, ReplacingReader, files_of

MOST_VALUES_NAMED = 20
DIFFERS = Text(
    "{label}: {old} declared, {new} for the verifier",
    "{label} : {old} selon la déclaration, {new} selon le vérificateur",
)
REPLACED = Text("{label}: {new} for the verifier", "{label} : {new} selon le vérificateur")
MULTIPLIED = Text("{label}: multiplied by {new}", "{label} : multiplication par {new}")
MOVED = Text(
    "{label}: {old} {unit} declared, {new} recalculated",
    "{label} : {old} {unit} selon la déclaration, {new} après recalcul",
)
EVERY_ROW = Text("every row", "toutes les lignes")
AND_MORE = Text("Other values that differ: {count}", "Autres valeurs qui diffèrent : {count}")


class Moved(Struct):
    label: Text
    unit: str
    declared: Decimal
    recalculated: Decimal

    def __str__(self) -> str:
        old, new, _ = self.rounded
        return str(MOVED.format(label=self.label, old=old, new=new, unit=unit_text(self.unit)))

    @property
    def rounded(self) -> list[Decimal]:
        """As declared, as recalculated, and their difference."""
        return [round(amount, 3) for amount in (self.declared, self.recalculated, self.difference)]

    @property
    def difference(self) -> Decimal:
        return without_residue(self.recalculated - self.declared)


class Recalculated(Struct, kw_only=True):
    """`source_id` is empty for the sections outside any source. `tonnes` and `reference_units` are the error."""

    version: int
    source_id: str
    inputs: dict[str, Any]
    replacements: list[Replacement]
    values: list[Text]
    figures: list[Moved]
    tonnes: Decimal
    reference_units: list[InUnit]
    # The verified line on which the verifier's values put the source.
    line: str | None = None

    @property
    def description(self) -> str:
        rest = self.values[MOST_VALUES_NAMED:]
        named = [*self.values[:MOST_VALUES_NAMED], *[AND_MORE.format(count=len(rest))] * bool(rest)]
        return "\n".join(map(str, named))


@dataclass(frozen=True)
class Outcome:
    """With any error among the `findings`, nothing is `recalculated`."""

    findings: list[Finding]
    recalculated: Recalculated | None = None
    source: SourceResult | None = None
    # Even with the emitter's values, this release does not give the frozen figures.
    differs_from_frozen: bool = False


def recalculate(
    version: Version, source: Source | None, inputs: dict[str, Any], replacements: Sequence[Replacement] = ()
) -> Outcome:
    """Both sides are calculated by this release, so that only the verifier's values can make a difference."""
    content = content_of_version(version)
    declared = [_result_of(content, each) for each in content.file.sources]
    if source is None:
        at, file, own = None, replace(content.file, sections=inputs), declared
    else:
        at, changed = content.file.sources.index(source), replace(source, inputs=inputs)
        file = replace(content.file, sources=[changed if each is source else each for each in content.file.sources])
        own = [*declared[:at], _result_of(content, changed, replacements), *declared[at + 1 :]]
    old, new = _total(content, content.file, declared), _total(content, file, own)
    errors = [found for found in new.findings if found.severity == "error"]
    # One that this release finds in another source is on both sides.
    if errors := [found for found in errors if found not in old.findings or found.source_id == (source and source.id)]:
        return Outcome(errors)
    size = measure_correction(old, new, content.edition)
    figures, tonnes, line = _figures(old, new), size.error_co2e, None
    if at is not None:
        moved = Moved(Text.of(old.sources[at].name), CO2E, old.sources[at].co2e, new.sources[at].co2e)
        figures.insert(0, moved)
        lines = lines_measured(version)
        declared_on, line = (line_counting(each.sources[at], lines, content.edition) for each in (old, new))
        if declared_on is None and line is None:
            tonnes = abs(moved.difference)
    keys = {unit.name: unit.key for unit in (*new.reference_units, *old.reference_units)}
    values = [
        DIFFERS.format(label=change.label, old=change.old or "—", new=change.new or "—")
        for change in changes_between(content.file, old, file, new)
    ]
    recalculated = Recalculated(
        version=version.number,
        source_id=source.id if source else "",
        inputs=inputs,
        replacements=list(replacements),
        values=[_in_words(content, source, each) for each in replacements if source] + values,
        figures=figures,
        tonnes=without_residue(tonnes),
        reference_units=[
            InUnit(keys[unit.name], unit.name, unit.unit, without_residue(abs(unit.corrected - unit.initial)))
            for unit in size.reference_units
        ],
        line=line,
    )
    return Outcome(
        [], recalculated, None if at is None else new.sources[at], not have_same_figures(content.result, old)
    )


def _result_of(content: Content, source: Source, replacements: Sequence[Replacement] = ()) -> SourceResult:
    year, reader = content.file.report_year, partial(ReplacingReader, replacements)
    return calculate_source(
        source.method, source.inputs, content.edition, year, files_of(content), caches["tables"], reader
    )


def _total(content: Content, file: DeclarationFile, sources: list[SourceResult]) -> GreenhouseResult:
    result = calculate(file, content.edition, open_file=files_of(content), source_results=deepcopy(sources))
    assert isinstance(result, GreenhouseResult)
    return result


def _figures(old: GreenhouseResult, new: GreenhouseResult) -> list[Moved]:
    def of(result: GreenhouseResult) -> dict[tuple[Text, str], Decimal]:
        totals = {(item.label, item.unit): item.value for item in result.headline() if isinstance(item.value, Decimal)}
        return totals | {(unit.name, unit.unit): unit.quantity for unit in result.reference_units}

    before, after = of(old), of(new)
    figures = [Moved(*key, before.get(key, Decimal(0)), after.get(key, Decimal(0))) for key in before | after]
    return [figure for figure in figures if figure.declared or figure.recalculated]


def _in_words(content: Content, source: Source, replacement: Replacement) -> Text:
    method = method_in(content.edition, source.method)
    assert method is not None
    table = method.inputs.fields()[replacement.table]
    assert isinstance(table, Table)
    row = EVERY_ROW if replacement.row is None else ROW.format(number=replacement.row)
    label = Text.join([table.label, row, table.row.fields()[replacement.column].label])
    return (MULTIPLIED if replacement.multiplies else REPLACED).format(label=label, new=Decimal(replacement.value))
