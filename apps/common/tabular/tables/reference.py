"""A table's file, with the filer's answers about it."""

from typing import Annotated, Any, Literal

import msgspec

from apps.common.reading_numbers import DecimalMark
from apps.common.tabular.dates import DateOrder
from apps.common.tabular.hours import HourNumbering
from apps.common.text import Text, TextError

Running = Literal["from_zero", "since_previous", "until_next"]
Year = Annotated[int, msgspec.Meta(ge=1900, le=2200)]

BAD_REFERENCE = Text(
    "The file is not named correctly: {detail}", "Le fichier n’est pas désigné correctement : {detail}"
)


class SheetRows(msgspec.Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """The answers that name rows, for one of the `more_sheets`."""

    header_row: int | None = None
    first_row: int | None = None
    last_row: int | None = None
    skip_rows: list[int] = []
    keep_rows: list[int] = []


class FileReference(msgspec.Struct, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """`docs/importing.md` describes each key."""

    file: str
    sha256: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    columns: dict[str, str | None] = {}
    units: dict[str, str] = {}
    only: dict[str, str] = {}
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    hour_numbering: HourNumbering | None = None
    more_sheets: list[str] = []
    more_columns: dict[str, list[str]] = {}
    ignore_columns: list[str] = []
    first_row: int | None = None
    last_row: int | None = None
    skip_rows: list[int] = []
    keep_rows: list[int] = []
    sheet_rows: dict[str, SheetRows] = {}
    undated_rows: Literal["as_above"] | None = None
    hidden_rows: Literal["keep", "skip"] | None = None
    include: dict[str, list[str]] = {}
    exclude: dict[str, list[str]] = {}
    credits: dict[str, list[str]] = {}
    year: Year | None = None
    first_year: Year | None = None
    clock: Literal["utc", "local"] | None = None
    values: dict[str, dict[str, str]] = {}
    negatives: dict[str, Literal["zero", "missing"]] = {}
    running: dict[str, Running] = {}
    confirmed: list[str] = []


def read_reference(raw: Any) -> FileReference:
    try:
        return msgspec.convert(
            {key: value for key, value in raw.items() if value is not None}, FileReference, strict=False
        )
    except msgspec.ValidationError as error:
        raise TextError(BAD_REFERENCE.format(detail=str(error)[:200])) from None
