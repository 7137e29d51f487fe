"""The whole workbook. A version is calculated again to learn its formulas, and has them if its figures come out."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from apps.common.text import Text
from apps.declarations.content import Content, content_of_version, opener
from apps.declarations.models import Version
from apps.protocols.engine.reader import FileOpener
from apps.protocols.engine.results import Item, Result
from apps.protocols.engine.units import unit_text
from apps.protocols.followed_calculation import FollowedCalculation, follow
from apps.protocols.following import Followed
from apps.protocols.greenhouse.gases import in_schedule_order, warming_potential
from apps.protocols.greenhouse.result import BIOMASS_CO2, GreenhouseResult
from apps.protocols.recomputation import have_same_figures
from apps.transfer.exchange.results_workbook import words
from apps.transfer.exchange.results_workbook.inputs import FactorWriter, InputWriter, as_recorded
from apps.transfer.exchange.results_workbook.links import Links
from apps.transfer.exchange.results_workbook.reference_units import emissions_by_unit
from apps.transfer.exchange.results_workbook.sheets import Cell, Sheet, Shown, to_xlsx
from apps.transfer.exchange.results_workbook.steps import StepWriter


def write_results(version: Version) -> bytes:
    """In the active language."""
    content = content_of_version(version)
    receipt = version.submission.receipt if version.is_submitted else None
    about: list[list[Shown]] = [
        [Text("Version", "Version"), str(version.number)],
        [Text("Receipt number", "Numéro d’accusé de réception"), receipt],
        ["SHA-256", version.sha256],
    ]
    return to_xlsx(sheets_of(content, opener(document.sha256 for _, document in content.documents), about))


def sheets_of(content: Content, open_file: FileOpener | None, about: Sequence[Sequence[Shown]] = ()) -> list[Sheet]:
    followed = follow(content.file, content.edition, open_file)
    is_live = have_same_figures(followed.result, content.result)
    result = (followed := followed if is_live else _as_recorded(content)).result
    long_inputs, long_steps, between = list[Sheet](), list[Sheet](), Sheet(words.BETWEEN_STEPS, [44, 18])
    between.add([words.ITEM, words.VALUE], "heading")
    factors = FactorWriter()
    links = Links(factors.cell, between)
    inputs = InputWriter(links, _numbered(words.INPUTS, long_inputs))
    steps = StepWriter(links, _numbered(words.CALCULATION, long_steps))

    installations = [content.installation_names.get(source.installation, "") for source in content.file.sources]
    order = sorted(range(len(installations)), key=installations.__getitem__)
    for index in order:
        source, outcome = content.file.sources[index], result.sources[index]
        inputs.write(source.name, followed.of_sources[index], source.notes)
        steps.write(source.name, outcome.trace)
        for factor in outcome.factors:
            factors.cell(factor, source.name)
    inputs.write(words.WHOLE, followed.of_sections, content.file.notes)
    steps.write(words.WHOLE, result.trace)
    for factor in (term for step in result.trace for term in step.terms if term.origin):
        factors.cell(factor)
    for line in result.by_gas if isinstance(result, GreenhouseResult) else ():
        factors.cell(warming_potential(content.edition, line.gas))

    figures = [_summary(content, result, about, is_live=is_live), _results(result, order, installations)]
    figures += emissions_by_unit(result.reference_units) if isinstance(result, GreenhouseResult) else []
    shown = [cell for sheet in figures for row in sheet.rows for cell in row]
    for cell in [*shown, *factors.cells]:
        links.link(cell)
    links.complete()
    _mark_changeable([*inputs.cells, *factors.cells], shown)
    return [
        *figures,
        inputs.sheet,
        factors.sheet,
        steps.sheet,
        _findings(content.result),
        _documents(content),
        *long_inputs,
        *long_steps,
        *([between] if between.rows[1:] else []),
    ]


def _as_recorded(content: Content) -> FollowedCalculation:
    sources = zip(content.result.sources, content.file.sources, strict=True)
    of_sources = [as_recorded(result, source, content.edition) for result, source in sources]
    return FollowedCalculation(content.result, of_sources, as_recorded(content.result, None, content.edition))


def _numbered(title: Text, sheets: list[Sheet]) -> Callable[[], Sheet]:
    def new_sheet() -> Sheet:
        sheets.append(Sheet(f"{title} {len(sheets) + 2}", [22]))
        return sheets[-1]

    return new_sheet


def _summary(content: Content, result: Result, about: Sequence[Sequence[Shown]], *, is_live: bool) -> Sheet:
    sheet = Sheet(words.SUMMARY, [60, 34, 14, 14, 18], wrapped=[0, 1])
    sheet.add([words.ITEM, words.VALUE, words.UNIT, words.CITATION, words.AS_DECLARED], "heading")
    sheet.add([words.WHOLE, content.title])
    sheet.add([Text("Establishment", "Établissement"), content.file.identity.get("establishment", {}).get("name")])
    sheet.add([Text("Edition", "Édition"), content.edition.title])
    for row in [*about, []]:
        sheet.add(row)
    for number, item in enumerate(result.figures()):
        declared = Decimal(item.value) if is_live and isinstance(item.value, Decimal) else None
        cells = [item.label, _followed(item, result), unit_text(item.unit), item.citation, declared]
        sheet.add(cells, "" if number else "strong")
    sheet.add([])
    sheet.add([words.HOW_TO_USE if is_live else words.NO_FORMULAS.format(release=content.engine_version)], "quiet")
    return sheet


def _followed(item: Item, result: Result) -> Shown:
    """A figure that the result holds rounded, as whole tonnes are, is that of the step which bears its name."""
    if isinstance(item.value, Followed) or not isinstance(item.value, Decimal):
        return item.value
    steps = (step.result.value for step in result.trace if step.title == item.label)
    return next((value for value in steps if isinstance(value, Followed)), item.value)


def _results(result: Result, order: list[int], installations: list[str]) -> Sheet:
    gases = in_schedule_order({gas for source in result.sources for gas in source.gases})
    others = {
        "biomass_co2": Text.join([BIOMASS_CO2, "(t)"], " "),
        "memo_co2": Text("CO₂ in no total (t)", "CO₂ hors total (t)"),
        "co2e": unit_text("t CO₂e"),
    }
    others = {name: label for name, label in others.items() if any(getattr(each, name) for each in result.sources)}
    sheet = Sheet(words.RESULTS, [28, 20, 44, 18], wrapped=[0, 1, 2, 3])
    described = [words.SOURCE, Text("Installation", "Installation"), Text("Method", "Méthode"), words.CITATION]
    sheet.add([*described, *(f"{gas} (t)" for gas in gases), *others.values()], "heading")
    for index in order:
        source = result.sources[index]
        amounts = [*map(source.gases.get, gases), *(getattr(source, name) for name in others)]
        sheet.add([source.name, installations[index], source.title, source.citation, *amounts])
    return sheet


def _mark_changeable(candidates: Iterable[Cell], figures: list[Cell]) -> None:
    """Those on which a figure depends. Others were only reported, or settled a choice."""
    reached, waiting = set[Cell](), [*figures]
    while waiting:
        if (cell := waiting.pop()) not in reached:
            reached.add(cell)
            waiting += cell.uses
    for cell in candidates:
        if cell in reached and not cell.formula:
            cell.style = "changeable"


def _findings(result: Result) -> Sheet:
    sheet = Sheet(words.FINDINGS, [28, 16, 26, 70, 18, 50], wrapped=[0, 3, 4, 5])
    labels = [Text("Severity", "Gravité"), Text("Code", "Code"), Text("Finding", "Constat")]
    sheet.add([words.SOURCE, *labels, words.CITATION, Text("Justification", "Justification")], "heading")
    for found in result.findings:
        about = [found.source or words.WHOLE, words.SEVERITIES[found.severity], found.code]
        sheet.add([*about, found.message, found.citation, found.justification])
    return sheet


def _documents(content: Content) -> Sheet:
    sheet = Sheet(words.DOCUMENTS, [28, 36, 44, 70], wrapped=[0, 1, 2])
    sheet.add([words.SOURCE, Text("Name", "Nom"), Text("Description", "Description"), "SHA-256"], "heading")
    for source, document in content.documents:
        sheet.add([source.name if source else words.WHOLE, document.name, str(document.about or ""), document.sha256])
    return sheet
