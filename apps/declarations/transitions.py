"""The one way in which a declaration, its case or a mandate changes state."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Generic, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import filers_of, reviewers_of
from apps.declarations.models import Declaration, Event, Status
from apps.declarations.regimes import regime_of
from apps.facilities.record import record_changed
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User

Subject = TypeVar("Subject")
Recipients = Callable[[Declaration, "Occasion"], Iterable[User]]

FILED = (Status.SUBMITTED, Status.CORRECTION_REQUESTED, Status.ACCEPTED)


@dataclass
class Occasion:
    """`detail` is the actor's own words. `facts` fill the act's words, and are the context of its mail."""

    actor: User | None
    now: datetime
    detail: str
    facts: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Act(ABC, Generic[Subject]):
    """A named change of state: who may make it, from which states, and how it is logged and announced."""

    action: str
    words: Text
    # None for an act that follows from another, whose right was checked.
    may: Callable[[User, Subject], bool] | None
    allowed_from: Collection[str]

    @abstractmethod
    def lock(self, subject: Subject) -> Declaration:
        """Take the declaration's lock, and refuse a state that is not in `allowed_from`."""

    def move(self, subject: Subject, occasion: Occasion) -> None:
        """Change what is stored of the subject itself, as against what `workflow.settle` derives."""

    @abstractmethod
    def announce(self, subject: Subject, words: Text, occasion: Occasion) -> None:
        """Log it, and tell those concerned."""


@dataclass(frozen=True, kw_only=True)
class DeclarationAct(Act[Declaration]):
    audience: Event.Audience = Event.Audience.ALL
    # Who gets which template.
    mail: tuple[tuple[Recipients, str], ...] = ()

    def lock(self, subject: Declaration) -> Declaration:
        workflow.lock(subject)
        if subject.status not in self.allowed_from:
            if subject.in_force_id is None:
                raise RefusedError(_("This filing was voided, and no version is in force."))
            message = _("This cannot be done to a declaration whose state is “%(state)s”.")
            raise RefusedError(message % {"state": subject.get_status_display()})
        return subject

    def announce(self, subject: Declaration, words: Text, occasion: Occasion) -> None:
        event = workflow.log(
            subject, occasion.actor, self.action, words, occasion.now, detail=occasion.detail, audience=self.audience
        )
        context = {"declaration": subject, "reason": occasion.detail, **occasion.facts}
        for recipients, template in self.mail:
            notify(recipients(subject, occasion), template, context)
        regime_of(subject.regime).follow(subject, event)


@contextmanager
def transition(
    subject: Subject, act: Act[Subject], actor: User | None, now: datetime, *, detail: str = ""
) -> Iterator[dict[str, Any]]:
    """Checks, then lets the block write the act's record and give its facts, then moves, logs and tells."""
    if act.may and not (actor and act.may(actor, subject)):
        raise PermissionDenied
    with transaction.atomic():
        declaration, occasion = act.lock(subject), Occasion(actor, now, detail)
        yield occasion.facts
        act.move(subject, occasion)
        workflow.settle(declaration)
        act.announce(subject, act.words.format(**occasion.facts), occasion)
        record_changed([declaration.establishment_id], declaration.pk)


def the_filers(declaration: Declaration, occasion: Occasion) -> Iterable[User]:
    return filers_of(declaration)


def the_other_reviewers(declaration: Declaration, occasion: Occasion) -> Iterable[User]:
    return (reviewer for reviewer in reviewers_of(declaration) if reviewer != occasion.actor)
