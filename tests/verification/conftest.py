import pytest
from django.utils import translation

from tests.declarations.factories import make_plant
from tests.verification.factories import cement_draft, make_firm


@pytest.fixture(autouse=True)
def _in_english(db, _isolated):
    translation.activate("en")


@pytest.fixture
def plant():
    return make_plant()


@pytest.fixture
def firm():
    return make_firm(language="en")


@pytest.fixture
def mandate(plant, firm):
    """Accepted, on a submitted declaration of 100,000 t for 2016."""
    return firm.engaged(plant, plant.file(30000, 70000).declaration)


@pytest.fixture
def amended(plant, firm):
    """Accepted and staffed, on a cement plant's draft for 2025."""
    return firm.engaged(plant, cement_draft(plant))
