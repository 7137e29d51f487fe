"""Unused columns that qualify the figures: a reading's quality, an operating time, a multiplier, a remark."""

import re
from decimal import Decimal

from apps.common.folding import fold
from apps.common.tabular.numbers import Amount, read_cell
from apps.common.tabular.questions import Answer
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.body import Body
from apps.common.tabular.tables.flags import ARE_MISSING, IS_UNRELATED, MOST_FLAGS, ask_about_quality
from apps.common.tabular.tables.headings import multiplied, units_in_title
from apps.common.tabular.tables.inquiry import MOST_NAMED, Inquiry, answer, quoted
from apps.common.tabular.tables.rivals import ask_if_it_holds
from apps.common.tabular.tables.selecting import label_of
from apps.common.tabular.tables.unit_columns import is_of_another_column
from apps.common.tabular.tables.wanted import UNIT
from apps.common.text import Text

_MOST_MARKS, _LAST_HOURS = 3, (23, 24)
_ROUNDED_SHARES = Decimal("0.05")

MAY_SELECT = Text(
    "Column “{title}” is not used, and may say which rows count.",
    "La colonne « {title} » n’est pas utilisée, et indique peut-être quelles lignes comptent.",
)
ARE_BLANK = Text("Leave out the rows where it is blank", "Écarter les lignes où elle est vide")
HAS_A_MULTIPLIER = Text(
    "Column “{title}” holds a multiplier, {cells}. Is “{amount}” already multiplied by it?",
    "La colonne « {title} » contient un multiplicateur, {cells}. « {amount} » est-elle déjà multipliée?",
)
HAS_A_CORRECTION = Text(
    "Column “{title}” holds a correction, such as {cell}. Does “{amount}” already allow for it?",
    "La colonne « {title} » contient une correction, comme {cell}. « {amount} » en tient-elle déjà compte?",
)
HAS_A_SHARE = Text(
    "Column “{title}” holds a share, such as {cell}. If only that share of “{amount}” is this source’s, give the "
    "source’s own amounts in the file.",
    "La colonne « {title} » contient une part, comme {cell}. Si seule cette part de « {amount} » revient à cette "
    "source, donnez les quantités de la source dans le fichier.",
)
HOLDS_ANOTHER_FUEL = Text(
    "Column “{title}” says that part of “{amount}” is another fuel. Give this source’s own amounts in the file, and "
    "enter the other fuel as a source of its own.",
    "La colonne « {title} » indique qu’une partie de « {amount} » est un autre combustible. Donnez les quantités de "
    "cette source dans le fichier, et saisissez l’autre combustible comme une source distincte.",
)
HOLDS_SALES = Text(
    "Column “{title}” says that some fuel was sold. If “{amount}” includes it, give in the file only what was burnt.",
    "La colonne « {title} » indique que du combustible a été vendu. Si « {amount} » le comprend, ne donnez dans le "
    "fichier que ce qui a été brûlé.",
)
IS_OWN_SHARE = Text("The amounts are all this source’s", "Les quantités reviennent en entier à cette source")
STATES_A_MULTIPLIER = Text(
    "A title says “{line}”. Is “{amount}” already multiplied by it?",
    "Un titre indique « {line} ». « {amount} » est-elle déjà multipliée?",
)
NAMES_A_UNIT = Text(
    "Column “{title}” holds “{cell}”, which names another unit than that of “{amount}”.",
    "La colonne « {title} » contient « {cell} », qui nomme une autre unité que celle de « {amount} ».",
)
GIVES_UNITS = Text("It gives the unit of its rows", "Elle donne l’unité de ses lignes")
ALREADY = Text("Yes", "Oui")
NOT_YET = Text("No: read it in {unit}", "Non : la lire en {unit}")


def ask_about_qualifiers(inquiry: Inquiry, body: Body) -> None:
    if not inquiry.amounts:
        return
    for index in [index for index in inquiry.unused() if index in body.labels]:
        if len(inquiry.questions) > MOST_NAMED:
            break
        words = inquiry.layout.words(index)
        if vocabulary.MULTIPLIER.search(words) or _is_a_scale(inquiry, body, index):
            _ask_about_multiplier(inquiry, body, index)
        elif vocabulary.CORRECTION.fullmatch(words) and inquiry.layout.holds_figures(index):
            _ask_about_correction(inquiry, body, index)
        elif inquiry.wanted.fuel and vocabulary.OWN_SHARE.search(words) and inquiry.layout.holds_figures(index):
            _ask_about_share(inquiry, body, index)
        elif _is_a_part_of_another_fuel(inquiry, index):
            _ask_about_a_part(inquiry, body, index, HOLDS_ANOTHER_FUEL)
        elif _is_resold(inquiry, index):
            _ask_about_a_part(inquiry, body, index, HOLDS_SALES)
        elif not inquiry.wanted.is_timed and vocabulary.SELECTS.fullmatch(words):
            _ask_which_count(inquiry, body, index)
        elif _may_be_an_operating_time(inquiry, body, index):
            _ask_about_operating_time(inquiry, body, index)
        elif inquiry.wanted.is_timed or inquiry.wanted.fuel:
            ask_about_quality(inquiry, body, index)
        if not inquiry.layout.holds_figures(index) and not is_of_another_column(inquiry, index):
            _ask_about_remarks(inquiry, body, index)
    _ask_about_stated_multiplier(inquiry)


def _is_a_scale(inquiry: Inquiry, body: Body, index: int) -> bool:
    if not vocabulary.FACTOR.fullmatch(inquiry.layout.words(index)):
        return False
    factors = _factors(body, index)
    return bool(factors) and factors <= {Decimal(10) ** power for power in range(1, 7)}


def _factors(body: Body, index: int) -> set[Amount]:
    return {read_cell(cell.strip().lstrip("xX×* "), ",") for cell in body.distinct(index)} - {None, 1}


def _may_be_an_operating_time(inquiry: Inquiry, body: Body, index: int) -> bool:
    words = inquiry.layout.words(index)
    if not inquiry.layout.holds_figures(index):
        return False
    if vocabulary.OPERATING_TIME.search(words):
        return True
    if not inquiry.wanted.is_timed or not vocabulary.TIME_OR_USE.match(words):
        return False
    # A column that runs to 23 or 24 numbers the hours of the day.
    figures = [number for cell in body.distinct(index) if isinstance(number := read_cell(cell, ","), Decimal)]
    return max(figures, default=0) not in _LAST_HOURS and max(figures, default=0) <= 100


def _is_a_part_of_another_fuel(inquiry: Inquiry, index: int) -> bool:
    """Such as "Dont GNR (m³)" or "Biodiesel (%)"."""
    layout, words = inquiry.layout, inquiry.layout.words(index)
    if not inquiry.own_fuels or not layout.holds_figures(index):
        return False
    is_a_part = vocabulary.PART_OF_ANOTHER.match(words) or "%" in layout.titles[index]
    others = vocabulary.fuels_in(words) - inquiry.own_fuels - vocabulary.UTILITIES
    return bool(is_a_part and (others or vocabulary.BLENDED_IN.search(words)))


def _is_resold(inquiry: Inquiry, index: int) -> bool:
    if not inquiry.wanted.fuel or not vocabulary.RESOLD.search(inquiry.layout.words(index)):
        return False
    unit = inquiry.layout.heading(index).unit
    return bool(unit) and inquiry.wanted.columns[inquiry.summed[0]].takes(unit)


def _ask_about_a_part(inquiry: Inquiry, body: Body, index: int, doubt: Text) -> None:
    if any(read_cell(cell, ",") for cell in body.distinct(index)):
        title = inquiry.layout.titles[index]
        text = doubt.format(title=title, amount=inquiry.title(inquiry.summed[0]))
        inquiry.ask(f"unused:{title}", text, [answer(IS_OWN_SHARE, ignore_columns=[title])], [index])


def _ask_about_operating_time(inquiry: Inquiry, body: Body, index: int) -> None:
    """It multiplies a rate. A mass is the same whatever it says."""
    column = inquiry.wanted.inputs.get("operating_time")
    if column and column.name not in inquiry.columns and not vocabulary.RUNNING.search(inquiry.layout.words(index)):
        units = (inquiry.units.get(name) or "".join(inquiry.wanted.columns[name].units[:1]) for name in inquiry.amounts)
        says_rate = any({"rate", "debit"} & {*inquiry.heading(name).words} for name in inquiry.amounts)
        is_rate = says_rate or any(inquiry.wanted.units.split_rate(unit)[1] for unit in units)
        if is_rate and {read_cell(cell, ".") for cell in body.distinct(index)} - {None, 1}:
            ask_if_it_holds(inquiry, column, index)


def _is_worked_out(inquiry: Inquiry, index: int) -> bool:
    """As its header says; or beside the meter's own readings, whose corrected difference the amount is."""
    layout = inquiry.layout
    patterns = (vocabulary.RUNNING, vocabulary.METER_READING)
    has_index = any(
        each.search(layout.words(i)) and layout.holds_figures(i)
        for i in inquiry.unused()
        if i != index
        for each in patterns
    )
    return has_index or bool(vocabulary.CORRECTED.search(inquiry.heading(inquiry.summed[0]).name))


def _ask_about_correction(inquiry: Inquiry, body: Body, index: int) -> None:
    """It may be a factor, or an amount to add."""
    title, cells = inquiry.layout.titles[index], body.distinct(index)
    figures = [cell for cell in cells if isinstance(n := read_cell(cell, ","), Decimal) and n not in (0, 1)]
    if figures and not any("$" in text for text in (title, *figures)) and not _is_worked_out(inquiry, index):
        text = HAS_A_CORRECTION.format(title=title, cell=figures[0][:20], amount=inquiry.title(inquiry.summed[0]))
        inquiry.ask(f"unused:{title}", text, [answer(ALREADY, ignore_columns=[title])], [index])


def _ask_about_multiplier(inquiry: Inquiry, body: Body, index: int) -> None:
    name, factors = inquiry.summed[0], _factors(body, index)
    if not factors or name in inquiry.reference.units or _is_worked_out(inquiry, index):
        return
    title = inquiry.layout.titles[index]
    cells = quoted([cell for cell in body.distinct(index) if cell.strip()][:3])
    text = HAS_A_MULTIPLIER.format(title=title, cells=cells, amount=inquiry.title(name))
    answers = [answer(ALREADY, ignore_columns=[title]), *_multiplying(inquiry, name, factors)]
    inquiry.ask(f"unused:{title}", text, answers, [index])


def _ask_which_count(inquiry: Inquiry, body: Body, index: int) -> None:
    title, marks = inquiry.layout.titles[index], [*dict.fromkeys(map(label_of, body.distinct(index)))]
    if 1 < len(marks) <= _MOST_MARKS:
        answers = [
            answer(ARE_MISSING.format(cells=quoted([mark])) if mark else ARE_BLANK, exclude={title: [mark]})
            for mark in marks
        ]
        text = MAY_SELECT.format(title=title)
        inquiry.ask(f"unused:{title}", text, [*answers, answer(IS_UNRELATED, ignore_columns=[title])], [index])


def _ask_about_share(inquiry: Inquiry, body: Body, index: int) -> None:
    """Shares that make a whole are each row's part of the year."""
    cells, title = body.columns[index], inquiry.layout.titles[index]
    shares = [share for cell in cells if isinstance(share := read_cell(cell.replace("%", ""), ","), Decimal)]
    whole = 100 if any(share > 1 for share in shares) else 1
    if vocabulary.PAPERWORK.search(inquiry.layout.words(index)):
        return
    if (
        shares
        and min(shares) < whole
        and max(shares) <= whole
        and abs(sum(shares, Decimal()) / whole - 1) > _ROUNDED_SHARES
    ):
        text = HAS_A_SHARE.format(title=title, cell=cells[0][:20], amount=inquiry.title(inquiry.summed[0]))
        inquiry.ask(f"unused:{title}", text, [answer(IS_OWN_SHARE, ignore_columns=[title])], [index])


def _ask_about_stated_multiplier(inquiry: Inquiry) -> None:
    name = inquiry.summed[0]
    if name in inquiry.reference.units or vocabulary.CORRECTED.search(inquiry.heading(name).name):
        return
    for line in [line for line in inquiry.layout.lines_above if vocabulary.MULTIPLIER.search(fold(line))]:
        if factors := {read_cell(each, ",") for each in re.findall(r"[0-9]+(?:[.,][0-9]+)?", line)[-1:]} - {None, 1}:
            key, text = (
                f"multiplier:{line[:60]}",
                STATES_A_MULTIPLIER.format(line=line[:60], amount=inquiry.title(name)),
            )
            inquiry.ask(key, text, [answer(ALREADY, confirmed=[key]), *_multiplying(inquiry, name, factors)])


def _multiplying(inquiry: Inquiry, name: str, factors: set[Amount]) -> list[Answer]:
    """A power of ten can be made part of the unit. For any other, the file must give the products."""
    column, factor = inquiry.wanted.columns[name], next(iter(factors))
    if len(factors) > 1 or not isinstance(factor, Decimal) or factor != int(factor):
        return []
    unit = multiplied(inquiry.units.get(name) or "".join(column.units[:1]), int(factor))
    return [] if column.misfit(unit) else [answer(NOT_YET.format(unit=unit), units={name: unit})]


def _ask_about_remarks(inquiry: Inquiry, body: Body, index: int) -> None:
    """Such as "en GJ", beside one amount of a column in m³."""
    name, words = inquiry.summed[0], inquiry.wanted.units
    column, title = inquiry.wanted.columns[name], inquiry.layout.titles[index]
    if not column.adds_up or not column.units or name in inquiry.unit_columns or len(body.distinct(index)) > MOST_FLAGS:
        return
    unit = inquiry.units.get(name, column.units[0])
    for cell in body.distinct(index):
        for said, is_plain in units_in_title(cell, words):
            is_other = said.units and column.takes(said.unit) and (said.unknown or words.factor(said.unit, unit) != 1)
            is_other = is_other or (said.multiplier > 1 and not said.words and not said.units)
            if is_other and (is_plain or not said.words or said.unknown) and len(cell.strip()) > 1:
                answers = [
                    answer(GIVES_UNITS, columns={UNIT.name: title}),
                    answer(IS_UNRELATED, ignore_columns=[title]),
                ]
                text = NAMES_A_UNIT.format(title=title, cell=cell.strip()[:60], amount=inquiry.title(name))
                inquiry.ask(f"unused:{title}", text, answers, [index])
