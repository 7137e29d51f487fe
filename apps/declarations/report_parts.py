"""The detail that follows a declaration's summary: on the signing page, on a version's page and in the PDF."""

from dataclasses import dataclass
from itertools import accumulate

from django.utils.translation import gettext as _

from apps.declarations.content import Content, Entry
from apps.protocols.engine.results import SourceResult

# The product's own limit, of about a hundred pages, since WeasyPrint holds every page in memory.
MOST_LINES = 4_000
_LINES_OF_A_STEP = 5


@dataclass(frozen=True)
class Part:
    key: str
    title: str

    @property
    def template(self) -> str:
        return f"declarations/parts/{self.key}.html"


def parts_of(content: Content, is_blank: bool = False) -> list[Part]:
    """`is_blank` is for a draft in which nothing is calculated yet."""
    file, result = content.file, content.result
    parts = [
        ("results", _("Results in detail"), not is_blank),
        ("correction", _("Notice of correction"), content.correction),
        ("sources", _("Sources and methods"), file.sources),
        ("checks", _("Checks"), result.findings),
        ("totals", _("How the totals are calculated"), result.trace and not is_blank),
        ("identity", _("Identification"), True),
        ("years", _("Earlier years taken into account"), file.history),
        ("documents", _("Supporting documents and notes"), content.documents or file.notes),
    ]
    return [Part(key, title) for key, title, has_something in parts if has_something]


def printed_entries(content: Content) -> list[Entry]:
    """The sources whose data and steps the PDF shows: all of them, or else the largest that it has room for."""
    largest = sorted(content.entries, key=lambda entry: -(entry.result.co2e or sum(entry.result.gases.values())))
    lines_before = accumulate((_lines(entry.result) for entry in largest), initial=0)
    printed = {entry.source.id for entry, lines in zip(largest, lines_before, strict=False) if lines < MOST_LINES}
    return [entry for entry in content.entries if entry.source.id in printed]


def _lines(source: SourceResult) -> int:
    """Roughly."""
    grids = [*source.tables, *(grid for step in source.trace for grid in step.grids)]
    steps = sum(_LINES_OF_A_STEP + len(step.terms) for step in source.trace)
    return len(source.entered) + len(source.reported) + steps + sum(len(grid.rows) for grid in grids)
