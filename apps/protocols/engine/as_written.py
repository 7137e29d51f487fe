"""Inputs shown as they were written, for a method that can no longer read them."""

from collections.abc import Mapping
from typing import Any

from apps.common.text import Text
from apps.protocols.engine.fields import Number
from apps.protocols.engine.grids import FIRST_ROWS, MOST_ROWS_SHOWN
from apps.protocols.engine.inputs import Group, Inputs, Table
from apps.protocols.engine.results import Column, Grid, Item


def as_written(raw: Any, kind: type[Inputs]) -> tuple[list[Item], list[Grid]]:
    """`kind` gives the labels of the inputs that it knows."""
    items: list[Item] = []
    grids: list[Grid] = []
    for name in _names(kind, [raw]):
        given, field = raw[name], kind.fields().get(name)
        if isinstance(given, list):
            grids.append(_grid(_label(kind, name), given, field.row if isinstance(field, Table) else Inputs))
        elif isinstance(given, Mapping) and "file" not in given:
            inner = as_written(given, field.members if isinstance(field, Group) else Inputs)
            items, grids = items + inner[0], grids + inner[1]
        else:
            items.append(Item(_label(kind, name), Text.of(given["file"] if isinstance(given, Mapping) else given)))
    return items, grids


def _grid(title: Text, given: list[Any], kind: type[Inputs]) -> Grid:
    rows = [row for row in given if isinstance(row, Mapping)]
    shown = rows[:MOST_ROWS_SHOWN]
    names = _names(kind, shown)
    return Grid(
        title=title,
        columns=[Column(_label(kind, name)) for name in names],
        rows=[[None if row.get(name) is None else Text.of(row[name]) for name in names] for row in shown],
        summary=FIRST_ROWS.format(shown=len(shown), count=len(rows)) if len(rows) > len(shown) else None,
    )


def _names(kind: type[Inputs], entries: list[Any]) -> list[str]:
    given = [name for each in entries if isinstance(each, Mapping) for name in each if each[name] not in (None, "", [])]
    return list(dict.fromkeys([*(name for name in kind.fields() if name in given), *given]))


def _label(kind: type[Inputs], name: str) -> Text:
    field = kind.fields().get(name)
    unit = field.unit if isinstance(field, Number) and isinstance(field.unit, str) else ""
    return Text.join([field.label, *[f"({unit})"] * bool(unit)], " ") if field else Text.of(name)
