"""The fuel sheet as its templates show it."""

import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.common.text import Text
from apps.declarations.carrying import is_blank
from apps.declarations.content import Content, Entry
from apps.declarations.interruptions import TYPING_INTERRUPTED
from apps.declarations.proposals import proposals_of
from apps.plant.choosing import explain
from apps.plant.sheet.parts import QUANTITY, Line
from apps.plant.sheet.posting import MONTHS as MONTH_ROWS
from apps.plant.sheet.posting import YEAR, cell_name, month_rows
from apps.plant.sheet.settings_form import SettingsForm
from apps.plant.sheet.sheet import Member, Sheet
from apps.protocols.engine import Number, Place
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Finding, Proposal
from apps.support.method_forms.cells import as_text
from apps.support.method_forms.like_findings import merge_alike
from apps.support.method_forms.templatetags.results import unit

Days = tuple[str, str]

# They only say that the year is not over yet.
_PREMATURE = {"year_not_covered", "too_few_samples", "source_unverifiable"}
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


@dataclass(frozen=True)
class Cell:
    name: str
    value: str
    label: str
    is_invalid: bool
    is_number: bool = True
    before: str = ""

    @property
    def has_keypad(self) -> bool:
        """A phone's keypad for decimals has no minus sign, which a credit among the bills needs."""
        return self.is_number and not self.name.rpartition(".")[2].startswith("b")


@dataclass(frozen=True)
class Row:
    heading: str
    cells: list[Cell]
    dates: tuple[Cell, ...] = ()


@dataclass(frozen=True)
class Heading:
    """`units` is offered once for each source, over its first quantity."""

    words: str
    unit: str
    units: list[tuple[str, str, bool]]
    is_quantity: bool


class Block:
    """One source: its columns, its result and its checks."""

    def __init__(self, sheet: Sheet, member: Member, entry: Entry, page: "Layout") -> None:
        self.sheet, self.member, self.part, self.entry = sheet, member, member.part, entry
        self.id, self.name, self.result = member.id, member.source.name, entry.result
        self.before = page.before.entry(member.id) if page.before else None
        self.meters, self.names = sheet.meters(member), sheet.columns(member)
        self.span = len(self.meters) * len(self.names)
        self.is_blank = is_blank(entry, page.content.edition)
        left_out = {*page.left_out, *[TYPING_INTERRUPTED] * sheet.is_typing_in(member)}
        found = [each for each in entry.result.findings if each.code not in left_out]
        self.faults = [] if self.is_blank else found
        self.lacks_figures = self.is_blank and page.is_checked
        self.proposals: list[Proposal] = [
            each for each in proposals_of(page.content, entry) if each.code in {fault.code for fault in self.faults}
        ]
        self.has_breach = any(each.severity == "breach" and each.blocks for each in self.faults)
        self.invalid = {self._control_of(each) for each in self.faults if each.severity == "error"}
        self.explanation = explain(self.part.method, entry.source.inputs, page.content.edition, sheet.year)
        form = SettingsForm(member, sheet.values)
        asked = {*form.lacking, *(each.field for each in found if each.blocks)}
        self.questions: list[forms.BoundField] = [field for field in form if field.name in asked]
        self.answered: list[forms.BoundField] = [field for field in form if field.name not in asked]

    @property
    def hidden(self) -> list[tuple[str, str]]:
        names = [f"{self.id}.revision", f"{self.id}.shown", *(f"{self.id}.meter.{n}" for n in range(len(self.meters)))]
        return [(name, self.sheet.values.get(name, "")) for name in names]

    @property
    def unit_options(self) -> list[tuple[str, str, bool]]:
        chosen = self.sheet.values.get(f"{self.id}.unit") or self.part.typed.unit
        return [(each, unit(each), each == chosen) for each in dict.fromkeys([*self.part.units(), chosen])]

    @property
    def headings(self) -> list[Heading]:
        return [
            Heading(
                self._words(meter, name),
                "" if name == QUANTITY else unit(self.part.unit_of(name)),
                self.unit_options if (index, name) == (0, QUANTITY) else [],
                name == QUANTITY,
            )
            for index, meter in enumerate(self.meters)
            for name in self.names
        ]

    @property
    def findings(self) -> list[Finding]:
        """The source's own form numbers its rows, and the sheet names them."""
        merged = merge_alike(self.faults, lambda found: self._row_name(found) or Text.of(found.row))
        return [replace(each, source=None, message=self._at_its_row(each)) for each in merged]

    @property
    def year_total(self) -> Cell | None:
        if not self.part.takes_year_total:
            return None
        before = self._as_before(self.part.before.total()) if self.part.before else ""
        return self._cell(f"{self.id}.{YEAR}", _("Total for the year"), before=before)

    @property
    def machines(self) -> list[Row]:
        earlier = self.part.before
        before = dict(zip(map(_machine, earlier.rows), earlier.typed.lines, strict=True)) if earlier else {}
        rows = []
        for index, row in enumerate(self.part.rows):
            name, cells = as_text(row.get("name")), []
            for column in (QUANTITY, "biofuel"):
                text = before.get(_machine(row), Line({})).cells.get(column, "")
                label, control = f"{name}, {self.part.columns[column].label}", cell_name(self.id, 0, column, str(index))
                cells.append(self._cell(control, label, before=self._as_before(text) if column == QUANTITY else text))
            rows.append(Row(name, cells))
        return rows

    def cells(self, row: str, heading: str, days_before: Days | None) -> list[Cell]:
        """`days_before` are those of last year's month or bill that stands beside the row."""
        earlier = self.part.before.typed.lines if self.part.before else []
        lines = {line.meter: line for line in reversed(earlier) if (line.start, line.end) == days_before}
        return [
            self._cell(
                cell_name(self.id, index, name, row),
                f"{heading}, {self._words(meter, name)}",
                is_number=isinstance(self.part.columns[name], Number),
                before=self._as_before(text) if name == QUANTITY else text,
            )
            for index, meter in enumerate(self.meters)
            for name in self.names
            for text in [lines.get(meter, Line({})).cells.get(name, "")]
        ]

    def _as_before(self, text: str) -> str:
        """With its unit, since the column's may be changed while it is in view."""
        is_bare = text[-1:].isdecimal()
        return f"{text} {unit(self.part.before.typed.unit)}" if is_bare and self.part.before else text

    def _cell(self, name: str, label: str, **options: Any) -> Cell:
        return Cell(name, self.sheet.values.get(name, ""), f"{self.name}, {label}", name in self.invalid, **options)

    def _words(self, meter: str, name: str) -> str:
        label = str(self.part.columns[name].label)
        return f"{meter} – {label}" if meter else label

    def _stored_row(self, found: Finding) -> dict[str, Any] | None:
        rows, number = self.entry.source.inputs.get(self.part.table.name) or [], found.row or 0
        return rows[number - 1] if found.field == self.part.table.name and 0 < number <= len(rows) else None

    def _row_of(self, found: Finding) -> str | None:
        if (stored := self._stored_row(found)) is None:
            return None
        if not self.part.has_bills:
            return str((found.row or 1) - 1)
        start, end = as_text(stored.get("start")), as_text(stored.get("end"))
        bills, months = self.sheet.bills(), month_rows(self.sheet.year)
        by_both = (row for row, dates in (months | bills).items() if dates == (start, end))
        return next(by_both, None) or next((row for row, dates in months.items() if dates[0] == start), None)

    def _control_of(self, found: Finding) -> str:
        if (row := self._row_of(found)) is None:
            return f"{self.id}.{YEAR}" if found.field == QUANTITY else ""
        if found.column in ("start", "end"):
            return f"{row}.{found.column}"
        meter = as_text((self._stored_row(found) or {}).get("meter"))
        return cell_name(
            self.id, self.meters.index(meter) if meter in self.meters else 0, found.column or QUANTITY, row
        )

    def _row_name(self, found: Finding) -> Text | None:
        if (row := self._row_of(found)) is None:
            return None
        if not self.part.has_bills:
            return Text.of(as_text((self._stored_row(found) or {}).get("name")))
        bill = Text("Bill {number}", "Facture {number}").format(number=int(row[1:]) + 1)
        return MONTHS[MONTH_ROWS.index(row)] if row in MONTH_ROWS else bill

    def _at_its_row(self, found: Finding) -> Text:
        if (named := self._row_name(found)) is None:
            return found.message
        numbered = Place(self.part.table, found.row).words()
        return Text(found.message.en.replace(numbered.en, named.en), found.message.fr.replace(numbered.fr, named.fr))


def _machine(row: dict[str, Any]) -> tuple[str, str]:
    return as_text(row.get("name")), as_text(row.get("engine"))


class Layout:
    """With `is_checked`, the filer has asked to go on, and is told of the blanks too."""

    def __init__(
        self, sheet: Sheet, content: Content, before: Content | None, *, is_over: bool, is_checked: bool
    ) -> None:
        self.sheet, self.content, self.before, self.is_checked = sheet, content, before, is_checked
        self.left_out: Collection[str] = () if is_over else _PREMATURE
        entries = [(member, content.entry(member.id)) for member in sheet.members]
        self.blocks = [Block(sheet, member, entry, self) for member, entry in entries if entry]
        self.fuels = [block for block in self.blocks if block.part.has_bills]
        self.fleets = [block for block in self.blocks if not block.part.has_bills]
        self.invalid = sorted({name for block in self.blocks for name in block.invalid if name})

    @property
    def months(self) -> list[Row]:
        days = month_rows(self.before.file.report_year) if self.before else {}
        named = zip(MONTH_ROWS, map(str, MONTHS), strict=True)
        return [Row(name, self._cells(row, name, days.get(row))) for row, name in named]

    @property
    def bills(self) -> list[Row]:
        rows, bills = [], self.sheet.bills()
        for (row, dates), before in zip(bills.items(), self._bills_beside(bills.values()), strict=True):
            number = int(row[1:]) + 1
            heading = _("Bill %(number)s") % {"number": number}
            labels = {"start": _("first day"), "end": _("last day")}
            ends = tuple(
                Cell(f"{row}.{end}", text, f"{heading}, {labels[end]}", f"{row}.{end}" in self.invalid, False, earlier)
                for end, text, earlier in zip(labels, dates, before or ("", ""), strict=True)
            )
            rows.append(Row(str(number), self._cells(row, heading, before), ends))
        return rows

    @cached_property
    def _bills_before(self) -> list[Days]:
        """The dates of last year's lines that were not months."""
        earlier = [block.part.before for block in self.fuels if block.part.before]
        days = {(line.start, line.end) for part in earlier for line in part.typed.lines}
        return sorted(days - {*month_rows(earlier[0].year).values()}) if earlier else []

    def _bills_beside(self, bills: Iterable[Days]) -> Iterator[Days | None]:
        """Last year's, in order. A dated row skips those that began in an earlier month than its own."""
        left = deque(self._bills_before)
        years = self.sheet.year - self.before.file.report_year if self.before else 0
        for start, _end in bills:
            month = f"{int(start[:4]) - years}{start[4:7]}" if _DAY.fullmatch(start) else ""
            while left and left[0][0] < month:
                left.popleft()
            yield left.popleft() if left and left[0][0].startswith(month) else None

    @property
    def uses_bills(self) -> bool:
        """This year or the year before."""
        bills = self.sheet.bills()
        typed = (text for name, text in self.sheet.values.items() if name.rpartition(".")[2] in bills)
        return any(typed) or bool(self._bills_before)

    @property
    def takes_year_totals(self) -> bool:
        return any(block.part.takes_year_total for block in self.fuels)

    @cached_property
    def to_settle(self) -> list[Block]:
        return [block for block in self.blocks if block.lacks_figures or any(each.blocks for each in block.faults)]

    @property
    def other_sources(self) -> list[tuple[Entry, Decimal | None]]:
        """Those that are not on this page, each with last year's tonnes."""
        here = {block.id for block in self.blocks}
        others = [entry for entry in self.content.entries if entry.source.id not in here]
        earlier = [self.before.entry(entry.source.id) if self.before else None for entry in others]
        return [(entry, past.result.co2e if past else None) for entry, past in zip(others, earlier, strict=True)]

    def _cells(self, row: str, heading: str, days_before: Days | None) -> list[Cell]:
        return [cell for block in self.fuels for cell in block.cells(row, heading, days_before)]
