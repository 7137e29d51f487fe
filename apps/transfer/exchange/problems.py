"""What is wrong with an uploaded file, and where."""

from msgspec import Struct

from apps.common.text import Text


class Spot(Struct, frozen=True):
    """A cell of a workbook. In a declaration file, `sheet` is a source's name and the rest is empty."""

    sheet: str = ""
    row: int | None = None
    column: str = ""


class Problem(Struct, frozen=True):
    message: Text
    spot: Spot = Spot()


class UnusableFileError(Exception):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems[0].message.en)
        self.problems = problems
