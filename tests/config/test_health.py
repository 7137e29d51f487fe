import pytest
from django.db import OperationalError, connection

pytestmark = pytest.mark.django_db


def test_healthz_answers_anyone(client):
    assert client.get("/healthz").status_code == 200


def test_healthz_fails_with_the_database(client):
    def unreachable(*_):
        raise OperationalError

    with connection.execute_wrapper(unreachable):
        assert client.get("/healthz").status_code == 503
