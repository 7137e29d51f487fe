"""The files that a declaration's tables name."""

from collections.abc import Iterator, Mapping
from pathlib import Path, PurePath
from typing import Any

from apps.common.canonical import sha256
from apps.common.text import Text, TextError
from apps.protocols.engine.reader import FileOpener

LARGEST_FILE = 100 * 1024 * 1024

UNREADABLE = Text("The file “{name}” cannot be opened.", "Le fichier « {name} » ne peut pas être ouvert.")
TOO_LARGE = Text("The file “{name}” is larger than 100 MB.", "Le fichier « {name} » dépasse 100 Mo.")
ALTERED = Text(
    "The file “{name}” is not the one that the declaration names: its SHA-256 differs.",
    "Le fichier « {name} » n’est pas celui que nomme la déclaration : son empreinte SHA-256 diffère.",
)


def file_references(value: Any) -> Iterator[dict[str, Any]]:
    """Every `{"file": …}` in some inputs."""
    if isinstance(value, dict):
        if "file" in value:
            yield value
        else:
            for item in value.values():
                yield from file_references(item)


def carried_name(reference: Mapping[str, Any]) -> str:
    """The name under which an export or a PDF carries a file, so that two of one name stay apart."""
    return f"{str(reference.get('sha256', ''))[:12]}-{PurePath(str(reference['file'])).name}"


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError):
        raise TextError(UNREADABLE.format(name=str(path))) from None
    if len(content) > LARGEST_FILE:
        raise TextError(TOO_LARGE.format(name=str(path)))
    return content


def files_in_folder(folder: Path) -> FileOpener:
    def open_file(reference: Mapping[str, Any]) -> bytes:
        carried = folder / carried_name(reference)
        return _checked(read_file(carried if carried.is_file() else folder / str(reference["file"])), reference)

    return open_file


def files_carried(contents: Mapping[str, bytes]) -> FileOpener:
    def open_file(reference: Mapping[str, Any]) -> bytes:
        if carried_name(reference) not in contents:
            raise TextError(UNREADABLE.format(name=str(reference["file"])))
        return _checked(contents[carried_name(reference)], reference)

    return open_file


def _checked(content: bytes, reference: Mapping[str, Any]) -> bytes:
    if "sha256" in reference and sha256(content) != reference["sha256"]:
        raise TextError(ALTERED.format(name=str(reference["file"])))
    return content
