"""What the hidden cells say. They name each value, so that labels, language and position do not matter."""

from contextlib import suppress
from typing import Any, Literal

import msgspec
from msgspec import Struct

from apps.common.text import TextError
from apps.protocols.declaration import read_json

WORKBOOK_VERSION = 1
# In a sheet's first hidden row, these mark the columns of single values.
VALUE_COLUMN, UNIT_COLUMN = "value", "unit"


class Tagged(Struct, kw_only=True, omit_defaults=True, tag_field="is"):
    def __str__(self) -> str:
        return msgspec.json.encode(self).decode()


class DeclarationSheet(Tagged, tag="declaration"):
    """`state` is that of the draft when the workbook was made."""

    version: int
    regime: str
    report_year: int
    declaration: str
    state: str


class SourceSheet(Tagged, tag="source"):
    id: str
    method: str
    # Whether it held no number or row when it was downloaded, so that its figures are typed in the workbook.
    blank: bool = False


class ValueKey(Tagged, tag="value"):
    """A single value, or a table's column. `unit` is the one that it had, and `shown` is how that was printed."""

    path: list[str]
    unit: str = ""
    shown: str = ""
    file: dict[str, Any] | None = None


class TableKey(Tagged, tag="table"):
    """The rest of its row holds a `ValueKey` above each column."""

    path: list[str]


class Mark(Tagged, tag="mark"):
    row: Literal["heading", "labels", "units"]


Key = DeclarationSheet | SourceSheet | ValueKey | TableKey | Mark


def read_key(cell: str) -> Key | None:
    with suppress(TextError, msgspec.ValidationError):
        return msgspec.convert(read_json(cell), Key) if cell.startswith("{") else None
    return None
