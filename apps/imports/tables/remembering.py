"""The filer's corrections to a match, kept for the same table next year.

The sheet, the order of dates and the decimal mark are not kept: a wrong one would misread another file in silence.
"""

from collections.abc import Callable, Container
from typing import Any

from apps.imports.models import RememberedMatch, Upload
from apps.imports.tables.outcome import Outcome
from apps.protocols.engine.file_tables.layout import Layout


def remember(item: Upload, outcome: Outcome) -> None:
    if "columns" in item.choices:
        choices = {key: item.choices.get(key, {}) for key in ("columns", "units", "only")}
        RememberedMatch.objects.update_or_create(
            **_key(item), defaults={"titles": [*outcome.samples], "choices": choices}
        )


def recalled(item: Upload, inputs: Container[str], layout_with: Callable[[dict[str, Any]], Layout]) -> dict[str, Any]:
    """The remembered matches whose headers this file still has. A column without a header is never assumed."""
    memory = RememberedMatch.objects.filter(**_key(item)).first()
    if memory is None:
        return {}
    earlier = {name: title for name, title in memory.choices["columns"].items() if name in inputs}
    headers = layout_with(item.choices | {"columns": earlier}).headers
    nothing_new = {*filter(None, headers)} <= {*memory.titles}
    columns = {name: title for name, title in earlier.items() if (headers.count(title) == 1 if title else nothing_new)}
    if not any(columns.values()):
        return {}
    return {
        "columns": columns,
        "units": {name: unit for name, unit in memory.choices["units"].items() if columns.get(name)},
        "only": {title: value for title, value in memory.choices["only"].items() if title in headers},
    }


def _key(item: Upload) -> dict[str, Any]:
    establishment = item.declaration.establishment
    return {"establishment": establishment, "source_identity": item.source_identity, "table": item.table}
