"""The detail that follows a declaration's summary: on the signing page, on a version's page and in the PDF."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.declarations.content import Content, Entry

# The product's own limit. A source takes over a page, and WeasyPrint holds every page in memory.
MOST_SOURCES_PRINTED = 100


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
    """The sources whose data and steps the PDF shows: all of them, or else the heaviest."""
    heaviest = sorted(content.entries, key=lambda entry: -(entry.result.co2e or sum(entry.result.gases.values())))
    printed = {entry.source.id for entry in heaviest[:MOST_SOURCES_PRINTED]}
    return [entry for entry in content.entries if entry.source.id in printed]
