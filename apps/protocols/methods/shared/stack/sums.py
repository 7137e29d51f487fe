"""A year of readings, and its replacement values, added up as steps."""

from collections.abc import Iterable

from apps.protocols.engine import ZERO, Calculation, Equation, Interpretation, RowValues, Text, Value
from apps.protocols.engine.grids import monthly_grid
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Column
from apps.protocols.methods.shared.stack.days import Tally
from apps.protocols.methods.shared.stack.replacements import BY_MEAN, BY_SYSTEM, READINGS, Replacements


def add_months(
    calc: Calculation,
    equation: Equation,
    months: dict[int, Tally],
    origin: Text | None = None,
    notes: Iterable[Interpretation] = (),
) -> Value:
    """`equation` is `sum(i, x)`, in any one symbol. Each month's readings enter it as their sum."""
    [symbol], title, unit = equation.parsed.symbols, equation.title, equation.unit
    rows = [
        RowValues(MONTHS[month - 1], Value(amount, symbol, title, unit))
        for month, (_, amount) in sorted(months.items())
    ]
    total = calc.apply(equation, i=rows, notes=notes)
    calc.trace[-1].grid = grid = monthly_grid(months, Column(title, total.symbol, unit))
    grid.summary = Text.join(filter(None, [grid.summary, origin]), " ")
    return total


def add_replacements(calc: Calculation, equation: Equation, replacements: Replacements, gas: str) -> Value:
    """`equation` is `sum(j, n_j * x) + sum(k, y)`: the filer's marks, then the values that differ between readings.

    `gas` is the input that holds a mark's value.
    """
    _, of_mark, of_kind = equation.parsed.symbols
    marks = [
        RowValues(mark, Value(count, "n_j", READINGS), mark.need(gas).called(of_mark))
        for mark, count in replacements.marks
    ]
    others = [
        RowValues(label, Value(len(masses), "", READINGS), Value(sum(masses, ZERO), of_kind, equation.title, "t"))
        for label, masses in ((BY_SYSTEM, replacements.by_system), (BY_MEAN, replacements.by_mean))
        if masses
    ]
    return calc.apply(equation, j=marks, k=others)
