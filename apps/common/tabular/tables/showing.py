"""From what was found to the interpretation that people see."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import islice, repeat

from apps.common.reading_numbers import read_amount
from apps.common.tabular.scaled import scaled
from apps.common.tabular.tables.extract import Extract
from apps.common.tabular.tables.inquiry import MOST_NAMED, Inquiry
from apps.common.tabular.tables.interpretation import (
    ColumnSum,
    ColumnUse,
    InputMatch,
    Interpretation,
    RowsLeftOut,
    ShownRow,
)
from apps.common.tabular.tables.times import usual_step
from apps.common.tabular.tables.wanted import UNIT, WantedColumn, WantedTable
from apps.common.text import Text, TextError

_MOST_COLUMNS_SHOWN, _LONGEST_CELL = 200, 80
_MINUTES_IN_A_DAY, _ROWS_TIMED = 24 * 60, 5000
_SHOWN_WHOLE, _SHOWN_FIRST, _SHOWN_LAST, _SHOWN_OF_A_REASON = 40, 12, 4, 6

NOT_USED = Text("Not used", "Non utilisée")
UNIT_OF = Text("Unit of “{label}”", "Unité de « {label} »")
ANOTHER_YEAR = Text(
    "Of another year: used only where the method needs it", "D’une autre année : utilisée seulement au besoin"
)


def interpret(parts: Sequence[Inquiry], extracts: Sequence[Extract]) -> Interpretation:
    """The columns are those of the first part. The grid of rows is left for `shown_rows`."""
    first, layout = parts[0], parts[0].layout
    questions = {question.key: question for part in reversed(parts) for question in part.questions}
    return Interpretation(
        sheet=layout.sheet.name,
        header_row=layout.header_row,
        columns=[*_columns(first)],
        left_out=[
            RowsLeftOut(reason, len(numbers), [*map(found.addresses.row, sorted(numbers)[:MOST_NAMED])])
            for found in {found.addresses: found for found in reversed(extracts)}.values()
            for reason, numbers in found.left_out.items()
        ],
        inputs=[_match(first, column) for column in first.wanted.columns.values()],
        sums=[each for name in first.wanted.numbers for each in _sums(first.wanted, name, extracts)],
        notes=[*dict.fromkeys(note for part in parts for note in part.notes)],
        questions=[*questions.values()],
        shares=first.shares,
    )


def shown_rows(inquiry: Inquiry, found: Extract, shown: Interpretation) -> list[ShownRow]:
    layout, numbers = inquiry.layout, found.numbers
    reasons = {number: reason for reason, some in found.left_out.items() for number in some}
    others = {number for number, kept in zip(numbers, found.of_the_year or (), strict=False) if not kept}
    wanted = {*range(max(layout.first_row - _SHOWN_FIRST, 1), layout.first_row + _SHOWN_FIRST)}
    if len(numbers) + len(reasons) <= _SHOWN_WHOLE:
        wanted.update(numbers, reasons, range(layout.first_row, layout.first_row + _SHOWN_WHOLE))
    wanted.update(numbers[:_SHOWN_FIRST], numbers[-_SHOWN_LAST:], *(question.rows for question in shown.questions))
    wanted.update(*(sorted(some)[:_SHOWN_OF_A_REASON] for some in found.left_out.values()))
    wanted.update(number for number, _ in islice(found.problems, _SHOWN_FIRST))
    indexes = _shown_columns(inquiry)
    rows, last, is_after_gap = [], max(wanted), False
    for at, cells in layout.sheet.filled_rows():
        if (number := at + 1) > last:
            break
        if number in wanted:
            row = ShownRow(
                name=layout.addresses.row(number),
                number=number,
                cells=[str(cells[index])[:_LONGEST_CELL] if index < len(cells) else "" for index in indexes],
                kind="left_out" if number in reasons else "data",
                reason=ANOTHER_YEAR if number in others else reasons.get(number),
                follows_gap=is_after_gap,
            )
            if number < layout.first_row:
                row.kind = "header" if number >= layout.first_header_row else "title"
            rows.append(row)
        is_after_gap = number not in wanted
    return rows


def _shown_columns(inquiry: Inquiry) -> list[int]:
    head, width = inquiry.layout.head, len(inquiry.layout.titles)
    filled = (index for index in range(width) if any(row[index].strip() for row in head if index < len(row)))
    return sorted({*inquiry.columns.values(), *inquiry.unit_columns.values(), *islice(filled, _MOST_COLUMNS_SHOWN)})


def _columns(inquiry: Inquiry) -> Iterator[ColumnUse]:
    layout, columns = inquiry.layout, inquiry.wanted.columns
    inputs = {index: name for name, index in inquiry.columns.items()}
    inputs |= dict.fromkeys(inquiry.unit_columns.values(), UNIT.name)
    uses = inquiry.set_aside | {index: columns[name].label for index, name in inputs.items()}
    uses |= {index: UNIT_OF.format(label=columns[name].label) for name, index in inquiry.unit_columns.items()}
    for index in _shown_columns(inquiry):
        name, use = inputs.get(index, ""), uses.get(index, NOT_USED)
        title, unit = layout.titles[index], inquiry.units.get(name, "")
        yield ColumnUse(name=layout.addresses.column(index), title=title, use=use, input=name, unit=unit)


def _match(inquiry: Inquiry, column: WantedColumn) -> InputMatch:
    return InputMatch(
        name=column.name,
        label=column.label,
        is_number=column.kind == "number",
        completes_another=column.completes_another,
        title=inquiry.title(column.name) if column.name in inquiry.columns else "",
        unit=inquiry.units.get(column.name, ""),
        usual_unit=(column.units[0] or "fraction") if column.units else "",
    )


def _sums(wanted: WantedTable, name: str, extracts: Sequence[Extract]) -> Iterator[ColumnSum]:
    """One for each unit."""
    column, totals = wanted.columns[name], defaultdict[str, Decimal](Decimal)
    for found in extracts if column.adds_up and column.units else ():
        values, unit = found.year_of(name) if name in found.columns else [], found.units.get(name, column.units[0])
        if name in found.bare and values:
            totals[unit] += scaled(values).total()
            continue
        for value in filter(None, values):
            try:
                number, own = read_amount(value, ".") if isinstance(value, str) else (value, "")
            except TextError:
                continue
            totals[own or unit] += number
    for unit, amount in islice(totals.items(), MOST_NAMED):
        if one := column.convert(unit):
            total, (factor, target) = ColumnSum(input=name, label=column.label, amount=amount, unit=unit), one
            total.converted_unit, period = wanted.units.split_rate(target)
            if not period and factor != 1:
                total.converted = amount * factor
            elif period == "d" and (minutes := _minutes_of_a_row(wanted, extracts[0])):
                total.converted = round(amount * factor * minutes / _MINUTES_IN_A_DAY, 9)
                total.duration = f"{minutes} min" if minutes % 60 else f"{minutes // 60} h"
            yield total


def _minutes_of_a_row(wanted: WantedTable, found: Extract) -> int:
    """Zero where each row says how long it lasted, or the times do not show it."""
    if not wanted.is_timed or "operating_time" in found.columns:
        return 0
    parts = found.columns.get(wanted.part) or repeat(None)
    rows = [*islice(zip(found.columns[wanted.dated_by], parts, strict=False), _ROWS_TIMED)]
    step = usual_step(time for time, part in rows if part == rows[0][1])
    return step // timedelta(minutes=1) if step <= timedelta(1) else 0
