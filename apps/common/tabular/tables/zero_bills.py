"""A bill of zero, in a row whose other cells say that fuel was burnt."""

import re
from decimal import Decimal

from apps.common.folding import fold
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.inquiry import Inquiry, answer
from apps.common.text import Text

# The product's own limit: a cost follows the fuel where the dearest price is under this many times the cheapest.
_PRICE_RANGE = Decimal(2)
_FEWEST_BILLS = 4

MAY_BE_MISSING = Text(
    "“{amount}” is zero where column “{title}” suggests that fuel was burnt: {rows}. Is the amount missing?",
    "« {amount} » vaut zéro là où la colonne « {title} » laisse croire que du combustible a été brûlé : {rows}. La "
    "quantité manque-t-elle?",
)
IS_MISSING = Text(
    "Yes: leave out those rows until it is known", "Oui : écarter ces lignes en attendant de la connaître"
)
IS_ZERO = Text("No: none was burnt", "Non : rien n’a été brûlé")


def ask_about_zero_bills(inquiry: Inquiry, body: Body) -> None:
    name = inquiry.summed[0]
    others = [body.derived[each] for each in inquiry.summed[1:]]
    amounts, year, starts = body.derived[name], inquiry.wanted.year, body.derived.get("starts") or [None] * len(body)
    zeros = [at for at, amount in enumerate(amounts) if amount == 0 and not any(each[at] for each in others)]
    zeros = [at for at in zeros if starts[at] and starts[at].year == year]
    burning = {at: amount for at, amount in enumerate(amounts) if isinstance(amount, Decimal) and amount > 0}
    unused = [index for index in inquiry.unused() if index in body.columns] if zeros else []
    named = {index: vocabulary.fuels_in(inquiry.layout.words(index)) for index in unused}
    foreign = [index for index in unused if named[index] and not named[index] & inquiry.own_fuels]
    # Another fuel that was burnt instead accounts for the row's hours and cost.
    fuels = [body.columns[index] for index in foreign if named[index] - vocabulary.UTILITIES]
    zeros = [at for at in zeros if not any(_level(cells[at]) > 0 for cells in fuels)]
    # A bill that is left out is asked for again. Nothing would recall a delivery, so it must be given in the file.
    leaves_a_gap = "ends" in body.derived or inquiry.wanted.columns[name].units[:1] == ("m³",)
    for index in [index for index in unused if index not in foreign]:
        if numbers := [body.numbers[at] for at in _contradicted(inquiry, body.columns[index], index, zeros, burning)]:
            title, rows = inquiry.layout.titles[index], inquiry.row_names(numbers)
            answers = [answer(IS_MISSING, skip_rows=numbers)] if leaves_a_gap else []
            answers.append(answer(IS_ZERO, confirmed=["rows:zeros"]))
            text = MAY_BE_MISSING.format(amount=inquiry.title(name), title=title, rows=rows)
            inquiry.ask("rows:zeros", text, answers, [index], numbers)


def _contradicted(
    inquiry: Inquiry, cells: list[str], index: int, zeros: list[int], burning: dict[int, Decimal]
) -> list[int]:
    """By a remark; by the usual hours of operation; or by as high a cost as that of a month with fuel."""
    words = inquiry.layout.words(index)
    if not inquiry.layout.holds_figures(index):
        unknown = [at for at in zeros if vocabulary.NOT_KNOWN.search(fold(cells[at]))]
        return [at for at in unknown if not vocabulary.STOPPAGE.search(fold(cells[at]))]
    is_cost = vocabulary.MONEY.search(words) or "$" in inquiry.layout.titles[index]
    # A bill's duration is not a time of operation.
    is_time = vocabulary.OPERATING_TIME.search(re.sub("duree|duration", "", words))
    if not is_cost and (not is_time or vocabulary.RUNNING.search(words)):
        return []
    levels = {at: _level(cells[at]) for at in burning if _level(cells[at]) > 0}
    if len(levels) < _FEWEST_BILLS or len({*levels.values()}) == 1:
        return []
    prices = [level / burning[at] for at, level in levels.items()]
    # A unit price, or a fixed charge, stays as it is during a stoppage.
    spread = max(levels.values()) / min(levels.values())
    if is_cost and max(prices) / min(prices) >= min(_PRICE_RANGE, spread):
        return []
    ordered = sorted(levels.values())
    least = ordered[0] if is_cost else ordered[len(ordered) // 2] / 2
    return [at for at in zeros if _level(cells[at]) >= least]


def _level(cell: str) -> Decimal:
    number = read_cell(cell.replace("$", ""), "." if "." in cell else ",")
    return number if isinstance(number, Decimal) else Decimal(0)
