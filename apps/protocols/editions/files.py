"""Edition files: a whole edition, or the changes to the one that it `extends`."""

import json
from typing import Any

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.protocols.editions.changing import with_units_of_fuels, without_stale_notes
from apps.protocols.editions.checks import check_edition
from apps.protocols.editions.shape import EditionError, Problem, whole_edition
from apps.protocols.engine.edition import Edition
from apps.protocols.regimes import all_calculators

UNKNOWN_BASE = Text("No edition is known here as “{id}”.", "Aucune édition n’est connue ici sous le nom « {id} ».")


def edition_file(edition: Edition) -> str:
    """Unlike canonical JSON, it keeps the rows in their order."""
    return json.dumps(to_document(edition), ensure_ascii=False, indent=1)


def shipped_editions() -> dict[str, Edition]:
    return {edition.id: edition for calculator in all_calculators() for edition in calculator.editions.all()}


def shipped_edition(edition_id: object) -> Edition:
    if not isinstance(edition_id, str) or edition_id not in (shipped := shipped_editions()):
        raise EditionError([Problem(("extends",), UNKNOWN_BASE.format(id=str(edition_id)[:60]))])
    return shipped[edition_id]


def extended(base: Edition, changes: dict[str, Any]) -> Edition:
    """`changes` is a JSON merge patch: objects merge key by key, and null removes. A method is replaced whole."""
    start = to_document(base) | {"id": f"{base.id}-modified", "electable_years": []}
    if "first_year" in changes:
        start["last_year"] = None
    patch = {key: value for key, value in changes.items() if key != "extends"}
    if isinstance(tables := patch.get("tables"), dict):
        start["tables"] |= {key: to_document(table) for key in tables if (table := base.table(key))}
    in_force = {"fuels": base.all_fuels(), "uses": {}, "methods": {}, "eligibility": base.all_eligibility()}
    for part, items in in_force.items():
        if isinstance(own := patch.get(part), dict):
            # Null is kept, since it retires what ships.
            start[part] |= {key: _merged(to_document(items.get(key)), item) for key, item in patch.pop(part).items()}
            start[part] |= own if part == "methods" else {}
    untouched = {key: value for key, value in start.items() if key not in patch}
    return derived(whole_edition(untouched | _merged({key: start.get(key) for key in patch}, patch)), base)


def derived(edition: Edition, base: Edition) -> Edition:
    """`edition` as a successor of `base`. Raises `EditionError` unless it is fit to be one."""
    edition = with_units_of_fuels(edition, base)
    if problems := check_edition(edition, base):
        raise EditionError(problems)
    return without_stale_notes(edition, base)


def _merged(old: Any, patch: Any) -> Any:
    if not isinstance(patch, dict):
        return patch
    kept = old if isinstance(old, dict) else {}
    merged = kept | {key: _merged(kept.get(key), value) for key, value in patch.items()}
    return {key: value for key, value in merged.items() if value is not None}
