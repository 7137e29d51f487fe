"""Taking mail from the outbox to the mail server."""

import logging
from datetime import datetime, timedelta

from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet

from apps.support.background.models import OutgoingMail

logger = logging.getLogger(__name__)

FIRST_WAIT = timedelta(minutes=1)
LONGEST_WAIT = timedelta(hours=1)
GIVE_UP_AFTER = timedelta(days=7)


def due(now: datetime) -> QuerySet[OutgoingMail]:
    return OutgoingMail.objects.filter(next_attempt_at__lte=now).order_by("next_attempt_at")


@transaction.atomic
def deliver(mail_id: int, now: datetime) -> None:
    """Try once, unless the message has left, is waiting, or is in another worker's hands."""
    mail = due(now).select_for_update(skip_locked=True).filter(pk=mail_id).first()
    if mail is None:
        return
    mail.attempts += 1
    try:
        EmailMessage(mail.subject, mail.body, to=[mail.to], headers={"Auto-Submitted": "auto-generated"}).send()
    except (OSError, ValueError) as error:
        mail.last_error = repr(error)
        mail.next_attempt_at = _next_attempt(mail, now)
        outcome = "will be tried again" if mail.next_attempt_at else "is given up"
        logger.warning("Mail %s failed and %s: %s", mail.pk, outcome, mail.last_error)
    else:
        mail.sent_at, mail.next_attempt_at, mail.last_error = now, None, ""
    if mail.next_attempt_at is None:
        mail.body = ""
    mail.save()


def _next_attempt(mail: OutgoingMail, now: datetime) -> datetime | None:
    if now - mail.created_at >= GIVE_UP_AFTER:
        return None
    return now + FIRST_WAIT * min(2 ** (mail.attempts - 1), LONGEST_WAIT // FIRST_WAIT)
