"""From what a file says to what the draft may take from it."""

from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any
from uuid import UUID, uuid4

from msgspec.structs import replace

from apps.common.canonical import sha256
from apps.common.text import Text
from apps.declarations.content import Content
from apps.declarations.models import Declaration
from apps.declarations.services.editing import storable
from apps.protocols.declaration import WHOLE_DECLARATION, DeclarationFile, Document, Source
from apps.protocols.engine.reader import UNKNOWN
from apps.protocols.engine.registry import method_in
from apps.protocols.engine.sources import UNKNOWN_METHOD
from apps.protocols.files import ALTERED, carried_name, file_references
from apps.protocols.greenhouse.sections import with_sources_renamed
from apps.support.storage.files import safe_filename, store
from apps.transfer.exchange.problems import UnusableFileError
from apps.transfer.exchange.received import Path, Received, hashes_in, without_absurd_numbers

LONGEST_NAME, LONGEST_DESCRIPTION = 200, 500

BAD_NAME = Text(
    "A source needs a name, of at most 200 characters.", "Une source doit avoir un nom, d’au plus 200 caractères."
)
NO_INSTALLATION = Text(
    "“{name}” is not an installation of this establishment. Add it on the establishment’s page, or choose another.",
    "« {name} » n’est pas une installation de cet établissement. Ajoutez-la à la page de l’établissement ou "
    "choisissez-en une autre.",
)
NO_STACK = Text(
    "“{name}”, which measures this source, is not among the file’s sources.",
    "« {name} », qui mesure cette source, ne figure pas parmi les sources du fichier.",
)
NO_TABLE_FILE = Text(
    "A table is read from “{name}”, which is neither in the draft nor in this upload. Upload a ZIP that holds it "
    "beside declaration.json, or import it on the source’s page.",
    "Un tableau est lu dans « {name} », qui n’est ni dans le brouillon ni dans ce téléversement. Téléversez un ZIP qui "
    "le contient à côté de declaration.json, ou importez-le à la page de la source.",
)
NO_DOCUMENT = Text(
    "The document “{name}” is neither in the draft nor in this upload, and is left out. Attach it again afterwards.",
    "Le document « {name} » n’est ni dans le brouillon ni dans ce téléversement; il est écarté. Joignez-le de nouveau "
    "par la suite.",
)
OTHER_ESTABLISHMENT = Text(
    "The file describes another establishment. Check that it is the right one; its description is not used.",
    "Le fichier décrit un autre établissement. Vérifiez qu’il s’agit du bon; sa description n’est pas utilisée.",
)
OTHER_EDITION = Text(
    "The file elects another edition, {edition}. The draft keeps its own.",
    "Le fichier choisit une autre édition, {edition}. Le brouillon garde la sienne.",
)


def vet(received: Received, declaration: Declaration, draft: Content) -> DeclarationFile:
    """Identity, history and coverage come from the records. Stores the files carried, or raises with every problem."""
    given, regime, files = received.file, draft.regime, _Files(received, draft)
    for name in sorted(given.sections.keys() - regime.calculator.sections.fields().keys())[:10]:
        received.refuse(UNKNOWN.format(name=name[:60]))
    renamed = _identify(given.sources, draft)
    stacks = {key: source.id for source in reversed(given.sources) for key in (source.name, source.id)}
    installations = _installations(given, declaration)
    for index, source in enumerate(given.sources):
        path = ("sources", index)
        _check_source(source, received, draft, path)
        if source.installation and source.installation not in installations:
            received.refuse(NO_INSTALLATION.format(name=source.installation[:80]), *path, "installation")
        if source.measured_by and source.measured_by not in stacks:
            received.refuse(NO_STACK.format(name=source.measured_by[:80]), *path, "measured_by")
        source.installation = installations.get(source.installation, "")
        source.measured_by = stacks.get(source.measured_by, "") if source.measured_by else ""
        source.inputs = storable(without_absurd_numbers(source.inputs))
        source.documents = files.documents(source.documents, source.inputs, (*path, "inputs"))

    typed = {name: value for name, value in given.sections.items() if name in regime.typed_sections()}
    keys = stacks | renamed
    # Some rows name a source, and a correction's groups their sources, by an id or a name that has just changed.
    typed = with_sources_renamed(typed, keys)
    groups = [[keys.get(key, key) for key in group] for group in given.source_groups]
    file = DeclarationFile(
        regime=given.regime,
        report_year=given.report_year,
        elected_edition=draft.file.elected_edition,
        sources=given.sources,
        source_groups=(groups or draft.file.source_groups) if draft.correction else [],
        notes=given.notes,
        justifications=given.justifications,
        sections=storable(without_absurd_numbers(typed)),
    )
    # An older file must not take away the originals of earlier uploads.
    originals = [item for item in draft.file.documents if WHOLE_DECLARATION in item.original_of]
    listed = [item for item in given.documents if item not in originals]
    file.documents = files.documents([*listed, *originals], file.sections, ("sections",))
    if received.problems:
        raise UnusableFileError(received.problems)
    for content in files.used.values():
        store(content)
    regime.complete(file, declaration)
    if _part(given.identity, "establishment", dict).get("id") not in (None, str(declaration.establishment_id)):
        received.remarks.append(OTHER_ESTABLISHMENT)
    if given.elected_edition not in (None, draft.edition.id):
        received.remarks.append(OTHER_EDITION.format(edition=str(given.elected_edition)[:80]))
    return file


def _identify(sources: list[Source], draft: Content) -> dict[str, str]:
    """A source keeps its id, or takes that of the draft's source of the same name. A copy gets a new one.

    Gives the new ids by those that the file had.
    """
    names = {source.id: source.name for source in draft.file.sources}
    claimed = {source.id for source in sources}
    unclaimed = {name: key for key, name in names.items() if key not in claimed}
    renamed: dict[str, str] = {}
    taken: set[str] = set()
    for source in sorted(sources, key=lambda source: names.get(source.id) != source.name):
        identity = ""
        with suppress(ValueError):
            identity = str(UUID(source.id))
        if not identity or identity in taken:
            identity = unclaimed.pop(source.name, "") or str(uuid4())
        if source.id:
            renamed.setdefault(source.id, identity)
        source.id = identity
        taken.add(identity)
    for source in sources:
        source.measured_by = renamed.get(source.measured_by, source.measured_by)
    return renamed


def _check_source(source: Source, received: Received, draft: Content, path: Path) -> None:
    if not 0 < len(source.name.strip()) <= LONGEST_NAME:
        received.refuse(BAD_NAME, *path, "name")
    if "file" in source.inputs:
        # Only a table names a file; here it would pass for one that nobody has checked.
        received.refuse(UNKNOWN.format(name="file"), *path)
    if not method_in(draft.edition, source.method) and all(s.method != source.method for s in draft.file.sources):
        received.refuse(UNKNOWN_METHOD.format(method=source.method[:60]), *path)


def _installations(given: DeclarationFile, declaration: Declaration) -> dict[str, str]:
    """The establishment's own, by id, by name, and by the id that the file's description gives to that name."""
    own = {
        key: str(item.pk) for item in declaration.establishment.installations.all() for key in (item.name, str(item.pk))
    }
    described = [item for item in _part(given.identity, "installations", list) if isinstance(item, dict)]
    return {str(item.get("id")): own[str(item.get("name"))] for item in described if str(item.get("name")) in own} | own


def _part(identity: dict[str, Any], name: str, kind: type) -> Any:
    return identity[name] if isinstance(identity.get(name), kind) else kind()


class _Files:
    """A hash gives only a file that the draft holds, or whose content came with the upload."""

    def __init__(self, received: Received, draft: Content) -> None:
        self.received = received
        self.held = hashes_in(draft.file)
        self.carried = {sha256(content): content for content in received.carried.values()}
        self.used: dict[str, bytes] = {}
        self.listed = hashes_in(received.file)

    def documents(self, listed: list[Document], inputs: dict[str, Any], path: Path) -> list[Document]:
        kept = []
        for item in listed:
            if self.has(item.sha256):
                description = item.description[:LONGEST_DESCRIPTION]
                name = item.name if item.sha256 in self.held and item.name else safe_filename(item.name)
                kept.append(replace(item, name=name[:LONGEST_NAME], description=description))
            else:
                self.received.remarks.append(NO_DOCUMENT.format(name=item.name[:80]))
        for table, value in inputs.items():
            for reference in file_references(value):
                if (digest := self.table_file(reference, (*path, table))) and digest not in self.listed:
                    name = safe_filename(PurePosixPath(str(reference["file"])).name)
                    kept.append(Document(name=name, sha256=digest))
                    self.listed.add(digest)
        return kept

    def table_file(self, reference: dict[str, Any], path: Path) -> str:
        name = str(reference["file"])
        beside = self.received.carried.get(carried_name(reference)) or self.received.carried.get(name)
        if beside is not None and not reference.get("sha256"):
            reference["sha256"] = sha256(beside)
        digest = str(reference.get("sha256"))
        if beside is not None and sha256(beside) != digest:
            self.received.refuse(ALTERED.format(name=name[:80]), *path)
        elif self.has(digest):
            return digest
        else:
            self.received.refuse(NO_TABLE_FILE.format(name=name[:80]), *path)
        return ""

    def has(self, digest: str) -> bool:
        if digest in self.carried and digest not in self.held:
            self.used[digest] = self.carried[digest]
        return digest in self.held or digest in self.carried
