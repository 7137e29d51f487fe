import pytest

from tests.declarations.factories import make_plant


@pytest.fixture
def plant(client, settings):
    """Its preparer is signed in, in English."""
    plant = make_plant()
    plant.preparer.language = "en"
    plant.preparer.save()
    client.force_login(plant.preparer)
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    return plant
