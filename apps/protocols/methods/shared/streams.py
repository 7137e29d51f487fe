"""The rows of one supply system, feedstock or product, in a table that may hold several."""

from collections import defaultdict
from collections.abc import Iterable

from apps.common.folding import fold
from apps.protocols.engine.inputs import R
from apps.protocols.methods.shared.sampling import day_of


def streams(rows: Iterable[R], name: str) -> list[list[R]]:
    """The rows by the name in one column, whatever its case or accents, each stream in order of time."""
    found: dict[str, list[R]] = defaultdict(list)
    for row in rows:
        found[fold(row.scope[name] or "")].append(row)
    return [sorted(found[key], key=day_of) for key in sorted(found)]
