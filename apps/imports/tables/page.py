"""The preview of a table."""

import re
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import Truncator

from apps.common.folding import fold
from apps.declarations.models import DraftSource
from apps.imports.models import Upload
from apps.imports.tables.outcome import OpenQuestion, Outcome
from apps.imports.tables.plan import Part, Plan, Reply
from apps.imports.tables.target import table_of
from apps.tabular.questions import Answer
from apps.tabular.tables.interpretation import ColumnUse, ShownRow

_MOST_BUTTONS, _LONGEST_CELL = 8, 60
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
        "index": index,
        "part": part,
        "found": found,
        "file": found.interpretation,
        "questions": questions,
        "shares": shares if len(shares) > 1 and not any(each.divides for each in questions) else [],
        "grid": [(row, _cells(row, found.interpretation.columns, in_doubt)) for row in found.interpretation.rows],
        "columns_in_doubt": in_doubt,
        "rows_in_doubt": {number for each in found.questions for number in each.rows},
        "rows_in_error": {problem.row for problem in found.problems} if not found.changes else set(),
    }
    return render(request, "imports/preview.html", source_context(source, upload.table) | context)


def part_asked_for(given: str | None, outcome: Outcome) -> int:
    """Or else the first that needs the filer."""
    if given and given in map(str, range(len(outcome.parts))):
        return int(given)
    return next((index for index, part in enumerate(outcome.parts) if part.questions or not part.is_ready), 0)


def source_context(source: DraftSource, name: str) -> dict[str, Any]:
    return {
        "declaration": source.draft.declaration,
        "source": source,
        "table": table_of(source.method, name),
        "start_url": reverse("imports:start", args=[source.draft_id, source.identity, name]),
        "form_url": reverse("declarations:edit_source", args=[source.draft_id, source.identity]),
    }


def name_alike(first: str, second: str) -> bool:
    """Whether one holds all the words of the other, as “Diesel (L)” and “Diesel” do."""
    ours, theirs = set(fold(first).split()), set(fold(second).split())
    return bool(ours and theirs) and (ours <= theirs or theirs <= ours)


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
