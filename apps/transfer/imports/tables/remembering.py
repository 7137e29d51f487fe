"""The answers that hold from year to year, kept for the same table of the same source. The reader says which do."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import msgspec
from django.db.models import QuerySet

from apps.common.tabular.questions import Answer, patched
from apps.declarations.models import Draft
from apps.transfer.imports.models import RememberedMatch, Upload
from apps.transfer.imports.tables.outcome import PartOutcome
from apps.transfer.imports.tables.plan import AS_EARLIER, HOW_IT_IS_READ, OF_THE_WHOLE_FILE, Part, Plan, Reply


def remember(upload: Upload, part: Part, outcome: PartOutcome) -> None:
    answers = msgspec.to_builtins([answer for answer in part.answers if answer.patch])
    RememberedMatch.objects.update_or_create(
        establishment=upload.declaration.establishment,
        source_identity=part.source,
        table=upload.table,
        defaults={"choices": outcome.lasting, "answers": answers, "share": _share_of(part)},
    )


def remembered_answers(upload: Upload, part: Part, holding: Callable[[dict[str, Any]], dict[str, Any]]) -> list[Reply]:
    """`holding` gives the keys that hold for this file. What was said of one fuel or meter is not said of another."""
    memory = _memories(upload).filter(source_identity=part.source).first()
    if memory is None or not (patch := holding(memory.choices)):
        return []
    if memory.share != _share_of(part):
        patch = {key: value for key, value in patch.items() if key in OF_THE_WHOLE_FILE}
    answers = [each for each in msgspec.convert(memory.answers, list[Reply]) if patched(patch, each.patch) == patch]
    in_words = reduce(patched, (each.patch for each in answers), dict[str, Any]())
    if rest := {key: value for key, value in patch.items() if in_words.get(key) != value}:
        answers.insert(0, Reply(question=HOW_IT_IS_READ, label=AS_EARLIER, patch=rest))
    return [msgspec.structs.replace(each, remembered=True) for each in answers]


def share_as_last_time(upload: Upload, draft: Draft, plan: Plan, shares: list[Answer]) -> bool:
    """If this source last took one part of such a sheet, give each part to the source that it then filled."""
    if plan.recalled or plan.shares or not shares:
        return False
    plan.recalled = True
    present, earlier = {str(source.identity) for source in draft.sources.all()}, remembered_sources(upload)
    given = [(earlier[share.label.en], share) for share in shares if earlier.get(share.label.en) in present]
    if str(upload.source_identity) not in dict(given):
        return False
    plan.shares = shares
    plan.parts = [plan.new_part(source, share) for source, share in dict(given).items()]
    return True


def remembered_sources(upload: Upload) -> dict[str, str]:
    """The source that each fuel or meter filled, by the share's English label."""
    return {each.share: str(each.source_identity) for each in _memories(upload).exclude(share="").order_by("pk")}


def _memories(upload: Upload) -> QuerySet[RememberedMatch]:
    return RememberedMatch.objects.filter(establishment=upload.declaration.establishment, table=upload.table)


def _share_of(part: Part) -> str:
    return part.share.label.en if part.share else ""
