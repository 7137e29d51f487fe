"""Words in both languages, for code that runs without Django and for what a frozen version must carry."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import msgspec

from apps.common.numbers import format_number

LANGUAGES = ("fr", "en")


class _Language:
    current: Callable[[], str | None] = staticmethod(lambda: "fr")


def follow_language(current: Callable[[], str | None]) -> None:
    """Make `str(text)` use the language that `current` names; Django's active one, in the web application."""
    _Language.current = current


def current_language() -> str:
    return "en" if (_Language.current() or "").startswith("en") else "fr"


class Text(msgspec.Struct, frozen=True):
    en: str
    fr: str

    def __str__(self) -> str:
        return self.in_language(current_language())

    def __deepcopy__(self, memo: object) -> "Text":
        return self

    def in_language(self, language: str) -> str:
        return self.en if language.startswith("en") else self.fr

    def format(self, **values: object) -> "Text":
        """Fill `{placeholders}`. Texts and decimals take each language's own form; an `int` (a year) is left bare."""
        return Text(
            en=self.en.format(**{name: _spell(value, "en") for name, value in values.items()}),
            fr=self.fr.format(**{name: _spell(value, "fr") for name, value in values.items()}),
        )

    @classmethod
    def of(cls, value: object) -> "Text":
        """A name, a code or a number as a `Text`."""
        return cls(_spell(value, "en"), _spell(value, "fr"))

    @classmethod
    def join(cls, parts: Iterable[object], separator: str = ", ") -> "Text":
        texts = [cls.of(part) for part in parts]
        return cls(separator.join(text.en for text in texts), separator.join(text.fr for text in texts))


class TextError(ValueError):
    """Bad input, with a message fit to show to the person who gave it."""

    def __init__(self, message: Text) -> None:
        super().__init__(message.en)
        self.message = message

    def __reduce__(self) -> tuple[Any, ...]:
        return TextError, (self.message,)


def localize(document: Any, language: str) -> Any:
    """Replace every serialized `Text` in a JSON document by its words in one language."""
    if isinstance(document, dict):
        if document.keys() == {"en", "fr"}:
            return document["en" if language.startswith("en") else "fr"]
        return {key: localize(value, language) for key, value in document.items()}
    if isinstance(document, list | tuple):
        return [localize(item, language) for item in document]
    return document


def _spell(value: object, language: str) -> str:
    if isinstance(value, Text):
        return value.in_language(language)
    if isinstance(value, Decimal):
        return format_number(value, language)
    return str(value)
