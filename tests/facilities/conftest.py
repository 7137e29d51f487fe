import pytest

from apps.support.accounts.models import Role
from tests.accounts.factories import make_member, make_ministry_member
from tests.facilities.factories import make_establishment, make_operator


@pytest.fixture
def establishment(db):
    return make_establishment(name="Côté & Frères « Nord » <b>")


@pytest.fixture
def administrator(establishment):
    return make_member(establishment.operator.organization, Role.ADMINISTRATOR)


@pytest.fixture
def buyer(db):
    return make_operator("Acquéreur fictif")


@pytest.fixture
def buyer_administrator(buyer):
    return make_member(buyer.organization, Role.ADMINISTRATOR)


@pytest.fixture
def analyst(db):
    return make_ministry_member()
