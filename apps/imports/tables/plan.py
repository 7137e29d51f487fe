"""What the filer has said about a table's file: the sources that it fills, and the answers given for each."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import msgspec
from msgspec import Struct

from apps.common.text import Text
from apps.imports.models import Upload
from apps.protocols.engine.results import Proposal
from apps.tabular.questions import Answer, patched

# Keys of a file's reference. An answer that sets only these holds for every source that the file fills.
_OF_THE_WHOLE_FILE = {
    *("sheet", "more_sheets", "header_row", "hidden_rows", "encoding", "decimal_mark"),
    *("date_order", "hour_numbering", "clock", "year", "first_year"),
}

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

    @property
    def is_of_the_whole_file(self) -> bool:
        return bool(self.patch) and self.patch.keys() <= _OF_THE_WHOLE_FILE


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

    @classmethod
    def of(cls, upload: Upload) -> "Plan":
        return msgspec.convert(upload.choices or {"parts": [{"source": str(upload.source_identity)}]}, cls)

    def as_choices(self) -> dict[str, Any]:
        return msgspec.to_builtins(self)

    def answer(self, index: int, reply: Reply) -> None:
        for part in self.parts if reply.is_of_the_whole_file else [self.parts[index]]:
            part.answers.append(reply)

    def withdraw(self, index: int, position: int) -> None:
        """Later answers go too, since they may rest on this one: a unit was that of the column chosen before it."""
        reply = self.parts[index].answers[position]
        for part in self.parts if reply.is_of_the_whole_file else [self.parts[index]]:
            if reply in part.answers:
                del part.answers[part.answers.index(reply) :]

    def match_by_hand(self, index: int, reply: Reply) -> None:
        """What was answered about the former columns is asked again about the new ones."""
        part = self.parts[index]
        choices = [each for each in part.answers if each.proposal and each.proposal.code == CHOICE]
        part.answers = [*whole_file_answers(part.answers), *choices, reply]

    def start_again(self, source: str, patch: dict[str, Any], label: Text) -> None:
        """On another sheet, or under other headers, nothing that was said still holds."""
        reply = Reply(question=HOW_IT_IS_READ, label=label, patch=patch)
        self.parts, self.shares = [Part(source=source, answers=[reply])], []


def whole_file_answers(answers: Iterable[Reply]) -> list[Reply]:
    """Each answer, cut down to what it says of the whole file."""
    cut = (
        msgspec.structs.replace(each, patch={key: each.patch[key] for key in each.patch if key in _OF_THE_WHOLE_FILE})
        for each in answers
    )
    return [each for each in cut if each.patch]
