"""A file's values as a declaration would hold them, so that each input reads them by its own rules."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from apps.common.reading_numbers import with_unit
from apps.common.tabular.tables.extract import Extract
from apps.protocols.engine.fields import Field, Moment, Month
from apps.protocols.engine.inputs import Table


def written_row(found: Extract, table: Table[Any], position: int) -> dict[str, str]:
    values, fields = {name: column[position] for name, column in found.columns.items()}, table.row.fields()
    return {name: written(found, fields[name], value) for name, value in values.items() if value is not None}


def written(found: Extract, field: Field[Any], value: Decimal | datetime | str) -> str:
    if isinstance(value, Decimal):
        return with_unit(value, found.units.get(field.name, ""))
    if not isinstance(value, datetime):
        return value
    if isinstance(field, Month):
        return f"{value:%Y-%m}"
    return (
        value.isoformat("T", "seconds" if value.second else "minutes")
        if isinstance(field, Moment)
        else value.date().isoformat()
    )
