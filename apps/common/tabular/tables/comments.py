"""Comments attached to a workbook's cells, which may name the unit of a column or of one figure."""

from bisect import bisect_left
from decimal import Decimal

from apps.common.reading_numbers import with_unit
from apps.common.tabular.cells import as_text
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.headings import multiplied, units_in_title
from apps.common.tabular.tables.inquiry import MOST_NAMED, Inquiry, answer
from apps.common.text import Text

ON_A_FIGURE = Text(
    "A comment on the figure {cell}, in column “{title}”, says “{words}”. What is that figure’s unit?",
    "Un commentaire sur la valeur {cell}, dans la colonne « {title} », indique « {words} ». Quelle est l’unité de "
    "cette valeur?",
)
AS_THE_COLUMN = Text("That of its column", "Celle de sa colonne")


def comments_around(inquiry: Inquiry) -> list[str]:
    """Those above the table that belong to no column of figures."""
    layout = inquiry.layout
    above = [(column, words) for (row, column), words in layout.sheet.comments.items() if row + 1 < layout.first_row]
    return [words for column, words in above[:MOST_NAMED] if column < 0 or not layout.holds_figures(column)]


def header_comment(inquiry: Inquiry, name: str, unit: str) -> tuple[str, list[str]]:
    """The one that names other units than the column's, and those units."""
    layout = inquiry.layout
    for (row, column), words in layout.sheet.comments.items():
        is_above = column == inquiry.columns[name] and row + 1 < layout.first_row
        if is_above and (others := _other_units(inquiry, name, words, unit)):
            return words, others
    return "", []


def ask_about_commented_figures(inquiry: Inquiry, body: Body, name: str) -> None:
    index, answered = inquiry.columns[name], inquiry.reference.values.get(name, {})
    for (row, column), words in inquiry.layout.sheet.comments.items():
        at = bisect_left(body.numbers, row + 1)
        if column != index or row + 1 not in body.numbers[at : at + 1] or len(inquiry.questions) > MOST_NAMED:
            continue
        cell = as_text(body.columns[index][at])
        number, others = read_cell(cell, ","), _other_units(inquiry, name, words, inquiry.units.get(name, ""))
        if others and isinstance(number, Decimal) and cell not in answered:
            key, number = f"rows:comment:{name}:{row + 1}", body.derived[name][at]
            answers = [
                answer(inquiry.wanted.units.label(unit), values={name: {cell: with_unit(number, unit)}})
                for unit in others
                if isinstance(number, Decimal) and body.columns[index].count(cell) == 1
            ]
            text = ON_A_FIGURE.format(cell=cell, title=inquiry.title(name), words=words[:80])
            inquiry.ask(key, text, [*answers, answer(AS_THE_COLUMN, confirmed=[key])], [index], [row + 1])


def _other_units(inquiry: Inquiry, name: str, words: str, unit: str) -> list[str]:
    column, units = inquiry.wanted.columns[name], inquiry.wanted.units
    unit = unit or "".join(column.units[:1])
    said = [
        heading.unit or multiplied(unit, heading.multiplier)
        for heading, is_plain in units_in_title(words, units)
        if heading.multiplier > 1 or (heading.units and (is_plain or len(heading.words) <= 2))
    ]
    return [each for each in dict.fromkeys(said) if column.takes(each) and units.factor(each, unit) != 1]
