"""The preview of a table."""

import re
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import Truncator
from msgspec.structs import replace

from apps.common.folding import fold
from apps.common.tabular.questions import Answer
from apps.common.tabular.tables.interpretation import ColumnUse, Interpretation, ShownRow
from apps.declarations.models import DraftSource
from apps.protocols.engine import Table
from apps.transfer.imports.models import Upload
from apps.transfer.imports.tables.outcome import OpenQuestion, Outcome, PartOutcome
from apps.transfer.imports.tables.plan import Part, Plan, Reply
from apps.transfer.imports.tables.target import table_of

_MOST_BUTTONS, _LONGEST_CELL, _MOST_LEFT_OUT_SHOWN = 8, 60, 24
_LOOKS_LIKE_A_NUMBER = re.compile(r"[-−(<]?[0-9][0-9\s.,]*[-)%$]?")


@dataclass(frozen=True)
class ShownCell:
    text: str
    classes: str = ""
    span: int = 1


@dataclass(frozen=True)
class ShownQuestion:
    """Answers go by their position. Too many for buttons make a list."""

    question: OpenQuestion
    buttons: list[tuple[int, Reply]]
    listed: list[tuple[int, Reply]]
    # Whether each of its answers could fill a source of its own.
    divides: bool


def preview_page(request: HttpRequest, upload: Upload, source: DraftSource, outcome: Outcome) -> HttpResponse:
    plan = Plan.of(upload)
    index = part_asked_for(request.GET.get("part"), outcome)
    part, found = plan.parts[index], outcome.parts[index]
    shares = [] if part.share else found.interpretation.shares
    questions = [_shown(question, part, shares) for question in found.questions]
    in_doubt = {title for each in found.questions for title in each.columns}
    context = {
        "upload": upload,
        "outcome": outcome,
        "parts": list(zip(plan.parts, outcome.parts, strict=True)) if part.share else [],
        "shares_left_out": [share for share in plan.shares if all(each.share != share for each in plan.parts)],
        "index": index,
        "part": part,
        "found": found,
        "file": found.interpretation,
        "questions": questions,
        "shares": shares if len(shares) > 1 and not any(each.divides for each in questions) else [],
        "grid": [(row, _cells(row, found.interpretation.columns, in_doubt)) for row in _abridged(found.interpretation)],
        "may_be_prorated": _may_be_prorated(found, table_of(source, upload.table)),
        "columns_in_doubt": in_doubt,
        "rows_in_doubt": {number for each in found.questions for number in each.rows},
        "rows_in_error": {problem.row for problem in found.problems},
        "rows_to_leave_out": rows_to_leave_out(found),
    }
    return render(request, "imports/preview.html", source_context(source, upload.table) | context)


def part_asked_for(given: str | None, outcome: Outcome) -> int:
    """Or else the first that needs the filer."""
    if given and given in map(str, range(len(outcome.parts))):
        return int(given)
    return next((index for index, part in enumerate(outcome.parts) if part.questions or not part.is_ready), 0)


def rows_to_leave_out(found: PartOutcome) -> dict[str, str]:
    """The names of the rows in view or in error, by their numbers."""
    in_error = {str(problem.row): str(problem.row) for problem in found.problems if problem.row}
    return in_error | {str(row.number): row.name for row in found.interpretation.rows if row.kind == "data"}


def source_context(source: DraftSource, name: str) -> dict[str, Any]:
    return {
        "declaration": source.draft.declaration,
        "source": source,
        "table": table_of(source, name),
        "start_url": reverse("imports:start", args=[source.draft_id, source.identity, name]),
        "form_url": reverse("declarations:edit_source", args=[source.draft_id, source.identity]),
    }


def name_alike(first: str, second: str) -> bool:
    """Whether one holds all the words of the other, as “Diesel (L)” and “Diesel” do."""
    ours, theirs = set(fold(first).split()), set(fold(second).split())
    return bool(ours and theirs) and (ours <= theirs or theirs <= ours)


def _may_be_prorated(found: PartOutcome, table: Table[Any] | None) -> bool:
    sums = {each.converted or each.amount for each in found.interpretation.sums}
    return bool(table and table.ended_by) and not any(change.after in sums for change in found.changes)


def _abridged(file: Interpretation) -> list[ShownRow]:
    """Two rows stand for a run of the many that are left out for one reason, such as other years'."""
    many = {each.reason for each in file.left_out if each.count > _MOST_LEFT_OUT_SHOWN}
    shown, is_cut = list[ShownRow](), False
    for reason, run in groupby(file.rows, lambda row: row.reason):
        first, *others = run
        shown += [replace(first, follows_gap=first.follows_gap or is_cut), *(others[:1] if reason in many else others)]
        is_cut = reason in many and len(others) > 1
    return shown


def _cells(row: ShownRow, columns: list[ColumnUse], in_doubt: set[str]) -> list[ShownCell]:
    if row.kind in ("title", "left_out") and not any(row.cells[1:]):
        # A title or a note would otherwise stretch the first column.
        return [ShownCell("".join(row.cells), span=len(columns))]
    cells = []
    for text, column in zip(row.cells, columns, strict=False):
        use = "in-doubt" if column.title in in_doubt else "" if column.input else "unused"
        alignment = "numeric" if _LOOKS_LIKE_A_NUMBER.fullmatch(text.strip()) else ""
        cells.append(ShownCell(Truncator(text).chars(_LONGEST_CELL), f"{use} {alignment}".strip()))
    return cells


def _shown(question: OpenQuestion, part: Part, shares: list[Answer]) -> ShownQuestion:
    replies = list(enumerate(question.replies))
    divides = sum(any(reply.patch == share.patch for share in shares) for reply in question.replies) > 1
    if len(replies) <= _MOST_BUTTONS:
        return ShownQuestion(question, replies, [], divides)
    name = part.share.label.en if part.share else ""
    likely = [
        (at, reply) for at, reply in replies if name_alike(name, reply.label.en) or name_alike(name, reply.label.fr)
    ]
    return ShownQuestion(question, likely[:_MOST_BUTTONS], replies, divides)
