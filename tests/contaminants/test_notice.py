"""Section 5.2."""

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.declarations.content import content_of_version
from apps.declarations.services import drafts
from tests.contaminants.factories import by_factor, turn_on
from tests.contaminants.test_filing import draft, page, start
from tests.declarations.factories import content_of, make_plant
from tests.protocols.helpers import codes

pytestmark = pytest.mark.django_db


@pytest.fixture
def plant():
    """It reached the threshold of NOx in 2024, with 30 t."""
    turn_on()
    plant = make_plant()
    plant.sign(draft(plant))
    return plant


def give_reason(plant, declaration):
    notices = [{"contaminant": "NOx", "reason": "New burners."}]
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections={"notices": notices})


def test_the_first_fall_below_a_threshold_is_signed_with_its_reason(plant, client):
    declaration = start(plant, 2025)
    plant.add(declaration, "air.published_factor", by_factor(quantity="5999"))
    assert codes(content_of(declaration).result, "error") == {"notice_missing"}
    client.force_login(plant.preparer)
    assert "Raison du passage" in page(client, reverse("declarations:below_threshold", args=[declaration.pk]))
    give_reason(plant, declaration)
    version = plant.sign(declaration)
    assert "(section 5.2): Nitrogen oxides." in content_of_version(version).attestation.en
    assert page(client, version.get_absolute_url()).count("New burners.") == 1
    assert not codes(content_of(start(plant, 2026)).result, "error")


def test_the_notice_can_stand_alone_but_not_beside_a_threshold_reached(plant):
    give_reason(plant, declaration := start(plant, 2025))
    assert content_of(declaration).result.findings == []
    plant.add(declaration, "air.published_factor", by_factor())
    assert codes(content_of(declaration).result, "error") == {"invalid_input"}
