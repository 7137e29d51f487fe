"""What becomes of the ministry's editions when a later one ships."""

import pytest
from django.urls import reverse

from apps.ministry.editions.governing import governing_edition
from apps.protocols.editions.superseding import editions_lacked, last_year_governed
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.declarations.factories import make_plant
from tests.editions.factories import METHANE_25, administrator, publish, start

pytestmark = pytest.mark.django_db


def test_a_shipped_edition_governs_until_the_next_and_lacks_nothing():
    shipped = QUEBEC_EDITIONS.all()
    assert [last_year_governed(edition) for edition in shipped] == [2012, 2015, 2020, 2023, None]
    assert not any(map(editions_lacked, shipped))


def test_an_earlier_edition_of_the_ministrys_still_governs_and_both_sides_are_told(client):
    published, plant = publish(**METHANE_25), make_plant()
    assert governing_edition("greenhouse_gases", 2025).id == published.id
    client.force_login(administrator())
    assert published.id in [edition.id for edition in client.get(reverse("editions:index")).context["editions"]]
    assert "Règles de 2024" in client.get(published.get_absolute_url()).content.decode()
    client.force_login(plant.preparer)
    pages = [client.get(plant.start(year).get_absolute_url()).content.decode() for year in (2023, 2025)]
    assert ["Règles de 2024" in page for page in pages] == [False, True]


def test_the_later_rules_are_added_in_one_step_and_its_own_changes_stay(client):
    user = administrator()
    stored = start(user, **METHANE_25)
    client.force_login(user)
    client.post(reverse("editions:add_later_rules", args=[stored.pk]))
    stored.refresh_from_db()
    edition, later = stored.edition, QUEBEC_EDITIONS.get("qc-2024")
    assert (edition.rules, edition.parameters, edition.factor("A.1", "CH4", "gwp")) == (
        later.rules,
        later.parameters,
        25,
    )
