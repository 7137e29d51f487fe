"""A year of readings, and its replacement values, added up as steps."""

from collections.abc import Iterable

from apps.protocols.engine import ZERO, Calculation, Equation, Interpretation, RowValues, Text, Value
from apps.protocols.engine.grids import monthly_grid
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Column
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.methods.shared.stack.days import Tally
from apps.protocols.methods.shared.stack.replacements import BY_MEAN, BY_SYSTEM, READINGS, Replacements

_SYMBOLS = {"CO2": "CO_{{2,{}}}", "N2O": "N_2O_{{{}}}"}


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


def replacement_equation(gas: str) -> Equation:
    """The filer's marks, then the values that differ between readings."""
    title = Text("{gas} from replacement values", "{gas} des données de remplacement").format(gas=gas_name(gas))
    result, of_mark, of_kind = (_SYMBOLS[gas].format(index) for index in ("r", "r,j", "r,k"))
    return Equation("", "QC.1.6 (2)", title, f"{result} = sum(j, n_j * {of_mark}) + sum(k, {of_kind})")


def add_replacements(calc: Calculation, replacements: Replacements, gas: str) -> Value:
    """A mark holds its value in the input named after the gas."""
    equation = replacement_equation(gas)
    _, of_mark, of_kind = equation.parsed.symbols
    marks = [
        RowValues(mark, Value(count, "n_j", READINGS), mark.need(gas.lower()).called(of_mark))
        for mark, count in replacements.marks
    ]
    others = [
        RowValues(label, Value(len(masses), "", READINGS), Value(sum(masses, ZERO), of_kind, equation.title, "t"))
        for label, masses in ((BY_SYSTEM, replacements.by_system), (BY_MEAN, replacements.by_mean))
        if masses
    ]
    return calc.apply(equation, j=marks, k=others)
