import pytest
from django.urls import reverse
from django.utils import timezone

from apps.declarations.services import drafts
from apps.ministry.review.lists.transfers import matches_of
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant

pytestmark = pytest.mark.django_db


def file(plant, **sections):
    declaration = plant.draft(9000, year=2025)
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections=sections)
    plant.sign(declaration)


def test_the_two_sides_of_each_transfer_are_set_side_by_side(client):
    sender, short, exact, silent = (make_plant(name=name) for name in ("Sender", "Short", "Serres Côté", "Silent"))
    sent = [
        {"site": "Next door", "npri_id": f"00{short.establishment.npri_id}", "tonnes": "600"},
        {"site": "Short", "tonnes": "400"},
        {"site": "serres cote", "tonnes": "1000"},
        {"site": "Silent", "tonnes": "50"},
        {"site": "Abroad", "tonnes": "5"},
    ]
    file(sender, captured=[row | {"operation": "transferred"} for row in sent])
    file(short, received=[{"site": "Sender", "tonnes": "989"}])
    file(exact, received=[{"site": "Sender", "tonnes": "990"}])
    file(silent)
    assert [(str(each.receiver), each.sent, each.received, each.differs) for each in matches_of(2025)] == [
        ("Silent", 50, None, True),
        ("Short", 1000, 989, True),
        ("Abroad", 5, None, True),
        ("Serres Côté", 1000, 990, False),
    ]
    client.force_login(make_ministry_member(language="en"))
    page = client.get(reverse("lists:transfers"), {"year": 2025}).content.decode()
    states = ("Declared by one side only", "Quantities differ", "Other side not on record", "The two agree")
    assert sorted(states, key=lambda state: page.rindex(state)) == list(states)


def test_a_sender_whose_result_lists_no_transfer_is_read_from_its_file(monkeypatch):
    """As one signed by release 1.0.0."""
    with monkeypatch.context() as patch:
        patch.setattr("apps.protocols.greenhouse.calculator.transfers_of", lambda *_: [])
        file(make_plant(name="Sender"), captured=[{"operation": "transferred", "site": "Receiver", "tonnes": "70"}])
    file(make_plant(name="Receiver"), received=[{"site": "Sender", "tonnes": "70"}])
    assert [(each.sent, each.received) for each in matches_of(2025)] == [(70, 70)]


def test_each_gas_is_matched_apart_and_the_tolerance_is_in_co2_equivalent():
    sent = {"operation": "transferred", "site": "Receiver", "already_deducted": True}
    file(make_plant(name="Sender"), captured=[sent | {"gas": "SF6", "tonnes": "0.9"}, sent | {"tonnes": "0.9"}])
    received = [{"site": "Sender", "gas": gas, "tonnes": "0.1"} for gas in ("CO2", "SF6")]
    file(make_plant(name="Receiver"), received=received)
    assert [(each.gas, each.differs) for each in matches_of(2025)] == [("SF6", True), ("CO2", False)]
