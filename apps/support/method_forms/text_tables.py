"""A long table as lines of text. However many rows it has, it is one field of the request."""

import csv
from io import StringIO
from typing import Any

from apps.support.method_forms.cells import as_text


def as_lines(rows: list[dict[str, Any]], columns: list[str]) -> str:
    text = StringIO()
    csv.writer(text, delimiter=";", lineterminator="\n").writerows(
        [as_text(row.get(column)) for column in columns] for row in rows
    )
    return text.getvalue()


def read_lines(text: str, columns: list[str]) -> list[dict[str, str]]:
    """Semicolons part the cells or, as a spreadsheet copies them, tabs. An extra one is named by its rank."""
    rows = []
    lines = StringIO(text.replace("\x00", ""), newline=None).readlines()
    try:
        records = list(csv.reader(lines, delimiter=";", strict=True))
    except csv.Error:
        records = [line.split(";") for line in lines]
    for record in records:
        cells = ";".join(record).split("\t") if "\t" in "".join(record[:1]) else record
        names = [*columns, *(str(rank + 1) for rank in range(len(columns), len(cells)))]
        rows.append(dict(zip(names, cells, strict=False)))
    return rows
