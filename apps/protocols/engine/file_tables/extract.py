"""What a file's cells say, before any input's own rules are applied."""

import re
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import compress
from typing import Any

from apps.common.folding import fold
from apps.common.reading_numbers import with_unit
from apps.common.text import Text
from apps.protocols.engine.fields import Day, Moment, Month, Number, Words
from apps.protocols.engine.file_tables import headers
from apps.protocols.engine.file_tables.cells import SHIFTED, Progress, gather
from apps.protocols.engine.file_tables.layout import NO_COLUMN, Layout
from apps.protocols.engine.file_tables.reference import FileReference
from apps.protocols.engine.file_tables.totals import Summaries
from apps.protocols.engine.inputs import Table
from apps.tabular.cells import as_text, fault_of
from apps.tabular.dates import read_dates
from apps.tabular.hours import starts_of_pairs, starts_of_stamps
from apps.tabular.numbers import NO_VALUE, read_evenly, read_numbers
from apps.tabular.questions import AmbiguityError, Question
from apps.tabular.scaled import Scaled
from apps.tabular.spans import starts_of_spans

_SAMPLED = 2000

ONLY_WORDS = Text(
    "Column “{title}” holds text, such as “{cell}”, where numbers are due.",
    "La colonne « {title} » contient du texte, comme « {cell} », là où il faut des nombres.",
)
NOT_A_DATE = Text("“{cell}” is not a date.", "« {cell} » n’est pas une date.")
NOT_A_MOMENT = Text("“{cell}” is not a date and time.", "« {cell} » n’est pas une date et une heure.")


@dataclass
class Extract:
    """The rows of the report year. A value is None, a decimal in its column's unit, a datetime or text.

    `problems` are keyed by row number and input; a cell that has one holds None.
    """

    layout: Layout
    sha256: str = ""
    numbers: Sequence[int] = ()
    columns: dict[str, list[Any] | Scaled] = field(default_factory=dict)
    # The least and the greatest, for each column that holds only bare numbers.
    extremes: dict[str, list[Decimal]] = field(default_factory=dict)
    other_years: int = 0
    filtered_out: int = 0
    summary_rows: list[int] = field(default_factory=list)
    problems: dict[tuple[int, str | None], Text] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)

    def written_row(self, position: int) -> dict[str, str]:
        """As a declaration file would hold it."""
        values = {name: column[position] for name, column in self.columns.items()}
        return {name: self.written(name, value) for name, value in values.items() if value is not None}

    def written(self, name: str, value: Decimal | datetime | str) -> str:
        if isinstance(value, Decimal):
            return with_unit(value, self.layout.units.get(name, ""))
        if not isinstance(value, datetime):
            return value
        kind = self.layout.fields[name]
        if isinstance(kind, Month):
            return f"{value:%Y-%m}"
        return value.isoformat("T", "minutes") if isinstance(kind, Moment) else value.date().isoformat()


def extract(
    layout: Layout, reference: FileReference, table: Table[Any], year: int, progress: Progress | None = None
) -> Extract:
    """With any question open, the answer holds no rows."""
    filters = {title: layout.index_of(title) for title in reference.only}
    questions = layout.questions + [
        Question.choosing("only", NO_COLUMN.format(title=title[:60]), {})
        for title, index in filters.items()
        if index is None
    ]
    if questions:
        return Extract(layout, questions=questions)
    wanted = {index: reference.only[title] for title, index in filters.items() if index is not None}
    found = _Extractor(layout, reference, table, year, wanted, progress).run()
    return Extract(layout, questions=found.questions) if found.questions else found


class _Extractor:
    def __init__(
        self,
        layout: Layout,
        reference: FileReference,
        table: Table[Any],
        year: int,
        only: Mapping[int, str],
        progress: Progress | None,
    ) -> None:
        self.layout, self.reference, self.table, self.year, self.only = layout, reference, table, year, only
        self.inputs = {name: each for name, each in table.row.fields().items() if name in layout.columns}
        self.amounts = [name for name, each in self.inputs.items() if isinstance(each, Number)]
        # The first column is kept because that is where a totals row has its label.
        amounts = {layout.columns[name] for name in self.amounts}
        self.cells = gather(layout, amounts, ({*layout.columns.values()} - amounts) | {0, *only}, progress)
        self.found = Extract(layout)

    def column(self, name: str) -> list[str]:
        return self.cells.columns[self.layout.columns[name]]

    def extra(self, kind: Words) -> list[str] | None:
        is_there = self.layout.fields.get(kind.name) is kind and kind.name in self.layout.columns
        return self.column(kind.name) if is_there else None

    def run(self) -> Extract:
        found = self.found
        found.problems = {(number, None): SHIFTED for number in self.cells.shifted}
        self.filter()
        self.drop_summaries()
        every_year = [self.column(name) for name in self.amounts]
        starts = self.keep_the_year()
        found.numbers = self.cells.numbers
        for name, each in self.inputs.items():
            try:
                if name == self.table.dated_by:
                    found.columns[name] = starts
                elif isinstance(each, Number):
                    found.columns[name] = self.read_amounts(name, every_year)
                elif isinstance(each, Day | Moment):
                    found.columns[name] = self.read_other_dates(name)
                else:
                    found.columns[name] = self.read_words(name)
            except AmbiguityError as doubt:
                self.ask(doubt.question)
        return found

    def ask(self, question: Question) -> None:
        if all(question.key != asked.key for asked in self.found.questions):
            self.found.questions.append(question)

    def filter(self) -> None:
        before = len(self.cells.numbers)
        for index, wanted in self.only.items():
            matches = {
                cell: as_text(cell).casefold() == wanted.strip().casefold() for cell in self.cells.distinct[index]
            }
            self.cells.keep([*map(matches.__getitem__, self.cells.columns[index])])
        self.found.filtered_out = before - len(self.cells.numbers)

    def drop_summaries(self) -> None:
        dated = self.layout.columns.get(self.table.dated_by)
        amounts = {self.layout.columns[name] for name in self.amounts}
        named_first = any(self.layout.columns[name] == 0 != dated for name in self.inputs)
        positions = Summaries(self.cells, amounts, dated, self.year).find(self.table.long, named_first)
        self.found.summary_rows = [self.cells.numbers[position] for position in sorted(positions)]
        for number in self.found.summary_rows:
            self.found.problems.pop((number, None), None)
        self.cells.drop(positions)

    def keep_the_year(self) -> list[datetime | None]:
        """Gives the start of each row that is kept."""
        name, starts = self.table.dated_by, list[datetime | None]()
        if name in self.inputs:
            try:
                keys, moments = self.read_starts(name)
            except AmbiguityError as doubt:
                self.ask(doubt.question)
                return []
            starts = [*map(moments.get, keys)]
            self.name_bad_dates(name, starts)
            if self.table.keeps_other_years or all(each.year == self.year for each in moments.values()):
                return starts
            wanted = [start is None or start.year == self.year for start in starts]
        elif years := self.extra(headers.YEAR):
            wanted = [not re.fullmatch(r"[0-9]{4}", cell.strip()) or int(cell) == self.year for cell in years]
        else:
            return []
        self.found.other_years = wanted.count(False)
        self.cells.keep(wanted)
        return list(compress(starts, wanted))

    def read_starts(self, name: str) -> tuple[Sequence[Hashable], Mapping[Any, datetime]]:
        days, title = self.whole_dates(name), self.layout.titles[self.layout.columns[name]]
        hours, numbering = self.extra(headers.HOUR), self.reference.hour_numbering
        if hours and (starts := starts_of_spans(hours)):
            hours, numbering = starts, "start"
        elif starts := starts_of_spans(days):
            days, numbering = starts, "start"
        distinct: Collection[str] = (
            self.cells.distinct[self.layout.columns[name]] if days is self.column(name) else dict.fromkeys(days)
        )
        if not isinstance(self.inputs[name], Month) and not re.search(r"mo|peri", fold(title)):
            # A bare number is a month only under a header that says so.
            distinct = [day for day in distinct if len(day.strip()) > 2]
        dates = read_dates(distinct, title, self.year, self.reference.date_order)
        if not isinstance(self.inputs[name], Moment):
            return days, dates.moments
        said = [
            fold(self.layout.titles[self.layout.columns[each]])
            for each in (name, "hour")
            if each in self.layout.columns
        ]
        if numbering is None and any(words in headers.HOUR_ENDINGS for words in said):
            numbering = "end"
        if not hours or not any(hours) or any(moment.hour for moment in dates.moments.values()):
            return days, starts_of_stamps(dates, numbering)
        pairs = list(zip(days, hours, strict=True))
        return pairs, starts_of_pairs(dates, [*dict.fromkeys(pairs)], numbering)

    def whole_dates(self, name: str) -> list[str]:
        """The date column, completed by those of the month and the year."""
        days, months, years = self.column(name), self.extra(headers.MONTH), self.extra(headers.YEAR)
        if not months and not years:
            return days
        whole = []
        for at, day in enumerate(days):
            year = years[at].strip() if years else str(self.year)
            is_part = re.fullmatch(r"\s*(?:[0-9]{1,2}|[^0-9\s]+)\s*", day)
            whole.append(f"{year} {months[at] if months else ''} {day}" if is_part else day)
        return whole

    def name_bad_dates(self, name: str, starts: list[datetime | None]) -> None:
        if all(starts):
            return
        hours = self.extra(headers.HOUR)
        for at, (cell, start) in enumerate(zip(self.column(name), starts, strict=True)):
            if start is None and cell.strip():
                shown = f"{cell.strip()} {hours[at] if hours else ''}".strip()[:40]
                refusal = (NOT_A_MOMENT if isinstance(self.inputs[name], Moment) else NOT_A_DATE).format(cell=shown)
                self.found.problems[self.cells.numbers[at], name] = fault_of(cell) or refusal

    def read_amounts(self, name: str, every_year: list[list[str]]) -> list[Any] | Scaled:
        cells, index = self.column(name), self.layout.columns[name]
        bare = self.table.long and not self.extra(headers.UNIT)
        if bare and (even := read_evenly(cells, self.reference.decimal_mark, every_year)):
            self.found.extremes[name] = even.extremes()
            return even
        self.refuse_words(name)
        amounts = read_numbers(cells, self.layout.titles[index], self.reference.decimal_mark, every_year)
        if units := self.extra(headers.UNIT):
            # A column of units belongs to the nearest amount, the one on its left if there are two.
            at = self.layout.columns[headers.UNIT.name]
            if index == min((self.layout.columns[each] for each in self.amounts), key=lambda i: (abs(i - at), i)):
                amounts = [
                    with_unit(amount, unit) if isinstance(amount, Decimal) and unit.strip() else amount
                    for amount, unit in zip(amounts, units, strict=True)
                ]
        kinds = {*map(type, amounts)}
        if str in kinds:
            return self.without_faults(name, amounts)
        numbers: list[Any] = amounts if kinds == {Decimal} else [each for each in amounts if each is not None]
        self.found.extremes[name] = [min(numbers), max(numbers)] if numbers else []
        return amounts

    def refuse_words(self, name: str) -> None:
        """A long column with no number is the wrong one. Naming each of its cells would take minutes."""
        cells, title = self.column(name), self.layout.titles[self.layout.columns[name]]
        sample = [cell for cell in cells[:: len(cells) // _SAMPLED + 1] if cell.strip().casefold() not in NO_VALUE]
        if len(sample) > _SAMPLED // 2 and not any(re.match(r"\s*[-+]?[.,]?[0-9]", cell) for cell in sample):
            why = fault_of(sample[0]) or ONLY_WORDS.format(title=title, cell=sample[0][:40])
            raise AmbiguityError(self.layout.column_question(name, why))

    def read_other_dates(self, name: str) -> list[Any]:
        cells, title = self.column(name), self.layout.titles[self.layout.columns[name]]
        distinct = [cell for cell in dict.fromkeys(cells) if not cell.strip().isdigit() or len(cell.strip()) > 2]
        moments = [*map(read_dates(distinct, title, self.year, self.reference.date_order).moments.get, cells)]
        self.name_bad_dates(name, moments)
        return moments

    def read_words(self, name: str) -> list[Any]:
        cells = self.column(name)
        words = {cell: as_text(cell) or None for cell in self.cells.distinct[self.layout.columns[name]]}
        values = [*cells] if all(cell == word for cell, word in words.items()) else [*map(words.__getitem__, cells)]
        return self.without_faults(name, values) if any(map(fault_of, words)) else values

    def without_faults(self, name: str, values: list[Any]) -> list[Any]:
        for at, cell in enumerate(self.column(name)):
            if isinstance(values[at], str) and (fault := fault_of(cell)):
                self.found.problems[self.cells.numbers[at], name], values[at] = fault, None
        return values
