import pytest

from apps.support.accounts.models import Role
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant


@pytest.fixture
def official(db):
    return make_ministry_member(Role.ADMINISTRATOR)


@pytest.fixture
def plant(db):
    return make_plant()


@pytest.fixture
def organization(plant):
    return plant.establishment.operator.organization
