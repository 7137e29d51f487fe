"""A table of factors as a spreadsheet copies it: a line of headings, then a line for each row."""

import csv
from dataclasses import dataclass, field
from decimal import Decimal
from io import StringIO

from apps.common.folding import fold
from apps.common.numbers import plain
from apps.common.reading_numbers import DecimalMark, read_amount
from apps.common.text import Text, TextError
from apps.ministry.review.editions.codes import code_from
from apps.protocols.engine.edition import EditionTable

MOST_MISTAKES = 10
NAMES = {"code": Text("Code", "Code"), "fr": Text("French", "Français"), "en": Text("English", "Anglais")}
NO_FIGURE = Text("N/A", "S. O.")
_NO_FIGURE = {"n a", "na", "s o", "so"}

AT_LINE = Text("Line {line}: {message}", "Ligne {line} : {message}")
IN_COLUMN = Text("{column}, {message}", "{column}, {message}")
NO_ROWS = Text(
    "Give a line of headings, then at least one row.", "Donnez une ligne d’en-têtes, puis au moins une ligne."
)
UNREADABLE = Text("The quotation marks do not pair up.", "Les guillemets ne vont pas par paires.")
UNKNOWN_HEADING = Text(
    "“{heading}” is not one of this table’s headings, which are: {known}.",
    "« {heading} » n’est pas un en-tête de ce tableau. Ses en-têtes sont : {known}.",
)
HEADING_TWICE = Text("Two columns are headed “{heading}”.", "Deux colonnes ont l’en-tête « {heading} ».")
NO_NAME = Text("No column gives the rows’ codes or names.", "Aucune colonne ne donne le code ou le nom des lignes.")
WRONG_WIDTH = Text(
    "It has {cells} cells, and there are {headings} headings.", "Elle compte {cells} cellules pour {headings} en-têtes."
)
NEEDS_NAMES = Text(
    "This row is new, so it needs a name in French and in English.",
    "Cette ligne est nouvelle : il lui faut un nom en français et en anglais.",
)
SEVERAL_ROWS = Text("Several rows have this name. Give its code.", "Plusieurs lignes portent ce nom. Donnez son code.")
ROW_TWICE = Text("This row is already on line {line}.", "Cette ligne figure déjà à la ligne {line}.")
OTHER_UNIT = Text(
    "this row’s figure is in “{unit}”. Write that unit after it, if it is not the heading’s.",
    "la valeur de cette ligne est en « {unit} ». Écrivez cette unité à sa suite, si ce n’est pas celle de l’en-tête.",
)


class PasteError(Exception):
    def __init__(self, mistakes: list[Text]) -> None:
        self.mistakes = mistakes[:MOST_MISTAKES]


@dataclass
class PastedRow:
    """A column absent from `figures` stays as it is. None leaves it with no figure."""

    line: int
    label: Text
    figures: dict[str, Decimal | None] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)


def as_text(table: EditionTable, language: str) -> str:
    """What `read_pasted` reads back as the same table."""
    text = StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(heading.in_language(language) for heading in _headings(table).values())
    for code, row in table.rows.items():
        figures = [
            f"{plain(row.values[key]).replace('.', ',' if language == 'fr' else '.')} {row.units.get(key, '')}".strip()
            if key in row.values
            else NO_FIGURE.in_language(language)
            for key in table.columns
        ]
        writer.writerow([code, row.label.fr, row.label.en, *figures])
    return text.getvalue()


def read_pasted(text: str, table: EditionTable, mark: DecimalMark | None) -> dict[str, PastedRow]:
    """By code. Every line is read or named in a `PasteError`."""
    first = text.strip("\r\n").partition("\n")[0]
    reader = csv.reader(StringIO(text, newline=None), delimiter="\t" if "\t" in first else ";", strict=True)
    try:
        lines = [(reader.line_num, [" ".join(cell.split()) for cell in cells]) for cells in reader]
    except csv.Error:
        raise PasteError([AT_LINE.format(line=reader.line_num, message=UNREADABLE)]) from None
    lines = [(number, cells) for number, cells in lines if any(cells)]
    if len(lines) < 2:
        raise PasteError([NO_ROWS])
    columns = _columns(_trimmed(lines[0][1], 0), table)
    rows: dict[str, PastedRow] = {}
    mistakes = []
    for number, cells in lines[1:]:
        try:
            if len(cells := _trimmed(cells, len(columns))) != len(columns):
                raise TextError(WRONG_WIDTH.format(cells=len(cells), headings=len(columns)))
            code, row = _row(number, dict(zip(columns, cells, strict=True)), table, mark)
            if code in rows:
                raise TextError(ROW_TWICE.format(line=rows[code].line))
            rows[code] = row
        except TextError as error:
            mistakes.append(AT_LINE.format(line=number, message=error.message))
    if mistakes:
        raise PasteError(mistakes)
    return rows


def units_of(table: EditionTable, column: str) -> list[str]:
    """The column's unit, then those that some of its rows have instead."""
    others = (row.units[column] for row in table.rows.values() if column in row.units)
    return list(dict.fromkeys([table.columns[column].unit, *others]))


def _headings(table: EditionTable) -> dict[tuple[str, str], Text]:
    """By kind and key, since a column of figures may itself be called `code`."""
    figures = {
        ("figure", key): Text.join([column.label, *[f"({column.unit})"] * bool(column.unit)], " ")
        for key, column in table.columns.items()
    }
    return {("name", key): words for key, words in NAMES.items()} | figures


def _trimmed(cells: list[str], least: int) -> list[str]:
    while len(cells) > least and not cells[-1]:
        cells = cells[:-1]
    return cells


def _columns(typed: list[str], table: EditionTable) -> list[tuple[str, str]]:
    headings, columns = _headings(table), []
    for cell in typed:
        fitting = []
        for (kind, key), words in headings.items():
            label = table.columns[key].label if kind == "figure" else words
            if fold(cell) in map(fold, (key, words.fr, words.en, label.fr, label.en)):
                fitting.append((kind, key))
        if len(fitting) != 1:
            raise PasteError([UNKNOWN_HEADING.format(heading=cell[:60], known=Text.join(headings.values(), "; "))])
        if fitting[0] in columns:
            raise PasteError([HEADING_TWICE.format(heading=cell[:60])])
        columns.append(fitting[0])
    if all(kind == "figure" for kind, _ in columns):
        raise PasteError([NO_NAME])
    return columns


def _row(
    line: int, cells: dict[tuple[str, str], str], table: EditionTable, mark: DecimalMark | None
) -> tuple[str, PastedRow]:
    code, french, english = (cells.get(("name", key), "") for key in NAMES)
    if not code:
        named = [
            key
            for key, row in table.rows.items()
            if fold(french) == fold(row.label.fr) or fold(english) == fold(row.label.en)
        ]
        if len(named) > 1:
            raise TextError(SEVERAL_ROWS)
        code = named[0] if named else code_from(english)
    known = table.rows.get(code)
    if known is None and not (french and english):
        raise TextError(NEEDS_NAMES)
    present = known.label if known else Text("", "")
    row = PastedRow(line, Text(_respelt(english, present.en), _respelt(french, present.fr)))
    for (kind, key), cell in cells.items():
        if kind == "name" or not cell:
            continue
        if fold(cell) in _NO_FIGURE or cell in ("-", "–", "—"):
            row.figures[key] = None
            continue
        usual = table.columns[key].unit
        allowed = [known.units.get(key, usual)] if known else units_of(table, key)
        try:
            row.figures[key], unit = read_amount(cell, mark)
            if (unit or usual) not in allowed:
                raise TextError(OTHER_UNIT.format(unit=allowed[0] or "1"))
        except TextError as error:
            raise TextError(IN_COLUMN.format(column=table.columns[key].label, message=error.message)) from error
        row.units |= {key: unit} if unit not in ("", usual) else {}
    return code, row


def _respelt(typed: str, present: str) -> str:
    """A name that differs only by its spaces is the same name."""
    return present if typed in ("", " ".join(present.split())) else typed
