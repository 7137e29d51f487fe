"""Accepting a version, or asking for its correction."""

from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError, RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import is_reviewer
from apps.declarations.models import Decision, Declaration, Event, SealedCopy, Status, Version
from apps.declarations.services.submitting import close_questions, void_submission
from apps.declarations.transitions import DeclarationAct, the_filers, transition
from apps.ministry.review.access import lock_as_reviewer
from apps.ministry.review.desk.cases import version_in_force
from apps.ministry.review.reasons import required_reason
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.standing.derive import standing_of
from apps.support.accounts.models import User
from apps.verification.models import Conclusion

ACCEPT = DeclarationAct(
    action="review.accepted",
    words=Text("Version {number} accepted", "Version {number} acceptée"),
    may=is_reviewer,
    allowed_from=[Status.SUBMITTED, Status.CORRECTION_REQUESTED],
    mail=((the_filers, "review/mail/accepted"),),
)
REQUEST_CORRECTION = DeclarationAct(
    action="review.correction_requested",
    words=Text("Correction of version {number} requested", "Correction de la version {number} demandée"),
    may=is_reviewer,
    allowed_from=[Status.SUBMITTED, Status.ACCEPTED],
    mail=((the_filers, "review/mail/correction"),),
)
REASON = Text("Reason for accepting version {number}", "Motif de l’acceptation de la version {number}")


def concerns(declaration: Declaration) -> list[str]:
    """What a reviewer can accept over only by saying why."""
    sealed = SealedCopy.objects.filter(pk=version_in_force(declaration).pk).first()
    unanswered = declaration.questions.filter(sent_at__isnull=False, answered_at=None, closed_at=None)
    found: list[tuple[object, str]] = [
        (declaration.status == Status.CORRECTION_REQUESTED, _("A correction of this version was requested.")),
        (sealed and sealed.differences, _("This version recomputes differently from what was signed.")),
        (unanswered.exists(), _("A question has not been answered.")),
    ]
    if declaration.regime == GREENHOUSE_GASES:
        standing = standing_of(declaration.establishment, declaration.year, timezone.localdate())
        found += [
            (standing.unverified, _("This version needs a verification report, and has none.")),
            (standing.opinion == Conclusion.NEGATIVE, _("The verifier’s conclusion is negative.")),
            (standing.engagement.withheld, _("A signed verification report has not been transmitted.")),
        ]
    return [words for holds, words in found if holds]


@transaction.atomic
def accept(user: User, declaration: Declaration, shown: UUID, now: datetime, *, reason: str = "") -> Decision:
    """`shown` is the version that the reviewer read. Acceptance closes the questions."""
    with transition(declaration, ACCEPT, user, now) as facts:
        version = _version_shown(declaration, shown)
        if (found := concerns(declaration)) and not reason.strip():
            raise RefusedError(" ".join([*found, _("To accept it all the same, give a reason.")]))
        close_questions(declaration, now)
        decision = version.decisions.create(status=Status.ACCEPTED, reason=reason, decided_by=user, at=now)
        facts.update(number=version.number, version=version)
    if reason.strip():
        words = REASON.format(number=version.number)
        workflow.log(declaration, user, "review.reason", words, now, detail=reason, audience=Event.Audience.REVIEWERS)
    return decision


def request_correction(user: User, declaration: Declaration, shown: UUID, reason: str, now: datetime) -> Decision:
    with transition(declaration, REQUEST_CORRECTION, user, now, detail=reason) as facts:
        version = _version_shown(declaration, shown)
        facts.update(number=version.number)
        status = Status.CORRECTION_REQUESTED
        return version.decisions.create(status=status, reason=required_reason(reason), decided_by=user, at=now)


@transaction.atomic
def void(user: User, declaration: Declaration, shown: UUID, reason: str, now: datetime) -> None:
    lock_as_reviewer(user, declaration)
    void_submission(user, _version_shown(declaration, shown), required_reason(reason), now)


def _version_shown(declaration: Declaration, shown: UUID) -> Version:
    version = version_in_force(declaration)
    if version.pk != shown:
        raise ConflictError(
            _("Version %(number)s came into force after you opened this file. Go back to the file, and read it first.")
            % {"number": version.number}
        )
    return version
