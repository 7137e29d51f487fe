"""Accepting a version, or asking for its correction."""

from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError, RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import filers_of
from apps.declarations.models import Declaration, Event, SealedCopy, Status, Version
from apps.declarations.services.submitting import void_submission
from apps.ministry.review.access import lock_as_reviewer
from apps.ministry.review.desk.cases import close_questions, settle_stage, version_in_force
from apps.ministry.review.models import Decision
from apps.ministry.review.reasons import required_reason
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User
from apps.verification.status import State, verification_status


def concerns(declaration: Declaration) -> list[str]:
    """What a reviewer can accept over only by saying why."""
    version = version_in_force(declaration)
    verification = verification_status(version)
    sealed = SealedCopy.objects.filter(pk=version.pk).first()
    unanswered = declaration.questions.filter(sent_at__isnull=False, answered_at=None, closed_at=None)
    found = [
        (verification.is_owed, _("This version needs a verification report, and has none.")),
        (verification.state == State.NEGATIVE, _("The verifier’s conclusion is negative.")),
        (sealed and sealed.differences, _("This version recomputes differently from what was signed.")),
        (unanswered.exists(), _("A question has not been answered.")),
    ]
    return [words for holds, words in found if holds]


@transaction.atomic
def accept(user: User, declaration: Declaration, shown: UUID, now: datetime, *, reason: str = "") -> Decision:
    """`shown` is the version that the reviewer read. Acceptance closes the questions."""
    version = _version_shown(user, declaration, shown)
    workflow.move(declaration, Status.ACCEPTED)
    if (found := concerns(declaration)) and not reason.strip():
        raise RefusedError(" ".join([*found, _("To accept it all the same, give a reason.")]))
    close_questions(declaration, now)
    words = Text("Version {number} accepted", "Version {number} acceptée").format(number=version.number)
    workflow.log(declaration, user, "review.accepted", words, now)
    if reason.strip():
        words = Text("Reason for accepting version {number}", "Motif de l’acceptation de la version {number}")
        internal = Event.Audience.REVIEWERS
        workflow.log(
            declaration,
            user,
            "review.reason",
            words.format(number=version.number),
            now,
            detail=reason,
            audience=internal,
        )
    notify(filers_of(declaration), "review/mail/accepted", {"declaration": declaration, "version": version})
    return _decided(user, declaration, version, reason, now)


@transaction.atomic
def request_correction(user: User, declaration: Declaration, shown: UUID, reason: str, now: datetime) -> Decision:
    version = _version_shown(user, declaration, shown)
    workflow.move(declaration, Status.CORRECTION_REQUESTED)
    words = Text("Correction of version {number} requested", "Correction de la version {number} demandée")
    workflow.log(
        declaration,
        user,
        "review.correction_requested",
        words.format(number=version.number),
        now,
        detail=required_reason(reason),
    )
    notify(filers_of(declaration), "review/mail/correction", {"declaration": declaration, "reason": reason})
    return _decided(user, declaration, version, reason, now)


@transaction.atomic
def void(user: User, declaration: Declaration, shown: UUID, reason: str, now: datetime) -> None:
    void_submission(user, _version_shown(user, declaration, shown), required_reason(reason), now)


def _version_shown(user: User, declaration: Declaration, shown: UUID) -> Version:
    lock_as_reviewer(user, declaration)
    version = version_in_force(declaration)
    if version.pk != shown:
        raise ConflictError(
            _("Version %(number)s came into force after you opened this file. Go back to the file, and read it first.")
            % {"number": version.number}
        )
    return version


def _decided(user: User, declaration: Declaration, version: Version, reason: str, now: datetime) -> Decision:
    settle_stage(declaration)
    return Decision.objects.create(version=version, status=declaration.status, reason=reason, decided_by=user, at=now)
