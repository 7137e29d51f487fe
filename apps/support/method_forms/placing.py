"""Putting each finding beside the part of the form that it is about."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from apps.protocols.engine.findings import AT_PLACE
from apps.protocols.engine.inputs import Place
from apps.protocols.engine.results import Finding
from apps.support.method_forms.like_findings import likeness
from apps.support.method_forms.parts import Note, Part


@dataclass(frozen=True)
class Entry:
    """A line of the summary. `part` is None for a finding about the whole."""

    note: Note
    part: Part | None


class Placing:
    """Parts claim their findings from the smallest to the largest, so a table takes what its cells did not."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.waiting = dict(enumerate(findings))
        self.placed: dict[int, Entry] = {}

    def claim(self, part: Part, place: Place) -> None:
        wanted = (place.field and place.field.name, place.row, place.column and place.column.name)
        for position, finding in list(self.waiting.items()):
            found = (finding.field, finding.row, finding.column)
            if place.field and all(ours in (None, theirs) for ours, theirs in zip(wanted, found, strict=True)):
                note = Note(finding, _without_place(finding, place))
                part.notes.append(note)
                self.placed[position] = Entry(note, part)
                del self.waiting[position]

    def entries(self) -> list[Entry]:
        loose = {position: Entry(Note(found, str(found.message)), None) for position, found in self.waiting.items()}
        alike: dict[Hashable, list[Entry]] = {}
        for _, entry in sorted((self.placed | loose).items()):
            alike.setdefault(likeness(entry.note.finding), []).append(entry)
        for first, *others in alike.values():
            first.note.others = len(others)
            for other in others:
                other.note.is_repeat = True
        return [first for first, *_others in alike.values()]

    def invalid(self) -> list[str]:
        """The names of the parts that have an error."""
        return [entry.part.name for entry in self.placed.values() if entry.part and entry.part.severity == "error"]


def _without_place(finding: Finding, place: Place) -> str:
    text = str(finding.message)
    text = text.removeprefix(str(AT_PLACE.format(place=place.words(), message=""))).removeprefix(f"{place.words()}, ")
    return text[:1].upper() + text[1:]
