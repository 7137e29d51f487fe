"""Erasing personal information that has served its purpose. The delay is the product's own."""

from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import connection
from django.db.models import Q, QuerySet

from apps.support.accounts.models import Invitation
from apps.support.background.models import OutgoingMail
from apps.transfer.api.models import Token

KEPT_FOR = timedelta(days=90)


def purge(now: datetime) -> None:
    # What someone typed and never saved is kept in their session, and goes with it.
    Session.objects.filter(expire_date__lt=now).delete()
    _purge_caches(now)
    before = now - KEPT_FOR
    Invitation.objects.filter(Q(closed_at__lt=before) | Q(expires_at__lt=before)).delete()
    Token.objects.filter(Q(revoked_at__lt=before) | Q(expires_at__lt=before)).delete()
    forget_recipients(OutgoingMail.objects.filter(next_attempt_at=None, created_at__lt=before).exclude(to=""))


def forget_recipients(mail: QuerySet[OutgoingMail]) -> None:
    """The rows stay, since the counters of `/metrics` are counted from them and must not fall."""
    mail.update(to="", key="", subject="", body="", last_error="", next_attempt_at=None)


def _purge_caches(now: datetime) -> None:
    """Django removes expired entries only from a full table, and some count a person’s or an IP address’s sign-ins."""
    tables = {cache["LOCATION"] for cache in settings.CACHES.values() if cache["BACKEND"].endswith(".DatabaseCache")}
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)} WHERE expires < %s", [now])
