from collections.abc import Iterable
from typing import Any


def median_low(values: Iterable[Any]) -> Any:
    """As in `statistics`, whose import brings `random` and `fractions` into every calculation."""
    ordered = sorted(values)
    return ordered[(len(ordered) - 1) // 2]
