from datetime import UTC, date, datetime

import pytest

from apps.declarations.services.submitting import void_submission
from apps.ministry.review.desk import decisions
from apps.verification.status import State, verification_status, verification_statuses
from tests.accounts.factories import make_ministry_member
from tests.declarations.factories import make_plant
from tests.verification.factories import make_mandate, make_report

MAY, JULY = datetime(2017, 5, 10, 15, tzinfo=UTC), datetime(2017, 7, 10, 15, tzinfo=UTC)


def corrected(plant, version, *tonnes):
    return plant.sign(plant.correct(version.declaration, *tonnes), JULY)


@pytest.mark.parametrize(("tonnes", "state"), [(24999, State.NOT_REQUIRED), (25000, State.MISSING)])
def test_section_6_6_starts_at_25000_tonnes(plant, tonnes, state):
    assert verification_status(plant.file(tonnes)).state == state


@pytest.mark.parametrize(
    ("conclusion", "state"),
    [("positive", State.VERIFIED), ("qualified", State.QUALIFIED), ("negative", State.NEGATIVE)],
)
def test_a_transmitted_report_gives_its_conclusion(plant, conclusion, state):
    version = plant.file(30000, now=MAY)
    make_report(version, conclusion, MAY)
    status = verification_status(version)
    assert (status.state, status.transmitted_at, status.due_on) == (state, MAY, date(2017, 6, 1))


def test_a_report_tells_nothing_until_it_is_transmitted(plant):
    version = plant.file(30000)
    make_mandate(version)
    assert verification_status(version).state == State.IN_PROGRESS
    make_report(version, "negative", transmitted=False)
    assert (verification_status(version).state, verification_status(version).report) == (State.IN_PROGRESS, None)


@pytest.mark.parametrize(("hour", "late"), [(3, False), (4, True)])
def test_the_deadline_runs_to_midnight_in_quebec(plant, hour, late):
    version = plant.file(30000, now=MAY)
    make_report(version, now=datetime(2017, 6, 2, hour, 59, tzinfo=UTC))
    assert verification_status(version).is_late(date(2018, 1, 1)) is late


def test_a_small_correction_keeps_the_report_and_names_its_version(plant):
    first = plant.file(100000, now=MAY)
    report = make_report(first, now=MAY)
    status = verification_status(corrected(plant, first, 104000))
    assert (status.state, status.report) == (State.VERIFIED, report)
    assert "covers version 1" in status.why.en


@pytest.mark.parametrize("tonnes", [25200, 24900])
def test_a_small_correction_of_an_unverified_declaration_leaves_the_duty(plant, tonnes):
    status = verification_status(corrected(plant, plant.file(25100, now=MAY), tonnes))
    assert (status.state, status.due_on) == (State.MISSING, date(2017, 6, 1))


def test_two_corrections_of_4_percent_need_a_report_with_the_second(plant):
    first = plant.file(100000, now=MAY)
    make_report(first, now=MAY)
    status = verification_status(corrected(plant, corrected(plant, first, 104000), 108000))
    assert (status.state, status.due_on) == (State.MISSING, date(2017, 7, 10))


def test_a_report_on_a_voided_correction_counts_for_nothing(plant):
    first = plant.file(24000, now=MAY)
    second = corrected(plant, first, 25100)
    make_report(second, now=JULY)
    void_submission(make_ministry_member(), second, "Filed in error", JULY)
    assert verification_status(first).state == State.NOT_REQUIRED


def test_a_covered_establishment_that_closes_owes_the_report_with_its_last_declaration():
    plant = make_plant(closed_on=date(2016, 9, 30), covered_from=2013, covered_until=2020)
    status = verification_status(plant.file(5000, now=datetime(2016, 11, 15, 15, tzinfo=UTC)))
    assert (status.state, status.due_on) == (State.MISSING, date(2016, 11, 15))


def test_a_list_of_statuses_counts_another_years_correction_only_once_it_is_accepted(plant):
    first = plant.file(26000, now=MAY)
    corrected(plant, first, 20000)
    later = plant.file(20000, year=2017)
    assert verification_statuses([later])[later.pk].required
    decisions.accept(make_ministry_member(), first.declaration, first.declaration.in_force_id, JULY, reason="Checked")
    assert not verification_statuses([later])[later.pk].required


def test_many_versions_take_no_more_queries_than_one(django_assert_max_num_queries):
    versions = [make_plant().file(30000) for _ in range(4)]
    for version in versions[:3]:
        make_report(version)
    with django_assert_max_num_queries(7):
        states = [status.state for status in verification_statuses(versions).values()]
    assert states == [State.VERIFIED] * 3 + [State.MISSING]
