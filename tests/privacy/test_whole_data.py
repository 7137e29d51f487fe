"""On data that other tests did not make: the first release's backup, and the demo."""

import io
import json

import pytest
from allauth.mfa.models import Authenticator
from django.core.management import call_command
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.signing import ReauthenticationForm
from apps.support.demo.loading import load_demo
from apps.support.privacy.services.anonymizing import anonymize
from apps.support.privacy.services.closing import close_account
from apps.support.privacy.services.exporting import export_data
from config.paths import CODE_DIR
from tests.accounts.factories import PASSWORD, TOTP_SECRET, current_code, make_member
from tests.privacy.searching import tables_with

pytestmark = pytest.mark.exhaustive


def test_the_second_factors_of_a_1_0_0_backup_are_encrypted_and_still_work(move_to_empty_database):
    move_to_empty_database()
    call_command("restore", str(CODE_DIR / "tests/releases/1.0.0/backup.tar.gz"), stdout=io.StringIO())
    assert tables_with(TOTP_SECRET) == {"mfa_authenticator"}
    call_command("migrate", verbosity=0)
    assert tables_with(TOTP_SECRET) == set()
    user = Authenticator.objects.first().user
    user.set_password(PASSWORD)
    assert ReauthenticationForm({"password": PASSWORD, "code": current_code()}, user=user).is_valid()


def test_each_person_of_the_demo_is_exported_then_kept_or_wholly_erased(db, settings):
    settings.DEMO, now = True, timezone.now()
    load_demo(now)
    people, erased = list(User.objects.order_by("pk")), set()
    successors = {each.kind: make_member(each, Role.ADMINISTRATOR) for each in Organization.objects.all()}
    official = successors[Organization.Kind.MINISTRY]
    for person in people:
        name, address = person.name, person.email
        assert json.loads(export_data(person, person, now))["records"]
        close_account(official, person, now, reason="Essai")
        try:
            anonymize(official, person, now, reason="Essai")
        except RefusedError:
            continue
        # One demo name is the end of another, which is at the ministry.
        assert tables_with(address) | tables_with(name.replace("Administrateur fictif", address)) == set()
        erased.add(address.partition("@")[0])
    assert "administrateur" in erased
    assert not erased & {"signataire", "verificateur", "reviseure", "analyste"}
