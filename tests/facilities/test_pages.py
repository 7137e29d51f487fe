from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from apps.facilities import urls
from apps.facilities.models import Establishment, Status
from apps.facilities.services.changes import record_change, request_change
from apps.support.accounts.models import Role
from tests.accounts.factories import make_member
from tests.facilities.factories import (
    DESCRIPTION,
    make_establishment,
    make_imported_establishment,
    make_installation,
    make_operator,
)

OPEN_TO_ALL = {"operators", "register"}
FOR_MEMBERS = OPEN_TO_ALL | {"operator", "establishment", "change"}
FOR_PREPARERS = FOR_MEMBERS | {
    *(
        "add_establishment",
        "edit_establishment",
        "edit_tenure",
        "add_installation",
        "edit_installation",
    )
}
FOR_ADMINISTRATORS = FOR_PREPARERS | {"edit_operator", "find", "take_over", "hand_over", "withdraw_change"}
FOR_THE_MINISTRY = FOR_MEMBERS | {
    *("edit_operator", "coverage", "record_change", "requests", "directory", "directory_operators")
}


def url(name, *args):
    return reverse(f"facilities:{name}", args=args)


@pytest.fixture
def addresses(establishment, administrator, buyer, analyst):
    seller, sold, day, now = (
        establishment.operator,
        make_establishment(establishment.operator),
        date(2020, 5, 1),
        timezone.now(),
    )
    record_change(analyst, sold, buyer, day, reason="Vente", now=now)
    ids = {
        "operator_id": seller.pk,
        "establishment_id": establishment.pk,
        "installation_id": make_installation(establishment, retired_on=day).pk,
        "tenure_id": sold.tenures.get().pk,
        "change_id": request_change(administrator, establishment, buyer, day, requested_for=seller, now=now).pk,
    }
    found = {
        route.name: url(route.name, *(ids[name] for name in route.pattern.converters)) for route in urls.urlpatterns
    }
    return found | {"take_over": url("take_over", seller.pk, sold.pk)}


def test_each_role_opens_its_pages_and_no_other(client, addresses, establishment, administrator, analyst):
    organization = establishment.operator.organization
    removed = make_member(organization, Role.ADMINISTRATOR)
    removed.memberships.update(ended_at=timezone.now())
    assert {client.get(address).status_code for address in addresses.values()} == {302}
    for user, expected in [
        (administrator, FOR_ADMINISTRATORS),
        (make_member(organization, Role.PREPARER), FOR_PREPARERS),
        (make_member(organization, Role.SIGNATORY), FOR_MEMBERS),
        (analyst, FOR_THE_MINISTRY),
        (removed, OPEN_TO_ALL),
        (make_member(make_operator().organization, Role.ADMINISTRATOR), OPEN_TO_ALL),
    ]:
        client.force_login(user)
        responses = {name: client.get(address) for name, address in addresses.items()}
        assert {name for name, response in responses.items() if response.status_code == 200} == expected
        assert not any("Nord » <b>" in response.text for response in responses.values())
        refusals = {client.post(addresses[name]).status_code for name in addresses.keys() - expected}
        assert refusals <= ({404} if expected == OPEN_TO_ALL else {403, 404})


def test_an_operator_cannot_approve_its_own_request(client, addresses, administrator):
    client.force_login(administrator)
    assert [client.post(addresses[name], {"approve": "yes"}).status_code for name in ("operator", "change")] == [
        403,
        403,
    ]


def test_former_operator_sees_nothing_of_the_new_one(client, establishment, administrator, buyer, analyst):
    seller = establishment.operator
    record_change(analyst, establishment, buyer, date(2020, 5, 1), reason="Vente", now=timezone.now())
    Establishment.objects.update(name="Nom-Secret", responsible_name="Personne-Secret")
    make_installation(establishment, name="Atelier-Secret")
    client.force_login(administrator)
    for address in (establishment.get_absolute_url(), seller.get_absolute_url()):
        text = client.get(address).text
        assert "Côté &amp; Frères" in text
        assert "Secret" not in text
    assert client.get(url("edit_establishment", establishment.pk)).status_code == 404
    client.post(url("edit_tenure", establishment.tenures.get().pk), DESCRIPTION | {"name": "Archives"})
    assert (establishment.tenures.get().name, Establishment.objects.get().name) == ("Archives", "Nom-Secret")


def test_bad_input_is_shown_again_and_a_name_is_enough(client, establishment, administrator):
    client.force_login(administrator)
    address = url("add_establishment", establishment.operator_id)
    response = client.post(address, {"name": "Usine neuve", "postal_code": "G1R", "activities": "Séchage"})
    assert list(response.context["form"].errors) == ["postal_code"]
    assert "Séchage" in response.text
    response = client.post(address, {"name": "Usine neuve", "has_site": "on"}, follow=True)
    assert "<li>Numéro INRP</li>" in response.text


@pytest.mark.parametrize(
    ("name", "data", "field", "value"),
    [
        (
            "coverage",
            {"status": "outside", "covered_from": "2015"},
            "market",
            [{"status": "outside", "first_year": 2015}],
        ),
        (
            "record_change",
            {"new_operator": "22 0000 0001", "effective_on": "2020-03-01", "explanation": "Vente"},
            "operated_since",
            date(2020, 3, 1),
        ),
    ],
)
def test_the_ministry_s_forms(client, analyst, name, data, field, value):
    establishment = make_establishment(closed_on=date(2019, 1, 1))
    make_operator(neq="2200000001")
    client.force_login(analyst)
    assert client.post(url(name, establishment.pk), data, follow=True).redirect_chain
    establishment.refresh_from_db()
    assert getattr(establishment, field) == value


def test_operator_edits_itself_and_its_installations(client, establishment, administrator):
    operator, installation = establishment.operator, make_installation(establishment)
    client.force_login(administrator)
    form = client.get(url("edit_operator", operator.pk)).context["form"]
    client.post(url("edit_operator", operator.pk), form.initial | {"name": "Nouveau nom", "neq": "2200000009"})
    client.post(url("edit_installation", installation.pk), {"name": "Four", "retired_on": "2021-02-03"})
    after = Establishment.objects.get()
    assert (after.operator.name, after.operator.neq) == ("Nouveau nom", operator.neq)
    assert after.installations.get().retired_on == date(2021, 2, 3)


def test_search_ignores_case_and_accents(client, analyst, establishment):
    imported = make_imported_establishment(name="Usine de l’Île-Éloignée")
    client.force_login(analyst)
    for query, expected in [
        ({"q": "FRERES cote"}, [establishment]),
        ({"q": "l'île-eloignee"}, [imported]),
        ({"q": establishment.operator.neq}, [establishment]),
        ({"unclaimed": "on"}, [imported]),
        ({"region": "03"}, [establishment]),
        ({"q": "%"}, []),
    ]:
        assert list(client.get(url("directory"), query).context["page"]) == expected
    assert client.get(url("directory"), {"q": "\0"}).status_code == 200


def test_query_counts_do_not_grow(client, analyst, establishment, administrator):
    def counts():
        found = []
        pages = ["/", url("directory"), url("directory_operators"), url("requests")]
        for address in [*pages, establishment.get_absolute_url(), establishment.operator.get_absolute_url()]:
            with CaptureQueriesContext(connection) as queries:
                client.get(address)
            found.append(len(queries))
        return found

    def grow():
        make_installation(establishment)
        make_operator(status=Status.PENDING)
        seller, now = establishment.operator, timezone.now()
        record_change(analyst, make_establishment(seller), make_operator(), date(2020, 1, 1), reason="Vente", now=now)
        request_change(administrator, establishment, make_operator(), date(2020, 1, 1), requested_for=seller, now=now)

    client.force_login(analyst)
    grow()
    counts()
    before = counts()
    grow()
    assert counts() == before


def test_a_page_left_open_does_not_undo_a_colleague_s_change(client, establishment, administrator):
    client.force_login(administrator)
    address = url("edit_establishment", establishment.pk)
    response = client.get(address)
    assert 'name="initial-city" value="Ville-Fictive"' in response.text
    shown = response.context["form"].initial
    Establishment.objects.update(city="Autre-Ville")
    client.post(
        address, shown | {f"initial-{name}": value for name, value in shown.items()} | {"fax": "", "has_site": ""}
    )
    establishment.refresh_from_db()
    assert (establishment.city, establishment.fax, establishment.has_site) == ("Autre-Ville", "", False)


def test_handover_is_requested_by_neq_and_withdrawn(client, establishment, administrator, buyer):
    client.force_login(administrator)
    address, data = url("hand_over", establishment.pk), {"effective_on": "2023-01-01", "explanation": "Vente"}
    assert client.post(address, data | {"new_operator": "9999999999"}).context["form"].has_error("new_operator")
    client.post(address, data | {"new_operator": buyer.neq})
    change = establishment.operator_changes.get(new_operator=buyer, status=Status.PENDING)
    client.post(url("withdraw_change", change.pk))
    change.refresh_from_db()
    assert change.status == Status.WITHDRAWN
