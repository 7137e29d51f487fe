"""An edition's tables of figures."""

from decimal import Decimal
from typing import Any

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.values import Interpretation


class TableColumn(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    label: Text
    unit: str = ""


class TableRow(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """A column absent from `values` has no figure ("S. O."). The other mappings are by column too."""

    label: Text
    values: dict[str, Decimal] = {}
    units: dict[str, str] = {}
    citations: dict[str, str] = {}
    notes: dict[str, Interpretation] = {}
    reference: str = ""


class EditionTable(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    title: Text
    citation: str
    columns: dict[str, TableColumn]
    rows: dict[str, TableRow]


def kept_table(written: dict[str, Any]) -> dict[str, Any]:
    """In the files that ship, a row's `en`, `fr` and figures stand side by side."""
    return written | {"rows": {key: _row(row, written["columns"]) for key, row in written["rows"].items()}}


def _row(written: dict[str, Any], columns: dict[str, Any]) -> dict[str, Any]:
    row = {key: value for key, value in written.items() if key not in ("en", "fr", *columns)}
    if unknown := row.keys() - set(TableRow.__struct_fields__):
        raise ValueError(f"Row “{written['en']}” has unknown columns: {sorted(unknown)}")
    values = {column: written[column] for column in columns if column in written}
    return row | {"label": {"en": written["en"], "fr": written["fr"]}, "values": values}
