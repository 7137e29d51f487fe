import pytest
from django.test import Client

from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant


@pytest.fixture(autouse=True)
def _database(db):
    pass


@pytest.fixture
def analyst():
    return make_ministry_member(language="en")


@pytest.fixture
def plant():
    return make_plant()


@pytest.fixture
def desk(analyst):
    return signed_in(analyst)


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client
