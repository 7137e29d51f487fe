"""What a declaration says, whether it comes from a draft or from a frozen version. Every page and export reads this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import msgspec

from apps.common.canonical import canonical_json, canonical_object, sha256
from apps.common.text import Text, TextError
from apps.common.version import __version__
from apps.declarations.models import FrozenDocument, Version
from apps.declarations.regimes import Regime, SectionPage, regime_of
from apps.protocols.changes import Change
from apps.protocols.declaration import DeclarationFile, Document, Source, read_declaration
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.reader import FileOpener
from apps.protocols.engine.results import Finding, Result, SourceResult, Step
from apps.protocols.files import UNREADABLE, carried_name, file_references
from apps.protocols.recomputation import frozen_parts
from apps.support.storage.files import read
from apps.support.storage.models import StoredFile


@dataclass(frozen=True)
class Entry:
    source: Source
    result: SourceResult
    installation_name: str


@dataclass(frozen=True)
class Correction:
    """`size` is the regime's measure against the initial version; `changes` are from the version corrected."""

    corrects: str
    initial: str
    notice: dict[str, str]
    size: dict[str, Any]
    changes: list[Change]

    @property
    def trace(self) -> list[Step]:
        return msgspec.convert(self.size.get("trace", []), list[Step])


@dataclass
class Content:
    """Treat it as read-only: a version's is shared between requests."""

    file: DeclarationFile
    edition: Edition
    result: Result
    title: Text
    attestation: Text
    correction: Correction | None = None
    engine_version: str = field(default=__version__)

    @property
    def regime(self) -> Regime:
        return regime_of(self.file.regime)

    @cached_property
    def text(self) -> bytes:
        """The declaration file that is frozen, hashed and signed. It holds no time, so equal content has one hash."""
        parts = ("result", "title", "attestation", "correction", "engine_version")
        frozen = {name: canonical_json(getattr(self, name)) for name in parts} | {"edition": _text_of(self.edition)}
        typed = {name: canonical_json(value) for name, value in self.file.to_document().items()}
        return canonical_object(typed | {"frozen": canonical_object(frozen)})

    @cached_property
    def sha256(self) -> str:
        return sha256(self.text)

    @cached_property
    def installation_names(self) -> dict[str, str]:
        return {item["id"]: item["name"] for item in self.file.identity.get("installations", [])}

    @cached_property
    def entries(self) -> list[Entry]:
        """The sources, by installation."""
        pairs = zip(self.file.sources, self.result.sources, strict=True)
        entries = [
            Entry(source, result, self.installation_names.get(source.installation, "")) for source, result in pairs
        ]
        return sorted(entries, key=lambda entry: entry.installation_name)

    @property
    def uncounted(self) -> int:
        """How many sources are left out of the totals, for being incomplete."""
        return sum(not source.calculated for source in self.result.sources)

    @property
    def has_figures(self) -> bool:
        """Until a source is calculated, a total of zero says nothing."""
        return any(source.calculated for source in self.result.sources)

    @property
    def section_pages(self) -> list[SectionPage]:
        return self.regime.section_pages(self.edition, self.file.report_year)

    def section_page(self, route: str) -> SectionPage | None:
        return next((page for page in self.section_pages if page.route == route), None)

    def findings_on(self, page: SectionPage) -> list[Finding]:
        """A field of the regime's that no page holds is shown on its last."""
        elsewhere = {name for other in self.section_pages if other != page for name in other.form.fields()}
        is_last = page == self.section_pages[-1]
        found = (finding for finding in self.result.findings if finding.field and not finding.source)
        return [each for each in found if each.field in page.form.fields() or (is_last and each.field not in elsewhere)]

    @property
    def findings_to_justify(self) -> list[Finding]:
        return [finding for finding in self.result.findings if finding.takes_justification]

    @property
    def has_co2e(self) -> bool:
        return any(source.co2e for source in self.result.sources)

    def entry(self, source_id: object) -> Entry | None:
        return self._entries_by_id.get(str(source_id))

    @cached_property
    def _entries_by_id(self) -> dict[str, Entry]:
        return {entry.source.id: entry for entry in reversed(self.entries)}

    @property
    def documents(self) -> list[tuple[Source | None, Document]]:
        general: list[tuple[Source | None, Document]] = [(None, document) for document in self.file.documents]
        return general + [(source, document) for source in self.file.sources for document in source.documents]

    def table_files(self) -> dict[str, bytes]:
        """The files that tables name, under the names that they have beside the declaration file."""
        attached = {document.sha256 for _, document in self.documents}
        open_file = opener(attached)
        inputs = [self.file.sections, *(source.inputs for source in self.file.sources)]
        # A table that does not apply may name a file that was never attached. That must not stop the sealing.
        named = (reference for values in inputs for reference in file_references(values))
        return {
            carried_name(reference): open_file(reference)
            for reference in named
            if str(reference.get("sha256")) in attached
        }


def _text_of(edition: Edition) -> bytes:
    """It is most of a small declaration's text, and never changes."""
    if ("text",) not in edition.derived:
        edition.derived["text",] = canonical_json(edition)
    return edition.derived["text",]


def opener(attached: Iterable[str]) -> FileOpener:
    """Opens only the files with these hashes: knowing the hash of someone else's file must not give its content."""
    allowed = set(attached)

    def open_file(reference: Mapping[str, Any]) -> bytes:
        if str(reference.get("sha256")) not in allowed:
            raise TextError(UNREADABLE.format(name=str(reference["file"])))
        return read(StoredFile.objects.get(pk=reference["sha256"]))

    return open_file


def content_of_version(version: Version) -> Content:
    return frozen_content(version.sha256)


@lru_cache(maxsize=32)
def frozen_content(digest: str) -> Content:
    text = FrozenDocument.objects.get(pk=digest).text.encode()
    file = read_declaration(text)
    edition, result = frozen_parts(file)
    frozen, file.frozen = file.frozen or {}, None
    content = Content(
        file,
        edition,
        result,
        msgspec.convert(frozen["title"], Text),
        msgspec.convert(frozen["attestation"], Text),
        msgspec.convert(frozen["correction"], Correction | None),
        frozen["engine_version"],
    )
    # The stored bytes stand, whatever a later release would write.
    content.text = text
    return content
