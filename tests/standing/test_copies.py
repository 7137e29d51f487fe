"""What is stored of the standing, and of who has a file."""

import io

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from apps.declarations.models import Declaration
from apps.ministry.review.desk.internal import assign
from apps.ministry.review.models import Case, StoredStanding, YearTotals
from apps.support.accounts.models import Membership, Role
from apps.support.accounts.services.members import change_roles, remove_member
from tests.accounts.factories import make_ministry_member
from tests.review.helpers import accept, case_of
from tests.standing.helpers import work


def run(command):
    output = io.StringIO()
    try:
        call_command(command, stdout=output)
    except CommandError:
        output.write("FAILED")
    return output.getvalue()


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda: StoredStanding.objects.filter(year=2016).update(published_co2e=1), "published_co2e is 1"),
        (lambda: StoredStanding.objects.filter(year=2017).delete(), "2017: row is absent"),
        (lambda: StoredStanding.objects.filter(year=2017).update(year=2014), "2014: row is present"),
        (lambda: Declaration.objects.update(status="submitted"), "status is submitted, and the record gives accepted"),
        (lambda: Declaration.objects.update(opinion="positive"), "opinion is positive"),
        (lambda: Case.objects.update(stage="to_review"), "case.stage is to_review"),
        (lambda: YearTotals.objects.update(groups=[]), "totals of 2016: groups"),
    ],
)
def test_audit_finds_a_copy_that_disagrees_and_a_rebuild_mends_it(plant, analyst, damage, said):
    accept(analyst, plant.file(12000))
    work()
    damage()
    found = run("audit")
    assert said in found
    assert found.endswith("FAILED")
    run("rebuild_review")
    assert "Faults: 0." in run("audit")


def test_a_change_that_waits_for_the_worker_is_no_fault(plant):
    plant.file(12000)
    found = run("audit")
    assert "Faults: 0." in found
    assert "waiting for the worker" in found


def test_a_removed_analyst_s_files_are_unassigned(plant, analyst):
    head, version, now = make_ministry_member(Role.ADMINISTRATOR), plant.file(12000), timezone.now()
    ministry = analyst.memberships.get().organization
    assign(head, [version.declaration], analyst, now)
    change_roles(head, ministry, analyst, [Role.ADMINISTRATOR], establishments=None, now=now)
    assert case_of(version).assignee == analyst
    remove_member(head, ministry, analyst, now=now)
    assert case_of(version).assignee is None
    assert "is no longer a reviewer" in version.declaration.events.first().description["en"]


def test_a_rebuild_frees_the_files_of_those_who_left_earlier(plant, analyst):
    version = plant.file(12000)
    assign(analyst, [version.declaration], analyst, timezone.now())
    Membership.objects.filter(user=analyst).update(ended_at=timezone.now())
    run("rebuild_review")
    assert case_of(version).assignee is None
