"""One spelling for each JSON document, so that its hash identifies it."""

import hashlib
import json
from decimal import Decimal
from typing import Any

import msgspec

from apps.common.numbers import plain


def to_document(value: Any) -> Any:
    """Structs, decimals and dates as dicts, lists and strings."""
    return _spell_decimals(msgspec.to_builtins(value, builtin_types=(Decimal,), str_keys=True))


def canonical_json(value: Any) -> bytes:
    """UTF-8, keys sorted, no spaces, decimals as strings."""
    return json.dumps(to_document(value), ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode()


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def fingerprint(value: Any) -> str:
    return sha256(canonical_json(value))


def _spell_decimals(value: Any) -> Any:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, dict):
        return {key: _spell_decimals(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_spell_decimals(item) for item in value]
    if isinstance(value, float):
        raise TypeError(f"A float has no place in a document: {value!r}")
    return value
