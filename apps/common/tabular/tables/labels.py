"""Columns of words that change what a row means: another fuel, site or tag, a forecast, a credit."""

from collections.abc import Sequence
from decimal import Decimal

from apps.common.folding import fold
from apps.common.tabular.cells import as_text
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.questions import Answer
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.estimates import ESTIMATE
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.repeats import (
    ALL,
    COUNT,
    LEAVE_OUT,
    ONLY,
    ask_about_repeated_rows,
    ask_which_version,
    versions,
)
from apps.common.tabular.tables.selecting import label_of
from apps.common.tabular.tables.substances import ask_about_the_substance, names_fuels, names_gases
from apps.common.tabular.tables.times import dates_of
from apps.common.text import Text

_MOST_LABELS, _LONGEST_LABEL = 200, 4
# A ledger's marks, which mean a credit only beside their debit.
_DEBIT_OF = {"ct": "dt", "c": "d", "-": "+"}

SEVERAL_KINDS = Text(
    "Column “{title}” tells apart several kinds of row: {labels}. Which are this source’s?",
    "La colonne « {title} » distingue plusieurs sortes de lignes : {labels}. Lesquelles sont celles de cette source?",
)
A_FORECAST = Text(
    "The file says “{line}”. A declaration takes actual figures: if these are a forecast, import another file.",
    "Le fichier indique « {line} ». Une déclaration repose sur des valeurs réelles : si celles-ci sont des "
    "prévisions, importez un autre fichier.",
)
ARE_ACTUAL = Text("These are the actual figures", "Ce sont les valeurs réelles")
MAY_NOT_COUNT = Text(
    "Column “{title}” marks some rows as {labels}. Do they count?",
    "La colonne « {title} » marque des lignes comme {labels}. Comptent-elles?",
)
MAY_REPLACE = Text(
    "Column “{title}” marks some rows as {labels}. Do they replace the other rows of their month: row {rows}?",
    "La colonne « {title} » marque des lignes comme {labels}. Remplacent-elles les autres lignes de leur "
    "mois : ligne {rows}?",
)
ARE_REPLACED = Text("Yes, leave out row {rows}", "Oui, écarter la ligne {rows}")
SUBTRACT = Text("They are credits: subtract them", "Ce sont des crédits : les soustraire")


def ask_about_labels(inquiry: Inquiry, body: Body) -> None:
    layout, reference = inquiry.layout, inquiry.reference
    filtered = {layout.index_of(title) for title in reference.only}
    words = [i for name, i in inquiry.columns.items() if name in (inquiry.wanted.part, ESTIMATE)]
    for index in sorted({*inquiry.unused(), *words} & body.labels - filtered):
        if len(body.distinct(index)) > _MOST_LABELS or not inquiry.amounts:
            continue
        labels = [*{label_of(cell): as_text(cell) for cell in body.distinct(index) if cell.strip()}.values()]
        answered = [*reference.include.get(layout.titles[index], ()), *reference.credits.get(layout.titles[index], ())]
        unanswered = [label for label in labels if label_of(label) not in map(label_of, answered)]
        _offer(inquiry, index, labels)
        if unanswered and _is_of_several_kinds(inquiry, body, index, labels):
            _ask_which(inquiry, index, labels)
        elif (inquiry.wanted.fuel or inquiry.wanted.part) and (
            pair := versions(inquiry, body, index, labels, unanswered)
        ):
            ask_which_version(inquiry, index, pair)
        elif not vocabulary.SUPPLIERS.search(layout.words(index)):
            _ask_about_marks(inquiry, body, index, unanswered)
    ask_about_the_substance(inquiry, body)
    _ask_if_a_forecast(inquiry)
    ask_about_repeated_rows(inquiry, body)


def _only(inquiry: Inquiry, index: int, label: str, shown: Text) -> Answer:
    return answer(shown, only={inquiry.layout.titles[index]: label})


def _offer(inquiry: Inquiry, index: int, labels: Sequence[str]) -> None:
    is_part = index == inquiry.columns.get(inquiry.wanted.part) or vocabulary.EQUIPMENT.search(
        inquiry.layout.words(index)
    )
    if (
        len(labels) > 1
        and (inquiry.wanted.fuel or inquiry.wanted.part)
        and (is_part or names_fuels(inquiry, index, labels))
    ):
        inquiry.shares += [_only(inquiry, index, label, Text.of(label)) for label in labels]


def _is_of_several_kinds(inquiry: Inquiry, body: Body, index: int, labels: Sequence[str]) -> bool:
    wanted, words, dates = inquiry.wanted, inquiry.layout.words(index), dates_of(body)
    if len(labels) < 2:
        return False
    is_remark = vocabulary.REMARKS.search(words) and any(len(label.split()) > 2 for label in labels)
    if names_fuels(inquiry, index, labels) and not is_remark:
        return True
    if not (wanted.fuel or wanted.part):
        return False
    if vocabulary.KINDS_OF_ROW.fullmatch(words) or vocabulary.TAG_NAMES.fullmatch(words):
        return True
    if not is_remark and names_gases(inquiry, labels):
        return True
    if index in inquiry.columns.values():
        return False
    if wanted.fuel and any(vocabulary.GOING_OUT.fullmatch(fold(label)) for label in labels):
        return not _is_of_payment(inquiry, index, labels)
    is_measured = inquiry.layout.holds_figures(index) and not (len(labels) <= 4 and all(map(str.isdigit, labels)))
    if (vocabulary.PAPERWORK.search(words) and not wanted.is_timed) or is_measured:
        return False
    if (vocabulary.EQUIPMENT.search(words) and not wanted.is_timed) or len(labels) * 2 > len(body):
        return False
    # Most dates come several times, and only this column tells their rows apart.
    part = inquiry.columns.get(wanted.part)
    rows = dates if part is None else [*zip(dates, body.columns[part], strict=True)]
    return len({*rows}) * 4 <= len(body) * 3 and len({*zip(rows, body.columns[index], strict=True)}) >= len(body) * 0.95


def _is_of_payment(inquiry: Inquiry, index: int, labels: Sequence[str]) -> bool:
    """There, "Transfer" and "Issued" are said of a bill, not of fuel."""
    return any(map(vocabulary.PAYMENT.search, [inquiry.layout.words(index), *map(fold, labels)]))


def _ask_which(inquiry: Inquiry, index: int, labels: Sequence[str]) -> None:
    title, part = inquiry.layout.titles[index], inquiry.wanted.part
    answers = [_only(inquiry, index, label, ONLY.format(label=label[:60])) for label in labels]
    # The method then knows why a date comes several times.
    as_part = {"columns": {part: title}} if part and part not in inquiry.columns else {}
    answers.append(answer(ALL, include={title: [*labels]}, **as_part))
    inquiry.ask(f"only.{title}", SEVERAL_KINDS.format(title=title, labels=quoted(labels)), answers, [index])


def _ask_about_marks(inquiry: Inquiry, body: Body, index: int, labels: Sequence[str]) -> None:
    title, amounts = inquiry.layout.titles[index], body.columns[inquiry.columns[inquiry.summed[0]]]
    is_remark = bool(vocabulary.REMARKS.search(inquiry.layout.words(index)))
    if not (inquiry.wanted.fuel or inquiry.wanted.part):
        return
    _ask_about_rebilling(inquiry, body, index, labels)
    for pattern in (vocabulary.NOT_REAL, vocabulary.CREDITS):
        says = pattern.fullmatch if is_remark else pattern.search
        marks = [label for label in labels if len(label.split()) < _LONGEST_LABEL and says(fold(label))]
        if pattern is vocabulary.CREDITS:
            marks += _ledger_credits(inquiry, body, index, labels)
        elif len(body.distinct(index)) > 1 and not _is_of_payment(inquiry, index, [*body.distinct(index)]):
            marks += [label for label in labels if label not in marks and vocabulary.NOT_BURNT.fullmatch(fold(label))]
        cells = [cell for cell in body.distinct(index) if label_of(cell) in map(label_of, marks)] if marks else []
        rows = [
            at for at in body.where(index, cells) if isinstance(n := read_cell(amounts[at], "."), Decimal) and n > 0
        ]
        if rows:
            answers = [answer(LEAVE_OUT, exclude={title: marks}), answer(COUNT, include={title: marks})]
            if pattern is vocabulary.CREDITS and inquiry.wanted.columns[inquiry.summed[0]].may_be_negative:
                answers.insert(0, answer(SUBTRACT, credits={title: marks}))
            text = MAY_NOT_COUNT.format(title=title, labels=quoted(marks))
            inquiry.ask(f"exclude.{title}", text, answers, [index], [body.numbers[at] for at in rows])


def _ledger_credits(inquiry: Inquiry, body: Body, index: int, labels: Sequence[str]) -> list[str]:
    if not inquiry.wanted.fuel or vocabulary.EQUIPMENT.search(inquiry.layout.words(index)):
        return []
    marks = {cell.strip().lower() for cell in body.distinct(index)} - {""}
    return [label for label in labels if marks == {label.lower(), _DEBIT_OF.get(label.lower())}]


def _ask_about_rebilling(inquiry: Inquiry, body: Body, index: int, labels: Sequence[str]) -> None:
    """A bill issued again is in addition to the first, unless a credit cancels that one or its month has no other."""
    marks = [label for label in labels if vocabulary.REBILLED.search(fold(label[:60]))]
    amounts, dates = body.columns[inquiry.columns[inquiry.summed[0]]], dates_of(body)
    if not marks or not dates or not inquiry.wanted.fuel or inquiry.reference.credits:
        return
    if any(isinstance(amount := read_cell(cell, "."), Decimal) and amount < 0 for cell in amounts):
        return
    rows = {*body.where(index, [cell for cell in body.distinct(index) if as_text(cell) in marks])}
    months = [day and (day.year, day.month) for day in dates]
    again = {months[at] for at in rows}
    if firsts := [body.numbers[at] for at, month in enumerate(months) if month in again and at not in rows]:
        title, names = inquiry.layout.titles[index], inquiry.row_numbers(firsts)
        answers = [answer(ARE_REPLACED.format(rows=names), skip_rows=firsts), answer(COUNT, include={title: marks})]
        text = MAY_REPLACE.format(title=title, labels=quoted(marks), rows=names)
        inquiry.ask(f"rebilled:{title}", text, answers, [index], firsts)


def _ask_if_a_forecast(inquiry: Inquiry) -> None:
    """A title may instead be about another column, which then says so."""
    layout = inquiry.layout
    said = layout.lines(inquiry.columns[inquiry.summed[0]]) if inquiry.amounts else []
    if not any(vocabulary.FORECAST.search(layout.words(index)) for index in [*inquiry.unused(), *inquiry.set_aside]):
        said += [*layout.lines_above, "" if inquiry.reference.sheet else layout.sheet.name]
    for line in said:
        if vocabulary.FORECAST.search(words := fold(line)) and not vocabulary.COMPARED.search(words):
            key = f"forecast:{line[:60]}"
            inquiry.ask(key, A_FORECAST.format(line=line[:60]), [answer(ARE_ACTUAL, confirmed=[key])])
