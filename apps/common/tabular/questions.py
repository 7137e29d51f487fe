"""What a file leaves open, and only its author can settle."""

from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from apps.common.text import Text, TextError


class Answer(Struct, frozen=True):
    """`patch` holds the keys to add to the table's file reference."""

    label: Text
    patch: dict[str, Any]


class Question(Struct, frozen=True):
    """`key` tells it from the file's other questions. Where `typed` is set, the answer may also be typed.

    A typed answer goes under `key`, which is then a path in the reference, such as `units.quantity`.
    `columns` (by title) and `rows` (by number) are those in doubt.
    """

    key: str
    text: Text
    answers: list[Answer] = []
    typed: bool = False
    columns: list[str] = []
    rows: list[int] = []

    @classmethod
    def choosing(cls, key: str, text: Text, options: Mapping[str, Text]) -> "Question":
        """Each option is a value for the path `key`."""
        return cls(key, text, [Answer(label, patch_at(key, value)) for value, label in options.items()])


class AmbiguityError(TextError):
    def __init__(self, question: Question) -> None:
        super().__init__(question.text)
        self.question = question


def patch_at(path: str, value: Any) -> dict[str, Any]:
    """Only under `values` does a path have three steps: any further point is part of a name."""
    *outer, name = path.split(".", 2 if path.startswith("values.") else 1)
    patch = {name: value}
    for key in reversed(outer):
        patch = {key: patch}
    return patch


def patched(reference: Mapping[str, Any], patch: Mapping[str, Any]) -> dict[str, Any]:
    """Objects are merged and lists are extended. Any other value is replaced."""
    merged = dict(reference)
    for key, value in patch.items():
        before = merged.get(key)
        if isinstance(before, Mapping) and isinstance(value, Mapping):
            merged[key] = patched(before, value)
        elif isinstance(before, list) and isinstance(value, list):
            merged[key] = [*dict.fromkeys([*before, *value])]
        else:
            merged[key] = value
    return merged
