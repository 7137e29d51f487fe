"""What the cells of one column say, before any input's own rules are applied."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.reading_numbers import with_unit
from apps.common.tabular.cells import Stored, as_text, fault_of
from apps.common.tabular.dates import read_dates
from apps.common.tabular.numbers import NO_VALUE, check_points, is_figure, read_cell, read_numbers
from apps.common.tabular.scaled import Scaled
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.estimates import ESTIMATE, says_actual
from apps.common.tabular.tables.fault_codes import ask_about_nines, ask_about_vast_values
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.matching import ask_for_column
from apps.common.tabular.tables.selecting import label_of
from apps.common.tabular.tables.units import settle_unit
from apps.common.tabular.tables.wanted import HOUR
from apps.common.text import Text

# By row number and input. A cell that has one holds no value.
Problems = dict[tuple[int, str | None], Text]

_SAMPLED, _MOST_WORDS_ASKED = 2000, 8
# The product's own limit: an instrument's drift around zero, against the column's largest value.
_SMALL_NEGATIVE = Decimal("0.05")
_HAS_A_NUMBER = deferred(r"\W*[0-9]")
_BELOW_A_LIMIT = deferred(r"(?:<=?|≤)\s*([0-9.,].*|[A-Z.]{2,6})")

ONLY_WORDS = Text(
    "Column “{title}” holds text, such as “{cell}”, where numbers are due.",
    "La colonne « {title} » contient du texte, comme « {cell} », là où il faut des nombres.",
)
NOT_A_DATE = Text("“{cell}” is not a date.", "« {cell} » n’est pas une date.")
NOT_A_MOMENT = Text("“{cell}” is not a date and time.", "« {cell} » n’est pas une date et une heure.")
BELOW_A_LIMIT = Text(
    "Column “{title}” holds results below a limit of detection: {cells}. What value should they take?",
    "La colonne « {title} » contient des résultats sous une limite de détection : {cells}. Quelle valeur leur donner?",
)
THE_LIMIT = Text("The limit", "La limite")
HALF_THE_LIMIT = Text("Half the limit", "La moitié de la limite")
ZERO = Text("Zero", "Zéro")
MISSING = Text("None: they are missing", "Aucune : elles sont manquantes")
NEGATIVE = Text(
    "Column “{title}” holds small negative values, down to {least}, in rows {rows}. What value should they take?",
    "La colonne « {title} » contient de petites valeurs négatives, jusqu’à {least}, aux lignes {rows}. Quelle valeur "
    "leur donner?",
)
NO_READING = Text(
    "In column “{title}”, {cells} was taken for a missing reading.",
    "Dans la colonne « {title} », {cells} a été pris pour une mesure manquante.",
)
WHICH_OPTION = Text(
    "What is “{cell}”, in column “{title}”?", "À quoi correspond « {cell} », dans la colonne « {title} »?"
)
LEAVE_OUT = Text("None of these: leave those rows out", "À rien de cela : écarter ces lignes")


def read_amounts(inquiry: Inquiry, body: Body, name: str, file: Sequence[list[str]], problems: Problems) -> list[Any]:
    """None, a decimal in the column's unit, or text. `file` has all the columns of numbers. Raises `AmbiguityError`."""
    index, reference = inquiry.columns[name], inquiry.reference
    cells, by_row = _as_answered(inquiry, name, body.columns[index]), settle_unit(inquiry, body, name)
    if _holds_only_words(inquiry, name, cells):
        return []
    if inquiry.wanted.fuel and not reference.decimal_mark and getattr(inquiry.layout.sheet, "delimiter", "") == ";":
        check_points(cells if inquiry.wanted.columns[name].adds_up else [], inquiry.title(name), file)
    if inquiry.wanted.fuel and any("," in cell for cell in cells):
        file = [*file, _sums_of_money(inquiry)]
    # Counts cannot be changed, as an answer about an index, a credit or a negative value would change them.
    is_final = inquiry.wanted.columns[name].may_be_negative and not (reference.running or reference.credits)
    as_counts = is_final and inquiry.wanted.is_timed
    amounts: Any = read_numbers(cells, inquiry.title(name), reference.decimal_mark, file, as_counts)
    if has_text := not isinstance(amounts, Scaled) and str in {*map(type, amounts)}:
        ask_about_vast_values(
            inquiry, name, {cell for cell, n in zip(cells, amounts, strict=True) if isinstance(n, str)}
        )
        _read_text(inquiry, name, amounts)
    if inquiry.wanted.dated_by and not inquiry.wanted.is_timed and inquiry.wanted.columns[name].adds_up:
        ask_about_nines(inquiry, name, cells, amounts)
    for title, labels in reference.credits.items() if inquiry.wanted.columns[name].adds_up else ():
        if (marking := inquiry.layout.index_of(title)) is not None:
            marks = [cell for cell in body.distinct(marking) if label_of(cell) in map(label_of, labels)]
            for at in body.where(marking, marks):
                amounts[at] = -abs(amounts[at]) if isinstance(amounts[at], Decimal) else amounts[at]
    if by_row or has_text:
        body.with_text.add(name)
    if by_row:
        amounts = [
            with_unit(amount, unit) if isinstance(amount, Decimal) and unit else amount
            for amount, unit in zip(amounts, by_row, strict=True)
        ]
    return _without_faults(body, name, cells, amounts, problems) if has_text else amounts


def settle_negatives(inquiry: Inquiry, body: Body, name: str, amounts: list[Any]) -> None:
    """A large negative value is left for its input to refuse."""
    if min(filter(None, amounts), default=0) >= 0:
        return
    floor, given = -max(filter(None, amounts)) * _SMALL_NEGATIVE, inquiry.reference.negatives.get(name)
    small = [at for at, amount in enumerate(amounts) if amount is not None and floor <= amount < 0]
    if small and not given:
        numbers = [body.numbers[at] for at in small]
        least = min(amounts[at] for at in small)
        text = NEGATIVE.format(title=inquiry.title(name), least=least, rows=inquiry.row_numbers(numbers))
        answers = [answer(ZERO, negatives={name: "zero"}), answer(MISSING, negatives={name: "missing"})]
        inquiry.ask(f"negatives.{name}", text, answers, [inquiry.columns[name]], numbers)
        return
    for at in small:
        amounts[at] = Decimal(0) if given == "zero" else None


def read_words(inquiry: Inquiry, body: Body, name: str, problems: Problems) -> list[Any]:
    index, column, title = inquiry.columns[name], inquiry.wanted.columns[name], inquiry.title(name)
    if name == inquiry.wanted.part and body.is_grouped(index):
        body.fill_down(index)
    answered, cells = inquiry.reference.values.get(name, {}), body.columns[index]
    words = {cell: answered.get(as_text(cell), as_text(cell)) or None for cell in body.distinct(index)}
    if name == ESTIMATE:
        words = {cell: None if word and says_actual(word) else word for cell, word in words.items()}
    if column.options and len(words) <= _SAMPLED:
        unknown = {as_text(cell) for cell, word in words.items() if word and not column.understands(word)}
        for cell in sorted(unknown) if len(unknown) <= _MOST_WORDS_ASKED and not any(map(fault_of, words)) else ():
            answers = [answer(label, values={name: {cell: key}}) for key, label in column.options.items()]
            text = WHICH_OPTION.format(cell=cell[:60], title=title)
            inquiry.ask(f"values.{name}.{cell}", text, [*answers, answer(LEAVE_OUT, exclude={title: [cell]})], [index])
    values = cells if all(cell == word for cell, word in words.items()) else [*map(words.__getitem__, cells)]
    return _without_faults(body, name, cells, [*values], problems) if any(map(fault_of, words)) else values


def read_other_dates(inquiry: Inquiry, body: Body, name: str) -> list[Any]:
    """Raises `AmbiguityError`."""
    index = inquiry.columns[name]
    distinct = [cell for cell in body.distinct(index) if not cell.strip().isdigit() or len(cell.strip()) > 2]
    dates = read_dates(distinct, inquiry.title(name), inquiry.wanted.year, inquiry.reference.date_order)
    return [*map(dates.moments.get, body.columns[index])]


def name_bad_dates(inquiry: Inquiry, body: Body, name: str, dates: list[Any], problems: Problems) -> None:
    if name not in inquiry.columns or all(dates):
        return
    is_moment = inquiry.wanted.columns[name].kind == "moment"
    has_hours = HOUR.name in inquiry.columns and name == inquiry.wanted.dated_by
    hours = body.columns[inquiry.columns[HOUR.name]] if has_hours else None
    for at, (cell, date) in enumerate(zip(body.columns[inquiry.columns[name]], dates, strict=True)):
        if date is None and cell.strip().casefold() not in NO_VALUE:
            shown = f"{cell.strip()} {hours[at] if hours else ''}".strip()[:40]
            refusal = (NOT_A_MOMENT if is_moment else NOT_A_DATE).format(cell=shown)
            problems[body.numbers[at], name] = fault_of(cell) or refusal


def _as_answered(inquiry: Inquiry, name: str, cells: list[str]) -> list[str]:
    answered = inquiry.reference.values.get(name)
    if not answered:
        return cells
    # An answer's point marks decimals, whatever the file's other numbers use.
    return [Stored(answered[text]) if (text := as_text(cell)) in answered else cell for cell in cells]


def _holds_only_words(inquiry: Inquiry, name: str, cells: list[str]) -> bool:
    """A long column with no number, or countless different words, is the wrong one. Naming each would take minutes."""
    sample = [cell for cell in cells[:: len(cells) // _SAMPLED | 1] if cell.strip().casefold() not in NO_VALUE]
    words = [cell for cell in sample if not _HAS_A_NUMBER.match(cell)]
    if len(words if len(words) == len(sample) else {*words}) <= _SAMPLED // 4:
        return False
    ask_for_column(
        inquiry, name, fault_of(words[0]) or ONLY_WORDS.format(title=inquiry.title(name), cell=words[0][:40])
    )
    return True


def _read_text(inquiry: Inquiry, name: str, amounts: list[Any]) -> None:
    texts, title = {amount for amount in amounts if isinstance(amount, str)}, inquiry.title(name)
    if inquiry.wanted.is_timed and (silent := {text for text in texts if vocabulary.NO_READING.fullmatch(fold(text))}):
        amounts[:] = [None if amount in silent else amount for amount in amounts]
        inquiry.notes.append(NO_READING.format(title=title, cells=quoted(sorted(silent))))
    limits = {text: found[1] for text in sorted(texts) if (found := _BELOW_A_LIMIT.fullmatch(text))}
    if not limits:
        return
    meanings = {ZERO: dict.fromkeys(limits, "0"), MISSING: dict.fromkeys(limits, "")}
    parts = {text: re.fullmatch(r"([0-9.,]+)(.*)", limit) for text, limit in limits.items()}
    numbers = {
        text: (read_cell(part[1], "," if "," in part[1] else "."), part[2]) for text, part in parts.items() if part
    }
    if len(numbers) == len(limits) and all(isinstance(number, Decimal) for number, _ in numbers.values()):
        meanings = {
            label: {text: with_unit(Decimal(number or 0) / divisor, unit) for text, (number, unit) in numbers.items()}
            for label, divisor in ((HALF_THE_LIMIT, 2), (THE_LIMIT, 1))
        } | meanings
    answers = [answer(label, values={name: values}) for label, values in meanings.items()]
    text = BELOW_A_LIMIT.format(title=title, cells=quoted([*limits]))
    inquiry.ask(f"values.{name}", text, answers, [inquiry.columns[name]])


def _without_faults(body: Body, name: str, cells: list[str], values: list[Any], problems: Problems) -> list[Any]:
    for at, value in enumerate(values):
        if isinstance(value, str) and (fault := fault_of(cells[at])):
            problems[body.numbers[at], name], values[at] = fault, None
    return values


def _sums_of_money(inquiry: Inquiry) -> list[str]:
    """They are not read, but `$273,702.00` shows what the comma of `912,340` is."""
    cells = (cell for index in inquiry.unused() for cell in inquiry.layout.samples(index))
    return [figure for cell in cells if "$" in cell and is_figure(figure := cell.replace("$", "").strip())]
