"""Sending a draft to a signatory, and back.

What people write here is kept in the request alone. The workflow log passes to a new operator, and the outbox and the
audit trail outlive the draft, so they get none of it.
"""

from collections.abc import Mapping
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations import workflow
from apps.declarations.access import EDITORS, filers_of, require_filer
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.models import Declaration, Event
from apps.declarations.services.editing import open_draft
from apps.facilities.selectors import operator_id_for
from apps.signature_requests.models import SignatureRequest
from apps.signature_requests.selectors import other_signatories, unanswered_on
from apps.support.accounts.mail import notify
from apps.support.accounts.models import Role, User

State = SignatureRequest.State

SENT = Text("Draft sent to a signatory", "Brouillon envoyé à un signataire")
SENT_BACK = Text("Draft sent back with comments", "Brouillon renvoyé avec des commentaires")
WITHDRAWN = Text("Request for a signature withdrawn", "Demande de signature retirée")
NOT_WAITING = gettext_lazy("This draft is not awaiting a signature: the request was withdrawn or already answered.")


@transaction.atomic
def send(user: User, declaration: Declaration, now: datetime, *, signatory: User, message: str = "") -> None:
    """It replaces a request that is still unanswered."""
    draft = open_draft(user, declaration)
    if signatory not in other_signatories(user, declaration):
        raise ValidationError({"signatory": _("This person cannot sign for this establishment.")})
    if earlier := unanswered_on(declaration):
        _end(user, declaration, earlier)
    operator_id = operator_id_for(declaration.establishment, declaration.year)
    assert operator_id is not None
    SignatureRequest.objects.create(
        draft=draft,
        operator_id=operator_id,
        sent_by=user,
        sent_to=signatory,
        sent_at=now,
        message=message,
        sha256=content_to_sign(draft).sha256,
    )
    _record(user, declaration, "sent", SENT)
    notify([signatory], "signature_requests/mail/sent", {"declaration": declaration, "by": user})


@transaction.atomic
def send_back(
    user: User, declaration: Declaration, now: datetime, *, comments: Mapping[str, str], general_comment: str = ""
) -> None:
    """Any signatory may answer. `comments` is by source id; one on a source removed meanwhile is kept, with no name."""
    require_filer(user, declaration, Role.SIGNATORY)
    draft, waiting = open_draft(user, declaration), _waiting(declaration)
    names = {str(identity): name for identity, name in draft.sources.values_list("identity", "name")}
    waiting.comments = [{"id": key, "name": names.get(key, ""), "text": text} for key, text in comments.items() if text]
    if not waiting.comments and not general_comment:
        raise RefusedError(_("Write at least one comment, so that the preparer knows what to change."))
    waiting.state, waiting.general_comment = State.SENT_BACK, general_comment
    waiting.sent_back_by, waiting.sent_back_at = user, now
    waiting.save()
    _record(user, declaration, "sent_back", SENT_BACK)
    notify(
        _to_tell(waiting, declaration), "signature_requests/mail/sent_back", {"declaration": declaration, "by": user}
    )


@transaction.atomic
def withdraw(user: User, declaration: Declaration) -> None:
    open_draft(user, declaration)
    _end(user, declaration, _waiting(declaration))


def withdraw_from_former_signatory(actor: User | None, waiting: SignatureRequest) -> None:
    """The preparer is told, or the draft would wait for someone who can no longer open it."""
    declaration = waiting.draft.declaration
    if _end(actor, declaration, waiting):
        notify(_to_tell(waiting, declaration), "signature_requests/mail/orphaned", {"declaration": declaration})


def _waiting(declaration: Declaration) -> SignatureRequest:
    if (waiting := unanswered_on(declaration)) is None:
        raise RefusedError(str(NOT_WAITING))
    return waiting


def _end(actor: User | None, declaration: Declaration, waiting: SignatureRequest) -> bool:
    if ended := SignatureRequest.objects.filter(pk=waiting.pk, state=State.SENT).update(state=State.WITHDRAWN):
        _record(actor, declaration, "withdrawn", WITHDRAWN)
    return bool(ended)


def _to_tell(answered: SignatureRequest, declaration: Declaration) -> list[User]:
    """The sender or, if they have left, the preparers."""
    sender = filers_of(declaration, *EDITORS).filter(pk=answered.sent_by_id)
    return list(sender or filers_of(declaration, Role.PREPARER))


def _record(actor: User | None, declaration: Declaration, step: str, words: Text) -> None:
    workflow.record(declaration, actor, f"signature_request.{step}", words, audience=Event.Audience.FILER)
