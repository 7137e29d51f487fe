import re

import pytest

from apps.support.accounts.models import Organization, Role
from apps.support.background.models import OutgoingMail
from tests.accounts.factories import make_member


@pytest.fixture
def operator(db):
    return Organization.objects.create(kind=Organization.Kind.OPERATOR, name="Côté & Frères « Nord » <b>")


@pytest.fixture
def administrator(operator):
    return make_member(operator, Role.ADMINISTRATOR)


@pytest.fixture
def last_mail(db):
    """The newest message in the outbox for an address, with `link`, the path that it leads to."""

    def last_mail(address):
        mail = OutgoingMail.objects.filter(to=address).latest("pk")
        link = re.search(r"http://127.0.0.1:8000(\S+)", mail.body)
        mail.link = link and link[1]
        return mail

    return last_mail
