import pytest

from tests.api.helpers import caller
from tests.declarations.factories import make_plant


@pytest.fixture(autouse=True)
def _database(db):
    pass


@pytest.fixture
def plant():
    return make_plant()


@pytest.fixture
def api(plant):
    return caller(plant.preparer)


@pytest.fixture
def public():
    return caller(None)
