"""A meter's index or a totaliser, whose rows must be subtracted from each other rather than added."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any

from apps.common.medians import median_low
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.tabular.tables.reference import Running
from apps.common.tabular.tables.times import dates_of, step_of
from apps.common.text import Text

# The product's own limits: with no word in the header to say so, it takes this many rows that only rise.
_FEWEST_RISING, _FEWEST_READINGS, _ROWS_IN_A_SAMPLE = 8, 24, 60
# Fewer may be a rise from summer to winter, unless they have the shape of an index.
_MONTHS = 11
_FEWEST_RESETS = 3
# Four quarters summed from zero end at this many times the first, or more.
_QUARTERS, _YEAR_TO_QUARTER = 4, Decimal("2.5")
# A total from zero begins within so many usual steps of it. An old meter's index grows by less than this share.
_STEPS_FROM_ZERO, _SLIGHT_GROWTH = 3, Decimal("0.3")

IS_IT_RUNNING = Text(
    "Column “{title}” may be a running total, such as a meter’s index, rather than each row’s own amount. What is it?",
    "La colonne « {title} » est peut-être un cumul, comme l’index d’un compteur, plutôt que la quantité de chaque "
    "ligne. Qu’en est-il?",
)
MEANINGS: dict[Running, Text] = {
    "from_zero": Text(
        "A running total that starts from zero, at the end of each row’s period",
        "Un cumul parti de zéro, à la fin de la période de chaque ligne",
    ),
    "since_previous": Text(
        "An index at the end of each row’s period; the first row only opens it",
        "Un index à la fin de la période de chaque ligne; la première ligne ne fait que l’ouvrir",
    ),
    "until_next": Text(
        "An index read on each row’s date; the last row only closes it",
        "Un index relevé à la date de chaque ligne; la dernière ligne ne fait que le clore",
    ),
}
OWN_AMOUNT = Text("Each row’s own amount", "La quantité de chaque ligne")
SUBTRACTED = Text("Column “{title}” was read as: {meaning}.", "La colonne « {title} » a été lue ainsi : {meaning}.")
ONLY_AN_INDEX = Text("Opening or closing index", "Index d’ouverture ou de clôture")
GOES_DOWN = Text(
    "The index goes down here, so no amount follows from it. Give each period’s own amount.",
    "L’index diminue ici : on ne peut pas en déduire de quantité. Donnez la quantité de chaque période.",
)


def ask_if_running(inquiry: Inquiry, body: Body, name: str, amounts: list[Any]) -> None:
    words, key = inquiry.heading(name).name, f"running.{name}"
    is_said, is_hinted = vocabulary.RUNNING.search(words), vocabulary.METER_READING.search(words)
    if not dates_of(body) or inquiry.wanted.units.split_rate(inquiry.units.get(name, ""))[1]:
        return
    part, count = _meters(inquiry, body), len(body)
    size = _ROWS_IN_A_SAMPLE * (1 if part is None else len(body.distinct(part)) or 1)
    samples = [range(first, min(first + size, count)) for first in {0, count // 2 // size * size, max(count - size, 0)}]
    fewest = 3 if is_hinted else _FEWEST_READINGS if inquiry.wanted.is_timed else _FEWEST_RISING
    may_rise = any(_rises(inquiry, body, amounts, some, fewest) for some in samples)
    rises = may_rise and _rises(inquiry, body, amounts, range(count), fewest)
    if is_said or rises or _is_a_quarterly_index(inquiry, body, amounts):
        answers = [answer(label, running={name: meaning}) for meaning, label in MEANINGS.items()]
        text = IS_IT_RUNNING.format(title=inquiry.title(name))
        inquiry.ask(key, text, [*answers, answer(OWN_AMOUNT, confirmed=[key])], [inquiry.columns[name]])


def subtract(inquiry: Inquiry, body: Body, name: str, problems: dict[tuple[int, str | None], Text]) -> list[int]:
    """Turns the body's column into each row's own amount. Gives the positions of the rows that then have none."""
    meaning, amounts, dates = inquiry.reference.running[name], body.derived[name], dates_of(body)
    inquiry.notes.append(SUBTRACTED.format(title=inquiry.title(name), meaning=MEANINGS[meaning]))
    indexes, spent = [*amounts], []
    for rows in _series(inquiry, body, amounts, range(len(body))):
        for before, after in pairwise(rows):
            at, step = before if meaning == "until_next" else after, indexes[after] - indexes[before]
            # A total that starts from zero may start again, each day or each year.
            amounts[at] = indexes[after] if step < 0 and meaning == "from_zero" else step
            if amounts[at] < 0:
                problems[body.numbers[after], name], amounts[at] = GOES_DOWN, None
            if meaning == "until_next" and inquiry.wanted.ended_by and (next_day := dates[after]):
                body.derived.setdefault("ends", [None] * len(body))[at] = next_day - timedelta(1)
        spent += {"since_previous": rows[:1], "until_next": rows[-1:]}.get(meaning, [])
    return spent


def _series(inquiry: Inquiry, body: Body, amounts: list[Any], positions: Iterable[int]) -> list[list[int]]:
    """For each stack or meter, its rows that hold a number, in the order of time."""
    dates, part = dates_of(body), _meters(inquiry, body)
    series = defaultdict(list)
    for at in positions:
        if isinstance(amounts[at], (Decimal, int)) and (not dates or dates[at]):
            series["" if part is None else body.columns[part][at]].append(at)
    return [_in_order(rows, dates) if dates else rows for rows in series.values()]


def _meters(inquiry: Inquiry, body: Body) -> int | None:
    """The column of stacks or meters; or else any whose few labels tell apart the rows of each date."""
    if inquiry.wanted.part in inquiry.columns or inquiry.wanted.is_timed:
        return inquiry.columns.get(inquiry.wanted.part)
    dates = dates_of(body)
    if not dates or len({*dates}) * 4 > len(dates) * 3:
        return None
    few = (i for i in inquiry.unused() if i in body.labels and len(body.distinct(i)) * 3 <= len(body))
    return next((i for i in few if len({*zip(dates, body.columns[i], strict=True)}) == len(body)), None)


def _in_order(rows: list[int], dates: list[Any]) -> list[int]:
    try:
        return sorted(rows, key=dates.__getitem__)
    except TypeError:
        # Some times have an offset from UTC and others none.
        return rows


def _rises(inquiry: Inquiry, body: Body, amounts: list[Any], positions: range, fewest: int) -> bool:
    for rows in _series(inquiry, body, amounts, positions):
        steps = [amounts[after] - amounts[before] for before, after in pairwise(rows)]
        rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
        # An index may roll over, or start again with the year.
        if (
            rises >= fewest - 1
            and rises * 2 > len(steps)
            and falls <= (len(steps) > (6 if fewest < _FEWEST_RISING else 100))
            and (fewest < _FEWEST_RISING or _may_be_an_index(inquiry, body, [amounts[at] for at in rows], rows))
        ):
            return True
        if falls and rises and _starts_again([amounts[at] for at in rows], rises, falls):
            return True
    return False


def _is_a_quarterly_index(inquiry: Inquiry, body: Body, amounts: list[Any]) -> bool:
    """Five readings that open and close a year, or four summed from zero. Any other four may be a steady plant's."""
    if len(body) - _QUARTERS not in (0, 1) or step_of(body) != "quarter":
        return False
    rows = next(iter(_series(inquiry, body, amounts, range(len(body)))), [])
    figures = [Decimal(amounts[at]) for at in rows]
    steps = [after - before for before, after in pairwise(figures)]
    if len(rows) < len(body) or min(steps) <= 0 or len({*steps}) == 1 or _is_priced(inquiry, body, figures, rows):
        return False
    if len(rows) > _QUARTERS:
        return True
    return figures[-1] >= figures[0] * _YEAR_TO_QUARTER and min(steps) * _QUARTERS >= figures[0] > 0


def _starts_again(figures: list[Any], rises: int, falls: int) -> bool:
    """A new meter, or a totaliser that is reset each hour, shift, day or month, begins again with one row's worth."""
    steps = [after - before for before, after in pairwise(figures)]
    ups = [step for step in steps if step > 0]
    usual, firsts = median_low(ups), [figure for figure, step in zip(figures[1:], steps, strict=True) if step < 0]
    if max(firsts) > 2 * usual:
        return False
    if rises >= falls * 2 * _FEWEST_RISING and len(steps) > 20:
        return True
    # Over shorter runs, a load that ramps up from nothing or by equal steps looks the same.
    if min(firsts) * 4 < usual or len({*ups}) == 1 or rises + falls < len(steps):
        return False
    return rises >= _MONTHS - 1 if falls == 1 else falls >= _FEWEST_RESETS and rises >= falls * 3


def _may_be_an_index(inquiry: Inquiry, body: Body, figures: list[Decimal], rows: list[int]) -> bool:
    """For figures that only rise, under a header that says nothing of an index."""
    steps = [after - before for before, after in pairwise(figures)]
    if figures[0] <= median_low(steps) * _STEPS_FROM_ZERO or min(steps) < 0:
        return True
    # No meter advances by the very same amount each time.
    if len({*steps}) == 1 or _is_priced(inquiry, body, figures, rows):
        return False
    return len(figures) >= _MONTHS or figures[-1] - figures[0] < figures[0] * _SLIGHT_GROWTH


def _is_priced(inquiry: Inquiry, body: Body, figures: list[Decimal], rows: list[int]) -> bool:
    """A cost that rises in step with the figures, rather than with their differences."""
    costs = [i for i in inquiry.unused() if i in body.columns and vocabulary.MONEY.search(inquiry.layout.words(i))]
    for index in costs if figures[0] > 0 else ():
        others = [read_cell(body.columns[index][at].strip("$ "), ".") for at in rows]
        prices = [other / own for other, own in zip(others, figures, strict=True) if isinstance(other, Decimal)]
        if (
            len(prices) == len(rows)
            and min(prices) > 0
            and max(prices) / min(prices) - 1 < (figures[-1] / figures[0] - 1) / 4
        ):
            return True
    return False
