"""A source's part of the fuel sheet, between its stored inputs and the text of its cells.

The sheet shows every value of a source's rows, so what is posted is enough to write them again. The page can then be
saved any number of times without being drawn anew.
"""

from calendar import monthrange
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from apps.common.canonical import fingerprint
from apps.common.reading_numbers import read_amount, with_unit
from apps.common.text import TextError, current_language
from apps.declarations.models import DraftSource
from apps.protocols.declaration import Source
from apps.protocols.engine import Scope, Table
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import Field, Number
from apps.protocols.engine.registry import Method, method_in
from apps.protocols.greenhouse.fuel_methods import BILLS, MACHINES, takes_bills, takes_machines
from apps.protocols.methods.qc1.fuels import fuels_in
from apps.support.method_forms.cells import as_text, shown, to_store
from apps.support.method_forms.form_values import for_form, for_storage
from apps.support.method_forms.posted import texts_in
from apps.support.method_forms.scopes import applying, scope_of, settled
from apps.support.ui.typing_language import decimal_mark

MOST_ROWS = 40
QUANTITY = "quantity"
# The choices that a fuel cannot do without. The others are in the source's own form.
SETTINGS = (
    *("fuel", "fuel_name", "use", "volume_conditions", "flowmeter", "calibrated_on", "calibration_method"),
    *("deliveries", "carbon_given_as", "mean_density"),
)
_PLACE = ("start", "end", "meter")
_UNITS_OF_BILLS = {"m³": ("m³", "1000 m³", "GJ"), "kL": ("L", "kL", "GJ"), "t": ("t", "kg", "GJ")}


@dataclass
class Line:
    """A bill, a month or a machine. `cells` holds texts as typed, by the name of their input."""

    cells: dict[str, str]
    start: str = ""
    end: str = ""
    meter: str = ""


@dataclass
class Typed:
    """All that the sheet shows of one source. A bare quantity is in `unit`."""

    unit: str
    lines: list[Line] = field(default_factory=list)
    year_total: str = ""
    settings: dict[str, str] = field(default_factory=dict)

    @property
    def fingerprint(self) -> str:
        lines = sorted([line.start, line.end, line.meter, repr(sorted(line.cells.items()))] for line in self.lines)
        settings = {name: text for name, text in self.settings.items() if text}
        return fingerprint([self.unit, lines, self.year_total, settings])[:16]


def fits_the_sheet(source: Source | DraftSource, edition: Edition) -> bool:
    """Whether the sheet opens with it. With no fuel its column has no unit, and a bill with no figure has no cell."""
    if not has_cells(source, edition):
        return False
    if (method := method_in(edition, source.method)) and takes_machines(method):
        return len(source.inputs[MACHINES]) <= MOST_ROWS
    bills = source.inputs.get(BILLS) or []
    filled = ({name for name, value in row.items() if as_text(value).strip()} for row in bills)
    lacks_a_figure = any(names and names <= {*_PLACE} for names in filled)
    return len(bills) <= MOST_ROWS and not lacks_a_figure and str(source.inputs.get("fuel")) in fuels_in(edition)


def has_cells(source: Source | DraftSource, edition: Edition) -> bool:
    """Whether it can be read as a `Part`. A file, or purchases and stocks, cannot."""
    method = method_in(edition, source.method)
    if method is None or not (takes_bills(method) or takes_machines(method)):
        return False
    name = BILLS if takes_bills(method) else MACHINES
    rows, table = source.inputs.get(name) or [], method.inputs.fields()[name]
    assert isinstance(table, Table)
    if not isinstance(rows, list) or source.inputs.get("consumption") == "stocks":
        return False
    are_known = all(isinstance(row, dict) and row.keys() <= table.row.fields().keys() for row in rows)
    return are_known and (name == BILLS or (bool(rows) and all(row.get("name") and row.get("engine") for row in rows)))


def days_of_month(year: int, month: int) -> tuple[str, str]:
    return f"{year}-{month:02}-01", f"{year}-{month:02}-{monthrange(year, month)[1]}"


class Part:
    """`before` is the same source's part of last year's sheet, from which blank columns take their unit."""

    def __init__(
        self, method: Method, inputs: Mapping[str, Any], edition: Edition, year: int, before: "Part | None" = None
    ) -> None:
        self.method, self.year = method, year
        self.has_bills, self.outer = takes_bills(method), Scope(edition, year, {})
        self.before: Part | None = before if before and before.has_bills == self.has_bills else None
        self.fields = method.inputs.fields()
        table = self.fields[BILLS if self.has_bills else MACHINES]
        assert isinstance(table, Table)
        self.table, self.columns = table, table.row.fields()
        self.inputs = for_form(method.inputs, dict(inputs), self.outer)
        self.rows: list[dict[str, Any]] = self.inputs.get(table.name) or []
        self.scope = scope_of(method.inputs, self.inputs | {table.name: None}, self.outer)
        self.own_unit = self.unit_of(QUANTITY)
        self.takes_year_total = QUANTITY in self.fields
        self.typed = self._as_typed()

    def unit_of(self, name: str) -> str:
        column = self.columns[name]
        if not isinstance(column, Number):
            return ""
        return settled(getattr(column, "typed_in", column.unit), self.scope, "")

    def units(self) -> list[str]:
        usual = _UNITS_OF_BILLS.get(self.own_unit, (self.own_unit,))
        return [unit for unit in usual if self.has_bills or unit != "GJ"]

    def settings(self) -> list[Field[Any]]:
        named = (self.fields[name] for name in SETTINGS if name in self.fields)
        return [setting for setting in named if settled(setting.applies, self.scope, False)]

    def inputs_from(self, typed: Typed) -> dict[str, Any]:
        """The source's inputs, with all that the sheet shows replaced."""
        inputs, known = dict(self.inputs), set(texts_in(self.inputs))
        # Another fuel may have another unit of its own, and the column's must hold.
        fuel = self.typed.settings.get("fuel")
        writes_unit = typed.unit != self.own_unit or typed.settings.get("fuel", fuel) != fuel

        def stored(column: Field[Any], text: str) -> Any:
            value = to_store(column, text, None, decimal_mark(), known)
            if column.name == QUANTITY and writes_unit and (amount := _split(value)) and not amount[1]:
                return with_unit(amount[0], typed.unit)
            return value

        rows = [
            {name: stored(self.columns[name], text) for name, text in _cells_of(line).items() if name in self.columns}
            for line in typed.lines
        ]
        if not self.has_bills:
            edited = dict.fromkeys((QUANTITY, "biofuel"))
            rows = [row | edited | new for row, new in zip(self.rows, rows, strict=False)] + self.rows[len(rows) :]
        inputs[self.table.name] = [_without_blanks(row) for row in rows] or None
        if self.takes_year_total:
            inputs[QUANTITY] = stored(self.fields[QUANTITY], typed.year_total)
        inputs |= {name: stored(self.fields[name], text) for name, text in typed.settings.items()}
        inputs = _without_blanks(inputs)
        # A setting that another has made needless, such as a calibration's date, goes. No figure does.
        apply = applying(self.method.inputs, inputs | {self.table.name: None}, self.outer)
        inputs = {name: value for name, value in inputs.items() if name in apply or name not in SETTINGS}
        return for_storage(self.method.inputs, inputs, self.outer)

    def _as_typed(self) -> Typed:
        quantities = [self.inputs.get(QUANTITY), *(row.get(QUANTITY) for row in self.rows)]
        used = Counter(amount[1] or self.own_unit for value in quantities if (amount := _split(value)))
        if used:
            unit = used.most_common(1)[0][0]
        elif self.before and self.before.own_unit == self.own_unit:
            unit = self.before.typed.unit
        else:
            unit = self.units()[0]
        typed = Typed(unit, settings={each.name: self._text(each, self.inputs, unit) for each in self.settings()})
        if self.takes_year_total:
            typed.year_total = self._text(self.fields[QUANTITY], self.inputs, unit)
        if self.has_bills:
            typed.lines = [line for row in self.dated_rows() if (line := self._bill(row, unit)).cells]
        else:
            typed.lines = [Line(self._cells(row, (QUANTITY, "biofuel"), unit)) for row in self.rows]
        return typed

    def total(self) -> str:
        """The year's quantity, or the sum of the lines if all are in the column's unit and within the year."""
        lines = self.typed.lines
        if self.typed.year_total or not lines:
            return self.typed.year_total
        amounts = [_split(row.get(QUANTITY)) for row in self.rows if row]
        days = (day for line in lines for day in (line.start, line.end) if day)
        if not all(day.startswith(f"{self.year}-") for day in days):
            return ""
        if not all(amount and (amount[1] or self.own_unit) == self.typed.unit for amount in amounts):
            return ""
        total = with_unit(sum((Decimal(amount[0]) for amount in amounts if amount), Decimal(0)), self.typed.unit)
        return self._text(self.columns[QUANTITY], {QUANTITY: total}, self.typed.unit)

    def dated_rows(self) -> list[dict[str, Any]]:
        """Twelve rows dated by the firsts of the months are those months."""
        months = dict(days_of_month(self.year, month) for month in range(1, 13))
        starts = sorted(as_text(row.get("start")) for row in self.rows if not row.get("end"))
        if starts == list(months) and len(self.rows) == len(months) and not self.inputs.get("dates_are"):
            return [row | {"end": months[row["start"]]} for row in self.rows]
        return self.rows

    def _bill(self, row: Mapping[str, Any], unit: str) -> Line:
        start, end, meter = (as_text(row.get(name)).strip() for name in _PLACE)
        names = [name for name in self.columns if name not in _PLACE]
        return Line(self._cells(row, names, unit), start, end, meter)

    def _cells(self, row: Mapping[str, Any], names: Sequence[str], unit: str) -> dict[str, str]:
        return {name: text for name in names if (text := self._text(self.columns[name], row, unit))}

    def _text(self, column: Field[Any], values: Mapping[str, Any], unit: str) -> str:
        value = values.get(column.name)
        if column.name == QUANTITY and (amount := _split(value)):
            own = amount[1] or self.own_unit
            value = amount[0] if own == unit else with_unit(amount[0], own)
        return shown(column, value, decimal_mark() if current_language() == "fr" else None).strip()


def _cells_of(line: Line) -> dict[str, str]:
    return {name: text for name in _PLACE if (text := getattr(line, name))} | line.cells


def _split(value: Any) -> tuple[str, str] | None:
    try:
        number, unit = read_amount(as_text(value))
    except TextError:
        return None
    return format(number, "f"), unit


def _without_blanks(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}
