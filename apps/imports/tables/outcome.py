"""What reading a file found. It is kept in both languages, since a worker reads and anyone may look."""

from decimal import Decimal
from typing import Any

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.results import Finding, Grid
from apps.tabular.questions import Question

# Questions that a column or a unit does not answer.
SPELLING_KEYS = ("date_order", "decimal_mark", "hour_numbering")


class Match(Struct, kw_only=True):
    """An input and its column. `unit` is the column's, and `usual_unit` that of a bare number."""

    name: str
    label: Text
    is_number: bool
    # Such as an hour that has a column of its own.
    completes_another: bool
    title: str = ""
    unit: str = ""
    usual_unit: str = ""


class Change(Struct):
    label: Text
    before: Decimal | None
    after: Decimal | None
    places: int = 3


class Outcome(Struct, kw_only=True):
    """`value` is the table as it would be saved."""

    failure: Text | None = None
    sheets: list[str] = []
    sheet: str = ""
    header_row: int = 0
    # A first value of each column, by its title.
    samples: dict[str, str] = {}
    matches: list[Match] = []
    remembered: bool = False
    questions: list[Question] = []
    # Those of `SPELLING_KEYS`, answered or not, so that an answer can be changed.
    asked: list[Question] = []
    problems: list[Finding] = []
    findings: list[Finding] = []
    notes: list[Text] = []
    preview: Grid | None = None
    changes: list[Change] = []
    value: list[dict[str, Any]] | dict[str, Any] | None = None
    result_key: str = ""
    result: str = ""

    @property
    def stays_a_file(self) -> bool:
        return isinstance(self.value, dict)

    @property
    def unused(self) -> list[str]:
        return [title for title in self.samples if all(match.title != title for match in self.matches)]
