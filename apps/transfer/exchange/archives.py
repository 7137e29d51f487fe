"""A declaration as JSON, in a ZIP when its tables name files."""

import io
import json
import zipfile
import zlib
from pathlib import PurePosixPath

from apps.common.tabular.limits import LARGEST_FILE, LARGEST_UNPACKED, check_unpacked
from apps.common.text import Text, TextError
from apps.declarations.content import Content
from apps.protocols.declaration import read_declaration
from apps.protocols.files import TOO_LARGE
from apps.transfer.exchange.received import Received, check_period

DECLARATION_FILE = "declaration.json"
MOST_MEMBERS = 5000

DAMAGED = Text(
    "The file is damaged, or protected by a password.", "Le fichier est endommagé ou protégé par un mot de passe."
)
NO_DECLARATION = Text(
    "The ZIP must hold one file named declaration.json.", "Le ZIP doit contenir un seul fichier nommé declaration.json."
)
TOO_MUCH = Text(
    "The ZIP holds more than 1 GB once unpacked, or more than 5,000 files.",
    "Le ZIP contient plus de 1 Go une fois décompressé, ou plus de 5 000 fichiers.",
)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def write_archive(content: Content) -> tuple[bytes, str]:
    """The file and its extension."""
    text = json.dumps(content.file.to_document(), ensure_ascii=False, indent=2).encode()
    if not (tables := content.table_files()):
        return text, "json"
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in {DECLARATION_FILE: text, **tables}.items():
            archive.writestr(name, data)
    return output.getvalue(), "zip"


def members_of(content: bytes) -> list[zipfile.ZipInfo]:
    """Empty for what is not a sound ZIP."""
    try:
        return zipfile.ZipFile(io.BytesIO(content)).infolist()
    except _DAMAGE:
        return []


def is_workbook(content: bytes) -> bool:
    names = {member.filename for member in members_of(content)}
    return content.startswith(b"\xd0\xcf\x11\xe0") or bool(names & {"[Content_Types].xml", "content.xml"})


def read_archive(content: bytes, draft: Content) -> Received:
    """Raises `TextError`."""
    carried = _unpacked(content) if content.startswith(b"PK") else {DECLARATION_FILE: content}
    file = read_declaration(carried.pop(DECLARATION_FILE))
    check_period(file.regime, file.report_year, draft)
    return Received(file, carried)


def _unpacked(content: bytes) -> dict[str, bytes]:
    """By their names from the declaration file's folder. Nothing is written to disk."""
    members = [member for member in members_of(content) if not member.filename.endswith("/")]
    # Other kinds of compression are unpacked whole, whatever size they declare.
    if not members or any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
        raise TextError(DAMAGED)
    if len(members) > MOST_MEMBERS or sum(member.file_size for member in members) > LARGEST_UNPACKED:
        raise TextError(TOO_MUCH)
    check_unpacked(sum(member.file_size for member in members), len(content))
    found = [member.filename for member in members if PurePosixPath(member.filename).name == DECLARATION_FILE]
    if len(found) != 1 or not found[0].endswith(DECLARATION_FILE):
        raise TextError(NO_DECLARATION)
    for member in members:
        if member.file_size > LARGEST_FILE:
            raise TextError(TOO_LARGE.format(name=member.filename))
    folder, files = found[0].removesuffix(DECLARATION_FILE), {}
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in (member for member in members if member.filename.startswith(folder)):
                with archive.open(member) as file:
                    files[member.filename.removeprefix(folder)] = file.read(member.file_size + 1)
    except _DAMAGE:
        raise TextError(DAMAGED) from None
    return files
