"""One value, between the way it is stored and the way it is typed."""

import json
import re
from collections.abc import Container
from typing import Any

from apps.common.reading_numbers import DecimalMark, read_amount, with_unit
from apps.common.text import Text, TextError
from apps.protocols.engine.fields import Field, Flag, Moment, Month, Number, Words
from apps.protocols.engine.inputs import Inputs

_THOUSANDS = re.compile(r"(?<=\d)(?=(?:\d{3})+$)")
_STRAY = Text(
    "This method has no such input. Clear it to remove it.",
    "Cette méthode ne connaît pas cette donnée. Videz le champ pour la retirer.",
)


def fields_with_strays(kind: type[Inputs], *entries: dict[str, Any] | None) -> dict[str, Field[Any]]:
    """The declared fields, then one for each other key of the entries, so that a person can see and clear it."""
    fields = dict(kind.fields())
    for name in (name for entry in entries for name in entry or ()):
        if name not in fields:
            fields[name] = Words(Text.of(name), help=_STRAY, required=False, name=name)
    return fields


def as_text(stored: Any) -> str:
    if stored is None:
        return ""
    return stored if isinstance(stored, str) else json.dumps(stored, ensure_ascii=False, sort_keys=True)


def shown(field: Field[Any], stored: Any, mark: DecimalMark | None) -> str:
    """Thousands are set apart by spaces, which mean the same in both languages."""
    text = as_text(stored)
    if isinstance(field, Moment):
        return re.sub(r"(?<=^\d{4}-\d\d-\d\d)T(?=\d)", " ", text)
    if not isinstance(field, Number) or (amount := _amount(text, None)) is None:
        return text
    whole, point, decimals = amount[0].partition(".")
    whole = _THOUSANDS.sub(" ", whole) if len(whole.lstrip("-")) > 4 else whole
    return with_unit(f"{whole}{point and (mark or point)}{decimals}", amount[1])


def to_store(field: Field[Any], typed: str, before: Any, mark: DecimalMark | None, known: Container[str]) -> Any:
    """None for a blank. A value left as it was shown stays what it was.

    `known` holds the texts already stored: one that is ambiguous is not settled by being shown on a French page.
    """
    text = _tidied(typed)
    if not text:
        return None
    if text in (_tidied(shown(field, before, mark)), as_text(before)):
        return before
    if isinstance(field, Number) and (amount := _amount(text, None if text in known else mark)):
        return with_unit(*amount)
    if isinstance(field, Flag):
        return {"true": True, "false": False}.get(text, text)
    if isinstance(field, Month) and re.fullmatch(r"[0-9]{1,2}", text):
        return int(text)
    return text


def _tidied(typed: str) -> str:
    return typed.replace("\r\n", "\n").replace("\x00", "").strip()


def _amount(text: str, mark: DecimalMark | None) -> tuple[str, str] | None:
    """The digits in the file format's spelling, and the unit."""
    try:
        number, unit = read_amount(text, mark)
    except TextError:
        return None
    return (format(number, "f"), unit) if not unit or unit[0].isalnum() or unit == "%" else None
