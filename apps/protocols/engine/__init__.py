"""What a method's module needs."""

from apps.common.text import Text
from apps.protocols.engine.calculation import Calculation, Workings
from apps.protocols.engine.fields import (
    Choice,
    Day,
    Flag,
    Moment,
    Month,
    Number,
    Share,
    Words,
    Year,
    between,
    is_one_of,
    rows_of,
)
from apps.protocols.engine.inputs import Group, Inputs, Place, Rows, Table
from apps.protocols.engine.registry import Protocol
from apps.protocols.engine.row_values import ColumnValues, RowValues
from apps.protocols.engine.scope import Scope
from apps.protocols.values import ZERO, Equation, Interpretation, Value, bare

__all__ = [
    "ZERO",
    "Calculation",
    "Choice",
    "ColumnValues",
    "Day",
    "Equation",
    "Flag",
    "Group",
    "Inputs",
    "Interpretation",
    "Moment",
    "Month",
    "Number",
    "Place",
    "Protocol",
    "RowValues",
    "Rows",
    "Scope",
    "Share",
    "Table",
    "Text",
    "Value",
    "Words",
    "Workings",
    "Year",
    "bare",
    "between",
    "is_one_of",
    "rows_of",
]  # fmt: skip
