"""OpenID Connect, against a stand-in for the provider's answers."""

import json
import re
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.contrib.auth import get_user
from django.urls import reverse

from apps.support.accounts.signing import may_sign
from tests.accounts.factories import current_code, make_user

pytestmark = pytest.mark.django_db
ISSUER = "https://identity.example.test"


@pytest.fixture
def sign_in_as(client, settings, monkeypatch):
    app = {"provider_id": "sso", "name": "Fictive", "client_id": "a", "secret": "b", "settings": {"server_url": ISSUER}}
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [app]}}
    endpoints = {f"{name}_endpoint": f"{ISSUER}/{name}" for name in ("authorization", "token", "userinfo")}
    answers = {"/.well-known/openid-configuration": endpoints, "/token": {"access_token": "t"}}

    def answer(session, request, **options):
        response = requests.Response()
        response.status_code, response.headers["Content-Type"] = 200, "application/json"
        response._content = json.dumps(answers[urlsplit(request.url).path]).encode()
        return response

    monkeypatch.setattr(requests.Session, "send", answer)

    def sign_in_as(email):
        answers["/userinfo"] = {"sub": "1", "email": email, "email_verified": True, "name": "Test Person"}
        assert "Se connecter avec Fictive" in client.get(reverse("account_login")).text
        state = parse_qs(urlsplit(client.post(reverse("openid_connect_login", args=["sso"])).url).query)["state"]
        return client.get(reverse("openid_connect_callback", args=["sso"]), {"code": "c", "state": state}, follow=True)

    return sign_in_as


def test_a_provider_opens_an_account_with_no_password(client, sign_in_as):
    sign_in_as("new@example.test")
    user = get_user(client)
    assert (user.name, user.email, user.has_usable_password()) == ("Test Person", "new@example.test", False)
    assert "Dissocier Fictive" in client.get(reverse("socialaccount_connections")).text


def test_a_provider_cannot_open_an_existing_account_by_naming_its_address(client, sign_in_as):
    assert sign_in_as(make_user().email).status_code == 200
    assert get_user(client).is_anonymous


def test_a_person_with_no_password_sets_up_a_second_factor_with_an_emailed_code(
    client, sign_in_as, committed, mailoutbox
):
    sign_in_as("new@example.test")
    asking = client.get(reverse("mfa_activate_totp"), follow=True)
    assert "nous enverrons un code à new@example.test" in asking.text
    with committed():
        entering = client.post(asking.redirect_chain[-1][0], {"recipient": "new@example.test"}, follow=True)
    assert mailoutbox[-1].subject == "Votre code de confirmation"
    page, code = entering.redirect_chain[-1][0], re.search(r"^[A-Z0-9-]{6,}$", mailoutbox[-1].body, re.MULTILINE)[0]
    assert "Le code est incorrect." in client.post(page, {"code": "wrong"}).text
    secret = client.post(page, {"code": code}, follow=True).context["form"].secret
    client.post(reverse("mfa_activate_totp"), {"code": current_code(secret)})
    assert may_sign(get_user(client))


def test_the_only_way_to_sign_in_cannot_be_unlinked(client, sign_in_as):
    sign_in_as("new@example.test")
    linked = get_user(client).socialaccount_set.get()
    refused = client.post(reverse("socialaccount_connections"), {"account": linked.pk})
    assert "Choisissez d’abord un mot de passe" in refused.text
