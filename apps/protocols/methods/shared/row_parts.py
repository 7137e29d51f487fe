"""What each row brings to a sum, for the checks and items that look at rows one by one."""

from collections.abc import Iterable
from decimal import Decimal

from apps.protocols.engine import Calculation, Equation, RowValues, Value


def row_parts(
    calc: Calculation, equation: Equation, table: str, rows: Iterable[RowValues], *common: Value
) -> list[Decimal]:
    """The equation in force, applied to each row alone. No step is recorded."""
    return [calc.evaluate(equation, *common, tables={table: [row]}) for row in rows]
