"""The `compare` command: a corrected declaration file against the initial one (section 6.7)."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from apps.common.canonical import to_document
from apps.common.text import Text, TextError, localize
from apps.protocols.calculate import GREENHOUSE, calculate
from apps.protocols.changes import changes_between
from apps.protocols.command import add_language_option, frozen_edition
from apps.protocols.declaration import DeclarationFile, read_declaration
from apps.protocols.engine.edition import Edition
from apps.protocols.files import files_in_folder, read_file
from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.result import GreenhouseResult

NOT_COMPARABLE = Text(
    "Both files must be greenhouse gas declarations for the same year.",
    "Les deux fichiers doivent être des déclarations de gaz à effet de serre pour la même année.",
)
HAS_ERRORS = Text("A source cannot be calculated: {message}", "Une source ne peut pas être calculée : {message}")
ERROR = Text("Errors and omissions: {tonnes} t CO₂e", "Erreurs et omissions : {tonnes} t éq. CO₂")
PERCENT = Text("Percentage of error: {percent}%", "Pourcentage d’erreur : {percent} %")


def run(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="compare", description="Measure a correction, under the initial file's edition."
    )
    parser.add_argument("old", type=Path, metavar="OLD")
    parser.add_argument("new", type=Path, metavar="NEW")
    parser.add_argument("--json", action="store_true")
    add_language_option(parser)
    options = parser.parse_args(arguments)
    path = options.old
    try:
        old = read_declaration(read_file(path))
        edition = frozen_edition(old) or GREENHOUSE.editions.for_year(old.report_year, old.elected_edition)
        initial = _calculated(old, old.report_year, edition, path)
        path = options.new
        new = read_declaration(read_file(path))
        corrected = _calculated(new, old.report_year, edition, path)
    except TextError as problem:
        print(f"{path}: {problem.message.in_language(options.language)}", file=sys.stderr)
        return 2
    size = measure_correction(initial, corrected, edition, new.source_groups)
    changes = changes_between(old, initial, new, corrected)
    if options.json:
        document = to_document(size) | {"edition": edition.id, "changes": to_document(changes)}
        print(json.dumps(localize(document, options.language), ensure_ascii=False))
        return 0
    lines = [
        Text.join(
            [f"{Text.join([c.subject, c.label]).in_language(options.language)}:", c.old or "—", "→", c.new or "—"], " "
        )
        for c in changes
    ]
    lines.append(ERROR.format(tonnes=size.error_co2e))
    lines += [] if size.error_percent is None else [PERCENT.format(percent=size.error_percent)]
    print(
        *(
            line.in_language(options.language)
            for line in [*lines, *filter(None, [size.why, size.attestation, size.allowances])]
        ),
        sep="\n",
    )
    return 0


def _calculated(declaration: DeclarationFile, year: int, edition: Edition, path: Path) -> GreenhouseResult:
    if (declaration.regime, declaration.report_year) != (GREENHOUSE.regime, year):
        raise TextError(NOT_COMPARABLE)
    result = calculate(declaration, edition, open_file=files_in_folder(path.parent))
    assert isinstance(result, GreenhouseResult)
    for source in result.sources:
        # Counted as zero, it would pass for an omission.
        if not source.calculated:
            raise TextError(HAS_ERRORS.format(message=Text.join([source.name, source.findings[0].message])))
    for found in result.findings:
        if found.severity == "error" and found.field in ("reference_units", "reference_unit_months"):
            raise TextError(found.message)
    return result
