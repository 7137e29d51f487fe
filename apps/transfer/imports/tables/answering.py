"""Changing an import's plan. Each change is made against the preview that the filer saw, or not at all."""

from datetime import datetime

from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.tabular.questions import patch_at
from apps.common.text import Text
from apps.declarations.models import DraftSource
from apps.support.accounts.models import User
from apps.transfer.imports import services
from apps.transfer.imports.models import Upload
from apps.transfer.imports.tables.kind import TABLE
from apps.transfer.imports.tables.originals import original_of
from apps.transfer.imports.tables.outcome import OpenQuestion
from apps.transfer.imports.tables.plan import AS_EARLIER, HOW_IT_IS_READ, Part, Plan, Reply

LONGEST_TYPED = 200

ROW = Text("Row {number}", "Ligne {number}")
LEFT_OUT = Text("Left out", "Écartée")
BY_HAND = Text("Columns and units as you matched them", "Colonnes et unités selon votre association")
SHEET = Text("Sheet “{name}”", "Feuille « {name} »")
HEADER_ROW = Text("Headers in row {number}", "En-têtes à la ligne {number}")
NO_HEADERS = Text("No row of headers", "Aucune ligne d’en-têtes")


def reply_to(question: OpenQuestion, chosen: str, typed: str) -> Reply:
    """`chosen` is an answer's position."""
    if chosen in map(str, range(len(question.replies))):
        return question.replies[int(chosen)]
    if not (question.typed_at and (typed := typed.strip()[:LONGEST_TYPED])):
        raise RefusedError(_("Choose or type an answer."))
    return Reply(question=question.text, label=Text.of(typed), patch=patch_at(question.typed_at, typed))


def leaving_out(number: int, name: str) -> Reply:
    return Reply(question=ROW.format(number=name), label=LEFT_OUT, patch={"skip_rows": [number]})


def reopen(user: User, source: DraftSource, table: str, now: datetime) -> Upload:
    """A preview of the file that the table is read from, or that its rows came from."""
    if (document := original_of(source, table)) is None:
        raise RefusedError(_("This table has no file to open. Import one."))
    part, present = Part(source=str(source.identity)), source.inputs.get(table)
    if isinstance(present, dict):
        patch = {key: value for key, value in present.items() if key not in ("file", "sha256")}
        part.answers = [Reply(question=HOW_IT_IS_READ, label=AS_EARLIER, patch=patch)] if patch else []
        part.recalled = True
    place = {"source_identity": source.identity, "table": table, "choices": Plan([part]).as_choices()}
    return services.receive(user, source.draft.declaration, TABLE, document.name, document.file, now, **place)
