"""Unused columns of figures that could be the amount, a part of it, or an input that has no column."""

import re
from decimal import Decimal

from apps.common.folding import fold
from apps.common.patterns import deferred
from apps.common.tabular.numbers import read_cell
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.headings import Heading, spellings_of
from apps.common.tabular.tables.inquiry import Inquiry, answer, quoted
from apps.common.tabular.tables.matching import all_of, choice_of, words_beyond_name
from apps.common.tabular.tables.wanted import WantedColumn
from apps.common.text import Text

_MOST_COLUMNS_WEIGHED = 300
_OF_SOMETHING_ELSE = (
    vocabulary.OTHER_MEASURES,
    vocabulary.MONEY,
    vocabulary.RUNNING,
    vocabulary.NOT_REAL,
    vocabulary.QUALITY,
    vocabulary.STATISTIC,
    deferred(r"\b(?:lectures?|releves?|readings?|amount)\b"),
)

SEVERAL = Text(
    "Several columns could hold “{label}”: {titles}. Which is this source’s?",
    "Plusieurs colonnes pourraient contenir « {label} » : {titles}. Laquelle est celle de cette source?",
)
DOES_IT_HOLD = Text(
    "Column “{title}” is not used. Does it hold “{label}”?",
    "La colonne « {title} » n’est pas utilisée. Contient-elle « {label} »?",
)
IS_IT_REALLY = Text(
    "The header of column “{title}” names another measurement. Does it really hold “{label}”?",
    "L’en-tête de la colonne « {title} » nomme une autre mesure. Contient-elle bien « {label} »?",
)
YES = Text("Yes", "Oui")
NO = Text("No: leave this column out", "Non : écarter cette colonne")
ANOTHER_PART = Text("Not used: you chose another", "Non utilisée : vous en avez choisi une autre")
ONE_PART = Text(
    "Only “{title}” is read, as you chose, and not {others}.",
    "Seule « {title} » est lue, selon votre choix, et non {others}.",
)
SAME_AMOUNT = Text("Not used: it repeats another column", "Non utilisée : elle répète une autre colonne")
PART_OF_TOTAL = Text("Not used: its total is read", "Non utilisée : c’est son total qui est lu")


def ask_about_rivals(inquiry: Inquiry) -> None:
    layout, wanted = inquiry.layout, inquiry.wanted
    figures = [index for index in inquiry.unused() if layout.holds_figures(index) or not layout.samples(index)]
    figures = [index for index in figures if layout.lines(index) or layout.unit_notes[index]][:_MOST_COLUMNS_WEIGHED]
    for name in wanted.numbers:
        column = wanted.columns[name]
        if column.indicative or inquiry.has_asked(f"columns.{name}"):
            continue
        if name not in inquiry.columns:
            _ask_if_it_holds(inquiry, column, figures)
            continue
        _ask_if_another_measure(inquiry, column)
        if column.adds_up or wanted.is_timed:
            _ask_which(inquiry, column, [index for index in figures if _is_a_rival(inquiry, column, index)])


def offer_columns(inquiry: Inquiry) -> None:
    """A column for each fuel, meter or stack could fill a source of its own."""
    layout, wanted = inquiry.layout, inquiry.wanted
    name = next((name for name in wanted.one_of if wanted.columns[name].adds_up), "")
    if not name or not (wanted.fuel or wanted.part):
        return
    own = [inquiry.columns[name]] if name in inquiry.columns else []
    parts = []
    for index in sorted([*own, *inquiry.unused()])[:_MOST_COLUMNS_WEIGHED]:
        words = layout.heading(index).name
        fuels = vocabulary.fuels_in(words) - vocabulary.UTILITIES if wanted.fuel else set()
        is_a_part = index in own or fuels or vocabulary.EQUIPMENT.search(words)
        if is_a_part and layout.holds_figures(index) and (index in own or not _is_something_else(words)):
            parts.append(index)
    if len(parts) > 1:
        inquiry.shares += [choice_of(inquiry, name, index, parts) for index in parts]


def _ask_if_another_measure(inquiry: Inquiry, column: WantedColumn) -> None:
    """A column of O₂ matched to the CO₂, a lower heat value to the higher, or an actual flow to a corrected one."""
    words, title = inquiry.heading(column.name).name, inquiry.title(column.name)
    said = {*vocabulary.MEASURANDS.findall(words)}
    own = {*vocabulary.MEASURANDS.findall(fold(" ".join(spellings_of(column))))}
    is_another = said and not said & own and (own or said & {"pci", "lhv", "ncv", "lower", "inferieur"})
    if (
        is_another
        or _is_no_amount(inquiry, column)
        or (inquiry.wanted.is_timed and not column.adds_up and vocabulary.ACTUAL.search(words))
    ):
        key = f"column:{title}"
        answers = [answer(YES, confirmed=[key]), answer(NO, columns={column.name: None}, ignore_columns=[title])]
        inquiry.ask(key, IS_IT_REALLY.format(title=title, label=column.label), answers, [inquiry.columns[column.name]])


def _is_no_amount(inquiry: Inquiry, column: WantedColumn) -> bool:
    """A peak, a stock, a cost or another year's figure, matched to the amount of a fuel or a stack."""
    wanted, heading = inquiry.wanted, inquiry.heading(column.name)
    if not (wanted.fuel or wanted.is_timed) or not column.adds_up or column.name not in wanted.one_of[:1]:
        return False
    words = " ".join(word for word in heading.words if word not in fold(" ".join(spellings_of(column))).split())
    patterns = [
        vocabulary.NO_AMOUNT,
        vocabulary.LAST_YEAR,
        *([] if heading.unit or heading.unknown else [vocabulary.MONEY]),
    ]
    if wanted.fuel:
        is_rate = wanted.units.split_rate(heading.unit)[1] or vocabulary.PERIODS["d"].search(words)
        patterns += [vocabulary.EQUIVALENT] + [vocabulary.AVERAGE] * (not is_rate)
    years, dated = {*vocabulary.YEAR.findall(words)}, inquiry.columns.get(wanted.dated_by)
    # Where the rows give no year, that is the question.
    has_years = dated is not None and any(map(vocabulary.YEAR.search, inquiry.layout.samples(dated)))
    is_another_year = has_years and years and str(wanted.year) not in years and not vocabulary.EQUIPMENT.search(words)
    return bool(is_another_year) or any(pattern.search(words) for pattern in patterns)


def _is_something_else(words: str) -> bool:
    return any(pattern.search(words) for pattern in _OF_SOMETHING_ELSE)


def _is_unrelated(inquiry: Inquiry, heading: Heading, words: list[str]) -> bool:
    said = " ".join(words)
    is_another_fuel = inquiry.wanted.fuel and vocabulary.fuels_in(said) - inquiry.own_fuels
    is_another_year = {*vocabulary.YEAR.findall(said)} - {str(inquiry.wanted.year)}
    return bool(_is_something_else(said) or is_another_fuel or is_another_year or "$" in heading.unknown)


def _is_a_rival(inquiry: Inquiry, column: WantedColumn, index: int) -> bool:
    wanted, own, other = inquiry.wanted, inquiry.heading(column.name), inquiry.layout.heading(index, column)
    added = [word for word in other.words if word not in own.words]
    # "Gaz vapeur (m³)" is the gas that raised steam.
    is_own_fuel = other.unit and vocabulary.fuels_in(other.name) & inquiry.own_fuels
    telling = [word for word in added if not (is_own_fuel and vocabulary.USES.fullmatch(word))]
    if _is_unrelated(inquiry, other, telling) or (not inquiry.layout.samples(index) and not _is_tall(inquiry)):
        return False
    hidden = inquiry.layout.sheet.hidden_columns
    if inquiry.columns[column.name] in hidden and index not in hidden:
        return not other.unit or column.takes(other.unit)
    is_named = words_beyond_name(other, column) is not None
    if wanted.is_timed and not is_named and vocabulary.FEED.search(" ".join(added)):
        return False
    is_a_part = _names_a_part(added) or not added
    if not other.unit:
        shared = {*own.words, *column.name.split()} & {*other.words}
        is_alike = is_named or any(len(word) > 2 and word.isalpha() for word in shared)
        is_chosen = column.name in inquiry.reference.columns
        return is_alike and (is_a_part or (is_named and not own.unit and not is_chosen))
    if column.name in inquiry.reference.columns:
        is_likely = is_a_part and (is_named or wanted.fuel or wanted.part)
    else:
        is_likely = is_named or (column.name == inquiry.summed[0] and (wanted.fuel or (wanted.part and is_a_part)))
    if not is_likely or not column.takes(other.unit):
        return False
    unit = inquiry.reference.units.get(column.name) or own.unit
    if not unit or (is_a_part and added):
        return not other.unit.lower().endswith("wh") or is_named
    return unit == other.unit or wanted.units.factor(other.unit, unit) is not None or (wanted.is_timed and is_named)


def _names_a_part(words: list[str]) -> bool:
    marks = [word for word in words if word not in ("d", "l") and not vocabulary.MEASURANDS.fullmatch(word)]
    is_marked = any(re.fullmatch(r"[a-z]|[a-z]{0,3}[0-9]{1,3}", word) for word in marks)
    return is_marked or bool(vocabulary.EQUIPMENT.search(" ".join(words)))


def _is_tall(inquiry: Inquiry) -> bool:
    return inquiry.layout.sheet.height() > len(inquiry.layout.head) + 1


def _ask_which(inquiry: Inquiry, column: WantedColumn, rivals: list[int]) -> None:
    layout, own = inquiry.layout, inquiry.columns[column.name]
    copies = [index for index in rivals if _is_a_copy(inquiry, column, index)]
    inquiry.set_aside |= dict.fromkeys(copies, SAME_AMOUNT)
    rivals = [index for index in rivals if index not in copies]
    if len(rivals) > 1 and _add_up_to(inquiry, own, rivals, Decimal(1)):
        inquiry.set_aside |= dict.fromkeys(rivals, PART_OF_TOTAL)
    elif rivals and column.name in inquiry.reference.columns and _names_a_part(inquiry.heading(column.name).words):
        # Whoever names "Stack 1" knows that there are others.
        inquiry.set_aside |= dict.fromkeys(rivals, ANOTHER_PART)
        inquiry.notes.append(
            ONE_PART.format(title=layout.titles[own], others=quoted([*map(layout.full_title, rivals)]))
        )
    elif rivals:
        among = sorted([own, *rivals])
        answers = [choice_of(inquiry, column.name, index, among) for index in among]
        totals = [index for index in among if vocabulary.TOTAL.search(layout.words(index))]
        answers += [] if totals else [all_of(inquiry, column.name, [own, *rivals])]
        text = SEVERAL.format(label=column.label, titles=quoted([*map(layout.full_title, among)]))
        inquiry.ask(f"columns.{column.name}", text, answers, among)


def _is_a_copy(inquiry: Inquiry, column: WantedColumn, index: int) -> bool:
    """The same figures in another unit. In the same unit, they may be a twin boiler's."""
    own, other = inquiry.heading(column.name), inquiry.layout.heading(index, column)
    factor = inquiry.wanted.units.factor(other.unit, own.unit) if own.unit and other.unit else None
    is_total = bool(vocabulary.TOTAL.search(other.name))
    if factor is None or (factor == 1 and not is_total) or _names_a_part(other.words):
        return False
    return _add_up_to(inquiry, inquiry.columns[column.name], [index], factor)


def _add_up_to(inquiry: Inquiry, total: int, parts: list[int], factor: Decimal) -> bool:
    agreed = []
    for row in inquiry.layout.head[inquiry.layout.first_row - 1 :]:
        whole, *others = (read_cell(row[index], ",") if index < len(row) else None for index in (total, *parts))
        if isinstance(whole, Decimal) and whole:
            added = sum(other for other in others if isinstance(other, Decimal)) * factor
            agreed.append(abs(added - whole) <= abs(whole) / 500)
    return bool(agreed) and all(agreed)


def _ask_if_it_holds(inquiry: Inquiry, column: WantedColumn, figures: list[int]) -> None:
    layout = inquiry.layout
    for index in figures:
        heading = layout.heading(index, column)
        words = words_beyond_name(heading, column)
        if words is None or _is_unrelated(inquiry, heading, words) or not layout.samples(index):
            continue
        if (
            column.adds_up
            and any(inquiry.wanted.columns[name].adds_up for name in inquiry.amounts)
            and inquiry.wanted.fuel
        ):
            continue
        if index in inquiry.unused() and (not heading.unit or column.takes(heading.unit)):
            ask_if_it_holds(inquiry, column, index)


def ask_if_it_holds(inquiry: Inquiry, column: WantedColumn, index: int) -> None:
    title = inquiry.layout.titles[index]
    if not any(title in question.columns for question in inquiry.questions):
        answers = [answer(YES, columns={column.name: title}), answer(NO, ignore_columns=[title])]
        inquiry.ask(f"unused:{title}", DOES_IT_HOLD.format(title=title, label=column.label), answers, [index])
