"""Reading an edition file's shape. msgspec's own errors leave out the keys, and are in English only."""

from decimal import Decimal
from functools import cache
from types import NoneType
from typing import Any, Literal, TypeVar, get_args, get_origin

import msgspec

from apps.common.reading_numbers import check_size
from apps.common.text import Text, TextError
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.problems import MISSING, Path, Problem, not_among
from apps.protocols.engine.written_law import kept_method, label_of

__all__ = ["MISSING", "UNKNOWN", "EditionError", "Path", "Problem", "convert", "whole_edition"]

T = TypeVar("T")

MOST_PROBLEMS = 10
AT = Text("{place}: {message}", "{place} : {message}")
NOT_AN_EDITION = Text("The file is not an edition. {detail}", "Le fichier n’est pas une édition. {detail}")
UNKNOWN = Text("This key is not known. Check its spelling.", "Cette clé est inconnue. Vérifiez son orthographe.")
EXPECTED = Text("{expected} is expected.", "Il faut {expected}.")
_KINDS: dict[Any, Text] = {
    dict: Text("An object", "un objet"),
    Decimal: Text('A number such as "12.5"', 'un nombre, comme "12.5"'),
    int: Text("A whole number", "un nombre entier"),
    str: Text("Text", "du texte"),
    bool: Text("true or false", "true ou false"),
    list: Text("A list", "une liste"),
    str | bool: Text("Text, true or false", "du texte, true ou false"),
    str | bool | None: Text("Text, true or false", "du texte, true ou false"),
    tuple[str, str]: Text(
        'A table and a row, such as ["1-1", "diesel"],', 'un tableau et une ligne, comme ["1-1", "diesel"]'
    ),
    tuple[Decimal, Decimal]: Text("A list of two numbers", "une liste de deux nombres"),
    list[int]: Text("A list of years", "une liste d’années"),
    bool | list[str]: Text("true, false or a list of words", "true, false ou une liste de mots"),
}


class EditionError(TextError):
    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems[:MOST_PROBLEMS]
        super().__init__(NOT_AN_EDITION.format(detail=Text.join([found.located() for found in self.problems], " ")))


def whole_edition(document: object) -> Edition:
    if isinstance(document, dict):
        for part, kept in (("methods", kept_method), ("uses", label_of)):
            if isinstance(items := document.get(part), dict):
                document = document | {part: {key: kept(item) for key, item in items.items()}}
    return convert(document, Edition)


def convert(document: object, kind: type[T], path: Path = ()) -> T:
    if problems := _problems(document, kind, path):
        raise EditionError(problems)
    return msgspec.convert(document, kind)


def _problems(value: Any, kind: Any, path: Path) -> list[Problem]:
    if kind is Any:
        return []
    if NoneType in get_args(kind) and kind not in _KINDS:
        return [] if value is None else _problems(value, get_args(kind)[0], path)
    if get_origin(kind) is Literal:
        return list(not_among(path, str(value), get_args(kind)))
    if get_origin(kind) is list and kind not in _KINDS:
        return _of_list(value, get_args(kind)[0], path)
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


def _of_list(value: Any, kind: Any, path: Path) -> list[Problem]:
    if not isinstance(value, list):
        return [Problem(path, EXPECTED.format(expected=_KINDS[list]))]
    names = [str(item.get("name", n) if isinstance(item, dict) else n) for n, item in enumerate(value, 1)]
    return [found for name, item in zip(names, value, strict=True) for found in _problems(item, kind, (*path, name))]


def _of_single_value(value: Any, kind: Any, path: Path) -> list[Problem]:
    try:
        read = msgspec.convert(value, kind)
        for part in read if isinstance(read, tuple) else [read]:
            if isinstance(part, Decimal):
                check_size(part)
    except msgspec.ValidationError:
        return [Problem(path, EXPECTED.format(expected=_KINDS[kind]))]
    except TextError as refusal:
        return [Problem(path, refusal.message)]
    return []


@cache
def _fields(kind: type[msgspec.Struct]) -> dict[str, msgspec.structs.FieldInfo]:
    return {field.name: field for field in msgspec.structs.fields(kind)}
