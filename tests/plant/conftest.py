import pytest

from tests.declarations.factories import make_plant


@pytest.fixture
def plant(db, client):
    plant = make_plant()
    client.force_login(plant.signatory)
    return plant
