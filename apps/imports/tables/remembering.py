"""The answers that hold from year to year, kept for the same table of the same source. The reader says which do."""

from typing import Any

from django.db.models import QuerySet

from apps.common.text import Text
from apps.imports.models import RememberedMatch, Upload
from apps.imports.tables.outcome import PartOutcome
from apps.imports.tables.plan import Part

AS_LAST_TIME = Text(
    "As you answered when this table was last imported", "Selon vos réponses à la dernière importation de ce tableau"
)


def remember(upload: Upload, part: Part, outcome: PartOutcome) -> None:
    titles = [column.title for column in outcome.interpretation.columns]
    RememberedMatch.objects.update_or_create(
        establishment=upload.declaration.establishment,
        source_identity=part.source,
        table=upload.table,
        defaults={"titles": titles, "choices": outcome.lasting, "share": _share_of(part)},
    )


def remembered(upload: Upload, part: Part) -> dict[str, Any]:
    """What was said of one fuel or meter is never offered for another."""
    memory = _memories(upload).filter(source_identity=part.source).first()
    return memory.choices if memory and _share_of(part) in ("", memory.share) else {}


def remembered_sources(upload: Upload) -> dict[str, str]:
    """The source that each fuel or meter filled, by the share's English label."""
    return {each.share: str(each.source_identity) for each in _memories(upload).exclude(share="").order_by("pk")}


def _memories(upload: Upload) -> QuerySet[RememberedMatch]:
    return RememberedMatch.objects.filter(establishment=upload.declaration.establishment, table=upload.table)


def _share_of(part: Part) -> str:
    return part.share.label.en if part.share else ""
