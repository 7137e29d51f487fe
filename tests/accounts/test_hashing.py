import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.urls import reverse

from apps.support.accounts.signing import ReauthenticationForm
from config.settings.passwords import PASSWORD_HASHERS
from tests.accounts.factories import PASSWORD, make_user


@pytest.fixture
def user(db, settings):
    """With a hash of the kind that release 1.0.0 stored."""
    user = make_user()
    settings.PASSWORD_HASHERS = PASSWORD_HASHERS
    user.password = PBKDF2PasswordHasher().encode(PASSWORD, "a-salt-of-usual-length", iterations=1000)
    user.save()
    return user


def test_signing_in_replaces_an_earlier_hash(client, user):
    client.post(reverse("account_login"), {"login": user.email, "password": PASSWORD})
    user.refresh_from_db()
    assert user.password.startswith("argon2$argon2id$v=19$m=32768,t=2,p=1$")
    assert client.get(reverse("accounts:profile")).status_code == 200


def test_a_signature_does_not_end_the_session_by_replacing_the_hash(client, user):
    client.force_login(user)
    assert ReauthenticationForm({"password": PASSWORD}, user=user).is_valid()
    assert client.get(reverse("accounts:profile")).status_code == 200
