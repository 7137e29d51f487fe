"""OpenID Connect, against npm's `oidc-provider`, which `make setup` installs."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urljoin

import pytest
import requests
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth import get_user
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse

from apps.declarations.models import Submission
from apps.support.accounts import provider_client
from apps.support.accounts.adapters import AccountAdapter
from apps.support.accounts.management.commands.create_administrator import password_link
from apps.support.accounts.models import Role, User
from apps.support.accounts.services.members import add_member
from apps.support.privacy.services.closing import close_account
from tests.accounts.factories import PASSWORD, current_code, make_ministry_member, make_user
from tests.accounts.providers import CALLBACK, LOGIN, use_provider
from tests.declarations.factories import make_plant

pytestmark = [pytest.mark.django_db, pytest.mark.exhaustive]
ADDRESS = "eloise@example.test"
NEW_PASSWORD = dict.fromkeys(["password1", "password2"], "another long password")


@pytest.fixture(scope="module")
def issuer():
    packages = Path(sys.prefix) / "npm"
    assert (packages / "node_modules/oidc-provider").is_dir(), "Run `make setup`, which installs oidc-provider"
    command = ["node", Path(__file__).with_name("provider.mjs"), packages, f"http://testserver{CALLBACK}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as provider:
        try:
            yield next(line.split()[1] for line in provider.stdout if line.startswith("issuer "))
        finally:
            provider.terminate()


@pytest.fixture(autouse=True)
def _configured(issuer, settings, monkeypatch):
    monkeypatch.setattr(provider_client, "WAIT_SECONDS", 300)
    use_provider(settings, issuer)


def sign_in(client, address=ADDRESS, process="login"):
    """Through the provider's own pages: its sign-in, then its consent."""
    url = client.post(f"{LOGIN}?process={process}").url
    with requests.Session() as browser:
        browser.trust_env = False
        while not url.startswith("http://testserver"):
            answer = browser.get(url, allow_redirects=False)
            if not answer.is_redirect:
                prompt = re.search(r'name="prompt" value="(\w+)"', answer.text)[1]
                answer = browser.post(url, {"prompt": prompt, "login": address, "password": "x"}, allow_redirects=False)
            url = urljoin(url, answer.headers["Location"])
    return client.get(url, follow=True)


def sign_in_by_password(address, password=PASSWORD):
    client = Client()
    return client.post(reverse("account_login"), {"login": address, "password": password}), get_user(client)


@pytest.mark.parametrize("ending", ["/", "", "/.well-known/openid-configuration"])
def test_the_provider_opens_an_account_with_no_password(client, settings, issuer, ending):
    use_provider(settings, issuer.removesuffix("/") + ending)
    assert "Se connecter avec Fictive" in client.get(reverse("account_login")).text
    sign_in(client)
    user = get_user(client)
    assert (user.name, user.email, user.has_usable_password()) == ("Éloïse Fictive", ADDRESS, False)


def test_a_wrong_client_secret_is_named_in_the_log(client, settings, issuer, caplog):
    use_provider(settings, issuer, secret="wrong")
    assert "ne répond pas" in sign_in(client).text
    assert "QC_OIDC_CLIENT_SECRET" in caplog.text


def test_the_provider_cannot_open_an_existing_account_by_naming_its_address(client):
    user = make_user()
    assert sign_in(client, user.email).status_code == 200
    assert get_user(client).is_anonymous
    assert sign_in_by_password(user.email)[1] == user


def test_an_address_that_the_provider_has_not_confirmed_is_confirmed_by_mail(client, last_mail):
    sign_in(client, "unconfirmed@example.test")
    assert get_user(client).is_anonymous
    assert "confirm-email" in last_mail("unconfirmed@example.test").link


def test_its_user_gets_no_password_in_any_way(client, last_mail):
    sign_in(client)
    user, stranger = get_user(client), Client()
    stranger.post(reverse("account_reset_password"), {"email": ADDRESS})
    assert last_mail(ADDRESS).link == reverse("account_login")
    stranger.post(reverse("account_signup"), {"name": "Autre", "email": ADDRESS} | NEW_PASSWORD)
    assert last_mail(ADDRESS).link == reverse("account_login")
    assert stranger.get(password_link(user), follow=True).context["token_fail"]
    for route in ("account_set_password", "account_change_password"):
        assert client.post(reverse(route), NEW_PASSWORD).url == reverse("accounts:profile")
    assert reverse("account_change_password") not in client.get(reverse("accounts:profile")).text
    unlinking = client.post(reverse("socialaccount_connections"), {"account": SocialAccount.objects.get().pk})
    assert unlinking.context["form"].errors
    with pytest.raises(PermissionDenied):
        AccountAdapter().set_password(user, PASSWORD)
    assert not User.objects.get().has_usable_password()


def test_linking_erases_the_password_and_keeps_the_person_signed_in(client):
    user = make_user()
    client.force_login(user)
    sign_in(client, "at-work@example.test", process="connect")
    assert get_user(client) == user
    assert not get_user(client).has_usable_password()
    client.logout()
    sign_in(client, "at-work@example.test")
    assert get_user(client) == user


def test_a_password_from_an_earlier_release_opens_nothing_and_is_erased(client):
    user = make_user(email=ADDRESS)
    SocialAccount.objects.create(user=user, provider="sso", uid=ADDRESS)
    refusal, signed_in = sign_in_by_password(ADDRESS)
    assert signed_in.is_anonymous
    assert "fournisseur d’identité" in str(refusal.context["form"].errors)
    sign_in(client)
    assert not get_user(client).has_usable_password()


@pytest.mark.parametrize("way", ["unlinked", "turned off"])
def test_someone_left_without_the_provider_can_choose_a_password(client, settings, last_mail, way):
    sign_in(client)
    user = get_user(client)
    if way == "unlinked":
        client.force_login(make_ministry_member(Role.ADMINISTRATOR))
        client.post(reverse("accounts:unlink_provider", args=[user.public_id]), {"reason": "Confirmé par téléphone"})
    else:
        settings.SOCIALACCOUNT_PROVIDERS = {}
    client = Client()
    client.post(reverse("account_reset_password"), {"email": ADDRESS})
    client.post(client.get(last_mail(ADDRESS).link).url, NEW_PASSWORD)
    assert sign_in_by_password(ADDRESS, NEW_PASSWORD["password1"])[1] == user


def test_the_provider_does_not_open_a_closed_account(client):
    sign_in(client)
    user = get_user(client)
    close_account(user, user, user.last_login)
    assert sign_in(client).redirect_chain[-1][0] == reverse("account_inactive")
    assert get_user(client).is_anonymous


def test_its_user_sets_up_a_second_factor_by_an_emailed_code_and_signs(client, committed, mailoutbox):
    sign_in(client)
    asking = client.get(reverse("mfa_activate_totp"), follow=True)
    with committed():
        entering = client.post(asking.redirect_chain[-1][0], {"recipient": ADDRESS}, follow=True)
    page, code = entering.redirect_chain[-1][0], re.search(r"^[A-Z0-9-]{6,}$", mailoutbox[-1].body, re.MULTILINE)[0]
    assert "Le code est incorrect." in client.post(page, {"code": "wrong"}).text
    secret = client.post(page, {"code": code}, follow=True).context["form"].secret
    client.post(reverse("mfa_activate_totp"), {"code": current_code(secret)})
    user, plant = get_user(client), make_plant()
    add_member(None, plant.establishment.operator.organization, user, Role.SIGNATORY)

    url = reverse("declarations:sign", args=[plant.draft(12000).pk])
    shown = client.get(url).context
    assert "password" not in shown["form"].fields
    values = {"content": shown["content"].sha256, "attest": "on"}
    assert client.post(url, values | {"code": "000000"}).context["form"].errors.keys() == {"code"}
    client.post(url, values | {"code": current_code(secret)})
    assert (Submission.objects.get().submitted_by, Submission.objects.get().factors) == (user, ["totp"])

    client.logout()
    assert sign_in(client).redirect_chain[-1][0] == reverse("mfa_authenticate")
    assert get_user(client).is_anonymous
