"""OpenID Connect, against a stand-in for the provider's answers."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.contrib.auth import get_user
from django.urls import reverse

from tests.accounts.factories import make_user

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
