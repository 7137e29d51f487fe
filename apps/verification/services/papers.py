"""The plan and the working papers. The audit trail, which the ministry reads, says only that they changed."""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.support.accounts.models import User
from apps.support.storage.files import safe_filename, store
from apps.verification.models import Mandate, Paper
from apps.verification.on_file import PLANNED, Marks, plan_on_file, refuse_if_changed
from apps.verification.plan import Line, plan_of
from apps.verification.services.common import open_file, record

PLAN_SAVED = Text("Verification plan saved", "Plan de vérification enregistré")


@transaction.atomic
def plan_source(
    user: User, mandate: Mandate, source_id: str, values: Mapping[str, Any], now: datetime, *, seen: Marks | None = None
) -> None:
    """Set any of PLANNED, and `tested`."""
    open_file(user, mandate)
    if (line := plan_of(mandate).line(source_id)) is None:
        raise RefusedError(_("This source is not in the version being verified."))
    refuse_if_changed(plan_on_file(mandate, line), seen)
    for name in values.keys() & PLANNED:
        setattr(line.settled, name, values[name])
    _save(line, values.get("tested", line.is_tested), user, now)
    record(mandate, user, "plan.saved", PLAN_SAVED)


@transaction.atomic
def mark_tested(user: User, mandate: Mandate, marks: Collection[str], now: datetime) -> None:
    """`marks` are those of the lines that the user was shown."""
    open_file(user, mandate)
    lines = [line for line in plan_of(mandate).lines if line.mark in marks]
    if len(lines) != len(set(marks)):
        raise RefusedError(_("A source changed after you opened this page. Look at the plan again."))
    for line in lines:
        _save(line, True, user, now)
    record(mandate, user, "plan.saved", PLAN_SAVED)


@transaction.atomic
def add_paper(
    user: User,
    mandate: Mandate,
    now: datetime,
    *,
    title: str,
    source_id: str = "",
    notes: str = "",
    file: File | None = None,
) -> Paper:
    open_file(user, mandate)
    if not (notes or file):
        raise ValidationError({"notes": _("Write a note or choose a file.")})
    entry = content_of_version(mandate.version).entry(source_id)
    record(mandate, user, "paper.added", Text("Working paper added", "Document de travail ajouté"))
    return Paper.objects.create(
        mandate=mandate,
        title=title,
        source_name=entry.source.name if entry else "",
        notes=notes,
        file=store(file, quota_of=mandate.body_id) if file else None,
        file_name=safe_filename(file.name or "") if file else "",
        added_by=user,
        added_at=now,
    )


@transaction.atomic
def remove_paper(user: User, paper: Paper) -> None:
    open_file(user, paper.mandate)
    if paper.mandate.reports.filter(signed_at__gte=paper.added_at).exists():
        raise RefusedError(_("A signed report rests on this paper, so it is kept."))
    if Paper.objects.filter(pk=paper.pk).delete()[0]:
        record(paper.mandate, user, "paper.removed", Text("Working paper removed", "Document de travail supprimé"))


def _save(line: Line, tested: bool, user: User, now: datetime) -> None:
    settled = line.settled
    if tested and not line.is_tested:
        settled.tested_inputs, settled.tested_by, settled.tested_at = line.inputs_mark, user, now
    elif line.is_tested and not tested:
        settled.tested_inputs, settled.tested_by, settled.tested_at = "", None, None
    settled.full_clean()
    settled.save()
