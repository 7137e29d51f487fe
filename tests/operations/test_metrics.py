from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from celery import shared_task
from django.db import OperationalError, connection
from django.urls import reverse
from prometheus_client.parser import text_string_to_metric_families

from apps.support.background.models import OutgoingMail
from apps.support.operations.tasks import note_scheduled_run
from tests.declarations.factories import make_plant

pytestmark = pytest.mark.django_db
TOKEN = "t" * 32
NOON = datetime(2025, 6, 1, 12, tzinfo=UTC)


@pytest.fixture
def scrape(client, settings):
    settings.METRICS_TOKEN = TOKEN

    def scrape():
        text = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
        samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
        return {" ".join([sample.name, *sample.labels.values()]): sample.value for sample in samples}

    return scrape


@pytest.mark.parametrize(("token", "given"), [(TOKEN, ""), (TOKEN, "Bearer wrong"), ("", "Bearer "), ("", "")])
def test_metrics_need_the_token(client, settings, token, given):
    settings.METRICS_TOKEN = token
    assert client.get("/metrics", headers={"Authorization": given}).status_code == 401


def test_the_age_of_waiting_work(scrape):
    assert scrape()["qc_pending_age_seconds submission"] == 0
    plant = make_plant()
    plant.file("12000", now=NOON)
    plant.file("12000", year=2017, now=NOON + timedelta(minutes=4))
    with time_machine.travel(NOON, tick=False) as clock:
        note_scheduled_run()
        clock.shift(300)
        found = scrape()
    assert found["qc_pending submission"] == 2
    assert found["qc_pending_age_seconds submission"] == found["qc_pulse_age_seconds"] == 300


def test_mail_failures(scrape):
    OutgoingMail.objects.create(to="a@example.test", attempts=3, sent_at=NOON, next_attempt_at=None)
    OutgoingMail.objects.create(to="b@example.test", attempts=4, next_attempt_at=None)
    OutgoingMail.objects.create(to="c@example.test", attempts=1)
    OutgoingMail.objects.create(to="d@example.test", attempts=1, next_attempt_at=None, is_refused=True)
    found = scrape()
    assert found["qc_mail_refused_total"] == 1
    assert found["qc_mail_failures_total"] == 2 + 4 + 1
    assert found["qc_mail_given_up_total"] == found["qc_pending mail"] == 1


@shared_task(name="failing")
def failing():
    raise ValueError


def test_failed_tasks_and_requests_are_counted(scrape, client, monkeypatch):
    failing.delay()
    failing.delay()
    monkeypatch.setattr("allauth.account.views.LoginView.get", lambda *arguments: 1 / 0)
    client.raise_request_exception = False
    assert client.get(reverse("account_login")).status_code == 500
    found = scrape()
    assert found["qc_failures_total task failing"] == 2
    assert found["qc_failures_total request /account/login/"] == 1


def test_a_database_that_is_down_is_a_figure(scrape):
    def unreachable(*_):
        raise OperationalError

    with connection.execute_wrapper(unreachable):
        assert scrape()["qc_database_up"] == 0
