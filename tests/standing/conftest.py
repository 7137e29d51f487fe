import pytest
from django.utils import translation

from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant
from tests.review.conftest import signed_in
from tests.standing.helpers import in_english
from tests.verification.factories import make_firm


@pytest.fixture(autouse=True)
def _in_english(db, _isolated):
    translation.activate("en")


@pytest.fixture
def analyst():
    return make_ministry_member(language="en")


@pytest.fixture
def desk(analyst):
    return signed_in(analyst)


@pytest.fixture
def plant():
    return in_english(make_plant())


@pytest.fixture
def firm():
    return make_firm(language="en")
