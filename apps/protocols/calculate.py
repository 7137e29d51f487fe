"""`calculate(declaration, edition) -> result`, with no database, request or clock."""

from collections import Counter
from collections.abc import Sequence
from decimal import localcontext
from typing import Any

import msgspec

from apps.common.canonical import to_document
from apps.common.text import Text, TextError, localize
from apps.protocols.declaration import DeclarationFile, Source
from apps.protocols.engine.calculation import Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.findings import finding
from apps.protocols.engine.followed_inputs import follow_inputs
from apps.protocols.engine.grids import as_entered
from apps.protocols.engine.reader import FileOpener, Reader
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.results import Finding, Result, SourceResult
from apps.protocols.engine.scope import Scope
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.calculator import GREENHOUSE
from apps.protocols.originals import point_to_originals
from apps.protocols.regimes import calculator_for
from apps.protocols.values import ARITHMETIC

__all__ = ["GREENHOUSE", "calculate", "read_result", "result_document"]

SEVERITIES = ("error", "breach", "warning")
OTHER_EDITION = Text(
    "Edition {edition} does not cover this report for {year}.",
    "L’édition {edition} ne vise pas cette déclaration pour {year}.",
)
REPEATED_ID = Text("Several sources have the id “{id}”.", "Plusieurs sources ont l’identifiant « {id} ».")
NO_DOCUMENT = Text("Attach the document that supports this result.", "Joignez le document qui appuie ce résultat.")


def calculate(
    declaration: DeclarationFile,
    edition: Edition | None = None,
    *,
    open_file: FileOpener | None = None,
    source_results: Sequence[SourceResult] | None = None,
) -> Result:
    """Apply `edition`, or the one that ships for the year. Raises `TextError` only if no edition fits.

    `open_file` gives the files that tables name; without it they are refused.
    `source_results` are results of `calculate_source` kept from before, one for each source. They become
    part of the result and are changed, so a caller that needs them again gives copies.
    """
    calculator, year = calculator_for(declaration.regime), declaration.report_year
    edition = edition or calculator.editions.for_year(year, declaration.elected_edition)
    if edition.regime != declaration.regime or not (edition.covers(year) or year in edition.electable_years):
        raise TextError(OTHER_EDITION.format(edition=edition.id, year=year))
    if source_results is None:
        sources = [calculate_source(s.method, s.inputs, edition, year, open_file) for s in declaration.sources]
    else:
        sources = list(source_results)
    workings = Workings(edition, year)
    for source, outcome in zip(declaration.sources, sources, strict=True):
        _identify(source, outcome, edition)
    with localcontext(ARITHMETIC):
        outer = Scope(edition, year, calculator.known(declaration, edition))
        sections = Reader(workings, open_file).read(calculator.sections, declaration.sections, outer)
        follow_inputs(sections)
        for source_id, count in Counter(source.id for source in declaration.sources if source.id).items():
            if count > 1:
                workings.error("invalid_input", REPEATED_ID.format(id=source_id))
        result = calculator.add_up(workings, declaration, sections, sources)
        result.entered, result.tables = as_entered(sections)
    result.trace = workings.trace
    _gather_findings(result, declaration, workings)
    return result


def result_document(result: Result, language: str) -> dict[str, Any]:
    """The result as `calculate --json` prints it."""
    document = to_document(result)
    for source in document["sources"]:
        del source["findings_if_verified"], source["equations_if_verified"], source["figures_if_verified"]
        del source["flue"], source["unsettled_limits"]
    return localize(document, language)


def read_result(document: dict[str, Any]) -> Result:
    """The reverse of `to_document(result)`."""
    return msgspec.convert(document, calculator_for(document["regime"]).result_type)


def _identify(source: Source, outcome: SourceResult, edition: Edition) -> None:
    outcome.id, outcome.name, outcome.installation = source.id, source.name, source.installation
    method = method_in(edition, source.method)
    if method:
        point_to_originals(method.inputs, source.documents, outcome.tables)
    if method and method.needs_document and not source.documents:
        outcome.findings.append(finding("breach", "document_missing", NO_DOCUMENT, method.citation))


def _gather_findings(result: Result, declaration: DeclarationFile, workings: Workings) -> None:
    findings = workings.all()
    for found in findings:
        found.justification = _justification(found, declaration.justifications)
    for source, outcome in zip(declaration.sources, result.sources, strict=True):
        outcome.findings.sort(key=lambda found: SEVERITIES.index(found.severity))
        for found in outcome.findings:
            found.source, found.source_id = source.name, source.id or None
            found.justification = _justification(found, source.justifications)
        findings += outcome.findings
    result.findings = sorted(findings, key=lambda found: SEVERITIES.index(found.severity))
    result.can_submit = not any(found.blocks for found in findings)


def _justification(found: Finding, given: dict[str, str]) -> str:
    return given.get(found.code, "").strip() if found.takes_justification else ""
