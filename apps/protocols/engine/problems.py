"""A mistake in an edition, with its place."""

from collections.abc import Iterable, Iterator
from functools import cache

from msgspec import Struct, structs

from apps.common.text import Text
from apps.protocols.engine.law import Example

Path = tuple[str, ...]

LONGEST_WORDS = 2000
_MOST_NAMED = 20
AT = Text("{place}: {message}", "{place} : {message}")
MISSING = Text("This is required.", "Cet élément est requis.")
TOO_LONG = Text("The text is longer than 2,000 characters.", "Le texte dépasse 2 000 caractères.")
NOT_AMONG = Text("“{given}” is not among: {known}.", "« {given} » ne figure pas parmi : {known}.")


class Problem(Struct, frozen=True):
    """`path` is the keys that lead to it in an edition file. In a list, it is a name or a rank from 1."""

    path: Path
    message: Text

    def located(self) -> Text:
        place = " / ".join(key[:60] for key in self.path)
        return AT.format(place=place, message=self.message) if place else self.message


def not_among(path: Path, given: str, known: Iterable[str]) -> Iterator[Problem]:
    if given not in (names := list(known)):
        shown = ", ".join([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)]) or "—"
        yield Problem(path, NOT_AMONG.format(given=given[:60], known=shown))


def word_problems(part: object, path: Path) -> Iterator[Problem]:
    """At any depth: required words that are blank, in either language, and words that are too long."""
    if isinstance(part, str) and len(part) > LONGEST_WORDS:
        yield Problem(path, TOO_LONG)
    elif isinstance(part, dict):
        for key, item in part.items():
            yield from word_problems(item, (*path, key))
    elif isinstance(part, list):
        for number, item in enumerate(part, 1):
            yield from word_problems(item, (*path, getattr(item, "name", str(number))))
    elif isinstance(part, Struct) and not isinstance(part, Example):
        for name, is_required in _fields(type(part)):
            value = getattr(part, name)
            if is_required and isinstance(value, str) and not value.strip():
                yield Problem((*path, name), MISSING)
            yield from word_problems(value, (*path, name))


@cache
def _fields(kind: type[Struct]) -> list[tuple[str, bool]]:
    return [(field.name, field.required) for field in structs.fields(kind)]
