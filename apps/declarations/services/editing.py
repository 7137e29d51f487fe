"""What every change to a draft does first and last."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.canonical import to_document
from apps.common.errors import ConflictError, RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, require_filer
from apps.declarations.models import Contribution, Declaration, Draft, DraftSource, Event
from apps.declarations.models.drafts import Edited
from apps.support.accounts.models import User

DRAFT_IS_GONE = gettext_lazy("This declaration has no draft any more: it was submitted or discarded in the meantime.")
SOURCE_IS_GONE = gettext_lazy("This source was removed in the meantime.")


@dataclass(frozen=True)
class Seen:
    """What a page was showing: the revision that it loaded, and a token of its own."""

    revision: int
    editor: str = ""


def open_draft(user: User, declaration: Declaration) -> Draft:
    """Check the user's right, and hold the declaration until the transaction ends."""
    require_filer(user, declaration, *EDITORS)
    workflow.lock(declaration)
    draft = Draft.objects.filter(declaration=declaration).first()
    if draft is None:
        raise RefusedError(str(DRAFT_IS_GONE))
    draft.declaration = declaration
    return draft


def open_source(user: User, source: DraftSource) -> DraftSource:
    draft = open_draft(user, source.draft.declaration)
    current = draft.sources.filter(identity=source.identity).first()
    if current is None:
        raise RefusedError(str(SOURCE_IS_GONE))
    return current


def advance(edited: Edited, seen: Seen | None) -> None:
    """Refuse a save made over someone else's. With no `seen`, the change is one that overwrites nothing."""
    if seen and seen.revision != edited.revision and not (seen.editor and seen.editor == edited.editor):
        raise ConflictError(_("This was saved by someone else, or in another tab, after you opened this page."))
    edited.revision += 1
    edited.editor = seen.editor if seen else ""


def storable(value: Any) -> Any:
    """JSON that PostgreSQL accepts: decimals as strings, and no NUL character."""
    value = to_document(value)
    if isinstance(value, dict):
        return {storable(key): storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [storable(item) for item in value]
    return value.replace("\0", "") if isinstance(value, str) else value


def note_contribution(user: User, declaration: Declaration, now: datetime) -> None:
    Contribution.objects.update_or_create(declaration=declaration, user=user, defaults={"last_at": now})


def note_change(user: User, declaration: Declaration, action: str, description: Text, now: datetime) -> None:
    note_contribution(user, declaration, now)
    workflow.record(declaration, user, action, description, audience=Event.Audience.FILER)
