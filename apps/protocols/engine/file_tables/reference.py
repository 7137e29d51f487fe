from typing import Any

import msgspec

from apps.common.reading_numbers import DecimalMark
from apps.common.text import Text, TextError
from apps.tabular.dates import DateOrder
from apps.tabular.hours import HourNumbering

BAD_REFERENCE = Text(
    "The file is not named correctly: {detail}", "Le fichier n’est pas désigné correctement : {detail}"
)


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


def read_reference(raw: Any) -> FileReference:
    try:
        return msgspec.convert(
            {key: value for key, value in raw.items() if value is not None}, FileReference, strict=False
        )
    except msgspec.ValidationError as error:
        raise TextError(BAD_REFERENCE.format(detail=str(error)[:200])) from None
