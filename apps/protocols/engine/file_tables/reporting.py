"""Findings and trace lines that point into a file."""

import json
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.engine.file_tables.extract import Extract
from apps.protocols.engine.file_tables.layout import Layout
from apps.protocols.engine.file_tables.reference import FileReference
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.inputs import Place
from apps.tabular.questions import Question

_MOST_NAMED = 12

QUOTED = Text("“{name}”", "« {name} »")
SHEET = Text("sheet “{name}”", "feuille « {name} »")
CELL = Text("cell {address}", "cellule {address}")
SETTLE = Text(
    "Settle it with the key {key} beside “file”{values}.", "Précisez-le avec la clé {key}, à côté de « file »{values}."
)
FROM_FILE = Text("Read from {file}, rows {first} to {last}.", "Lu dans {file}, lignes {first} à {last}.")
FROM_COLUMNS = Text("Read from {file}, columns {first} to {last}.", "Lu dans {file}, colonnes {first} à {last}.")
MATCHED = Text("Columns: {columns}.", "Colonnes : {columns}.")
FILTERED = Text(
    "Only the rows where {conditions}; others left out: {count}.",
    "Seulement les lignes où {conditions}; autres lignes écartées : {count}.",
)
SUMMARIES = Text(
    "Rows of totals or notes, not added: {rows}.", "Lignes de totaux ou de notes, non additionnées : {rows}."
)
SUMMARY_COLUMNS = Text(
    "Columns of totals or notes, not added: {rows}.", "Colonnes de totaux ou de notes, non additionnées : {rows}."
)
UNUSED = Text("Columns not used: {titles}.", "Colonnes non utilisées : {titles}.")


class FindingsInFile(Findings):
    """Passes each finding on with its sheet and cell. A cell gets one error at most."""

    def __init__(self, findings: Findings, layout: Layout) -> None:
        super().__init__()
        self.findings, self.layout = findings, layout
        self.refused: set[Place] = set()

    def error(self, code: str, message: Text, citation: str = "", place: Place | None = None) -> None:
        if place not in self.refused:
            self.refused.update([place] if place and place.column else [])
            self.findings.error(code, self.located(message, place), citation, place)

    def warning(self, code: str, message: Text, citation: str = "", place: Place | None = None) -> None:
        self.findings.warning(code, self.located(message, place), citation, place)

    def located(self, message: Text, place: Place | None) -> Text:
        if place is None or not place.row:
            return message
        where = [SHEET.format(name=self.layout.sheet.name)] if self.layout.sheet.name else []
        if place.column and place.column.name in self.layout.columns:
            where.append(CELL.format(address=self.layout.address(place.row, self.layout.columns[place.column.name])))
        return Text("{a} ({b})", "{a} ({b})").format(a=message, b=Text.join(where)) if where else message


def with_its_key(question: Question) -> Text:
    """The question, and how to answer it in a declaration file."""
    key, _, name = question.key.partition(".")
    options = [
        Text.join([json.dumps(value, ensure_ascii=False), *([label] if label.en != value else [])], " = ")
        for value, label in list(question.options.items())[:_MOST_NAMED]
    ]
    values = Text(": {all}", " : {all}").format(all=Text.join(options, "; ")) if options else ""
    settle = SETTLE.format(key=f'"{key}": {{"{name}": …}}' if name else f'"{key}"', values=values)
    return Text.join([question.text, settle], " ")


def unused_titles(layout: Layout) -> list[str]:
    used = layout.columns.values()
    filled = [index for index, header in enumerate(layout.headers) if header or layout.samples(index)]
    return [layout.titles[index] for index in filled if index not in used]


def listed(names: list[str]) -> Text:
    return Text.join(
        [QUOTED.format(name=name[:60]) for name in names[:_MOST_NAMED]] + ["…"] * (len(names) > _MOST_NAMED)
    )


def origin_of(found: Extract, reference: FileReference) -> Text:
    layout = found.layout
    file = [QUOTED.format(name=reference.file), f"SHA-256 {found.sha256}"]
    file += [SHEET.format(name=layout.sheet.name)] if layout.sheet.name else []
    columns = [
        Text.join([layout.fields[name].label, "←", QUOTED.format(name=layout.titles[index])], " ")
        for name, index in layout.columns.items()
    ]
    units = {name: unit for name, unit in layout.units.items() if name in reference.units}
    columns = [
        Text.join([column, f"({units[name]})"], " ") if name in units else column
        for name, column in zip(layout.columns, columns, strict=True)
    ]
    first, last = (found.numbers[0], found.numbers[-1]) if found.numbers else (0, 0)
    extent = FROM_COLUMNS if layout.months_row else FROM_FILE
    parts = [
        extent.format(file=Text.join(file), first=layout.row_name(first), last=layout.row_name(last)),
        MATCHED.format(columns=Text.join(columns, "; ")),
    ]
    if reference.only:
        conditions = ", ".join(f"{title} = {value}" for title, value in reference.only.items())
        parts.append(FILTERED.format(conditions=conditions, count=Decimal(found.filtered_out)))
    if found.summary_rows:
        parts.append(summaries_of(found))
    return Text.join(parts, " ")


def summaries_of(found: Extract) -> Text:
    rows = [*map(found.layout.row_name, found.summary_rows)]
    return (SUMMARY_COLUMNS if found.layout.months_row else SUMMARIES).format(
        rows=Text.join([*rows[:_MOST_NAMED], *["…"] * (len(rows) > _MOST_NAMED)])
    )
