from datetime import timedelta

import pytest
import time_machine
from django.contrib.auth import get_user
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.support.accounts.models import AuditEvent, Invitation, Membership, Organization, Role, User
from apps.support.accounts.roles import has_role, organizations_of
from apps.support.accounts.services import invitations, members
from tests.accounts.factories import PASSWORD, make_member, make_ministry_member, make_user

GUEST = "guest@example.test"
ACCOUNT = {"name": "Test Guest", "password1": "four unrelated words", "password2": "four unrelated words"}


def url(name, *objects):
    return reverse(f"accounts:{name}", args=[getattr(item, "public_id", item.pk) for item in objects])


@pytest.fixture
def manager(administrator):
    client = Client()
    client.force_login(administrator)
    return client


@pytest.fixture
def invite(manager, operator, last_mail):
    def invite(email=GUEST, roles=("preparer",)):
        manager.post(url("invite", operator), {"email": email, "roles": roles, "language": "en"}, follow=True)
        return last_mail(email.lower())

    return invite


def test_a_new_person_joins_with_a_link_that_works_once(client, invite, operator):
    mail = invite("Guest@example.test", ["preparer", "signatory"])
    assert mail.subject == f"Invitation to join {operator.name}"
    assert "Your roles: Preparer, Signatory" in mail.body
    assert mail.link.split("/")[2] not in str(Invitation.objects.values())
    assert client.post(mail.link, ACCOUNT | {"password2": "other"}).context["form"].has_error("password2")
    client.post(mail.link, ACCOUNT)
    assert set(members.roles_held(operator, get_user(client))) == {Role.PREPARER, Role.SIGNATORY}
    assert client.get(mail.link).status_code == 404


def test_a_consultant_joins_a_second_operator(client, invite):
    first = Organization.objects.create(kind="operator", name="Usine fictive")
    consultant = make_member(first, Role.PREPARER, email=GUEST)
    link = invite().link
    assert "Se connecter pour accepter" in client.post(link, ACCOUNT).text
    assert User.objects.get(email=GUEST).check_password(PASSWORD)
    client.force_login(consultant)
    client.post(link)
    assert organizations_of(consultant, Role.PREPARER).count() == 2


def test_an_invitation_is_bound_to_its_address(client, invite, operator):
    link, other = invite().link, make_user()
    client.force_login(other)
    assert "une autre adresse" in client.post(link).text
    with pytest.raises(PermissionDenied):
        invitations.accept(other, link.split("/")[2], now=timezone.now())
    assert not has_role(other, operator)
    assert Invitation.objects.get().closed_at is None


def test_whoever_signed_up_with_the_address_without_owning_it_gains_nothing(client, invite):
    User.objects.create_user(GUEST, PASSWORD)
    client.post(invite().link, ACCOUNT)
    assert get_user(client).email == GUEST
    assert not get_user(client).check_password(PASSWORD)


@pytest.mark.parametrize(("days", "status"), [(6, 200), (7, 404)])
def test_an_invitation_lasts_seven_days(client, invite, days, status):
    link = invite().link
    with time_machine.travel(timezone.now() + timedelta(days=days)):
        assert client.get(link).status_code == status


def test_resending_replaces_the_link_and_revoking_ends_it(client, invite, manager, operator, last_mail):
    first = invite().link
    manager.post(url("resend_invitation", operator, Invitation.objects.get()))
    second = last_mail(GUEST).link
    assert [client.get(link).status_code for link in (first, second)] == [404, 200]
    manager.post(url("revoke_invitation", operator, Invitation.objects.get()))
    assert client.get(second).status_code == 404


def test_roles_must_suit_the_kind(manager, administrator, operator):
    form = manager.post(url("invite", operator), {"email": GUEST, "roles": "analyst", "language": "fr"}).context["form"]
    assert list(form.errors) == ["roles"]
    with pytest.raises(ValidationError):
        members.add_member(administrator, operator, make_user(), Role.VERIFIER)


def test_the_last_administrator_stays(manager, administrator, operator):
    for page in ("change_roles", "remove_member"):
        response = manager.post(url(page, operator, administrator), {"roles": "preparer"})
        assert "doit avoir un administrateur" in response.text
    assert has_role(administrator, operator, Role.ADMINISTRATOR)


def test_a_removed_administrator_loses_access_and_their_invitations(client, invite, manager, administrator, operator):
    link = invite().link
    members.remove_member(make_member(operator, Role.ADMINISTRATOR), operator, administrator, now=timezone.now())
    assert manager.get(url("members", operator)).status_code == client.get(link).status_code == 404
    assert Membership.objects.get(user=administrator).ended_at


def test_a_change_of_roles_reads_in_the_trail(manager, operator):
    member = make_member(operator, Role.PREPARER)
    manager.post(url("change_roles", operator, member), {"roles": "signatory"})
    assert members.roles_held(operator, member) == [Role.SIGNATORY]
    assert f"<td>{Role.PREPARER.label}</td><td>Signataire</td>" in manager.get(url("audit", operator)).text
    assert AuditEvent.objects.get().action == "member.roles_changed"


@pytest.mark.parametrize(
    ("who", "opens"),
    [("preparer", {"members"}), ("stranger", set()), ("analyst", {"members", "audit"})],
)
def test_only_its_administrators_manage_an_organization(client, invite, administrator, operator, who, opens):
    invite()
    other = Organization.objects.create(kind="operator", name="Autre usine fictive")
    user = {
        "preparer": make_member(operator, Role.PREPARER),
        "stranger": make_member(other, Role.ADMINISTRATOR),
        "analyst": make_ministry_member(),
    }[who]
    client.force_login(user)
    pages = {name: url(name, operator) for name in ("members", "audit", "invite", "replace_administrator")}
    pages |= {name: url(name, operator, administrator) for name in ("change_roles", "remove_member")}
    pages |= {
        name: url(name, operator, Invitation.objects.get()) for name in ("resend_invitation", "revoke_invitation")
    }
    pages |= {"through their own": url("revoke_invitation", other, Invitation.objects.get())}
    assert {name for name, page in pages.items() if client.post(page).status_code != 404} == opens
    with pytest.raises(PermissionDenied):
        members.remove_member(user, operator, administrator, now=timezone.now())
