"""What the rows of a table bring to a formula."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.engine.inputs import Inputs
from apps.protocols.following import Followed
from apps.protocols.formulas import Formula, symbol_key, symbol_latex
from apps.protocols.formulas.evaluation import TableValues
from apps.protocols.values import Value

_FEW_ROWS = 400

# What names a row in a trace. Where every row has a day, many are shown by month.
RowName = Inputs | Text | date | tuple[Text, date]


class RowValues:
    """One row. A value stands for its own symbol, or for its keyword."""

    __slots__ = ("named", "row", "values")

    def __init__(self, row: RowName, /, *values: Value, **named: Value) -> None:
        self.row, self.values, self.named = row, values, named


class ColumnValues:
    """A long table. Each column is a value that gives its symbol, label and unit, then a number for each row."""

    def __init__(self, rows: Sequence[RowName], *columns: tuple[Value, Sequence[Decimal]]) -> None:
        if any(len(numbers) != len(rows) for _, numbers in columns):
            raise ValueError("Each column must have a number for each row.")
        self.rows, self.columns = rows, columns

    def __len__(self) -> int:
        return len(self.rows)


TableRows = Sequence[RowValues] | ColumnValues


def by_symbol(formula: Formula, values: Iterable[Value], named: Mapping[str, Value]) -> dict[str, Value]:
    """By `symbol_key`, each spelt as the formula spells it. One that it does not use is kept, to be shown."""
    found: dict[str, Value] = {}
    for name, value in [*((value.symbol, value) for value in values), *named.items()]:
        key = symbol_key(name)
        if key in formula.spellings:
            if key in found:
                raise ValueError(f"{name} is given twice to {formula.text}")
            shown = symbol_latex(formula.spellings[key])
            found[key] = value if value.symbol == shown else value.called(shown)
        else:
            found[f"{len(found)} {key}"] = value
    return found


class BoundRows:
    """Either kind of rows, under one formula's symbols."""

    def __init__(self, formula: Formula, rows: TableRows) -> None:
        self.size = len(rows)
        self._by_row: list[dict[str, Value]] = []
        self._likes: dict[str, Value] = {}
        columns: dict[str, Sequence[Decimal | None]]
        if isinstance(rows, ColumnValues):
            self._names = rows.rows
            self._likes = by_symbol(formula, [like for like, _ in rows.columns], {})
            columns = {key: numbers for key, (_, numbers) in zip(self._likes, rows.columns, strict=True)}
        else:
            self._names = [row.row for row in rows]
            self._by_row = [by_symbol(formula, row.values, row.named) for row in rows]
            keys = dict.fromkeys(key for row in self._by_row for key in row)
            columns = {key: [row.get(key) for row in self._by_row] for key in keys}
        self.table = TableValues(self.size, columns)

    @property
    def is_followed(self) -> bool:
        """Whether a workbook gets a formula for each row. A long table does only if its own inputs have cells."""
        columns = self.table.columns.values()
        return self.size <= _FEW_ROWS or any(isinstance(number, Followed) for each in columns for number in each[:100])

    def values_of(self, index: int) -> dict[str, Value]:
        if self._by_row:
            return self._by_row[index]
        return {
            key: Value(number, like.symbol, like.label, like.unit, like.origin if number == like else None)
            for key, like in self._likes.items()
            if (number := self.table.columns[key][index]) is not None
        }

    def cited(self) -> list[Value]:
        """The values that may carry an origin or an interpretation."""
        return [*self._likes.values(), *(value for row in self._by_row for value in row.values())]

    def name(self, index: int) -> Text:
        row = self._names[index]
        if isinstance(row, date):
            return Text.of(row.isoformat(" ", "minutes") if isinstance(row, datetime) else row)
        return row.row_name() if isinstance(row, Inputs) else row if isinstance(row, Text) else row[0]

    def days(self) -> list[date]:
        """Each row's, or none unless all have one."""
        days = []
        for row in self._names:
            day = row if isinstance(row, date) else _day_of(row)
            if day is None:
                return []
            days.append(day)
        return days


def _day_of(row: Inputs | Text | tuple[Text, date]) -> date | None:
    return row.row_day() if isinstance(row, Inputs) else None if isinstance(row, Text) else row[1]
