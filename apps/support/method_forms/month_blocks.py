"""A monthly table's rows as grids of twelve months: one grid for each product, kiln or whatever else names a row."""

from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from apps.common.text import TextError
from apps.protocols.engine.fields import Choice, Words
from apps.protocols.engine.inputs import Table
from apps.protocols.engine.scope import Scope

# None is a blank row that is shown and not stored.
Row = dict[str, Any] | None


@dataclass
class Block:
    """`positions` gives, for each month that has a row, its index in the table."""

    names: dict[str, Any] = field(default_factory=dict)
    positions: dict[int, int] = field(default_factory=dict)


def naming_columns(table: Table[Any]) -> list[str]:
    if table.unique:
        return [name for name in table.unique if name != table.dated_by]
    others = (column for name, column in table.row.fields().items() if name != table.dated_by)
    return [column.name for column in takewhile(lambda column: isinstance(column, Words | Choice), others)]


def month_blocks(table: Table[Any], rows: list[Row], scope: Scope) -> list[Block] | None:
    """None if some row has no readable month. A blank row opens a block, and so does a repeated month."""
    blocks: list[Block] = []
    naming = naming_columns(table)
    for position, row in enumerate(rows):
        if not row:
            blocks.append(Block())
            continue
        try:
            month = table.row.fields()[table.dated_by].read(row.get(table.dated_by), scope)
        except TextError:
            return None
        names = {name: row[name] for name in naming if name in row}
        fitting = [block for block in blocks if block.positions and block.names == names]
        if blocks and not blocks[-1].positions:
            fitting = blocks[-1:]
        elif not fitting or month in fitting[-1].positions:
            fitting = [Block()]
            blocks += fitting
        fitting[-1].names = names
        fitting[-1].positions[month] = position
    return blocks or [Block()]
