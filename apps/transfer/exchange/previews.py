"""What an upload would change, value by value and in figures."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from decimal import Decimal

from msgspec import Struct

from apps.common.canonical import canonical_json
from apps.common.text import Text, TextError
from apps.declarations.content import Content, content_of_version, opener
from apps.declarations.draft_content import initial_version
from apps.declarations.models import Declaration
from apps.protocols.calculate import calculate
from apps.protocols.changes import DECLARATION, Change, Values, changes_between, differing
from apps.protocols.engine.results import Cell, Result, SourceResult
from apps.protocols.greenhouse.corrections import SUM_OF_ERRORS
from apps.protocols.greenhouse.result import BIOMASS_CO2, CO2E
from apps.transfer.exchange.archives import is_workbook, read_archive
from apps.transfer.exchange.problems import Problem, UnusableFileError
from apps.transfer.exchange.received import Received, hashes_in, state_of
from apps.transfer.exchange.vetting import vet
from apps.transfer.exchange.workbook.reading import read_workbook
from apps.transfer.imports.trials import KeptResult, try_source

MOST_PROBLEMS = 200
AND_MORE = Text("Other problems: {count}.", "Autres problèmes : {count}.")
GROUPS = Text("Sources compared as one", "Sources comparées comme une seule")


class Shift(Struct):
    """A figure before and after. None where there is none."""

    label: Text
    old: Cell
    new: Cell
    unit: str


class Preview(Struct, kw_only=True):
    """`problems` stop the upload. `errors` are the calculation's, and can be mended after it."""

    problems: list[Problem] = []
    errors: list[Problem] = []
    remarks: list[Text] = []
    differs: bool = False
    headline: list[Shift] = []
    by_source: list[Shift] = []
    added: list[str] = []
    removed: list[str] = []
    changes: list[Change] = []
    # The declaration file that the draft would hold, unless there are problems.
    proposed: str = ""
    results: dict[str, KeptResult] = {}


def preview_of(content: bytes, declaration: Declaration, draft: Content) -> Preview:
    try:
        received = read_workbook(content, declaration, draft) if is_workbook(content) else read_archive(content, draft)
        file = vet(received, declaration, draft)
    except TextError as problem:
        return Preview(problems=[Problem(problem.message)])
    except UnusableFileError as refusal:
        return Preview(problems=_at_most(refusal.problems))
    attached = hashes_in(file)
    trials = {
        source.id: try_source(source.method, source.inputs, draft.edition, file.report_year, attached)
        for source in file.sources
    }
    results = [result for result, _ in trials.values()]
    result = calculate(file, draft.edition, open_file=opener(attached), source_results=deepcopy(results))
    before, after = ({source.id: source for source in each.sources} for each in (draft.result, result))
    proposed = replace(draft, file=file, result=result)
    corrected = declaration.draft.corrects if draft.correction else None
    initial = content_of_version(initial_version(corrected)) if corrected else None
    return Preview(
        errors=_at_most(list(_errors(result, received))),
        remarks=received.remarks[:MOST_PROBLEMS],
        differs=state_of(proposed) != state_of(draft),
        headline=_shifts(_headline(draft, initial), _headline(proposed, initial)),
        by_source=[
            shift
            for key in after | before
            for shift in _shifts(_tonnes(before.get(key), after), _tonnes(after.get(key), after))
            if shift.old != shift.new
        ],
        added=[source.name for key, source in after.items() if key not in before],
        removed=[source.name for key, source in before.items() if key not in after],
        changes=changes_between(draft.file, draft.result, file, result)
        + differing(DECLARATION, _groups(draft, initial), _groups(proposed, initial)),
        proposed=canonical_json(file.to_document()).decode(),
        results={identity: kept for identity, (_, kept) in trials.items()},
    )


Figures = dict[tuple[Text, str], Cell]


def _headline(content: Content, initial: Content | None) -> Figures:
    """With a correction's error, which is measured against `initial`."""
    figures: Figures = {(item.label, item.unit): item.value for item in content.result.headline()}
    if initial:
        size = content.regime.measure_correction(initial.result, content.file, content.result, content.edition)
        if "error_co2e" in size:
            figures[SUM_OF_ERRORS.title, CO2E] = Decimal(size["error_co2e"])
    return figures


def _groups(content: Content, initial: Content | None) -> Values:
    names = {source.id: source.name for each in (initial, content) if each for source in each.file.sources}
    groups = [Text.join([names.get(key, key) for key in group], " + ") for group in content.file.source_groups]
    return {GROUPS: Text.join(groups, " · ")} if groups else {}


def _tonnes(source: SourceResult | None, latest: dict[str, SourceResult]) -> Figures:
    if source is None:
        return {}
    name = latest.get(source.id, source).name
    amounts = [(Text.of(gas), tonnes) for gas, tonnes in source.gases.items()] + [(BIOMASS_CO2, source.biomass_co2)]
    if source.co2e:
        return {(Text.of(name), "t CO₂e"): source.co2e} | _named(name, amounts[-1:])
    return _named(name, amounts)


def _named(name: str, amounts: list[tuple[Text, Decimal]]) -> Figures:
    return {(Text.join([name, label]), "t"): tonnes for label, tonnes in amounts if tonnes}


def _shifts(old: Figures, new: Figures) -> list[Shift]:
    return [Shift(label, old.get((label, unit)), new.get((label, unit)), unit) for label, unit in new | old]


def _errors(result: Result, received: Received) -> Iterator[Problem]:
    positions = {source.id: index for index, source in enumerate(result.sources)}
    for found in (found for found in result.findings if found.severity == "error"):
        start: tuple[str | int, ...] = (
            ("sources", positions[found.source_id], "inputs") if found.source_id else ("sections",)
        )
        steps = (found.field, found.row and found.row - 1, found.column)
        yield Problem(found.message, received.spot(*start, *(step for step in steps if step is not None)))


def _at_most(problems: list[Problem]) -> list[Problem]:
    more = len(problems) - MOST_PROBLEMS
    return problems[:MOST_PROBLEMS] + ([Problem(AND_MORE.format(count=more))] if more > 0 else [])
