"""The analyses that a year under way still calls for."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from apps.common.text import Text
from apps.declarations.content import Content, Entry
from apps.plant.projection import dated_lines
from apps.plant.sheet.parts import Part
from apps.plant.sheet.sheet import part_of
from apps.protocols.engine import Number, Scope, Table
from apps.protocols.engine.registry import method_in
from apps.protocols.methods.qc1.fuel_inputs import fuel_in
from apps.protocols.methods.qc1.periods import sampling_rule
from apps.protocols.methods.shared.intervals import Span
from apps.protocols.methods.shared.sampling import FREQUENCIES
from apps.support.method_forms.scopes import scope_of, settled

# The inputs that hold a method's analysis. A bill's energy gives its heat value.
_ANALYSES = {
    "qc1.measured_heat_value": ("heat_value", "lower_heat_value", "energy"),
    "qc1.carbon_content": ("carbon_content",),
}
_BY_THE_CALENDAR = ("monthly", "quarterly", "semiannual", "annual")


@dataclass(frozen=True)
class Sample:
    """`due_on` ends the next interval with no analysis. `missed` counts the intervals that ended without one."""

    source: str
    what: Text
    frequency: Text
    due_on: date | None
    missed: int


def samples_due(content: Content, today: date) -> list[Sample]:
    found = []
    for entry in content.entries:
        part = part_of(entry.source, content.edition, today.year)
        for what, frequency, settled_days in _of_a_fuel(part) if part else _of_a_process(entry, content):
            lacking = _ends_of_intervals_without(settled_days, frequency, today.year)
            due_on, missed = next((day for day in lacking if day >= today), None), sum(day < today for day in lacking)
            if lacking:
                found.append(Sample(entry.source.name, what, FREQUENCIES[frequency].label, due_on, missed))
    return sorted(found, key=lambda sample: sample.due_on or today)


def _ends_of_intervals_without(days: Collection[date], frequency: str, year: int) -> list[date]:
    interval_of = FREQUENCIES[frequency].interval_of
    sampled = set(map(interval_of, days))
    return [max(own) for key, own in groupby(Span.of_year(year).days(), interval_of) if key not in sampled]


def _of_a_fuel(part: Part) -> Iterator[tuple[Text, str, list[date]]]:
    names, fuel = _ANALYSES.get(part.method.original.key), fuel_in(part.scope)
    if not names or fuel is None or part.scope["emergency_only"]:
        return
    frequency = sampling_rule(fuel, "carbon_content" in names, bool(part.scope["continuous_analysis"]))[0]
    if frequency in _BY_THE_CALENDAR:
        lines = dated_lines(part)
        analysed = [span.first for span, row in lines if any(row.scope.values.get(name) for name in names)]
        idle = {day for span, row in lines if row.scope.values.get("quantity") == 0 for day in span.days()}
        intervals = groupby(Span.of_year(part.year).days(), FREQUENCIES[frequency].interval_of)
        stopped = [min(days) for _, own in intervals if (days := set(own)) <= idle]
        yield part.columns[names[0]].label, frequency, analysed + stopped


def _of_a_process(entry: Entry, content: Content) -> Iterator[tuple[Text, str, list[date]]]:
    """The columns of its monthly grids that must be sampled."""
    method, year = method_in(content.edition, entry.source.method), content.file.report_year
    grids = [each for each in method.inputs.fields().values() if isinstance(each, Table)] if method else []
    if method is None or not (grids := [table for table in grids if table.monthly]):
        return
    scope = scope_of(method.inputs, entry.source.inputs, Scope(content.edition, year, {}))
    for table in grids:
        if isinstance(entry.source.inputs.get(table.name), dict) or not settled(table.applies, scope, False):
            continue
        for name, column in table.row.fields().items():
            is_sampled = isinstance(column, Number) and column.sampled in _BY_THE_CALENDAR
            if is_sampled and isinstance(column, Number) and settled(column.applies, scope, False):
                rows = [
                    row for row in scope[table.name] or () if row.scope[name] is not None or table.is_idle(row.scope)
                ]
                yield column.label, column.sampled, [day for row in rows if (day := row.row_day())]
