"""What a file was taken for. The preview, the command line and the trace all show this."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct

from apps.common.tabular.questions import Answer, Question
from apps.common.text import Text


class ColumnUse(Struct, kw_only=True):
    """`name` is the file's own, such as `B`, and `title` the reference's. An unused one has no `input`."""

    name: str
    title: str
    use: Text
    input: str = ""
    unit: str = ""


class ShownRow(Struct, kw_only=True):
    """`name` is the file's own, and `number` the reference's. A gap is a run of rows that are not shown."""

    name: str
    number: int
    cells: list[str]
    kind: Literal["title", "header", "data", "left_out"] = "data"
    reason: Text | None = None
    follows_gap: bool = False


class RowsLeftOut(Struct):
    """`names` are those of the first few."""

    reason: Text
    count: int
    names: list[str]


class InputMatch(Struct, kw_only=True):
    """An input and its column, if it has one. `unit` is the column's, and `usual_unit` that of a bare number."""

    name: str
    label: Text
    is_number: bool
    # Such as an hour that has a column of its own.
    completes_another: bool
    title: str = ""
    unit: str = ""
    usual_unit: str = ""


class ColumnSum(Struct, kw_only=True):
    """The rows of the year, added up as the file has them, and in the input's unit where that differs.

    A sum of rates has the `duration` of each row, and is converted to an amount, unless the rows have their own.
    """

    input: str
    label: Text
    amount: Decimal
    unit: str
    converted: Decimal | None = None
    converted_unit: str = ""
    duration: str = ""


class Interpretation(Struct, kw_only=True):
    """`rows` has one cell for each of `columns`. Of a long file, it holds both ends and some rows left out or in doubt.

    `shares` are the parts of the sheet, such as each fuel or meter, that could each fill a source of its own.
    """

    sheets: list[str] = []
    sheet: str = ""
    header_row: int = 0
    columns: list[ColumnUse] = []
    rows: list[ShownRow] = []
    left_out: list[RowsLeftOut] = []
    inputs: list[InputMatch] = []
    sums: list[ColumnSum] = []
    notes: list[Text] = []
    questions: list[Question] = []
    shares: list[Answer] = []
