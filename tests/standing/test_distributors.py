"""A distributor's duty and result, and an importer's, are not in the total."""

import pytest
from django.urls import reverse
from django.utils import timezone

from tests.declarations.factories import make_plant
from tests.protocols.test_qc30 import FUEL

pytestmark = pytest.mark.django_db


def reader_of(client, plant):
    plant.signatory.language = "en"
    plant.signatory.save()
    client.force_login(plant.signatory)
    client.cookies["django_language"] = "en"
    return lambda address: " ".join(client.get(address).content.decode().split())


@pytest.mark.parametrize(("sector", "by_volume"), [("fuel_distribution", True), ("cement", False)])
def test_a_new_distributor_is_told_of_200_litres_rather_than_10000_tonnes(client, sector, by_volume):
    home = reader_of(client, make_plant(sector=sector))("/")
    assert ("more than 200 L of fuel" in home, "threshold of 10,000" in home) == (by_volume, not by_volume)


@pytest.mark.parametrize(
    ("method", "inputs", "words"),
    [
        ("qc30.fuel_distribution", {"volumes": [FUEL]}, "Fuels distributed, outside the total: 100,000 L."),
        ("qc17.import_default_factor", {"region": "pjm", "electricity": "1000"}, "Imported electricity: 596 t CO₂e."),
    ],
)
def test_the_receipt_and_the_home_page_give_the_line_beside_a_total_of_zero(client, method, inputs, words):
    plant = make_plant()
    declaration = plant.start(timezone.localdate().year - 1)
    plant.add(declaration, method, inputs)
    version, read = plant.sign(declaration), reader_of(client, plant)
    assert version.main_figure == 0
    assert words in read(reverse("declarations:receipt", args=[version.pk]))
    assert words in read("/")
