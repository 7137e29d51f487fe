"""Columns that hold the unit of another."""

from apps.common.folding import fold
from apps.common.tabular.numbers import NO_VALUE
from apps.common.tabular.tables import vocabulary
from apps.common.tabular.tables.headings import may_be_a_unit, read_heading
from apps.common.tabular.tables.inquiry import Inquiry
from apps.common.tabular.tables.wanted import UNIT


def holds_units(inquiry: Inquiry, index: int) -> bool:
    """A column called "Unit" may name a boiler, and one called anything may hold units."""
    layout, units = inquiry.layout, inquiry.wanted.units
    cells = {cell.strip() for cell in layout.samples(index) if cell.strip().casefold() not in NO_VALUE}
    if not cells or (layout.holds_figures(index) and not all(map(units.is_unit, cells))):
        return False
    if vocabulary.UNIT_OF_MEASURE.search(layout.words(index)):
        return True
    if vocabulary.UNIT_NAMES.search(layout.words(index)):
        if any(len(cell) > 1 or cell in "tLl%" for cell in cells if units.is_unit(cell)):
            return True
        if fold(layout.headers[index]) not in ("unit", "unite") and not layout.words(index).startswith("unit "):
            return any(read_heading(cell, units).units or any(map(may_be_a_unit, cell.split())) for cell in cells)
        return any(
            read_heading(cell, units).units or (cell.isalpha() and may_be_a_unit(cell) and not cell.istitle())
            for cell in cells
            if len(cell) > 1
        )
    return all(units.is_unit(cell) and read_heading(cell, units).units for cell in cells) and cells != {"T"}


def find_unit_columns(inquiry: Inquiry) -> None:
    """Each belongs to the nearest amount that it fits, the one on its left if there are two."""
    layout, columns = inquiry.layout, inquiry.wanted.columns
    chosen = [inquiry.columns[UNIT.name]] if UNIT.name in inquiry.columns else []
    for index in chosen + [index for index in inquiry.unused() if holds_units(inquiry, index)]:
        free = [name for name in inquiry.amounts if name not in inquiry.unit_columns and not columns[name].indicative]
        free.sort(key=lambda name: (abs(inquiry.columns[name] - index), inquiry.columns[name]))
        units = {cell.strip() for cell in layout.samples(index) if inquiry.wanted.units.is_unit(cell.strip())}
        fitting = [name for name in free if any(map(columns[name].takes, units))]
        bare = [name for name in free if not inquiry.heading(name).unit]
        words = layout.words(index)
        if index in chosen or (vocabulary.UNIT_OF_MEASURE.search(words) and not _follows_unused(inquiry, index)):
            free = fitting or free
        elif not vocabulary.UNIT_NAMES.search(words):
            # Under any other header, "MJ" may be someone's initials.
            initials = all(len(unit) <= 3 and unit.isalpha() and unit.isupper() for unit in units)
            free = [
                name for name in fitting if name in bare and (abs(inquiry.columns[name] - index) == 1 or not initials)
            ]
        elif _follows_unused(inquiry, index):
            free = [name for name in fitting if name in bare]
        else:
            free = fitting or [name for name in free if units or (name in bare and columns[name].adds_up)]
        if free:
            inquiry.unit_columns[free[0]] = index
            inquiry.columns.setdefault(UNIT.name, index)


def _follows_unused(inquiry: Inquiry, index: int) -> bool:
    return index - 1 in inquiry.unused() and inquiry.layout.holds_figures(index - 1)


def is_of_another_column(inquiry: Inquiry, index: int) -> bool:
    """The units of a column of figures that no input takes."""
    return _follows_unused(inquiry, index) and holds_units(inquiry, index)
