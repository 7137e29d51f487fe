"""Signing and receiving. Once this commits, the filing is received, whatever becomes of queue, mail or PDF."""

import secrets
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import ConflictError, RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import is_filer, is_reviewer, require_filer
from apps.declarations.content import Content, content_of_version
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.models import Declaration, Draft, Status, Submission, Version, Voiding
from apps.declarations.services.editing import open_draft
from apps.declarations.services.versions import refuse_unless_ready, version_for
from apps.declarations.tasks import seal_submission
from apps.declarations.transitions import FILED, DeclarationAct, the_filers, the_other_reviewers, transition
from apps.ministry.editions.governing import is_confirmed
from apps.support.accounts.models import Role, User
from apps.support.accounts.signing import may_sign
from apps.support.background.queue import enqueue

# Without the characters that are misread over the telephone.
RECEIPT_CHARACTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"

RECEIVED = ((the_filers, "declarations/mail/received"), (the_other_reviewers, "declarations/mail/submitted"))
SUBMIT = DeclarationAct(
    action="declaration.submitted",
    words=Text("Version {number} signed and submitted", "Version {number} signée et transmise"),
    may=lambda user, declaration: is_filer(user, declaration, Role.SIGNATORY) and may_sign(user),
    allowed_from=Status.values,
    mail=RECEIVED,
)
RECORD = DeclarationAct(
    action="declaration.recorded",
    words=Text(
        "Version {number} recorded, received outside the service",
        "Version {number} consignée, reçue hors du service",
    ),
    may=is_reviewer,
    allowed_from=Status.values,
    mail=RECEIVED,
)
VOID = DeclarationAct(
    action="declaration.voided",
    words=Text("Version {number} voided", "Version {number} annulée"),
    may=is_reviewer,
    allowed_from=FILED,
    mail=((the_filers, "declarations/mail/voided"),),
)


@transaction.atomic
def earlier_submission(user: User, declaration: Declaration, shown_sha256: str) -> Submission | None:
    """The receipt for a signature that is being sent again. It waits for one that is under way."""
    require_filer(user, declaration, Role.SIGNATORY)
    workflow.lock(declaration)
    version = declaration.in_force
    return version.submission if version and version.sha256 == shown_sha256 else None


@transaction.atomic
def sign_and_submit(
    user: User, declaration: Declaration, shown_sha256: str, now: datetime, *, factors: Sequence[str], language: str
) -> Submission:
    """The caller has just authenticated `user` again by `factors`. Only the content that they were shown is signed."""
    if submission := earlier_submission(user, declaration, shown_sha256):
        return submission
    with transition(declaration, SUBMIT, user, now) as facts:
        draft = open_draft(user, declaration)
        content = content_to_sign(draft)
        if content.sha256 != shown_sha256:
            raise ConflictError(
                _("The declaration changed after you opened this page, so it was not signed. Read it again below.")
            )
        refuse_unless_ready(declaration, content)
        version = version_for(declaration, content, draft.corrects, user, now)
        draft.delete()
        signature = {"signer_name": str(user), "signer_email": user.email, "factors": list(factors)}
        submission = _receive(version, content, user, received_at=now, language=language, **signature)
        facts.update(number=version.number, version=version, submission=submission)
    return submission


def record_outside_filing(
    user: User,
    declaration: Declaration,
    content: Content,
    now: datetime,
    *,
    received_at: datetime,
    signer_name: str,
    reason: str,
) -> Submission:
    """A reviewer records a first filing that came on paper or by mail. An open draft becomes a correction of it."""
    with transition(declaration, RECORD, user, now, detail=reason) as facts:
        if declaration.in_force_id:
            raise RefusedError(_("This declaration already has a version in force."))
        version = version_for(declaration, content, None, user, now)
        details = {"received_at": received_at, "signer_name": signer_name, "received_outside": True, "language": "fr"}
        submission = _receive(version, content, user, **details)
        Draft.objects.filter(declaration=declaration).update(corrects=version)
        facts.update(number=version.number, version=version, submission=submission)
    return submission


def void_submission(user: User, version: Version, reason: str, now: datetime) -> None:
    """The version that it corrected, if any, is in force again, in the state that it had. An open draft is kept."""
    declaration = version.declaration
    with transition(declaration, VOID, user, now, detail=reason) as facts:
        if declaration.in_force_id != version.pk:
            raise RefusedError(_("Only the version in force can be voided."))
        Voiding.objects.create(submission_id=version.pk, voided_at=now, voided_by=user, reason=reason)
        Draft.objects.filter(declaration=declaration).update(
            corrects=version.corrects, known_edition=content_of_version(version).edition.id
        )
        if version.corrects is None:
            close_questions(declaration, now)
        facts.update(number=version.number, version=version)


def close_questions(declaration: Declaration, now: datetime) -> None:
    declaration.questions.filter(sent_at__isnull=False, closed_at=None).update(closed_at=now)


def _receive(version: Version, content: Content, user: User, **details: Any) -> Submission:
    declaration, regime = version.declaration, content.regime
    code = "".join(secrets.choice(RECEIPT_CHARACTERS) for _ in range(8))
    enqueue(seal_submission, str(version.pk))
    return Submission.objects.create(
        version=version,
        receipt=f"{regime.receipt_prefix}-{declaration.year}-{code[:4]}-{code[4:]}",
        due_on=None if version.corrects_id else regime.due_on(declaration, content.edition),
        submitted_by=user,
        edition_confirmed=is_confirmed(content.edition, declaration.year),
        **details,
    )
