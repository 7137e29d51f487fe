"""What reviewers keep among themselves: who has a file, and their notes."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import is_reviewer
from apps.declarations.models import Declaration, Event, Status
from apps.declarations.regimes import all_regimes
from apps.declarations.transitions import DeclarationAct, transition
from apps.ministry.review.access import colleagues, lock_as_reviewer
from apps.ministry.review.models import Case, Note
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User

ASSIGN = DeclarationAct(
    action="review.assigned",
    words=Text("File assigned to {name}", "Dossier attribué à {name}"),
    may=is_reviewer,
    allowed_from=Status.values,
    audience=Event.Audience.REVIEWERS,
)
UNASSIGN = replace(ASSIGN, words=Text("File no longer assigned", "Attribution du dossier retirée"))
RELEASE = replace(
    ASSIGN,
    words=Text(
        "File no longer assigned: {name} is no longer a reviewer",
        "Attribution du dossier retirée : {name} ne fait plus l’examen des déclarations",
    ),
    may=None,
)


@transaction.atomic
def assign(user: User, declarations: Iterable[Declaration], assignee: User | None, now: datetime) -> None:
    """The assignee gets one message, however many the files."""
    changed = []
    # In one order, so that two reviewers assigning the same files cannot deadlock.
    for declaration in sorted(declarations, key=lambda declaration: declaration.pk):
        lock_as_reviewer(user, declaration)
        if assignee and not is_reviewer(assignee, declaration):
            raise RefusedError(_("%(name)s does not review this kind of filing.") % {"name": assignee})
        if case := Case.objects.filter(pk=declaration.pk).exclude(assignee=assignee):
            with transition(declaration, ASSIGN if assignee else UNASSIGN, user, now) as facts:
                case.update(assignee=assignee)
                facts.update(name=assignee)
            changed.append(declaration)
    if changed and assignee and assignee != user:
        notify([assignee], "review/mail/assigned", {"declarations": changed, "by": user})


def release_files(actor: User | None, cases: QuerySet[Case], now: datetime) -> None:
    """Those whose assignee no longer reviews their kind of filing are nobody's."""
    for regime in all_regimes():
        held = cases.filter(regime=regime.key, assignee__isnull=False).exclude(assignee__in=colleagues([regime.key]))
        for case in held.select_related("declaration", "assignee").order_by("pk"):
            with transition(case.declaration, RELEASE, actor, now) as facts:
                Case.objects.filter(pk=case.pk, assignee=case.assignee).update(assignee=None)
                facts.update(name=case.assignee)


@transaction.atomic
def add_note(user: User, declaration: Declaration, text: str, now: datetime) -> Note:
    lock_as_reviewer(user, declaration)
    words = Text("Internal note added", "Note interne ajoutée")
    workflow.record(declaration, user, "review.noted", words, audience=Event.Audience.REVIEWERS)
    return Note.objects.create(declaration=declaration, author=user, at=now, text=text)
