"""Taking mail from the outbox to the mail server."""

import logging
import smtplib
from datetime import datetime, timedelta

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends import smtp
from django.db import transaction
from django.db.models import QuerySet

from apps.support.background.models import OutgoingMail

logger = logging.getLogger(__name__)

FIRST_WAIT = timedelta(minutes=1)
LONGEST_WAIT = timedelta(hours=1)
GIVE_UP_AFTER = timedelta(days=7)
# These ask the service to sign in or to encrypt: its own settings are at fault, and the mail can wait for them.
ABOUT_THE_SESSION = {530, 534, 535, 538}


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
        _send(mail)
    except (OSError, ValueError) as error:
        code, words = _reply_in(error)
        mail.last_error, mail.is_refused = f"{code or type(error).__name__} {words}", _is_final(error, code)
        mail.next_attempt_at = None if mail.is_refused else _next_attempt(mail, now)
        outcome = "will be tried again" if mail.next_attempt_at else "is given up"
        # A server's reply, or the complaint about an address, may quote the address.
        cause = code or (type(error).__name__ if mail.is_refused else mail.last_error)
        logger.warning("Mail %s failed and %s: %s", mail.pk, outcome, cause)
    else:
        mail.sent_at, mail.next_attempt_at, mail.last_error = now, None, ""
    if mail.next_attempt_at is None:
        mail.body = ""
    mail.save()


def undelivered(since: datetime) -> QuerySet[OutgoingMail]:
    """Refused or given up, unless the address has since been erased. Latest first."""
    ended = OutgoingMail.objects.filter(sent_at=None, next_attempt_at=None, created_at__gte=since)
    return ended.exclude(to="").order_by("-created_at", "-pk")


def _send(mail: OutgoingMail) -> None:
    server = get_connection()
    if settings.MAIL_CA_FILE and isinstance(server, smtp.EmailBackend):
        server.ssl_context.load_verify_locations(settings.MAIL_CA_FILE)
    headers = {"Auto-Submitted": "auto-generated"}
    EmailMessage(mail.subject, mail.body, to=[mail.to], headers=headers, connection=server).send()


def _reply_in(error: Exception) -> tuple[int | None, str]:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, words = next(iter(error.recipients.values()))
        return code, words.decode(errors="replace").replace("\0", "")
    if isinstance(error, smtplib.SMTPResponseException):
        reply = error.smtp_error
        return error.smtp_code, (reply if isinstance(reply, str) else reply.decode(errors="replace")).replace("\0", "")
    return None, str(error)


def _is_final(error: Exception, code: int | None) -> bool:
    """Only what is said of this recipient or this message. A refusal of the service itself would lose all mail."""
    if isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError):
        return code is not None and code >= 500 and code not in ABOUT_THE_SESSION
    return isinstance(error, ValueError) and str(error).startswith("Invalid address")


def _next_attempt(mail: OutgoingMail, now: datetime) -> datetime | None:
    if now - mail.created_at >= GIVE_UP_AFTER:
        return None
    return now + FIRST_WAIT * min(2 ** (mail.attempts - 1), LONGEST_WAIT // FIRST_WAIT)
