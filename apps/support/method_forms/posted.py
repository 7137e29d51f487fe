"""From a posted form to inputs, with what the pressed button asks done to them.

A control's name is its path: `inputs.periods.0.quantity`. A table posts its layout under its own path.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from django.http import QueryDict

from apps.protocols.engine.fields import Field, Flag
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.scope import Scope
from apps.support.method_forms.cells import fields_with_strays, to_store
from apps.support.method_forms.month_blocks import Block, Row, month_blocks
from apps.support.method_forms.text_tables import read_lines
from apps.support.ui.typing_language import decimal_mark

ROOT = "inputs"
ACTION = "_inputs_action"
ROWS_ADDED = 4
_STARTS = {"months": range(1, 13), "quarters": range(1, 13, 3)}


def rows_in(stored: Any) -> list[Row] | None:
    """None for what cannot be edited as rows: a file, or something of the wrong shape."""
    if stored is None:
        return []
    is_rows = isinstance(stored, list) and all(row is None or isinstance(row, dict) for row in stored)
    return stored if is_rows else None


def entry_in(stored: Any) -> dict[str, Any]:
    return stored if isinstance(stored, dict) else {}


def texts_in(stored: Any) -> Iterator[str]:
    if isinstance(stored, str):
        yield stored
    elif isinstance(stored, dict | list):
        for value in stored.values() if isinstance(stored, dict) else stored:
            yield from texts_in(value)


class Posted:
    def __init__(self, data: QueryDict, scope: Scope, initial: dict[str, Any]) -> None:
        self.scope = scope
        self.to_store = partial(to_store, mark=decimal_mark(), known=set(texts_in(initial)))
        self.verb, _, self.target = max(data.getlist(ACTION), default="").partition(":")
        self.typed = {name: str(data[name]) for name in data if name.startswith(f"{ROOT}.")}
        self.children: dict[str, dict[str, None]] = defaultdict(dict)
        for name in self.typed:
            parts = name.split(".", 8)
            for depth in range(1, len(parts)):
                self.children[".".join(parts[:depth])][parts[depth]] = None

    def entry(self, kind: type[Inputs], path: str, before: Mapping[str, Any]) -> dict[str, Any]:
        fields = fields_with_strays(kind, dict(before))
        found = {name: self.value(field, f"{path}.{name}", before.get(name)) for name, field in fields.items()}
        return {name: value for name, value in found.items() if value is not None}

    def value(self, field: Field[Any], path: str, before: Any) -> Any:
        if isinstance(field, Table):
            return self.table(field, path, before)
        if isinstance(field, Group):
            return self.entry(field.members, path, entry_in(before)) or None
        if path in self.typed:
            return self.to_store(field, self.typed[path], before)
        # A box that is not ticked sends nothing.
        return None if isinstance(field, Flag) and before is not False else before

    def table(self, table: Table[Any], path: str, before: Any) -> Any:
        verb, earlier = self.verb if self.target == path else "", rows_in(before) or []
        if verb == "clear":
            return None
        if (layout := self.typed.get(path)) is None:
            return before
        keeps_blanks = verb == "add" or (self.verb not in ("", "import") and {} in earlier)
        if layout == "months" and table.monthly:
            rows = self.months(table, path, earlier, keeps_blanks)
        else:
            rows = self.rows(table, path, earlier, keeps_blanks)
        if lines := self.lines(table, path, earlier if layout == "text" else []):
            rows = [*filter(None, rows), *lines]
        if verb == "add":
            rows += [{} for _ in range(ROWS_ADDED if layout == "grid" else 1)]
        if verb in _STARTS and table.dated_by:
            rows = [*filter(None, rows), *({table.dated_by: f"{self.scope.year}-{m:02}-01"} for m in _STARTS[verb])]
        return rows

    def rows(self, table: Table[Any], path: str, earlier: list[Row], keeps_blanks: bool) -> list[Row]:
        rows: list[Row] = []
        for index in self.indexes(path):
            before = (earlier[index] if index < len(earlier) else None) or {}
            rows.append(self.row(table, f"{path}.{index}", before) or ({} if keeps_blanks else None))
        return rows

    def months(self, table: Table[Any], path: str, earlier: list[Row], keeps_blanks: bool) -> list[Row]:
        rows: list[Row] = []
        blocks = month_blocks(table, earlier, self.scope) or []
        for index in self.indexes(path):
            block = blocks[index] if index < len(blocks) else Block()
            names = self.row(table, f"{path}.{index}", block.names)
            filled: list[Row] = []
            for month in range(1, 13):
                before = (earlier[block.positions[month]] if month in block.positions else None) or {}
                if cells := self.row(table, f"{path}.{index}.{month}", before):
                    filled.append({table.dated_by: month} | names | cells)
            if names and not filled:
                filled = [{table.dated_by: 1} | names]
            rows += [None, *filled] if filled else [{} if keeps_blanks else None]
        return rows

    def row(self, table: Table[Any], path: str, before: dict[str, Any]) -> dict[str, Any]:
        """Only what was posted: once rows have moved, `before` may be another row."""
        posted = {name: before.get(name) for name in self.children[path] if not name.isdigit() or name in before}
        return self.entry(table.row, path, posted)

    def lines(self, table: Table[Any], path: str, earlier: list[Row]) -> list[Row]:
        rows: list[Row] = []
        columns = self.typed.get(f"{path}.columns", "").split("\t")
        for index, cells in enumerate(read_lines(self.typed.get(f"{path}.lines", ""), columns)):
            before = (earlier[index] if index < len(earlier) else None) or {}
            fields = fields_with_strays(table.row, cells)
            row = {name: self.to_store(fields[name], text, before.get(name)) for name, text in cells.items()}
            rows.append({name: value for name, value in row.items() if value is not None})
        return [row for row in rows if row]

    def indexes(self, path: str) -> list[int]:
        """The rows that were posted, less one whose removal is asked."""
        posted = (key for key in self.children[path] if key.isascii() and key.isdigit() and len(key) < 6)
        return sorted({int(key) for key in posted if (self.verb, self.target) != ("remove", f"{path}.{key}")})
