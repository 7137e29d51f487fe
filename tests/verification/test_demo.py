from datetime import timedelta

import pytest
from django.utils import timezone

from apps.support.accounts.models import User
from apps.support.demo.accounts import load_accounts
from apps.support.demo.verification import load, verify
from apps.verification.access import mandates_given_to
from apps.verification.status import State, verification_status


@pytest.fixture(autouse=True)
def _demo(settings):
    settings.DEMO = True
    load_accounts()


def test_the_demo_has_a_mandate_to_answer_and_one_with_an_error():
    load(timezone.now())
    given = mandates_given_to(User.objects.get(email="verificateur@example.test"))
    found = {(item.status, item.misstatements.count(), verification_status(item.version).required) for item in given}
    assert found == {("offered", 0, True), ("accepted", 1, True)}


def test_any_run_of_years_gets_its_reports(plant):
    conclusions = ["qualified", "negative", *["positive"] * 6]
    states = []
    for year, conclusion in enumerate(conclusions, 2012):
        version = plant.file(30000, year=year)
        verify(version, timezone.now(), conclusion)
        states.append(verification_status(version).state)
    assert states == [State.QUALIFIED, State.NEGATIVE, *[State.VERIFIED] * 6]


def test_a_correction_is_verified_after_a_negative_report(plant):
    first = plant.file(30000)
    verify(first, timezone.now(), "negative")
    second = plant.sign(plant.correct(first.declaration, 32400))
    verify(second, timezone.now() + timedelta(days=20))
    assert verification_status(second).state == State.VERIFIED
