"""A sheet of a workbook, or the one sheet of a text file."""

from collections.abc import Iterator

Row = list[str]


class Sheet:
    name = ""
    hidden = False
    # In a text file, a stray separator pushes cells beyond the header.
    delimited = False

    def rows(self) -> Iterator[Row]:
        """From row 1 and column A, blank ones included. Raises `TextError`."""
        raise NotImplementedError

    def height(self) -> int:
        """The count of rows, or a little more."""
        raise NotImplementedError
