import io
from importlib import import_module

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.apps import apps
from django.contrib.auth import get_user
from django.core import checks
from django.core.cache import cache
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from apps.support.accounts.models import AuditEvent
from apps.support.accounts.second_factor import has_second_factor
from apps.support.accounts.signing import SignatureForm
from apps.support.background.models import OutgoingMail
from tests.accounts.factories import PASSWORD, TOTP_SECRET, add_second_factor, current_code, make_user

FIRST, SECOND = "1" * 32, "2" * 32
CANNOT_CHECK = "ne peuvent pas être vérifiés"


@pytest.fixture
def user(db):
    user = add_second_factor(make_user())
    user.codes = RecoveryCodes.activate(user).get_unused_codes()
    return user


def enter(user, code):
    cache.clear()
    client = Client()
    client.post(reverse("account_login"), {"login": user.email, "password": PASSWORD})
    return client.post(reverse("mfa_authenticate"), {"code": code}), get_user(client) == user


def signs_in(user):
    return enter(user, current_code())[1] and enter(user, user.codes.pop())[1]


def faults(databases=("default",)):
    found = checks.run_checks(include_deployment_checks=True, tags=[checks.Tags.security], databases=databases)
    return [fault.id for fault in found if fault.id.startswith("privacy")]


def rotate(*options):
    call_command("rotate_second_factor_key", *options, stdout=io.StringIO())


def stored():
    return str(list(Authenticator.objects.values_list("data", flat=True)))


def test_with_no_new_setting_secrets_are_encrypted_and_work(user):
    assert (TOTP_SECRET in stored(), stored().count("fernet:"), faults()) == (False, 2, [])
    assert signs_in(user)


def test_the_migration_encrypts_the_rows_of_1_0_0_and_can_be_undone(user):
    migration = import_module("apps.support.privacy.migrations.0002_encrypt_second_factors")
    spent = user.codes.pop()
    assert enter(user, spent)[1]
    migration.decrypt_secrets(apps, None)
    assert Authenticator.objects.get(type="totp").data == {"secret": TOTP_SECRET}
    assert faults() == ["privacy.E002"]
    seed = Authenticator.objects.get(type="recovery_codes").data["seed"]
    migration.encrypt_secrets(apps, None)
    assert (TOTP_SECRET in stored(), seed in stored(), faults()) == (False, False, [])
    assert signs_in(user)
    assert not enter(user, spent)[1]


def test_a_key_of_its_own_then_another(user, settings):
    settings.SECOND_FACTOR_KEY = FIRST
    assert signs_in(user)
    rotate()
    settings.SECRET_KEY = "another"
    assert signs_in(user)
    settings.SECOND_FACTOR_KEY, settings.SECOND_FACTOR_FORMER_KEY = SECOND, FIRST
    assert signs_in(user)
    rotate()
    settings.SECOND_FACTOR_FORMER_KEY = ""
    assert (signs_in(user), faults()) == (True, [])


def test_a_backup_made_under_another_secret_key(user, settings):
    former, settings.SECRET_KEY, settings.PRODUCTION = settings.SECRET_KEY, "another", True
    assert faults(databases=None) == ["privacy.E002"]
    before = stored()
    with pytest.raises(CommandError, match=user.email):
        rotate()
    assert stored() == before
    settings.SECOND_FACTOR_FORMER_KEY = former
    assert (signs_in(user), faults()) == (True, [])


def test_a_wrong_key_says_so_and_lets_no_code_through(user, settings, client, caplog):
    settings.SECRET_KEY = "another"
    for code in (current_code(), user.codes[0], "000000"):
        page, signed_in = enter(user, code)
        assert (page.status_code, CANNOT_CHECK in page.text, signed_in) == (200, True, False)
        form = SignatureForm({"attest": "on", "password": PASSWORD, "code": code}, user=user)
        assert (CANNOT_CHECK in str(form.errors), form.factors) == (True, [])
    assert "check --deploy" in caplog.text
    client.force_login(user)
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    for route in ("mfa_view_recovery_codes", "mfa_generate_recovery_codes", "mfa_download_recovery_codes"):
        assert CANNOT_CHECK in client.get(reverse(route), follow=True).text


def test_a_lost_key_resets_only_what_it_encrypted_and_says_so(user, settings):
    settings.SECRET_KEY = "another"
    later = add_second_factor(make_user())
    rotate("--reset-unreadable")
    assert (has_second_factor(user), has_second_factor(later), faults()) == (False, True, [])
    assert OutgoingMail.objects.get().to == user.email
    assert AuditEvent.objects.get(action="user.second_factor_reset").target_id == str(user.pk)


def test_a_short_key_is_refused(user, settings):
    settings.SECOND_FACTOR_KEY = "short"
    assert faults() == ["privacy.E001"]
    with pytest.raises(CommandError, match="32"):
        rotate()
