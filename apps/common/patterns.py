"""Regular expressions that are compiled when first used, since a calculation needs few of them."""

import re
from typing import Any, cast


class _Deferred:
    def __init__(self, source: str, flags: int) -> None:
        self.source, self.flags = source, flags

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, attribute := getattr(re.compile(self.source, self.flags), name))
        return attribute


def deferred(source: str, flags: int = 0) -> re.Pattern[str]:
    """It has a pattern's methods, but cannot be passed to the functions of `re`."""
    return cast("re.Pattern[str]", _Deferred(source, flags))
