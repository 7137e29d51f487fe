"""The `calculate` command."""

import argparse
import json
import os
import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from apps.common.numbers import format_number
from apps.common.text import LANGUAGES, Text, TextError
from apps.protocols.calculate import calculate, result_document
from apps.protocols.declaration import DeclarationFile, read_declaration, read_json
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import Result
from apps.protocols.engine.units import unit_text
from apps.protocols.files import files_in_folder, read_file
from apps.protocols.greenhouse.gases import in_schedule_order

OWN_EDITION = Text(
    "Applying the edition frozen in the file, {edition}.", "L’édition figée dans le fichier, {edition}, est appliquée."
)
SEVERITY_NAMES = {
    "error": Text("Error", "Erreur"),
    "breach": Text("Breach", "Manquement"),
    "warning": Text("Warning", "Avertissement"),
}


def add_language_option(parser: argparse.ArgumentParser) -> None:
    default = "en" if os.environ.get("LANG", "").startswith("en") else "fr"
    parser.add_argument("--language", choices=LANGUAGES, default=default, help="French, unless LANG is English")


def run(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="calculate", description="Calculate declaration files. No database is used.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")
    parser.add_argument("--edition", type=Path, metavar="FILE", help="apply this edition file")
    add_language_option(parser)
    options = parser.parse_args(arguments)
    try:
        edition = _edition_in(options.edition) if options.edition else None
    except TextError as problem:
        print(f"{options.edition}: {problem.message.in_language(options.language)}", file=sys.stderr)
        return 2
    status = 0
    for path in options.files:
        try:
            declaration = read_declaration(read_file(path))
            own = None if edition else frozen_edition(declaration)
            result = calculate(declaration, edition or own, open_file=files_in_folder(path.parent))
        except TextError as problem:
            message, status = problem.message.in_language(options.language), 2
            print(f"{path}: {message}", file=sys.stderr)
            if options.json:
                print(json.dumps({"file": str(path), "error": message}))
            continue
        if own:
            print(f"{path}: {OWN_EDITION.format(edition=own.id).in_language(options.language)}", file=sys.stderr)
        if options.json:
            print(json.dumps({"file": str(path)} | result_document(result, options.language), ensure_ascii=False))
        else:
            print(f"{path}", *_for_people(result, options.language), "", sep="\n")
    return status


def frozen_edition(declaration: DeclarationFile) -> Edition | None:
    if not declaration.frozen:
        return None
    from apps.protocols.editions.model import read_edition

    return read_edition(declaration.frozen.get("edition"))


def _edition_in(path: Path) -> Edition:
    # Most runs have no edition file, and should not wait for its checks to load.
    from apps.protocols.editions.model import read_sound_edition

    return read_sound_edition(read_json(read_file(path)))


def _for_people(result: Result, language: str) -> Iterator[str]:
    def say(text: Text) -> str:
        return text.in_language(language)

    def line(label: str, amount: object, unit: str, places: int | None = 3) -> str:
        shown = format_number(amount, language, places) if isinstance(amount, Decimal) else say(Text.of(amount))
        return f"  {label:<50} {shown:>18} {say(unit_text(unit))}".rstrip()

    yield say(
        Text("Report year {year}, edition {id}", "Année {year}, édition {id}").format(
            year=result.report_year, id=result.edition
        )
    )
    for source in result.sources:
        yield f"\n{source.name} ({source.method})"
        amounts = {gas: source.gases[gas] for gas in in_schedule_order(source.gases)}
        amounts[say(Text("CO2 from biomass", "CO2 de la biomasse"))] = source.biomass_co2
        amounts[say(Text("CO2 reported apart", "CO2 déclaré à part"))] = source.memo_co2
        yield from (line(gas, tonnes, "t") for gas, tonnes in amounts.items() if tonnes)
        missing = source.not_calculated if source.calculated else [""]
        yield from (line(gas, Text("not calculated", "non calculé"), "") for gas in missing)
    yield ""
    for item in result.figures():
        whole = isinstance(item.value, Decimal) and item.value == item.value.to_integral_value()
        yield line(say(item.label), item.value, item.unit, 0 if whole else 3)
    yield from [""] if result.findings else []
    for found in result.findings:
        about = ", ".join(filter(None, [found.source, found.citation]))
        yield f"{say(SEVERITY_NAMES[found.severity])}{f' [{about}]' if about else ''} {say(found.message)}"
    if not result.can_submit:
        yield say(Text("It cannot be submitted as it stands.", "Elle ne peut pas être transmise telle quelle."))
