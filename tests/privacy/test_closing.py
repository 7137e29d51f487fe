import pytest
from django.contrib.auth import get_user
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.ministry.review.desk.internal import assign
from apps.ministry.review.models import Case
from apps.support.accounts.management.commands.create_administrator import password_link
from apps.support.accounts.models import Invitation, Organization, Role
from apps.support.accounts.roles import has_role, members_of
from apps.support.accounts.services.invitations import invite
from apps.support.accounts.services.members import add_member
from apps.support.background.models import OutgoingMail
from apps.support.privacy.services.closing import close_account, reopen_account
from apps.transfer.api.tokens import token_for
from tests.accounts.factories import PASSWORD, current_code, make_member, make_ministry_member
from tests.api.helpers import secret_for
from tests.verification.factories import make_firm


def close(official, person):
    close_account(official, person, timezone.now(), reason="Départ")


def mail_to(person):
    return OutgoingMail.objects.filter(to=person.email).latest("pk").body


def test_sessions_and_tokens_end_and_reopening_brings_back_neither(client, official, plant, organization):
    person, now = plant.signatory, timezone.now()
    token, open_tab, half_way = secret_for(person), Client(), Client()
    open_tab.force_login(person)
    half_way.post(reverse("account_login"), {"login": person.email, "password": PASSWORD})
    client.force_login(official)
    client.post(reverse("privacy:close_person", args=[person.public_id]), {"reason": "Départ"})

    person.refresh_from_db()
    assert (has_role(person, organization), token_for(token, now), get_user(client)) == (False, None, official)
    credentials = {"login": person.email, "password": PASSWORD}
    assert Client().post(reverse("account_login"), credentials).url == reverse("account_inactive")
    assert Client().get(password_link(person), follow=True).context["token_fail"]
    Client().post(reverse("account_reset_password"), {"email": person.email})
    assert "fermé" in mail_to(person)

    client.post(reverse("privacy:reopen", args=[person.public_id]), {"reason": "Retour", "with_roles": "on"})
    person.refresh_from_db()
    half_way.post(reverse("mfa_authenticate"), {"code": current_code()})
    assert (get_user(open_tab).pk, get_user(half_way).pk, token_for(token, now)) == (None, None, None)
    assert has_role(person, organization, Role.SIGNATORY)
    assert Client().post(reverse("account_login"), credentials).url == reverse("mfa_authenticate")


def test_reopening_without_the_roles(official, plant, organization):
    close(official, plant.preparer)
    reopen_account(official, plant.preparer, timezone.now(), reason="Autre employeur", with_roles=False)
    assert (plant.preparer.is_active, has_role(plant.preparer, organization)) == (True, False)


def test_a_person_closes_their_own_account_with_their_password(client, plant):
    client.force_login(plant.preparer)
    assert client.post(reverse("privacy:close"), {"password": "wrong"}).context["form"].errors
    assert "fermé" in client.post(reverse("privacy:close"), {"password": PASSWORD}, follow=True).text
    plant.preparer.refresh_from_db()
    assert not plant.preparer.is_active
    with pytest.raises(PermissionDenied):
        reopen_account(plant.preparer, plant.preparer, timezone.now(), reason="Retour")


def test_an_analyst_closes_nobody(plant):
    with pytest.raises(PermissionDenied):
        close(make_ministry_member(Role.ANALYST), plant.preparer)


def test_the_last_administrator_needs_a_successor_and_their_invitations_end(official, plant, organization):
    organization.memberships.filter(role=Role.ADMINISTRATOR).delete()
    leaving = make_member(organization, Role.ADMINISTRATOR)
    invite(leaving, organization, "ami@example.test", [Role.ADMINISTRATOR], language="fr", now=timezone.now())
    with pytest.raises(RefusedError, match="administrateur"):
        close(official, leaving)
    add_member(None, organization, plant.preparer, Role.ADMINISTRATOR)
    close(official, leaving)
    assert Invitation.objects.get().closed_at


def test_the_only_member_of_an_unused_organization_can_leave(official):
    founder = make_member(Organization.objects.create(kind="operator", name="Essai"), Role.ADMINISTRATOR)
    close(official, founder)
    assert not founder.is_active
    with pytest.raises(RefusedError):
        close(official, official)


def test_duties_are_passed_on(official, plant, organization):
    administrator, analyst, firm = make_member(organization, Role.ADMINISTRATOR), make_ministry_member(), make_firm()
    declaration = plant.file(30000).declaration
    assign(official, [declaration], analyst, timezone.now())
    mandate = firm.engaged(plant, declaration)
    partner = make_member(firm.body.organization, Role.ADMINISTRATOR)
    for person in (*members_of(organization, Role.SIGNATORY), analyst, mandate.verifier):
        close(official, person)
    assert Case.objects.get().assignee is None
    assert "Personne d’autre ne peut signer" in mail_to(administrator)
    assert f"vérification de {plant.establishment.name}" in mail_to(partner)
