"""Findings and trace lines that point into a file."""

import json
from decimal import Decimal

from apps.common.tabular.questions import Answer, Question, patch_at
from apps.common.tabular.tables.extract import Extract
from apps.common.tabular.tables.inquiry import MOST_NAMED, QUOTED, quoted
from apps.common.tabular.tables.interpretation import ColumnSum, Interpretation, RowsLeftOut
from apps.common.tabular.tables.reading import TableInFile
from apps.common.text import Text
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.inputs import Place
from apps.protocols.engine.units import unit_text

SHEET = Text("sheet “{name}”", "feuille « {name} »")
CELL = Text("cell {address}", "cellule {address}")
SETTLE = Text(
    "Settle it with the key {key} beside “file”{answers}.",
    "Précisez-le avec la clé {key}, à côté de « file »{answers}.",
)
FROM_FILE = Text("Read from {file}, rows {first} to {last}.", "Lu dans {file}, lignes {first} à {last}.")
FROM_COLUMNS = Text("Read from {file}, columns {first} to {last}.", "Lu dans {file}, colonnes {first} à {last}.")
MATCHED = Text("Columns: {columns}.", "Colonnes : {columns}.")
UNUSED = Text("Columns not used: {titles}.", "Colonnes non utilisées : {titles}.")
LEFT_OUT = Text(
    "{reason}, not added: {names} ({count} in all).", "{reason}, sans les additionner : {names} ({count} en tout)."
)
SUM = Text("“{label}” adds up to {amounts} in the file.", "La somme de « {label} » dans le fichier est de {amounts}.")


class FindingsInFile(Findings):
    """Passes each finding on with its sheet and cell. A cell gets one error at most."""

    def __init__(self, findings: Findings, found: Extract) -> None:
        super().__init__()
        self.findings, self.found = findings, found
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
        addresses, index = self.found.addresses, self.found.indexes.get(place.column.name if place.column else "")
        where = [SHEET.format(name=addresses.sheet)] if addresses.sheet else []
        if index is not None and (address := addresses.cell(place.row, index)):
            where.append(CELL.format(address=address))
        return Text("{a} ({b})", "{a} ({b})").format(a=message, b=Text.join(where)) if where else message


def with_its_key(question: Question) -> Text:
    """The question, and what to add to a declaration file for each answer."""
    answers = question.answers[:MOST_NAMED]
    if question.typed:
        answers = [*answers, Answer(Text("Another", "Autre"), patch_at(question.key, "…"))]
    if not answers:
        return question.text
    keys = dict.fromkeys(json.dumps(next(iter(each.patch))) for each in answers)
    lines = [Text.join([each.label, json.dumps(each.patch, ensure_ascii=False)[1:-1]], " → ") for each in answers]
    listed = Text(": {all}", " : {all}").format(
        all=Text.join(lines + ["…"] * (len(question.answers) > MOST_NAMED), "; ")
    )
    settle = SETTLE.format(key=Text(" or ".join(keys), " ou ".join(keys)), answers=listed)
    return Text.join([question.text, settle], " ")


def unused_titles(shown: Interpretation) -> list[str]:
    return [column.title for column in shown.columns if not column.input]


def origin_of(found: TableInFile, name: str, digest: str) -> Text:
    shown, parts = found.interpretation, []
    labels = {match.name: match.label for match in shown.inputs}
    for each in found.extracts:
        file = (
            [QUOTED.format(name=name), f"SHA-256 {digest}"] if each is found.extracts[0] else [QUOTED.format(name=name)]
        )
        file += [SHEET.format(name=each.addresses.sheet)] if each.addresses.sheet else []
        first, last = map(each.addresses.row, (each.numbers[0], each.numbers[-1]) if each.numbers else (1, 1))
        extent = FROM_COLUMNS if each.addresses.months_row else FROM_FILE
        columns = [_matched(labels[input], title, each.units.get(input, "")) for input, title in each.titles.items()]
        parts += [
            extent.format(file=Text.join(file), first=first, last=last),
            MATCHED.format(columns=Text.join(columns, "; ")),
        ]
    read = {title for each in found.extracts for title in each.titles.values()}
    if unused := [title for title in unused_titles(shown) if title not in read]:
        parts.append(UNUSED.format(titles=quoted(unused)))
    return Text.join([*parts, *map(_left_out, shown.left_out), *shown.notes, *map(_sum, shown.sums)], " ")


def _matched(label: Text, title: str, unit: str) -> Text:
    return Text.join([label, "←", QUOTED.format(name=title), *([f"({unit})"] if unit not in title else [])], " ")


def _left_out(rows: RowsLeftOut) -> Text:
    names = Text.join(rows.names + ["…"] * (rows.count > len(rows.names)))
    return LEFT_OUT.format(reason=rows.reason, names=names, count=Decimal(rows.count))


def _sum(total: ColumnSum) -> Text:
    amounts = [Text.join([total.amount, total.unit, *(["×", total.duration] if total.duration else [])], " ")]
    if total.converted is not None:
        amounts.append(Text.join([round(total.converted, 3), unit_text(total.converted_unit)], " "))
    return SUM.format(label=total.label, amounts=Text.join(amounts, " = "))
