"""Rows that may give again what other rows give: a ticket entered twice, or a flow that two meters measure."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from itertools import islice, permutations

from apps.common.folding import fold
from apps.common.tabular.cells import as_text
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.headings import squeezed
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.times import dates_of
from apps.common.text import Text

# The product's own limits: two instruments on one flow agree this closely, and a table this long has a bill a month.
_AGREEMENT, _MONTHLY_ROWS = Decimal("0.05"), range(13, 16)
_ROWS_COMPARED, _MOST_LABELS = 60, 40
# Monthly bills fall within so many days of the same day of each month.
_BILLING_DAYS = 7

VERSIONS = Text(
    "In column “{title}”, {labels} may be versions of the same rows. Which count?",
    "Dans la colonne « {title} », {labels} sont peut-être des versions des mêmes lignes. Lesquelles comptent?",
)
ONLY = Text("Only “{label}”", "Seulement « {label} »")
ALL = Text("All of them: they add up", "Toutes : elles s’additionnent")
REPEATED = Text(
    "Some rows repeat an earlier one, with the same “{title}”: {rows}. Do they count?",
    "Des lignes en répètent une autre, avec le même « {title} » : {rows}. Comptent-elles?",
)
COUNT = Text("Count them as they are", "Les compter telles quelles")
LEAVE_OUT = Text("Leave them out", "Les écarter")


def versions(inquiry: Inquiry, body: Body, index: int, labels: Sequence[str], unanswered: Sequence[str]) -> list[str]:
    """Labels for one stack or meter, such as "A" and "A (corrigé)", or "A" and a backup with much the same figures."""
    by_name = defaultdict(list)
    for label in labels if index == inquiry.columns.get(inquiry.wanted.part) else ():
        by_name[squeezed(vocabulary.REVISED.sub(" ", fold(label)))].append(label)
    named = next((some for some in by_name.values() if len(some) > 1 and {*some} & {*unanswered}), [])
    if named or not 1 < len(labels) <= _MOST_LABELS or not dates_of(body):
        return named
    seconds = [label for label in unanswered if vocabulary.SECOND_MEASURE.search(fold(label))]
    figures = {label: _figures(inquiry, body, index, label) for label in labels} if seconds else {}
    pairs = (pair for pair in permutations(labels, 2) if pair[1] in seconds)
    return next(([one, other] for one, other in pairs if _agree(figures[one], figures[other])), [])


def ask_which_version(inquiry: Inquiry, index: int, labels: list[str]) -> None:
    title = inquiry.layout.titles[index]
    answers = [
        answer(ONLY.format(label=label[:60]), exclude={title: [other for other in labels if other != label]})
        for label in labels
    ]
    text = VERSIONS.format(title=title, labels=quoted(labels))
    inquiry.ask(f"versions:{title}", text, [*answers, answer(ALL, include={title: labels})], [index])


def ask_about_repeated_rows(inquiry: Inquiry, body: Body) -> None:
    """Two deliveries may be alike, but not down to the number of their ticket."""
    if not inquiry.wanted.fuel or not inquiry.amounts:
        return
    papers = [
        index
        for index in inquiry.unused()
        if index in body.labels and vocabulary.PAPERWORK.search(inquiry.layout.words(index))
        if len(body.distinct(index)) * 2 > len(body)
    ]
    amounts = inquiry.columns[inquiry.summed[0]]
    found = _repeated(body, [papers[0], *inquiry.columns.values()]) if papers else []
    index, found = (papers[0], found) if found else (amounts, _billed_again(body, amounts))
    if repeats := [number for number in found if number not in inquiry.reference.keep_rows]:
        text = REPEATED.format(title=inquiry.layout.titles[index], rows=inquiry.row_names(repeats))
        answers = [answer(LEAVE_OUT, skip_rows=repeats), answer(COUNT, keep_rows=repeats)]
        inquiry.ask("rows:repeated", text, answers, [index], repeats)


def _repeated(body: Body, indexes: list[int]) -> list[int]:
    firsts = dict[tuple[str, ...], int]()
    rows = zip(body.numbers, *(body.columns[index] for index in indexes), strict=True)
    return [number for number, *cells in rows if cells[0].strip() and firsts.setdefault(tuple(cells), number) != number]


def _billed_again(body: Body, index: int) -> list[int]:
    """Among monthly bills, one more with its month's very amount. The method asks about those with the same days."""
    dates, cells = dates_of(body), body.columns[index]
    if len(dates) not in _MONTHLY_ROWS or "ends" in body.derived or any("-" in cell or "(" in cell for cell in cells):
        return []
    counts, firsts, found = Counter(cells), dict[tuple[object, ...], int](), []
    for at, (day, cell) in enumerate(zip(dates, cells, strict=True)):
        if day and counts[cell] == 2 and read_cell(cell, ","):
            first = firsts.setdefault((day.year, day.month, cell), at)
            found += [body.numbers[at]] * (dates[first] != day)
    months = Counter((day.year, day.month) for day in dates if day)
    # Deliveries come on any day, and two full loads are often alike.
    days = [day.day for day in dates if day and months[day.year, day.month] == 1]
    return found if len(months) >= 12 and max(days) - min(days) <= _BILLING_DAYS else []


def _figures(inquiry: Inquiry, body: Body, index: int, label: str) -> dict[object, Decimal]:
    dates, cells = dates_of(body), body.columns[inquiry.columns[inquiry.summed[0]]]
    rows = body.where(index, [cell for cell in body.distinct(index) if as_text(cell) == label])
    read = ((dates[at], read_cell(cells[at], ",")) for at in rows)
    return dict(islice(((day, n) for day, n in read if isinstance(n, Decimal) and n > 0), _ROWS_COMPARED))


def _agree(one: dict[object, Decimal], other: dict[object, Decimal]) -> bool:
    alike = [day for day in one.keys() & other.keys() if abs(one[day] - other[day]) <= one[day] * _AGREEMENT]
    return len(alike) >= 3 and len(alike) * 4 >= len(other) * 3
