"""Reading an edition file's shape. msgspec's own errors leave out the keys, and are in English only."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from types import NoneType
from typing import Any, TypeVar, get_args, get_origin

import msgspec

from apps.common.reading_numbers import check_size
from apps.common.text import Text, TextError

T = TypeVar("T")
Path = tuple[str, ...]

MOST_PROBLEMS = 10
AT = Text("{place}: {message}", "{place} : {message}")
NOT_AN_EDITION = Text("The file is not an edition. {detail}", "Le fichier n’est pas une édition. {detail}")
MISSING = Text("This is required.", "Cet élément est requis.")
UNKNOWN = Text("This key is not known. Check its spelling.", "Cette clé est inconnue. Vérifiez son orthographe.")
EXPECTED = Text("{expected} is expected.", "Il faut {expected}.")
_KINDS: dict[Any, Text] = {
    dict: Text("An object", "un objet"),
    Decimal: Text('A number such as "12.5"', 'un nombre, comme "12.5"'),
    int: Text("A whole number", "un nombre entier"),
    str: Text("Text", "du texte"),
    bool: Text("true or false", "true ou false"),
    list[int]: Text("A list of years", "une liste d’années"),
    bool | list[str]: Text("true, false or a list of words", "true, false ou une liste de mots"),
}


@dataclass(frozen=True)
class Problem:
    """`path` is the keys that lead to it in an edition file."""

    path: Path
    message: Text

    def located(self) -> Text:
        place = " / ".join(key[:60] for key in self.path)
        return AT.format(place=place, message=self.message) if place else self.message


class EditionError(TextError):
    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems[:MOST_PROBLEMS]
        super().__init__(NOT_AN_EDITION.format(detail=Text.join([found.located() for found in self.problems], " ")))


def convert(document: object, kind: type[T]) -> T:
    if problems := _problems(document, kind, ()):
        raise EditionError(problems)
    return msgspec.convert(document, kind)


def _problems(value: Any, kind: Any, path: Path) -> list[Problem]:
    if NoneType in get_args(kind):
        return [] if value is None else _problems(value, get_args(kind)[0], path)
    is_mapping = get_origin(kind) is dict
    if not (is_mapping or hasattr(kind, "__struct_fields__")):
        return _of_single_value(value, kind, path)
    if not isinstance(value, dict):
        return [Problem(path, EXPECTED.format(expected=_KINDS[dict]))]
    if is_mapping:
        return [found for key, item in value.items() for found in _problems(item, get_args(kind)[1], (*path, key))]
    fields = _fields(kind)
    problems = [Problem((*path, key), UNKNOWN) for key in value if key not in fields]
    for name, field in fields.items():
        if name in value:
            problems += _problems(value[name], field.type, (*path, name))
        elif field.required:
            problems.append(Problem((*path, name), MISSING))
    return problems


def _of_single_value(value: Any, kind: Any, path: Path) -> list[Problem]:
    try:
        read = msgspec.convert(value, kind)
        if isinstance(read, Decimal):
            check_size(read)
    except msgspec.ValidationError:
        return [Problem(path, EXPECTED.format(expected=_KINDS[kind]))]
    except TextError as refusal:
        return [Problem(path, refusal.message)]
    return []


@cache
def _fields(kind: type[msgspec.Struct]) -> dict[str, msgspec.structs.FieldInfo]:
    return {field.name: field for field in msgspec.structs.fields(kind)}
