import re
from datetime import timedelta

import pytest
import time_machine
from allauth.account.signals import password_reset
from allauth.mfa.models import Authenticator
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from apps.support.accounts.models import AuditEvent, Role
from apps.transfer.api.models import Scope, Token
from apps.transfer.api.v1 import openapi_document
from tests.accounts.factories import PASSWORD, current_code, make_member, make_ministry_member
from tests.api.helpers import caller, refusal, secret_for

FORM = {"name": "Historian", "scopes": [Scope.READ], "days": 30, "password": PASSWORD}
ANY_ID = "00000000-0000-4000-8000-000000000000"


def operations():
    for path, methods in openapi_document()["paths"].items():
        for method, operation in methods.items():
            yield method.upper(), re.sub(r"\{\w+\}", ANY_ID, path.removeprefix("/api/v1")), operation.get("x-scope")


def test_a_token_is_shown_once_stored_hashed_audited_and_revoked(plant, client, public):
    client.force_login(plant.preparer)
    response = client.post(reverse("api:new_token"), FORM)
    secret, token = response.context["secret"], Token.objects.get()
    assert "no-store" in response["Cache-Control"]
    kept = [Token.objects.values(), AuditEvent.objects.values(), client.session.items()]
    assert secret[4:] not in str([*map(list, kept), client.get(reverse("api:tokens")).content])
    assert public("GET", "/establishments", Authorization=f"Bearer {secret}").json()["count"] == 1
    assert Token.objects.get().last_used_at

    client.force_login(plant.signatory)
    assert client.post(reverse("api:revoke_token", args=[token.pk])).status_code == 404
    client.force_login(plant.preparer)
    client.post(reverse("api:revoke_token", args=[token.pk]))
    assert refusal(public("GET", "/establishments", Authorization=f"Bearer {secret}")) == (401, "token_invalid")
    actions = AuditEvent.objects.filter(target_id=str(token.pk)).values_list("action", flat=True)
    assert set(actions) == {"api_token.created", "api_token.revoked"}


@pytest.mark.parametrize("change", [{"password": "wrong"}, {"scopes": [Scope.REVIEW]}, {"days": 9999}, {"scopes": []}])
def test_a_token_needs_the_password_and_stays_within_what_is_offered(plant, client, change):
    client.force_login(plant.preparer)
    assert client.post(reverse("api:new_token"), FORM | change).context["form"].errors.keys() == change.keys()
    assert not Token.objects.exists()


def test_ministry_staff_need_their_second_factor(client):
    analyst = make_ministry_member()
    client.force_login(analyst)
    assert "code" in client.post(reverse("api:new_token"), FORM).context["form"].errors
    assert client.post(reverse("api:new_token"), FORM | {"code": current_code()}).context["secret"]
    call = caller(analyst)
    Authenticator.objects.all().delete()
    assert refusal(call("GET", "/declarations")) == (401, "token_invalid")
    with pytest.raises(PermissionDenied):
        secret_for(analyst)


def test_a_token_expires(api):
    with time_machine.travel(timezone.now() + timedelta(days=29)):
        assert api("GET", "/declarations").status_code == 200
    with time_machine.travel(timezone.now() + timedelta(days=30)):
        assert refusal(api("GET", "/declarations")) == (401, "token_invalid")


def test_a_token_gives_no_more_than_its_owners_roles_now(plant):
    draft = f"/declarations/{plant.draft(1).pk}/draft"
    member = make_member(plant.establishment.operator.organization, Role.PREPARER, Role.ADMINISTRATOR)
    call = caller(member)
    member.memberships.filter(role=Role.PREPARER).update(ended_at=timezone.now())
    assert (call("GET", draft).status_code, refusal(call("DELETE", draft))) == (200, (403, "forbidden"))
    member.memberships.update(ended_at=timezone.now())
    assert call("GET", draft).status_code == 404
    assert call("GET", "/declarations").json()["count"] == call("GET", "/establishments").json()["count"] == 0
    member.is_active = False
    member.save()
    assert call("GET", "/declarations").status_code == 401


def test_every_operation_checks_its_scope_and_no_session_counts(plant, client):
    client.force_login(plant.preparer)
    holders = {scope: caller(plant.preparer, scope) for scope in (Scope.READ, Scope.WRITE)}
    for method, path, scope in operations():
        if scope is None:
            assert path.startswith(("/editions", "/methods", "/calculate", "/register"))
            continue
        assert method == "GET" or scope == Scope.WRITE
        assert refusal(client.generic(method, f"/api/v1{path}")) == (401, "token_required")
        other = holders[Scope.WRITE if scope == Scope.READ else Scope.READ]
        assert refusal(other(method, path)) == (403, "scope_missing")


def test_resetting_the_password_revokes_the_persons_tokens(plant, api, rf):
    assert api("GET", "/establishments").status_code == 200
    password_reset.send(type(plant.preparer), request=rf.get("/"), user=Token.objects.get().user)
    assert api("GET", "/establishments").status_code == 401
