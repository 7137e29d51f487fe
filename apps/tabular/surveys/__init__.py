"""What Calamine does not tell of a sheet: its extent, its errors, its uncalculated formulas and its percent cells."""

import re
from collections.abc import Callable
from typing import IO
from xml.parsers import expat

from apps.tabular.limits import check_extent

# Number formats that Excel defines without listing them.
BUILT_IN_PERCENTS = frozenset({9, 10})


class Survey:
    """Rows and columns count from 0."""

    def __init__(self) -> None:
        self.height = self.width = 0
        self.faults: dict[int, dict[int, str]] = {}
        self.percents: dict[int, list[int]] = {}

    def reach(self, row: int, column: int) -> None:
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            check_extent(self.height, self.width)

    def add_fault(self, row: int, column: int, fault: str) -> None:
        self.faults.setdefault(row, {})[column] = fault

    def add_percent(self, row: int, column: int) -> None:
        self.percents.setdefault(row, []).append(column)


def is_percent_format(code: str) -> bool:
    """A quoted or escaped % is only a label, and multiplies nothing."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)


def walk(
    part: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse(*_: object) -> None:
        raise expat.ExpatError("A workbook declares no entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.EntityDeclHandler = refuse
    with part:
        parser.ParseFile(part)
