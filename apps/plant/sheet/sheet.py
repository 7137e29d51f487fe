"""The sources on one page of the fuel sheet, with the text of each of its controls."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.db import transaction

from apps.common.errors import ConflictError
from apps.declarations.content import Content
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Draft, DraftSource
from apps.declarations.services import sources
from apps.declarations.services.editing import Seen, open_draft
from apps.plant.sheet.parts import QUANTITY, SETTINGS, Line, Part, fits_the_sheet, has_cells
from apps.plant.sheet.posting import YEAR, cell_name, month_rows, posted_bills, posted_meters, read_typed, text_in
from apps.protocols.declaration import Source
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import method_in
from apps.support.accounts.models import User
from apps.support.method_forms.scopes import settled

# A year of monthly bills, with the two that run across New Year and a credit.
SPARE_BILLS, FEW_SPARE_BILLS = 14, 3
_ANALYSES = {
    "qc1.measured_heat_value": ("heat_value", "lower_heat_value"),
    "qc1.carbon_content": ("carbon_content", "molecular_weight", "heat_value", "lower_heat_value"),
}


@dataclass
class Member:
    source: DraftSource
    part: Part

    @cached_property
    def id(self) -> str:
        return str(self.source.identity)

    @cached_property
    def _lines(self) -> list[Line]:
        return [*self.part.typed.lines, *(self.part.before.typed.lines if self.part.before else [])]

    def meters(self) -> list[str]:
        return list(dict.fromkeys(line.meter for line in self._lines)) or [""]

    def columns(self) -> list[str]:
        """What the method needs, what the rows hold, and what they held last year."""
        part = self.part
        wanted = {*_ANALYSES.get(part.method.original.key, ()), *(name for line in self._lines for name in line.cells)}
        if part.method.original.key == "qc1.measured_heat_value" and part.inputs.get("fuel") == "natural_gas":
            wanted.add("energy")
        held = {QUANTITY, *(name for line in part.typed.lines for name in line.cells)}
        return [
            name
            for name, column in part.columns.items()
            if name in held or (name in wanted - {"estimate"} and settled(column.applies, part.scope, False))
        ]


def part_of(source: Source | DraftSource, edition: Edition, year: int, before: Part | None = None) -> Part | None:
    method = method_in(edition, source.method)
    return Part(method, source.inputs, edition, year, before) if method and has_cells(source, edition) else None


def members_of(draft: Draft, before: Content | None, posted: Container[str]) -> list[Member]:
    """A source among the `posted` controls stays while its page is open, even if what is typed there outgrows it."""
    edition, year, members = edition_of(draft), draft.declaration.year, []
    for source in draft.sources.defer("result"):
        earlier = None
        if before and (entry := before.entry(source.identity)) and fits_the_sheet(entry.source, before.edition):
            earlier = part_of(entry.source, before.edition, before.file.report_year)
        if part := part_of(source, edition, year, earlier):
            member = Member(source, part)
            if f"{member.id}.revision" in posted or (fits_the_sheet(source, edition) and _can_be_sent([member], year)):
                members.append(member)
    return members


def pages_of(members: Sequence[Member], year: int) -> list[list[Member]]:
    """A request holds only so many fields, so a plant with very many meters has several pages."""
    pages: list[list[Member]] = [[]]
    for member in members:
        if pages[-1] and not _can_be_sent([*pages[-1], member], year):
            pages.append([])
        pages[-1].append(member)
    return pages


def _can_be_sent(members: Sequence[Member], year: int) -> bool:
    bills = len(_bill_dates(members, year)) + SPARE_BILLS
    cells = sum(
        len(each.meters()) * (1 + len(each.columns()) * (12 + bills))
        if each.part.has_bills
        else 2 * len(each.part.rows)
        for each in members
    )
    fields = cells + 2 * bills + (len(SETTINGS) + 4) * len(members) + 12
    return fields <= (settings.DATA_UPLOAD_MAX_NUMBER_FIELDS or 1000)


def _places(member: Member, year: int) -> list[tuple[Line, tuple[str, str, int]]]:
    """Each line's dates, and its rank among the meter's lines of those dates. A month's first has rank -1."""
    months, counts, places = set(month_rows(year).values()), dict[tuple[str, str, str], int](), []
    for line in member.part.typed.lines if member.part.has_bills else ():
        key = line.start, line.end, line.meter
        counts[key] = counts.get(key, -1 - ((line.start, line.end) in months)) + 1
        places.append((line, (line.start, line.end, counts[key])))
    return places


def _bill_dates(members: Sequence[Member], year: int) -> list[tuple[str, str, int]]:
    dates = {place for member in members for _, place in _places(member, year) if place[2] >= 0}
    return sorted(dates, key=lambda place: (place[0] or place[1], place))


class Sheet:
    """`values` has the text of each control by name: as posted, or else as stored."""

    def __init__(self, members: Sequence[Member], year: int, values: Mapping[str, str]) -> None:
        self.members, self.year, self.values = members, year, dict(values)

    @classmethod
    def stored(cls, members: Sequence[Member], year: int, *, more_bills: bool = False) -> "Sheet":
        dates = _bill_dates(members, year)
        rows = {(*days, -1): row for row, days in month_rows(year).items()}
        rows |= {place: f"b{index}" for index, place in enumerate(dates)}
        values = {"editor": uuid4().hex}
        spare = FEW_SPARE_BILLS if len(dates) >= 12 and not more_bills else SPARE_BILLS
        for index, (start, end, _) in enumerate(dates + [("", "", 0)] * spare):
            values |= {f"b{index}.start": start, f"b{index}.end": end}
        for member in members:
            typed, meters, key = member.part.typed, member.meters(), member.id
            values |= {f"{key}.revision": str(member.source.revision), f"{key}.shown": typed.fingerprint}
            values |= {f"{key}.unit": typed.unit, f"{key}.{YEAR}": typed.year_total}
            values |= {f"{key}-{name}": text for name, text in typed.settings.items()}
            values |= {f"{key}.meter.{index}": meter for index, meter in enumerate(meters)}
            placed = [(line, rows[place]) for line, place in _places(member, year)]
            for line, row in placed or [(line, str(index)) for index, line in enumerate(typed.lines)]:
                meter = meters.index(line.meter)
                values |= {cell_name(key, meter, name, row): text for name, text in line.cells.items()}
        return cls(members, year, values)

    @classmethod
    def posted(cls, members: Sequence[Member], year: int, data: Mapping[str, Any]) -> "Sheet":
        shown = [member for member in members if f"{member.id}.revision" in data]
        return cls(shown, year, {name: text_in(data, name) for name in data})

    @property
    def editor(self) -> str:
        return self.values.get("editor", "")[:40]

    def is_typing_in(self, member: Member) -> bool:
        """Whether it is on this very page that one of the source's values was saved between two keystrokes."""
        return member.source.typing.get("editor") == self.editor

    def bills(self) -> dict[str, tuple[str, str]]:
        return posted_bills(self.values)

    def meters(self, member: Member) -> list[str]:
        return posted_meters(self.values, member.id)

    def columns(self, member: Member) -> list[str]:
        typed = {name for line in read_typed(self.values, member.id, member.part).lines for name in line.cells}
        shown = typed | set(member.columns())
        return [name for name in member.part.columns if name in shown]

    def bills_without_figures(self) -> list[int]:
        """The numbers of the rows that have only dates, which belong to no source and so cannot be saved."""
        filled = {name.rpartition(".")[2] for name, text in self.values.items() if text}
        return [int(row[1:]) + 1 for row, dates in self.bills().items() if any(dates) and row not in filled]

    def lost_values(self) -> list[str]:
        """What was posted for a source that has left the sheet since the page was opened."""
        gone = {name.partition(".")[0] for name in self.values if name.endswith(".revision")}
        gone -= {member.id for member in self.members}
        cells = ((name.split("."), text) for name, text in self.values.items())
        return [text for path, text in cells if text and path[0] in gone and (len(path) == 4 or path[-1] == YEAR)]

    @transaction.atomic
    def save(
        self, user: User, draft: Draft, now: datetime, *, is_automatic: bool, typing: Mapping[str, str]
    ) -> list[Member]:
        """Saves the sources that were edited. Gives those that someone else has saved meanwhile, and leaves them."""
        open_draft(user, draft.declaration)
        conflicts = []
        for member in self.members:
            mark = {**typing, "editor": self.editor} if typing.get("name", "").startswith(member.id) else {}
            seen = Seen(self._revision_seen(member, is_automatic), self.editor, None, is_automatic, mark)
            try:
                self._save(user, member, seen, now)
            except ConflictError:
                conflicts.append(member)
        return conflicts

    def offer_to_replace(self, conflicts: Sequence[Member]) -> None:
        """After a conflict was shown, pressing Save replaces the other's values on purpose."""
        for member in conflicts:
            member.source.refresh_from_db(fields=["revision"])
        self.values["replaces"] = " ".join(f"{member.id}:{member.source.revision}" for member in conflicts)

    def _revision_seen(self, member: Member, is_automatic: bool) -> int:
        replaced = dict(each.partition(":")[::2] for each in self.values.get("replaces", "").split())
        revision = (not is_automatic and replaced.get(member.id)) or self.values[f"{member.id}.revision"]
        return int(revision) if revision.isdecimal() and len(revision) < 12 else -1

    def _save(self, user: User, member: Member, seen: Seen, now: datetime) -> None:
        typed, source = read_typed(self.values, member.id, member.part), member.source
        is_as_shown = typed.fingerprint == self.values.get(f"{member.id}.shown")
        # If the answer to this page's last save was lost, going back to what it showed before is a change too.
        if is_as_shown and not (self.editor and source.editor == self.editor):
            if source.typing and (not seen.is_automatic or self.is_typing_in(member)) and seen.is_current(source):
                member.source = sources.save_source(user, source, seen, now, inputs=source.inputs)
            return
        if (inputs := member.part.inputs_from(typed)) != source.inputs or source.typing != seen.typing:
            member.source = sources.save_source(user, source, seen, now, inputs=inputs)
        self.values |= {f"{member.id}.revision": str(member.source.revision), f"{member.id}.shown": typed.fingerprint}
