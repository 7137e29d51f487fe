import io

import pytest
from allauth.socialaccount.models import SocialAccount
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.facilities.services.establishments import describe_establishment
from apps.ministry.review.desk.internal import assign
from apps.support.accounts.models import AuditEvent, Role
from apps.support.accounts.services.invitations import invite
from apps.support.accounts.services.members import add_member
from apps.support.accounts.services.people import update_profile
from apps.support.operations.trail.chaining import extend_chain
from apps.support.privacy.identity import Identity
from apps.support.privacy.services.anonymizing import anonymize
from apps.support.privacy.services.closing import close_account, reopen_account
from tests.accounts.factories import add_second_factor, make_member, make_ministry_member, make_user
from tests.api.helpers import secret_for
from tests.declarations.factories import make_plant
from tests.privacy.searching import tables_with
from tests.verification.factories import make_firm

NAME, ADDRESS = "Zoé D’Été-Quirion", "zquirion@example.test"


@pytest.fixture
def person(plant, organization):
    plant.preparer = make_user(name=NAME, email=ADDRESS)
    add_member(None, organization, plant.preparer, Role.PREPARER)
    return plant.preparer


def erase(official, person):
    if person.is_active:
        close_account(official, person, timezone.now(), reason=f"Appel de Mme {person.name.split()[-1]}")
    anonymize(official, person, timezone.now(), reason=f"Demande de {person.name}")


def obstacles(client, official, person):
    close_account(official, person, timezone.now(), reason="Départ")
    client.force_login(official)
    url = reverse("privacy:anonymize", args=[person.public_id])
    page = client.post(url, {"reason": "Demande", "confirmed": "on"})
    assert not AuditEvent.objects.filter(action="user.anonymized").exists()
    return [{obstacle.title for obstacle in page.context[kind]} for kind in ("retained", "to_change")]


def test_nothing_is_left_of_a_preparer_and_the_trail_is_whole(client, official, plant, organization, person):
    now, administrator = timezone.now(), make_member(organization, Role.ADMINISTRATOR)
    invite(official, official.memberships.get().organization, ADDRESS, [Role.ANALYST], language="fr", now=now)
    for name in ("Quirion", "Zoé Quirion-Avant", NAME):
        update_profile(person, name=name, language="fr")
    for contact in ((NAME.upper(), ADDRESS), ("Autre Personne", "autre@example.test")):
        details = dict(zip(["responsible_name", "responsible_email"], contact, strict=True))
        describe_establishment(administrator, plant.establishment, details)
    secret_for(add_second_factor(person))
    SocialAccount.objects.create(user=person, provider="sso", uid="1", extra_data={"family_name": "Quirion"})
    version = plant.file(12000)
    extend_chain()
    assert len(tables_with("quirion")) >= 6

    erase(official, person)
    assert tables_with("quirion") == set()
    assert AuditEvent.objects.filter(actor=person, action="user.renamed").count() == 3
    output = io.StringIO()
    call_command("audit", stdout=output)
    assert "Faults: 0." in output.getvalue()
    client.force_login(plant.signatory)
    assert f"Anonyme {person.pk}" in client.get(reverse("declarations:history", args=[version.declaration_id])).text
    with pytest.raises(RefusedError):
        reopen_account(official, person, now, reason="Erreur")
    assert make_user(email=ADDRESS) != person


def test_an_open_account_is_not_anonymized(official, person):
    with pytest.raises(RefusedError):
        anonymize(official, person, timezone.now(), reason="Demande")


def test_a_signer_is_kept(client, official, plant):
    plant.file(12000)
    assert "Dépôts et rapports signés" in obstacles(client, official, plant.signatory)[0]


@pytest.mark.parametrize("contact", [{"responsible_name": "ZOÉ  D'ÉTÉ-QUIRION"}, {"responsible_email": ADDRESS}])
def test_a_contact_whom_a_filing_names_is_kept(client, official, plant, person, contact):
    describe_establishment(person, plant.establishment, contact)
    plant.file(12000)
    retained, to_change = obstacles(client, official, person)
    assert (retained, len(to_change)) == ({"Dépôts et rapports signés"}, 1)


def test_an_analyst_whom_a_filing_s_log_names_is_kept(client, official, plant):
    analyst = make_ministry_member(name=NAME)
    assign(official, [plant.file(12000).declaration], analyst, timezone.now())
    assert obstacles(client, official, analyst)[0] == {"Historiques des déclarations"}


def test_a_verifier_whom_the_next_report_would_name_is_kept(client, official, plant):
    firm = make_firm()
    mandate = firm.engaged(plant, plant.file(30000).declaration)
    make_member(firm.body.organization, Role.ADMINISTRATOR)
    assert "Travaux de vérification" in obstacles(client, official, mandate.verifier)[1]


def test_a_namesake_neither_hinders_nor_loses_their_name(official, organization, person):
    colleague, elsewhere = make_user(name=NAME), make_plant()
    add_member(None, organization, colleague, Role.PREPARER)
    update_profile(elsewhere.signatory, name=NAME, language="fr")
    elsewhere.file(12000)
    erase(official, person)
    kept = AuditEvent.objects.filter(target_name=NAME).values_list("target_id", flat=True)
    assert str(colleague.pk) in kept
    assert str(person.pk) not in kept


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Vu par marie  ROY.", "Vu par X."),
        ("Marie Roy-Gagnon, Anne-Marie Roy, Marie Royer", None),
        ("<M.Roy+a@example.test>.", "<X>."),
        ("am.roy+a@example.test m.roy+a@example.test.ca mxroy+a@example.test", None),
        (r'"Signé\nMarie Roy"', r'"Signé\nX"'),
    ],
)
def test_only_the_whole_name_or_address_is_taken_out(text, left):
    assert Identity("m.roy+a@example.test", ("Marie Roy",)).removed_from(text, "X", names=True) == (left or text)
