from datetime import UTC, datetime

import pytest
import time_machine
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from apps.support.accounts import audit
from apps.support.accounts.models import AuditEvent, Role
from apps.support.accounts.roles import has_role
from apps.support.accounts.second_factor import has_second_factor
from apps.support.accounts.services import invitations, members, recovery
from tests.accounts.factories import add_second_factor, make_ministry_member, make_user


@pytest.fixture
def official(client, db):
    user = make_ministry_member(Role.ADMINISTRATOR)
    client.force_login(user)
    return user


def test_a_person_is_found_by_name_address_or_organization(client, official, administrator):
    for words in (administrator.name, administrator.email.upper(), "frères"):
        assert list(client.get(reverse("accounts:people"), {"q": words}).context["page"]) == [administrator]


def test_resetting_a_second_factor_needs_a_reason_and_tells_the_person(client, official, administrator, last_mail):
    page = reverse("accounts:reset_second_factor", args=[add_second_factor(administrator).public_id])
    assert client.post(page, {"reason": " "}).context["form"].has_error("reason")
    assert has_second_factor(administrator)
    assert "Lost phone" in client.post(page, {"reason": "Lost phone"}, follow=True).text
    assert not has_second_factor(administrator)
    assert "Le ministère a réinitialisé" in last_mail(administrator.email).body


def test_only_another_ministry_administrator_can_rescue(client, official, administrator, operator):
    with pytest.raises(ValidationError):
        recovery.reset_second_factor(official, official, reason="Mine")
    with pytest.raises(ValidationError):
        recovery.replace_administrator(
            official, operator, departed=administrator, email=official.email, reason="Me", now=timezone.now()
        )
    for other in (make_ministry_member(Role.ANALYST), administrator):
        with pytest.raises(PermissionDenied):
            recovery.reset_second_factor(other, official, reason="No")
        client.force_login(other)
        assert client.get(reverse("accounts:people")).status_code == 403
        assert client.get(reverse("accounts:person", args=[official.public_id])).status_code == 404
    assert client.get(reverse("accounts:audit_all")).status_code == 403


def test_a_departed_administrator_is_replaced_even_after_a_wrong_address(
    client, official, administrator, operator, last_mail
):
    page, successor = reverse("accounts:replace_administrator", args=[operator.pk]), make_user()
    client.post(page, {"departed": administrator.public_id, "email": "typo@example.test", "reason": "Retired"})
    assert not has_role(administrator, operator)
    assert "typo@example.test" in last_mail(administrator.email).body
    assert {event.action for event in AuditEvent.objects.filter(reason="Retired")} == {
        "member.removed",
        "invitation.sent",
    }
    client.post(page, {"email": successor.email, "reason": "Wrong address"})
    assert client.get(last_mail("typo@example.test").link).status_code == 404
    invitations.accept(successor, last_mail(successor.email).link.split("/")[2], now=timezone.now())
    assert has_role(successor, operator, Role.ADMINISTRATOR)


def test_the_trail_is_filtered_by_words_and_by_quebec_days(client, official, operator):
    event = audit.record(None, "renamed", "Renamed", operator, changes={"kind": ("operator", "ministry")})
    with time_machine.travel(datetime(2024, 6, 2, 3, 59, tzinfo=UTC)):
        late = audit.record(None, "filed", "Filed", operator, reason="At the last minute")
    for query, found in [
        ({"since": "2024-06-01", "until": "2024-06-01"}, [late]),
        ({"since": "2024-06-02"}, [event]),
        ({"q": "last MINUTE"}, [late]),
        ({"q": "renamed"}, [event]),
        ({"since": "soon"}, []),
    ]:
        assert list(client.get(reverse("accounts:audit_all"), query).context["page"]) == found
    shown = client.get(reverse("accounts:audit_all")).text
    assert "<td>Exploitant</td><td>Ministère</td>" in shown
    assert "<b>" not in shown
    assert not client.get(reverse("accounts:audit", args=[operator.pk])).context["entries"]


@pytest.mark.parametrize("page", ["people", "audit_all", "members"])
def test_query_counts_do_not_grow(client, official, operator, page):
    # The first visit of the hour counts the older part of the trail.
    client.get(reverse("accounts:audit_all"))
    counts = []
    for added in (1, 5):
        for _ in range(added):
            members.add_member(official, operator, make_user(), Role.PREPARER)
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse(f"accounts:{page}", args=[operator.pk] if page == "members" else []))
        counts.append(len(queries))
    assert counts[0] == counts[1]
