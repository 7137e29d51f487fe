"""The file's own names for the rows and columns of a table, which may have been rearranged to be read."""

from msgspec import Struct

from apps.common.tabular.cells import column_letters


class Addresses(Struct, frozen=True):
    """Rows count from 1 and columns from 0.

    Where the months run across, `months_row` is theirs in the file. Where tags became columns, cells have no address.
    """

    sheet: str = ""
    months_row: int = 0
    by_tag: bool = False

    def column(self, index: int) -> str:
        return str(self.months_row + index) if self.months_row else column_letters(index)

    def row(self, number: int) -> str:
        return column_letters(number - 1) if self.months_row else str(number)

    def cell(self, number: int, index: int) -> str:
        row, column = self.row(number), self.column(index)
        return "" if self.by_tag else row + column if self.months_row else column + row
