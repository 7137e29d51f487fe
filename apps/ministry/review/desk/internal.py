"""What reviewers keep among themselves: who has a file, and their notes."""

from collections.abc import Iterable
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import is_reviewer
from apps.declarations.models import Declaration, Event
from apps.ministry.review.access import lock_as_reviewer
from apps.ministry.review.models import Case, Note
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User

ASSIGNED = Text("File assigned to {name}", "Dossier attribué à {name}")
UNASSIGNED = Text("File no longer assigned", "Attribution du dossier retirée")


@transaction.atomic
def assign(user: User, declarations: Iterable[Declaration], assignee: User | None, now: datetime) -> None:
    """The assignee gets one message, however many the files."""
    changed = []
    # In one order, so that two reviewers assigning the same files cannot deadlock.
    for declaration in sorted(declarations, key=lambda declaration: declaration.pk):
        lock_as_reviewer(user, declaration)
        if assignee and not is_reviewer(assignee, declaration):
            raise RefusedError(_("%(name)s does not review this kind of filing.") % {"name": assignee})
        if Case.objects.filter(pk=declaration.pk).exclude(assignee=assignee).update(assignee=assignee):
            words = ASSIGNED.format(name=str(assignee)) if assignee else UNASSIGNED
            workflow.log(declaration, user, "review.assigned", words, now, audience=Event.Audience.REVIEWERS)
            changed.append(declaration)
    if changed and assignee and assignee != user:
        notify([assignee], "review/mail/assigned", {"declarations": changed, "by": user})


@transaction.atomic
def add_note(user: User, declaration: Declaration, text: str, now: datetime) -> Note:
    lock_as_reviewer(user, declaration)
    words = Text("Internal note added", "Note interne ajoutée")
    workflow.record(declaration, user, "review.noted", words, audience=Event.Audience.REVIEWERS)
    return Note.objects.create(declaration=declaration, author=user, at=now, text=text)
