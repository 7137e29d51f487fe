"""Rows that sum up others, and must never be added to them. Where the words leave a doubt, the figures decide."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.tabular.tables.partial_sums import blends, label_of_a_partial_sum
from apps.common.tabular.tables.selecting import label_of
from apps.common.tabular.tables.sums import Sums
from apps.common.tabular.tables.times import dates_of
from apps.common.tabular.tables.wanted import HOUR
from apps.common.text import Text

# Of the rows that share a label, these many show what they all are.
_ROWS_TRIED = 24
_MOST_LABELS = 500
_HINTS = deferred(r"tot|sum|somme|cumul|ytd|av[eg]|mean|moy|min|max")

TOTALS = Text("Totals and averages", "Totaux et moyennes")
SAYS_TOTAL = Text(
    "“{label}” in column “{title}” may mark a total, but its figures are not the sum of other rows: {rows}.",
    "« {label} », dans la colonne « {title} », peut désigner un total, mais ses valeurs ne sont pas la somme d’autres "
    "lignes : {rows}.",
)
LABEL_ADDS_UP = Text(
    "The figures of “{label}”, in column “{title}”, are the sum of other rows: {rows}.",
    "Les valeurs de « {label} », dans la colonne « {title} », sont la somme d’autres lignes : {rows}.",
)
SAYS_PART = Text(
    "“{label}”, in column “{title}”, may be a part of another row: {rows}.",
    "« {label} », dans la colonne « {title} », est peut-être une partie d’une autre ligne : {rows}.",
)
ADDS_UP = Text(
    "Some figures are the sum of other rows, and may be totals. See row {rows}.",
    "Des valeurs sont la somme d’autres lignes, et pourraient être des totaux. Voyez la ligne {rows}.",
)
IS_A_TOTAL = Text("It is counted in other rows: leave it out", "C’est déjà compté dans d’autres lignes : l’écarter")
IS_NO_TOTAL = Text("It is an amount of its own: count it", "C’est une quantité distincte : la compter")


def sums_over(inquiry: Inquiry, body: Body, suspects: Sequence[int] = ()) -> Sums:
    return Sums(body, [inquiry.columns[name] for name in inquiry.summed], suspects)


def leave_out_totals(inquiry: Inquiry, body: Body) -> None:
    """Among the rows that have their date, or in a table that has none."""
    if not inquiry.amounts or len(body) < 2:
        return
    indexes, asked = _label_columns(inquiry, body), len(inquiry.questions)
    named = {
        (index, cell): [at for at in body.where(index, [cell]) if body.numbers[at] not in inquiry.reference.keep_rows]
        for index in indexes
        for cell in _naming_totals(inquiry, body, index)
    }
    if suspects := [at for positions in named.values() for at in positions]:
        sums = sums_over(inquiry, body, suspects)
        found = [at for (index, cell), rows in named.items() for at in _totals_among(inquiry, sums, index, cell, rows)]
        body.leave_out(found, TOTALS)
    # A row that is already in question would be asked about again.
    if len(inquiry.questions) == asked:
        _ask_about_wholes(inquiry, body, indexes)
    if len(inquiry.questions) == asked and not inquiry.wanted.is_timed:
        _ask_about_unlabelled(inquiry, body)


def _label_columns(inquiry: Inquiry, body: Body) -> list[int]:
    timing = [inquiry.wanted.dated_by, inquiry.wanted.ended_by, HOUR.name]
    indexes = body.labels - {inquiry.columns.get(name) for name in timing}
    return [index for index in sorted(indexes) if len(body.distinct(index)) > 1]


def _unanswered(inquiry: Inquiry, body: Body, index: int) -> list[str]:
    included = {*map(label_of, inquiry.reference.include.get(inquiry.layout.titles[index], ()))}
    return [cell for cell in body.distinct(index) if cell and not (included and label_of(cell) in included)]


def _naming_totals(inquiry: Inquiry, body: Body, index: int) -> list[str]:
    if not _HINTS.search("\n".join(body.distinct(index)).lower()):
        return []
    words = {cell: fold(cell) for cell in _unanswered(inquiry, body, index) if _HINTS.search(cell.lower())}
    found = [c for c in words if vocabulary.TOTAL_LABEL.fullmatch(words[c]) or _mentions_a_total(words[c])]
    return found[:_MOST_LABELS]


def _mentions_a_total(words: str) -> bool:
    return bool(vocabulary.TOTAL.search(words) or re.match(r"(?:moyenne|average|mean) ", words))


def _totals_among(inquiry: Inquiry, sums: Sums, index: int, cell: str, positions: list[int]) -> list[int]:
    words, header = fold(cell), inquiry.layout.words(index)
    is_label, dates = bool(vocabulary.TOTAL_LABEL.fullmatch(words)), dates_of(sums.body)
    if is_label and (not dates or (inquiry.wanted.is_timed and index == inquiry.columns.get(inquiry.wanted.part))):
        return positions
    tried = _with_amounts(sums, positions)
    by_date = sums.of_its_date(tried, 1)
    verdicts = {at: same or sums.of_neighbours(at, 2 - is_label) for at, same in zip(tried, by_date, strict=True)}
    if tried and all(verdicts.values()):
        return positions
    is_worded_so = (
        is_label or _mentions_a_total(f"{words.split()[0]} ") or vocabulary.TOTAL.fullmatch(words.split()[-1])
    )
    is_a_name = vocabulary.SUPPLIERS.search(header) or (vocabulary.REMARKS.search(header) and not is_label)
    if tried and (any(verdicts.values()) or (is_worded_so and not is_a_name)):
        if is_a_name and len(positions) <= _ROWS_TRIED:
            return [at for at in tried if verdicts[at]]
        _ask_about_label(inquiry, sums.body, SAYS_TOTAL, index, cell, positions)
    return positions if is_label and not tried else []


def _with_amounts(sums: Sums, positions: Sequence[int]) -> list[int]:
    """Some of them, from the whole length of the table."""
    found = [at for at in positions[:: len(positions) // (20 * _ROWS_TRIED) + 1] if sums.has_amount(at)]
    return found[:: len(found) // _ROWS_TRIED + 1]


def _ask_about_label(inquiry: Inquiry, body: Body, text: Text, index: int, cell: str, positions: Sequence[int]) -> None:
    title, label, numbers = inquiry.layout.titles[index], cell.strip(), [body.numbers[at] for at in positions[:13]]
    answers = [answer(IS_A_TOTAL, exclude={title: [label]}), answer(IS_NO_TOTAL, include={title: [label]})]
    asked = text.format(label=label[:60], title=title, rows=inquiry.row_names(numbers))
    inquiry.ask(f"total:{title}:{label}", asked, answers, [index], numbers)


def _ask_about_wholes(inquiry: Inquiry, body: Body, indexes: list[int]) -> None:
    """A label such as "All materials"; or any stack or meter that, date after date, is the sum of the others."""
    sums, dates = sums_over(inquiry, body), dates_of(body)
    for index in indexes:
        if inquiry.layout.holds_figures(index) and index not in inquiry.columns.values():
            continue
        cells = _unanswered(inquiry, body, index)[:_MOST_LABELS]
        words = {cell: fold(cell) for cell in cells}
        for cell in cells if dates and index == inquiry.columns.get(inquiry.wanted.part) else ():
            if vocabulary.WHOLE.fullmatch(words[cell]):
                rows = [*body.where(index, [cell])]
                if (tried := _with_amounts(sums, rows)) and all(sums.of_its_date(tried, 1)):
                    _ask_about_label(inquiry, body, LABEL_ADDS_UP, index, cell, rows)
        for cell in cells if inquiry.wanted.is_timed and index == inquiry.columns.get(inquiry.wanted.part) else ():
            if {"dont", "which"} & {*words[cell].split()}:
                _ask_about_label(inquiry, body, SAYS_PART, index, cell, [*body.where(index, [cell])])
        for cell in cells if not inquiry.wanted.is_timed else ():
            if vocabulary.PART_OF_ANOTHER.match(words[cell]):
                _ask_about_label(inquiry, body, SAYS_PART, index, cell, [*body.where(index, [cell])])
            is_heading = sum(other.startswith(f"{words[cell].removesuffix('s')} ") for other in words.values()) > 1
            if is_heading or (vocabulary.WHOLE.search(words[cell]) and len(words[cell].split()) <= 4):
                rows = [*body.where(index, [cell])]
                others = sums_over(inquiry, body, rows)
                if (tried := _with_amounts(others, rows)) and all(others.of_neighbours(at, 2) for at in tried):
                    _ask_about_label(inquiry, body, LABEL_ADDS_UP, index, cell, rows)
        if dates and len(body.distinct(index)) > 2 and (cell := _sum_of_its_date(body, sums, index)) in cells:
            _ask_about_label(inquiry, body, LABEL_ADDS_UP, index, cell, [*body.where(index, [cell])])


def _sum_of_its_date(body: Body, sums: Sums, index: int) -> str:
    """The label that, on some dates, is always the sum of the others or of the same few."""
    dates, column = dates_of(body), sums.columns[0]
    largest: dict[object, int] = {}
    figures: dict[object, dict[str, float]] = defaultdict(dict)
    for at in _of_the_same_dates(body, index, _with_amounts(sums, range(len(body)))):
        if (value := column.value(at)) > 0:
            figures[dates[at]][body.columns[index][at]] = value
        if value > column.value(largest.setdefault(dates[at], at)):
            largest[dates[at]] = at
    for cell in {body.columns[index][at] for at in largest.values()}:
        rows = [at for at in largest.values() if body.columns[index][at] == cell]
        if len(rows) * 2 > max(len(largest), 2) and sum(sums.of_its_date(rows, 2)) * 2 > len(rows):
            return cell
    return label_of_a_partial_sum([*figures.values()])


def _of_the_same_dates(body: Body, index: int, positions: Sequence[int]) -> Iterable[int]:
    """Where each has a row for every label beside it, the rest of a long table need not be searched."""
    dates, count = dates_of(body), len(body.distinct(index))
    some = {dates[at] for at in positions}
    near = {at for each in positions for at in range(len(body))[max(each - count, 0) : each + count]}
    found = sorted(at for at in near if dates[at] in some)
    is_whole = len({(dates[at], body.columns[index][at]) for at in found}) == len(some) * count
    return found if is_whole else body.where_in(dates, some)


def _ask_about_unlabelled(inquiry: Inquiry, body: Body) -> None:
    last, name = len(body) - 1, inquiry.summed[0]
    sums, dates = Sums(body, [inquiry.columns[name]]), dates_of(body)
    if last < (3 if dates else 2) or not inquiry.wanted.columns[name].adds_up:
        return
    months = [(date.year, date.month) if date else (0, 0) for date in dates]
    found = sums.closing_sections(downwards=True) or sums.closing_sections(downwards=False)
    if months and len({*months}) == len(months):
        # Where each row has a month of its own, none is there in addition to the others.
        found = []
    found += [at for at in (0, last) if sums.of_a_section(at, 3) or sums.is_about_the_rest(at)]
    # Figures that are not round add up by chance too seldom to matter.
    in_addition = (
        at
        for at in range(last + 1)
        if not months or months[at] in (*months[max(at - 1, 0) : at], *months[at + 1 : at + 2])
    )
    found += islice(filter(sums.is_an_exact_sum, in_addition), _MOST_LABELS)
    found += [] if dates else islice(blends(inquiry, body, sums), _MOST_LABELS)
    # The last row of each year, in a file of several.
    if ends := [at for at, (month, later) in enumerate(pairwise(months)) if month[0] != later[0]]:
        found += [at for at in [*ends[:50], last] if months[at] == months[at - 1] and sums.of_neighbours(at, 10)]
    labelled = {label_of(label) for labels in inquiry.reference.include.values() for label in labels}
    found = [at for at in found if not labelled.intersection(map(label_of, body.row(at).values()))]
    if numbers := [body.numbers[at] for at in sorted({*found}) if body.numbers[at] not in inquiry.reference.keep_rows]:
        answers = [answer(IS_A_TOTAL, skip_rows=numbers), answer(IS_NO_TOTAL, keep_rows=numbers)]
        inquiry.ask("rows:totals", ADDS_UP.format(rows=inquiry.row_numbers(numbers)), answers, rows=numbers)
