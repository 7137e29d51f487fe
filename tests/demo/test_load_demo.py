from io import StringIO

import pytest
from django.contrib.auth import authenticate
from django.core.management import CommandError, call_command

from apps.support.accounts.models import Membership, Organization, Role, User
from apps.support.demo.accounts import ACCOUNTS, PASSWORD

pytestmark = pytest.mark.django_db


def load_demo():
    output = StringIO()
    call_command("load_demo", stdout=output)
    return output.getvalue()


def test_the_demo_is_refused_elsewhere():
    with pytest.raises(CommandError, match="not the demo"):
        load_demo()
    assert not User.objects.exists()


def test_each_role_has_a_listed_account_and_loading_again_changes_nothing(settings):
    settings.DEMO = True
    listed = load_demo()
    assert set(Membership.objects.values_list("role", flat=True)) == set(Role.values)
    assert PASSWORD in listed
    for account in ACCOUNTS:
        assert account.email in listed
        assert authenticate(email=account.email, password=PASSWORD)

    Organization.objects.update(name="Renamed")
    counts = [model.objects.count() for model in (User, Membership, Organization)]
    load_demo()
    assert [model.objects.count() for model in (User, Membership, Organization)] == counts
    assert not Organization.objects.exclude(name="Renamed").exists()
