import re
from datetime import UTC, datetime

import pytest
import time_machine
from django.utils import timezone

from apps.declarations.draft_content import content_of_draft
from apps.declarations.models import Draft, Submission
from apps.declarations.readiness import blockers
from apps.support.demo.filing import account
from apps.support.demo.loading import load_demo

pytestmark = [pytest.mark.django_db, pytest.mark.exhaustive]


# The second reports on a leap year.
@pytest.mark.parametrize("day", [(2026, 12, 20), (2029, 3, 10), (2027, 6, 2)])
def test_the_demo_opens_on_work_in_progress(day, settings, client):
    settings.DEMO = True
    with time_machine.travel(datetime(*day, 16, tzinfo=UTC)):
        load_demo(now := timezone.now())
        assert not Submission.objects.filter(received_at__gt=now).exists()
        for name in ("signataire", "verificateur"):
            client.force_login(account(name))
            home = client.get("/", headers={"accept-language": "fr"}).text
            assert "Verrerie fictive" in home
            assert re.findall(r".{80}(?:Échéance dépassée|échéance était|en retard)", home, re.S | re.I) == []
        draft = Draft.objects.get(declaration__establishment__name="Conserverie fictive", declaration__year=day[0] - 1)
        assert blockers(draft.declaration, content_of_draft(draft)) == []
