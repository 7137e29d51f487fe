"""The figures that a verification measures: the establishment's own, and those of an importer or a distributor."""

from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.draft_content import initial_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Version
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.corrections import counts_on, error_base, largest_line, verified_lines
from apps.protocols.greenhouse.ledger import MAIN_LINE
from apps.protocols.greenhouse.result import OFF_SITE

ON_SITE = Text("The establishment’s own emissions", "Émissions propres à l’établissement")


def lines_measured(version: Version) -> list[str]:
    """Those that are verified, or else the largest. The first also takes the errors that belong to no source."""
    edition = content_of_version(version).edition
    initial, present = greenhouse_result(initial_version(version)), greenhouse_result(version)
    verified = dict.fromkeys([*verified_lines(initial, present, edition), *verified_lines(present, present, edition)])
    bases = {line: error_base(initial, edition, line) for line in verified}
    ordered = sorted(bases, key=lambda line: (line != MAIN_LINE or not bases[line], -bases[line]))
    return ordered or [largest_line(initial, edition)]


def line_counting(source: SourceResult, lines: list[str], edition: Edition) -> str | None:
    return next((line for line in lines if counts_on(line, source, edition)), None)


def name_of_line(line: str) -> Text:
    return ON_SITE if line == MAIN_LINE else OFF_SITE.get(line) or Text.of(line)
