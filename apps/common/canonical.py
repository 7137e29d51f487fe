"""One spelling for each JSON document, so that its hash identifies it."""

import hashlib
import json
from collections.abc import Mapping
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


def canonical_object(members: Mapping[str, bytes]) -> bytes:
    """The same spelling, for an object whose values are canonical JSON already."""
    return b"{%s}" % b",".join(b"%s:%s" % (canonical_json(name), members[name]) for name in sorted(members))


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def fingerprint(value: Any) -> str:
    return sha256(canonical_json(value))


def _spell_decimals(value: Any) -> Any:
    # Most values are strings, and a call for each would double the time.
    if isinstance(value, dict):
        return {key: item if type(item) is str else _spell_decimals(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [item if type(item) is str else _spell_decimals(item) for item in value]
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, float):
        raise TypeError(f"A float has no place in a document: {value!r}")
    return value
