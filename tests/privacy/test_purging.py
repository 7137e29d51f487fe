from datetime import timedelta

from django.contrib.sessions.models import Session
from django.core.cache import cache
from django.db import connection
from django.utils import timezone

from apps.support.accounts.models import Invitation, Role
from apps.support.accounts.services.invitations import invite
from apps.support.background.celery_app import app
from apps.support.background.models import OutgoingMail
from apps.support.privacy.services.purging import purge
from apps.support.privacy.tasks import purge_personal_leftovers
from apps.transfer.api.models import Token
from tests.accounts.factories import make_member
from tests.api.helpers import secret_for


def left():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM shared_cache")
        cached = cursor.fetchone()[0]
    counts = {"session": Session.objects, "invitation": Invitation.objects, "token": Token.objects}
    addresses = set(OutgoingMail.objects.exclude(to="").values_list("to", flat=True))
    return {name for name, rows in counts.items() if rows.exists()} | addresses | ({"cache"} if cached else set())


def test_each_leftover_goes_in_its_time(client, plant, organization):
    now, administrator = timezone.now(), make_member(organization, Role.ADMINISTRATOR)
    client.force_login(administrator)
    cache.set("attempts", 1, 300)
    secret_for(plant.preparer)
    Token.objects.update(revoked_at=now)
    invite(administrator, organization, "sent@example.test", [Role.PREPARER], language="fr", now=now)
    OutgoingMail.objects.update(sent_at=now, next_attempt_at=None, body="")
    OutgoingMail.objects.create(to="waiting@example.test", subject="A", body="B")
    lasting = {"invitation", "token", "sent@example.test", "waiting@example.test"}

    purge_personal_leftovers()
    assert left() == lasting | {"session", "cache"}
    purge(now + timedelta(days=89))
    assert left() == lasting
    purge(now + timedelta(days=91))
    assert left() == {"invitation", "waiting@example.test"}
    purge(now + timedelta(days=7 + 91))
    assert left() == {"waiting@example.test"}
    assert purge_personal_leftovers.name in app.conf.beat_schedule
