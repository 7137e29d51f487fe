"""What the filer has said about a table's file: the sources that it fills, and the answers given for each."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import msgspec
from msgspec import Struct

from apps.common.tabular.questions import Answer, patched
from apps.common.text import Text
from apps.protocols.engine.results import Proposal
from apps.transfer.imports.models import Upload

# Keys of a file's reference. An answer that sets only these holds for every source that the file fills.
OF_THE_WHOLE_FILE = {
    *("sheet", "more_sheets", "header_row", "hidden_rows", "encoding", "decimal_mark"),
    *("date_order", "hour_numbering", "clock", "year", "first_year"),
}

_OF_WHERE_THE_TABLE_IS = {"sheet", "header_row", "first_row", "last_row"}

# The code of a proposal that answers one of the source's own choices, such as its fuel.
CHOICE = "choice"

HOW_IT_IS_READ = Text("How the file is read", "Lecture du fichier")
AS_EARLIER = Text("As you chose earlier", "Selon vos choix précédents")


class Reply(Struct, kw_only=True, omit_defaults=True):
    """An answer with its question. `patch` goes to the file's reference, and `proposal` to the source's inputs."""

    question: Text
    label: Text
    patch: dict[str, Any] = {}
    proposal: Proposal | None = None
    # What the proposal's inputs held when it was offered. A change made since in the source's form prevails.
    replaces: dict[str, Any] = {}
    # Given about an earlier file.
    remembered: bool = False

    @property
    def is_of_the_whole_file(self) -> bool:
        return bool(self.patch) and self.patch.keys() <= OF_THE_WHOLE_FILE


class Part(Struct, kw_only=True, omit_defaults=True):
    """What goes to one source. One that has a `new_name` is made on confirming, under the identity `source`."""

    source: str
    new_name: str = ""
    share: Answer | None = None
    answers: list[Reply] = []
    # Whether the last import's answers were looked for. It is done once, so that they can be withdrawn.
    recalled: bool = False

    def reference(self) -> dict[str, Any]:
        patches = [*([self.share.patch] if self.share else []), *(answer.patch for answer in self.answers)]
        return reduce(patched, patches, {})


class Plan(Struct, omit_defaults=True):
    """`shares` are all the fuels or meters of a sheet that was shared out, with those left out."""

    parts: list[Part]
    shares: list[Answer] = []
    # Whether the last import's sharing was looked for. It is done once, so that it can be undone.
    recalled: bool = False

    @classmethod
    def of(cls, upload: Upload) -> "Plan":
        return msgspec.convert(upload.choices or {"parts": [{"source": str(upload.source_identity)}]}, cls)

    def as_choices(self) -> dict[str, Any]:
        return msgspec.to_builtins(self)

    @property
    def shares_one_table(self) -> bool:
        """Not so where each share is a sheet or a block, which may have its own headers, dates and year."""
        return not any(share.patch.keys() & _OF_WHERE_THE_TABLE_IS for share in self.shares)

    def _concerned(self, index: int, reply: Reply) -> list[Part]:
        return self.parts if reply.is_of_the_whole_file and self.shares_one_table else [self.parts[index]]

    def answer(self, index: int, reply: Reply) -> None:
        for part in self._concerned(index, reply):
            part.answers.append(reply)

    def forget_column(self, index: int, name: str) -> None:
        """An input changes column: the unit and all else that was said of the former one must be asked again."""
        part = self.parts[index]
        for answer in part.answers:
            if not answer.is_of_the_whole_file:
                cut = {key: _without(value, name, key) for key, value in answer.patch.items()}
                answer.patch = {key: value for key, value in cut.items() if value not in ({}, None)}
        part.answers = [answer for answer in part.answers if answer.patch or answer.proposal]

    def withdraw(self, index: int, position: int) -> None:
        """Later answers go too, since they may rest on this one: a unit was that of the column chosen before it."""
        reply = self.parts[index].answers[position]
        for part in self._concerned(index, reply):
            if reply in part.answers:
                del part.answers[part.answers.index(reply) :]

    def match_by_hand(self, index: int, reply: Reply) -> None:
        """What was answered about the former columns is asked again about the new ones."""
        part = self.parts[index]
        choices = [each for each in part.answers if each.proposal and each.proposal.code == CHOICE]
        part.answers = [*whole_file_answers(part.answers), *choices, reply]

    def new_part(self, source: str, share: Answer | None) -> Part:
        common = whole_file_answers(self.parts[0].answers if self.shares_one_table else [])
        return Part(source=source, share=share, answers=common)

    def join(self, source: str) -> None:
        """Undo the sharing."""
        self.parts, self.shares, self.recalled = [self.new_part(source, None)], [], True

    def start_again(self, source: str, patch: dict[str, Any], label: Text) -> None:
        """On another sheet, or under other headers, nothing that was said still holds."""
        reply = Reply(question=HOW_IT_IS_READ, label=label, patch=patch)
        self.parts, self.shares = [Part(source=source, answers=[reply])], []


def _without(value: Any, name: str, key: str) -> Any:
    if key == "confirmed":
        return None
    return {each: value[each] for each in value if each != name} if isinstance(value, dict) else value


def whole_file_answers(answers: Iterable[Reply]) -> list[Reply]:
    """Each answer, cut down to what it says of the whole file."""
    cut = (
        msgspec.structs.replace(each, patch={key: each.patch[key] for key in each.patch if key in OF_THE_WHOLE_FILE})
        for each in answers
    )
    return [each for each in cut if each.patch]
