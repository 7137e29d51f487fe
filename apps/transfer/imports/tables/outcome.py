"""What reading a file found. It is kept in both languages, since a worker reads and anyone may look."""

from decimal import Decimal
from typing import Any

from msgspec import Struct, field

from apps.common.tabular.tables.interpretation import Interpretation
from apps.common.text import Text
from apps.protocols.engine.results import Finding
from apps.transfer.imports.tables.plan import Reply
from apps.transfer.imports.trials import KeptResult


class OpenQuestion(Struct, kw_only=True):
    """The reader's or the method's. Where `typed_at` is set, a typed answer goes to that path of the reference."""

    text: Text
    # The other findings that the same answer settles.
    also: list[Text] = []
    hint: Text | None = None
    replies: list[Reply]
    typed_at: str = ""
    columns: list[str] = []
    rows: list[int] = []


class Change(Struct):
    label: Text
    before: Decimal | None
    after: Decimal | None
    places: int = 3


class PartOutcome(Struct, kw_only=True):
    """`inputs` are the source's as they would be saved. They are None until the file is read with no doubt or fault.

    `basis` is the hash of what this part was worked out from: answering for another part does not read it again.
    """

    basis: str = ""
    name: str
    failure: Text | None = None
    interpretation: Interpretation = field(default_factory=Interpretation)
    questions: list[OpenQuestion] = []
    problems: list[Finding] = []
    findings: list[Finding] = []
    count: int = 0
    changes: list[Change] = []
    tonnes: list[Change] = []
    inputs: dict[str, Any] | None = None
    stays_a_file: bool = False
    lasting: dict[str, Any] = {}
    result: KeptResult = ("", "")

    @property
    def is_ready(self) -> bool:
        return self.inputs is not None


class Outcome(Struct):
    """One for each part of the plan."""

    parts: list[PartOutcome]

    @property
    def is_ready(self) -> bool:
        return all(part.is_ready for part in self.parts)

    @property
    def has_questions(self) -> bool:
        return any(part.questions for part in self.parts)
