"""The values that a table's rows give."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

from msgspec import Struct

from apps.common.tabular.limits import check_read_singly
from apps.common.tabular.questions import AmbiguityError
from apps.common.tabular.scaled import counts_of
from apps.common.tabular.tables.addresses import Addresses
from apps.common.tabular.tables.body import Body, Progress
from apps.common.tabular.tables.comments import ask_about_commented_figures
from apps.common.tabular.tables.estimates import ask_about_estimates
from apps.common.tabular.tables.inquiry import Inquiry
from apps.common.tabular.tables.labels import ask_about_labels
from apps.common.tabular.tables.loads import ask_about_loads
from apps.common.tabular.tables.qualifiers import ask_about_qualifiers
from apps.common.tabular.tables.rescaling import ask_if_rescaled
from apps.common.tabular.tables.rivals import ask_about_rivals, offer_columns
from apps.common.tabular.tables.running import ONLY_AN_INDEX, ask_if_running, subtract
from apps.common.tabular.tables.selecting import check_hidden_rows, check_struck_rows, read_body, spread_labels
from apps.common.tabular.tables.strays import leave_out_strays
from apps.common.tabular.tables.times import read_times
from apps.common.tabular.tables.totals import leave_out_totals
from apps.common.tabular.tables.values import (
    Problems,
    name_bad_dates,
    read_amounts,
    read_other_dates,
    read_words,
    settle_negatives,
)
from apps.common.tabular.tables.years import OTHER_YEARS, ask_about_stray_years, of_the_year
from apps.common.tabular.tables.zero_bills import ask_about_zero_bills
from apps.common.text import Text

SHIFTED = Text(
    "The row has more cells than the header. A comma in a number or a name may have split one: put it in quotes.",
    "La ligne a plus de cellules que l’en-tête. Une virgule dans un nombre ou un nom a pu en scinder une : mettez-la "
    "entre guillemets.",
)


class Extract(Struct):
    """A value is None, a decimal in its column's unit, a datetime or text. `indexes` are those of the inputs' columns.

    The rows are the report year's, unless the table keeps the others: `of_the_year` then tells them apart.
    The `bare` columns hold only numbers with no unit of their own.
    """

    addresses: Addresses
    indexes: dict[str, int] = {}
    titles: dict[str, str] = {}
    units: dict[str, str] = {}
    numbers: Sequence[int] = ()
    columns: dict[str, list[Any]] = {}
    bare: set[str] = set()
    of_the_year: list[bool] | None = None
    left_out: dict[Text, list[int]] = {}
    problems: Problems = {}

    @property
    def other_years(self) -> int:
        return len(self.left_out.get(OTHER_YEARS, ())) + (self.of_the_year or []).count(False)

    def year_of(self, name: str) -> list[Any]:
        column = self.columns[name]
        return column if self.of_the_year is None else [*compress(column, self.of_the_year)]


def extract(inquiry: Inquiry, progress: Progress | None = None) -> Extract:
    """It goes as far as the open questions allow, so that the filer sees all that can be known."""
    found = Extract(inquiry.layout.addresses, inquiry.columns, units=inquiry.units)
    found.titles = {name: inquiry.title(name) for name in inquiry.columns}
    offer_columns(inquiry)
    if any(question.key.startswith("columns.") for question in inquiry.questions):
        return found
    ask_about_rivals(inquiry)
    body = read_body(inquiry, progress)
    found.left_out = body.left_out
    if not inquiry.wanted.dated_by:
        check_read_singly(len(body))
    try:
        _read_rows(inquiry, body, found)
    except AmbiguityError as doubt:
        inquiry.add(doubt.question)
        found.columns = {}
    found.numbers = body.numbers
    return found


def _read_rows(inquiry: Inquiry, body: Body, found: Extract) -> None:
    wanted, reference = inquiry.wanted, inquiry.reference
    spread_labels(inquiry, body)
    read_times(inquiry, body)
    leave_out_strays(inquiry, body)
    # The rows of other years also show what a comma means.
    every_year = [body.columns[inquiry.columns[name]] for name in inquiry.amounts]
    leave_out_totals(inquiry, body)
    if not wanted.keeps_other_years and not reference.running:
        _keep_the_year(inquiry, body)
    check_hidden_rows(inquiry, body)
    check_struck_rows(inquiry, body)
    ask_about_labels(inquiry, body)
    for name in wanted.inputs:
        if name in inquiry.columns and name not in (wanted.dated_by, wanted.ended_by):
            body.derived[name] = _read_column(inquiry, body, name, every_year, found.problems)
    ask_about_qualifiers(inquiry, body)
    ask_about_loads(inquiry, body)
    for name in inquiry.amounts:
        ask_about_commented_figures(inquiry, body, name)
    if wanted.fuel and inquiry.amounts and wanted.columns[inquiry.summed[0]].adds_up:
        ask_if_rescaled(inquiry, body, inquiry.summed[0])
        ask_about_zero_bills(inquiry, body)
        ask_about_estimates(inquiry, body)
    _subtract_indexes(inquiry, body, found.problems)
    if wanted.keeps_other_years:
        ask_about_stray_years(inquiry, body)
        found.of_the_year = of_the_year(inquiry, body)
    elif reference.running:
        _keep_the_year(inquiry, body)
    _complete(inquiry, body, found)


def _keep_the_year(inquiry: Inquiry, body: Body) -> None:
    if kept := of_the_year(inquiry, body):
        body.leave_out([at for at, is_kept in enumerate(kept) if not is_kept], OTHER_YEARS)


def _read_column(inquiry: Inquiry, body: Body, name: str, file: list[list[str]], problems: Problems) -> list[Any]:
    kind = inquiry.wanted.columns[name].kind
    if kind == "number":
        return read_amounts(inquiry, body, name, file, problems) or [None] * len(body)
    if kind in ("day", "moment"):
        name_bad_dates(inquiry, body, name, dates := read_other_dates(inquiry, body, name), problems)
        return dates
    return read_words(inquiry, body, name, problems)


def _subtract_indexes(inquiry: Inquiry, body: Body, problems: Problems) -> None:
    running, spent = inquiry.reference.running, []
    for name in inquiry.amounts:
        if name in running:
            spent += subtract(inquiry, body, name, problems)
        elif inquiry.wanted.columns[name].adds_up and (name == inquiry.summed[0] or running):
            ask_if_running(inquiry, body, name, counts_of(body.derived[name]))
    body.leave_out(spent, ONLY_AN_INDEX)


def _complete(inquiry: Inquiry, body: Body, found: Extract) -> None:
    wanted = inquiry.wanted
    times = {wanted.dated_by: body.derived.get("starts"), wanted.ended_by: body.derived.get("ends")}
    for name in wanted.inputs:
        if (values := times.get(name) if name in times else body.derived.get(name)) is not None:
            found.columns[name] = values
            if name in times:
                name_bad_dates(inquiry, body, name, values, found.problems)
    found.bare = {*inquiry.amounts} - body.with_text
    for name in inquiry.amounts:
        if name in found.bare and not wanted.columns[name].may_be_negative:
            settle_negatives(inquiry, body, name, found.columns[name])
    if found.problems or body.shifted:
        kept = {*body.numbers}
        problems = {(number, None): SHIFTED for number in body.shifted} | found.problems
        found.problems = {place: problem for place, problem in problems.items() if place[0] in kept}
