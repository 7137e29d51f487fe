import pytest
from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from apps.support.accounts.held_roles import roles_read_once
from apps.support.accounts.models import Membership, Organization, Role, User
from apps.support.accounts.roles import has_role, is_ministry
from apps.support.accounts.services import members
from tests.accounts.factories import make_user

pytestmark = pytest.mark.django_db


@pytest.fixture
def held():
    organization = Organization.objects.create(kind=Organization.Kind.OPERATOR, name="Fictive")
    return Membership.objects.create(user=make_user(), organization=organization, role=Role.PREPARER)


def test_a_page_reads_roles_once(client, held):
    client.force_login(held.user)
    queries = []
    with connection.execute_wrapper(lambda execute, sql, *others: queries.append(sql) or execute(sql, *others)):
        assert client.get(reverse("ui:home")).status_code == 200
    assert sum("accounts_membership" in sql for sql in queries) == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda: Membership.objects.update(ended_at=timezone.now()),
        lambda: Membership.objects.all().delete(),
        lambda: User.objects.update(is_active=False),
    ],
)
def test_a_change_is_seen_in_the_same_request(held, change):
    with roles_read_once():
        assert has_role(held.user, held.organization)
        change()
        assert not has_role(held.user, held.organization)


def test_a_role_that_was_rolled_back_is_not_remembered(held):
    with roles_read_once():
        with transaction.atomic():
            members.add_roles(held.organization, held.user, [Role.SIGNATORY], timezone.now())
            assert has_role(held.user, held.organization, Role.SIGNATORY)
            transaction.set_rollback(True)
        assert not has_role(held.user, held.organization, Role.SIGNATORY)


def test_roles_are_read_again_under_the_lock_of_an_organization(held, django_assert_num_queries):
    with roles_read_once():
        with django_assert_num_queries(1):
            assert has_role(held.user, held.organization)
            assert not is_ministry(held.user)
        members.lock(held.organization)
        with django_assert_num_queries(1):
            assert has_role(held.user, held.organization)
