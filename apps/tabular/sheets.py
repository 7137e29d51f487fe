"""A sheet of a workbook, or the one sheet of a text file."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

Row = list[str]

_ROWS_IN_A_BLOCK = 2000


class Block(NamedTuple):
    """Some rows, by column. `too_wide` are the positions of those that had more cells."""

    columns: list[list[str]]
    too_wide: list[int]

    @classmethod
    def of(cls, rows: list[Row], width: int) -> "Block":
        too_wide = []
        if {*map(len, rows)} != {width}:
            too_wide = [at for at, row in enumerate(rows) if "".join(row[width:]).strip()]
            rows = [row[:width] + [""] * (width - len(row)) for row in rows]
        return cls([*map(list, zip(*rows, strict=True))], too_wide)


class Sheet:
    name = ""
    hidden = False
    # In a text file, a stray separator pushes cells beyond the header.
    delimited = False

    def __init__(self, name: str = "") -> None:
        self.name = name

    def rows(self) -> Iterator[Row]:
        """From row 1 and column A, blank ones included. Raises `TextError`."""
        raise NotImplementedError

    def height(self) -> int:
        """The count of rows, or a little more."""
        raise NotImplementedError

    def blocks(self, skipped: int, width: int) -> Iterator[Block]:
        """The rows after the first `skipped`, cut or padded to `width`."""
        rows = islice(self.rows(), skipped, None)
        while some := list(islice(rows, max(_ROWS_IN_A_BLOCK // max(width // 50, 1), 1))):
            yield Block.of(some, width)
