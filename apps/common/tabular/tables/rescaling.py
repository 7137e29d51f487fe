"""A column of amounts whose unit changes by a thousand from one row on, with nothing to say so."""

from decimal import Decimal
from itertools import pairwise

from apps.common.tabular.cells import as_text
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.tabular.tables.times import dates_of
from apps.common.text import Text

_MOST_ROWS = 400
# The product's own limits: so many rows on each side, whose means are about a thousand times apart.
_FEWEST_ROWS, _LEAST_GAP, _RATIOS = 2, 100, (300, 3000)

CHANGES_SCALE = Text(
    "From row {row} on, the figures of column “{title}” are about a thousand times apart from those above. Did the "
    "unit change?",
    "À partir de la ligne {row}, les valeurs de la colonne « {title} » diffèrent d’environ mille fois de celles qui "
    "précèdent. L’unité a-t-elle changé?",
)
MULTIPLY = Text("Yes: multiply the small ones by 1,000", "Oui : multiplier les petites par 1 000")
DIVIDE = Text("Yes: divide the large ones by 1,000", "Oui : diviser les grandes par 1 000")
AS_THEY_ARE = Text("No: the figures are right", "Non : les valeurs sont justes")


def ask_if_rescaled(inquiry: Inquiry, body: Body, name: str) -> None:
    index, amounts, part = inquiry.columns[name], body.derived[name], inquiry.columns.get(inquiry.wanted.part)
    if len(body) > _MOST_ROWS or name in body.with_text or (part is not None and len(body.distinct(part)) > 1):
        return
    dates, year = dates_of(body), inquiry.wanted.year
    rows = [at for at, day in enumerate(dates) if day and day.year == year and (amounts[at] or 0) > 0]
    gaps = [max(a, b) / min(a, b) for a, b in pairwise(amounts[at] for at in rows)]
    cut = gaps.index(max(gaps)) + 1 if gaps else 0
    # Where the dates begin again, the rows below are another meter's.
    if min(cut, len(rows) - cut) < _FEWEST_ROWS or len({*dates}) < len(dates):
        return
    small, large = sorted([rows[:cut], rows[cut:]], key=lambda side: amounts[side[0]])
    low, high = ([amounts[at] for at in side] for side in (small, large))
    ratio = sum(high) * len(low) / (sum(low) * len(high))
    if min(high) < max(low) * _LEAST_GAP or not _RATIOS[0] <= ratio <= _RATIOS[1]:
        return
    answers = [
        answer(label, values={name: {as_text(body.columns[index][at]): f"{amounts[at] * factor:f}" for at in side}})
        for label, side, factor in ((MULTIPLY, small, Decimal(1000)), (DIVIDE, large, Decimal("0.001")))
    ]
    key, number = f"rows:scale:{name}", body.numbers[rows[cut]]
    text = CHANGES_SCALE.format(row=inquiry.row_numbers([number]), title=inquiry.title(name))
    inquiry.ask(key, text, [*answers, answer(AS_THEY_ARE, confirmed=[key])], [index], [number])
