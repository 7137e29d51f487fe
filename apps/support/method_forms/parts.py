"""What the templates are given."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import ClassVar

from apps.protocols.engine.results import Finding


@dataclass
class Note:
    """A finding beside its field. `text` leaves out the place, which the page shows.

    Of like notes in several rows the first is shown, and counts the `others`, each of which `is_repeat`.
    """

    finding: Finding
    text: str
    others: int = 0
    is_repeat: bool = False


@dataclass(kw_only=True)
class Part:
    """`name` is the path that is posted; `place` says in words where the part stands."""

    name: str
    label: str
    place: str = ""
    help: str = ""
    optional: bool = False
    notes: list[Note] = field(default_factory=list)

    @property
    def id(self) -> str:
        return "-".join(self.name.replace(".", " ").split())

    @property
    def inner(self) -> Iterable["Part"]:
        return ()

    @property
    def is_untouched(self) -> bool:
        """It holds nothing that anyone typed, and no finding."""
        return not self.notes and all(part.is_untouched for part in self.inner)

    @property
    def severity(self) -> str:
        found = {note.finding.severity for note in self.notes}
        return next((severity for severity in ("error", "breach", "warning") if severity in found), "")


@dataclass(kw_only=True)
class Control(Part):
    """`widget` is number, signed, text, area, lines, date, day, moment, box, radios or select."""

    widget: str
    value: str
    unit: str = ""
    default: str = ""
    options: list[tuple[str, str]] = field(default_factory=list)
    shapes: bool = False

    @property
    def is_untouched(self) -> bool:
        return not self.notes and (not self.value or self.widget in ("box", "radios", "select"))

    @property
    def is_long(self) -> bool:
        return any(len(label) > 32 for _key, label in self.options)


@dataclass(kw_only=True)
class Fieldset(Part):
    """A group, or a row shown as a card."""

    template: ClassVar = "method_forms/form/group.html"
    parts: list[Part]

    @property
    def inner(self) -> Iterable[Part]:
        return self.parts


@dataclass(kw_only=True)
class Section(Part):
    template: ClassVar = "method_forms/form/section.html"
    parts: list[Part] = field(default_factory=list)
    is_open: bool = False

    @property
    def inner(self) -> Iterable[Part]:
        return self.parts


@dataclass(kw_only=True)
class Heading(Part):
    """A column. It has the unit and the default only where all its cells agree on them."""

    key: str
    unit: str = ""
    default: str = ""


@dataclass(kw_only=True)
class Line(Part):
    """A grid's row. A cell is None where its column does not apply to the row."""

    cells: list[Control | None]
    is_filled: bool

    @property
    def inner(self) -> Iterable[Part]:
        return filter(None, self.cells)

    @property
    def noted(self) -> list[Part]:
        return [part for part in (self, *self.cells) if part and part.notes]

    @property
    def only_repeats(self) -> bool:
        return all(note.is_repeat for part in self.noted for note in part.notes)


@dataclass(kw_only=True)
class Sheet(Part):
    """A grid, under the fields that name all of its rows."""

    names: list[Control]
    headings: list[Heading]
    lines: list[Line]

    @property
    def inner(self) -> Iterable[Part]:
        return [*self.names, *self.lines]

    @property
    def rows(self) -> list[tuple[Line, list[tuple[Heading, Control | None]]]]:
        return [(line, list(zip(self.headings, line.cells, strict=True))) for line in self.lines]


@dataclass(kw_only=True)
class Rows(Part):
    """A table. `layout` is grid, months, cards, text or held; `held` names its file."""

    template: ClassVar = "method_forms/form/table.html"
    key: str
    layout: str = "held"
    sheets: list[Sheet] = field(default_factory=list)
    cards: list[Fieldset] = field(default_factory=list)
    headings: list[Heading] = field(default_factory=list)
    text: str = ""
    held: str = ""
    count: int = 0
    can_add: bool = False
    can_start: bool = False
    can_import: bool = False
    shapes: bool = False

    @property
    def inner(self) -> Iterable[Part]:
        return [*self.sheets, *self.cards]

    @property
    def is_untouched(self) -> bool:
        return not (self.count or self.text or self.held) and super().is_untouched

    @property
    def columns(self) -> str:
        return "\t".join(heading.key for heading in self.headings)
