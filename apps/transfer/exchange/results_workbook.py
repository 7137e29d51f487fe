"""A version's inputs, factors and results as plain tables, for verifiers and analysts."""

from collections.abc import Iterator
from decimal import Context, Decimal

from apps.common.tabular.writing import Written, to_xlsx
from apps.common.text import Text
from apps.declarations.content import Content, Entry, content_of_version
from apps.declarations.models import Version
from apps.protocols.declaration import Source
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.results import Cell, Grid, Result, SourceResult, Term
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.gases import warming_potential
from apps.protocols.greenhouse.result import BIOMASS_CO2, GreenhouseResult
from apps.support.method_forms.cells import as_text
from apps.transfer.exchange.workbook.cells import is_rows
from apps.transfer.exchange.workbook.parts import inputs_of

Rows = Iterator[list[Written]]

# A spreadsheet holds no more, and would take a longer number for text.
_SPREADSHEET = Context(prec=15)

WHOLE = Text("Declaration", "Déclaration")
SOURCE, ITEM, VALUE = Text("Source", "Source"), Text("Item", "Élément"), Text("Value", "Valeur")
UNIT, SYMBOL, CITATION = Text("Unit", "Unité"), Text("Symbol", "Symbole"), Text("Citation", "Référence")
TABLE, ROW, ORIGIN = Text("Table", "Tableau"), Text("Row", "Ligne"), Text("Origin", "Provenance")
SEVERITIES = {
    "error": Text("Error", "Erreur"),
    "breach": Text("Breach", "Manquement"),
    "warning": Text("Warning", "Avertissement"),
}


def write_results(version: Version) -> bytes:
    """In the active language."""
    content = content_of_version(version)
    sheets = {
        Text("Summary", "Sommaire"): _summary(version, content),
        Text("Results", "Résultats"): _results(content.entries),
        Text("Inputs", "Données"): _inputs(content),
        Text("Factors", "Facteurs"): _factors(content),
        Text("Calculation", "Calcul"): _steps(content),
        Text("Findings", "Constats"): _findings(content.result),
        Text("Documents", "Documents"): _documents(content),
    }
    return to_xlsx({str(title): rows for title, rows in sheets.items()})


def _summary(version: Version, content: Content) -> Rows:
    yield [ITEM, VALUE, UNIT, CITATION]
    yield [WHOLE, content.title]
    yield [Text("Establishment", "Établissement"), content.file.identity.get("establishment", {}).get("name")]
    yield [Text("Version", "Version"), version.number]
    yield [
        Text("Receipt number", "Numéro d’accusé de réception"),
        version.submission.receipt if version.is_submitted else None,
    ]
    yield [Text("Edition", "Édition"), content.edition.title]
    yield ["SHA-256", version.sha256]
    for item in content.result.figures():
        yield [item.label, _figure(item.value), unit_text(item.unit), item.citation]


def _results(entries: list[Entry]) -> Rows:
    gases = list(dict.fromkeys(gas for entry in entries for gas in entry.result.gases))
    others = {
        "biomass_co2": Text.join([BIOMASS_CO2, "(t)"], " "),
        "memo_co2": Text("CO₂ in no total (t)", "CO₂ hors total (t)"),
        "co2e": unit_text("t CO₂e"),
    }
    others = {name: label for name, label in others.items() if any(getattr(entry.result, name) for entry in entries)}
    described = [SOURCE, Text("Installation", "Installation"), Text("Method", "Méthode"), CITATION]
    yield [*described, *(f"{gas} (t)" for gas in gases), *others.values()]
    for entry in entries:
        result = entry.result
        amounts = [*map(result.gases.get, gases), *(getattr(result, name) for name in others)]
        yield [result.name, entry.installation_name, result.title, result.citation, *map(_figure, amounts)]


def _inputs(content: Content) -> Rows:
    yield [SOURCE, TABLE, ROW, ITEM, VALUE, UNIT]
    for entry in content.entries:
        yield from _entered(entry.source.name, entry.result, entry.source.notes)
        yield from _long_tables(entry.source, entry.result.tables)
    yield from _entered(WHOLE, content.result, content.file.notes)


def _entered(name: str | Text, result: SourceResult | Result, notes: str) -> Rows:
    for item in result.entered:
        yield [name, None, None, item.label, item.value, unit_text(item.unit)]
    for grid in result.tables:
        if grid.summary:
            yield [name, grid.title, None, ORIGIN, grid.summary]
        for number, row in enumerate(grid.rows, 1):
            for column, cell in zip(grid.columns, row, strict=True):
                if cell is not None:
                    yield [name, grid.title, number, column.label, cell, unit_text(column.unit)]
    if notes:
        yield [name, None, None, Text("Notes", "Notes"), notes]


def _long_tables(source: Source, grids: list[Grid]) -> Rows:
    """A result only summarizes a long table. One that is not held as a file is given here as it was typed."""
    summarized = {grid.title for grid in grids if not grid.rows}
    for name, table in inputs_of(source.method).fields().items():
        if isinstance(table, Table) and table.label in summarized and is_rows(rows := source.inputs.get(name)):
            for number, row in enumerate(rows, 1):
                for column, field in table.row.fields().items():
                    if row.get(column) is not None:
                        yield [source.name, table.label, number, field.label, as_text(row[column])]


def _factors(content: Content) -> Rows:
    yield [SOURCE, SYMBOL, ITEM, VALUE, UNIT, ORIGIN]
    used: list[tuple[str | Text, Term]] = [(e.source.name, term) for e in content.entries for term in e.result.factors]
    used += dict.fromkeys((WHOLE, term) for step in content.result.trace for term in step.terms if term.origin)
    for name, term in used:
        yield [name, term.symbol, term.label, _figure(term.value), unit_text(term.unit), term.origin]
    for line in content.result.by_gas if isinstance(content.result, GreenhouseResult) else ():
        potential = warming_potential(content.edition, line.gas)
        yield [WHOLE, potential.symbol, potential.label, line.gwp, unit_text(potential.unit), potential.origin]


def _steps(content: Content) -> Rows:
    step_label, role = Text("Step", "Étape"), Text("Role", "Rôle")
    yield [SOURCE, step_label, Text("Equation", "Équation"), CITATION, role, ROW, SYMBOL, ITEM, VALUE, UNIT]
    term_role, result_role = Text("Term", "Terme"), Text("Result", "Résultat")
    for name, result in _parts(content):
        for number, step in enumerate(result.trace, 1):
            start: list[Written] = [name, number, step.equation or step.title, step.citation]
            for term in step.terms:
                yield [*start, term_role, None, term.symbol, term.label, _figure(term.value), unit_text(term.unit)]
            grid = step.grid or Grid(columns=[], rows=[])
            for line, row in enumerate(grid.rows, 1):
                for column, cell in zip(grid.columns, row, strict=False):
                    yield [*start, term_role, line, column.symbol, column.label, _figure(cell), unit_text(column.unit)]
            last = step.result
            yield [*start, result_role, None, last.symbol, last.label, _figure(last.value), unit_text(last.unit)]


def _findings(result: Result) -> Rows:
    labels = [Text("Severity", "Gravité"), Text("Code", "Code"), Text("Finding", "Constat")]
    yield [SOURCE, *labels, CITATION, Text("Justification", "Justification")]
    for found in result.findings:
        severity = SEVERITIES[found.severity]
        yield [found.source or WHOLE, severity, found.code, found.message, found.citation, found.justification]


def _documents(content: Content) -> Rows:
    yield [SOURCE, Text("Name", "Nom"), Text("Description", "Description"), "SHA-256"]
    for source, document in content.documents:
        yield [source.name if source else WHOLE, document.name, str(document.about or ""), document.sha256]


def _parts(content: Content) -> list[tuple[str | Text, SourceResult | Result]]:
    return [*((entry.source.name, entry.result) for entry in content.entries), (WHOLE, content.result)]


def _figure(cell: Cell) -> Cell:
    return _SPREADSHEET.plus(cell) if isinstance(cell, Decimal) else cell
