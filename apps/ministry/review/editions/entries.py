"""An edition's methods, fuels, uses, formulas and rows of eligibility, each laid over what ships."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

from msgspec.structs import replace

from apps.protocols.engine import base_law
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import find_method

Change = Literal["", "added", "changed", "retired"]

_SHIPPED: dict[str, Callable[[str], Mapping[str, Any]]] = {
    "fuels": base_law.base_fuels,
    "uses": base_law.base_uses,
    "eligibility": base_law.base_eligibility,
}


def shipped_entry(regime: str, part: str, key: str) -> Any:
    """For a method that is not given as data, the `Method` itself."""
    if part != "methods":
        return _SHIPPED[part](regime).get(key) if part in _SHIPPED else None
    if (method := find_method(key)) is None or method.protocol.regime != regime:
        return None
    return as_data[1] if (as_data := base_law.base_method(key)) else method


def entry_in(edition: Edition, part: str, key: str) -> Any:
    own = getattr(edition, part)
    return own[key] if key in own else shipped_entry(edition.regime, part, key)


def last_known(edition: Edition, base: Edition, part: str, key: str) -> Any:
    """The entry or, if it is retired, what restoring it would give."""
    return entry_in(edition, part, key) or entry_in(base, part, key) or shipped_entry(edition.regime, part, key)


def change_to(edition: Edition, base: Edition, part: str, key: str) -> Change:
    old, new = entry_in(base, part, key), entry_in(edition, part, key)
    if new is None:
        return "retired" if key in getattr(edition, part) else ""
    return "added" if old is None else "" if old == new else "changed"


def with_entry(edition: Edition, part: str, key: str, entry: Any) -> Edition:
    """None retires it. The edition keeps no copy of what ships."""
    own = getattr(edition, part) | {key: entry}
    if entry == shipped_entry(edition.regime, part, key):
        del own[key]
    return replace(edition, **{part: own})


def retired(edition: Edition, base: Edition, part: str, key: str) -> Edition:
    """What only this edition added leaves no trace. The rest is marked, so that its filers can be told."""
    if entry_in(base, part, key) is None:
        return with_entry(edition, part, key, None)
    return replace(edition, **{part: getattr(edition, part) | {key: None}})


def restored(edition: Edition, base: Edition, part: str, key: str) -> Edition:
    """As `base` has it or, if it was already retired there, as it ships."""
    return with_entry(edition, part, key, entry_in(base, part, key) or shipped_entry(edition.regime, part, key))
