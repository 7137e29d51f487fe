"""One table being read: what is known of it so far, and what must be asked."""

from collections.abc import Iterable, Sequence
from typing import Any

from msgspec import Struct

from apps.common.tabular.questions import Answer, Question
from apps.common.tabular.tables.headings import Heading
from apps.common.tabular.tables.layout import MOST_COLUMNS_SEARCHED, Layout
from apps.common.tabular.tables.reference import FileReference, SheetRows
from apps.common.tabular.tables.vocabulary import fuels_in
from apps.common.tabular.tables.wanted import WantedTable
from apps.common.text import Text

MOST_NAMED = 12
IN_SHEET = Text("Sheet “{name}”: {question}", "Feuille « {name} » : {question}")
IN_ROWS = Text("row {names}", "ligne {names}"), Text("rows {names}", "lignes {names}")
IN_COLUMNS = Text("column {names}", "colonne {names}"), Text("columns {names}", "colonnes {names}")
QUOTED = Text("“{name}”", "« {name} »")


class Inquiry(Struct):
    """`columns` gives each input's index, and `unit_columns` that of the column of its units.

    `set_aside` says why a column is unused, where more can be said than that. `lines_below` are the sheet's notes.
    `stated_units` is what the file itself says of each input's unit, before any answer.
    """

    layout: Layout
    reference: FileReference
    columns: dict[str, int] = {}
    unit_columns: dict[str, int] = {}
    set_aside: dict[int, Text] = {}
    units: dict[str, str] = {}
    stated_units: dict[str, str] = {}
    lines_below: list[str] = []
    questions: list[Question] = []
    notes: list[Text] = []
    shares: list[Answer] = []
    is_further_sheet: bool = False

    @property
    def wanted(self) -> WantedTable:
        return self.layout.wanted

    @property
    def amounts(self) -> list[str]:
        """The inputs of numbers that have a column."""
        return [name for name in self.wanted.numbers if name in self.columns]

    @property
    def summed(self) -> list[str]:
        """Those whose rows a total would add up. In a table of readings, that is true of rates too."""
        amounts = [name for name in self.amounts if not self.wanted.columns[name].indicative]
        return [name for name in amounts if self.wanted.columns[name].adds_up] or amounts

    @property
    def own_fuels(self) -> set[str]:
        fuel = self.wanted.fuel
        return fuels_in(fuel.en) | fuels_in(fuel.fr) if fuel else set()

    def unused(self) -> list[int]:
        taken = {*self.columns.values(), *self.unit_columns.values(), *self.set_aside}
        return [index for index in range(len(self.layout.titles))[:MOST_COLUMNS_SEARCHED] if index not in taken]

    def title(self, name: str) -> str:
        return self.layout.titles[self.columns[name]]

    def heading(self, name: str) -> Heading:
        return self.layout.heading(self.columns[name], self.wanted.columns[name])

    def ask(
        self,
        key: str,
        text: Text,
        answers: Iterable[Answer],
        columns: Sequence[int] = (),
        rows: Sequence[int] = (),
        typed: bool = False,
    ) -> None:
        """Unless the filer has confirmed that matter."""
        titles = [self.layout.titles[index] for index in columns]
        self.add(Question(key, text, [*answers], typed, titles, [*rows[:MOST_NAMED]]))

    def add(self, question: Question) -> None:
        if question.key not in self.reference.confirmed and not self.has_asked(question.key):
            self.questions.append(self._in_its_sheet(question) if self.is_further_sheet else question)

    def _in_its_sheet(self, question: Question) -> Question:
        """Row numbers are otherwise the first sheet's."""
        name, answers = self.layout.sheet.name, []
        for each in question.answers:
            rows = {key: value for key, value in each.patch.items() if key in SheetRows.__struct_fields__}
            others = {key: value for key, value in each.patch.items() if key not in rows}
            answers.append(answer(each.label, sheet_rows={name: rows} if rows else {}, **others))
        text = IN_SHEET.format(name=name, question=question.text)
        return Question(question.key, text, answers, question.typed, question.columns)

    def has_asked(self, key: str) -> bool:
        return any(question.key == key for question in self.questions)

    def row_names(self, numbers: Sequence[int]) -> Text:
        """Such as "rows 7, 9": a bare number would pass for a count or a reading."""
        one, several = IN_COLUMNS if self.layout.addresses.months_row else IN_ROWS
        return (several if len(numbers) > 1 else one).format(names=self.row_numbers(numbers))

    def row_numbers(self, numbers: Sequence[int]) -> Text:
        names = [*map(self.layout.addresses.row, numbers[:MOST_NAMED])]
        return Text.join(names + ["…"] * (len(numbers) > MOST_NAMED))


def answer(label: Text, **patch: Any) -> Answer:
    return Answer(label, {key: value for key, value in patch.items() if value not in ([], {})})


def quoted(names: Sequence[str]) -> Text:
    shown = [QUOTED.format(name=name[:60]) for name in names[:MOST_NAMED]]
    return Text.join([*shown, *["…"] * (len(names) > MOST_NAMED)])
