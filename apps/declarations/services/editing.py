"""What every change to a draft does first and last."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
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
from apps.declarations.services import changes
from apps.declarations.states import State
from apps.support.accounts.models import User

DRAFT_IS_GONE = gettext_lazy("This declaration has no draft any more: it was submitted or discarded in the meantime.")
SAVED_MEANWHILE = gettext_lazy("This was saved by someone else, or in another tab, after you opened this page.")
SOURCE_IS_GONE = gettext_lazy("This source was removed in the meantime.")


class AlreadyFiledError(RefusedError):
    """A page of a draft was asked for after its signature, as by going back."""


@dataclass(frozen=True)
class Seen:
    """What a page was showing: the revision that it loaded, and a token of its own.

    A page that holds only part of a draft gives `is_as_shown`, so that a save to another part is no conflict.
    A save that `is_automatic` confirms nothing, and `typing` is the control in which it came between two keystrokes.
    """

    revision: int
    editor: str = ""
    is_as_shown: Callable[[Any], bool] | None = None
    is_automatic: bool = False
    typing: Mapping[str, str] = field(default_factory=dict)

    def is_current(self, edited: Edited) -> bool:
        if self.editor and self.editor == edited.editor:
            return True
        return self.is_as_shown(edited) if self.is_as_shown else self.revision == edited.revision


def draft_is_gone(declaration: Declaration) -> RefusedError:
    if declaration.in_force_id:
        return AlreadyFiledError(
            _("This declaration has been filed in the meantime. To change it, start a correction.")
        )
    return RefusedError(str(DRAFT_IS_GONE))


def open_draft(user: User, declaration: Declaration) -> Draft:
    """Check the user's right, and hold the declaration until the transaction ends."""
    require_filer(user, declaration, *EDITORS)
    workflow.lock(declaration)
    draft = Draft.objects.filter(declaration=declaration).first()
    if draft is None:
        raise draft_is_gone(declaration)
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
    if seen and not seen.is_current(edited):
        raise ConflictError(str(SAVED_MEANWHILE))
    edited.revision += 1
    edited.editor = seen.editor if seen else ""


def first_revision(draft: Draft) -> int:
    """For a source that is made anew, so that a page opened on its former self does not pass for current."""
    return draft.revision * 1000


def storable(value: Any) -> Any:
    """JSON that PostgreSQL accepts: decimals as strings, and no NUL character."""
    value = to_document(value)
    if isinstance(value, dict):
        return {storable(key): storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [storable(item) for item in value]
    return value.replace("\0", "") if isinstance(value, str) else value


def note_contribution(user: User, declaration: Declaration, now: datetime) -> None:
    Contribution.objects.bulk_create(
        [Contribution(declaration=declaration, user=user, last_at=now)],
        update_conflicts=True,
        unique_fields=["declaration", "user"],
        update_fields=["last_at"],
    )


def note_change(user: User, declaration: Declaration, action: str, description: Text, now: datetime) -> None:
    note_contribution(user, declaration, now)
    workflow.record(declaration, user, action, description, audience=Event.Audience.FILER)


def note_edit(
    user: User,
    holder: Draft | DraftSource,
    states: tuple[State | None, State | None],
    action: str,
    description: Text,
    now: datetime,
) -> None:
    """`states` are before and after. Saves that make one line of the history make one of the audit trail."""
    declaration = holder.declaration if isinstance(holder, Draft) else holder.draft.declaration
    if changes.record(user, holder, *states, now):
        note_change(user, declaration, action, description, now)
    else:
        note_contribution(user, declaration, now)
