from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone

from apps.declarations.services.closures import decide_closure, record_closure
from apps.facilities.identity import identity_of
from apps.facilities.models import Closure, Establishment
from apps.support.accounts.models import AuditEvent
from tests.declarations.factories import make_plant
from tests.review.conftest import signed_in
from tests.review.helpers import text_of
from tests.standing.helpers import sell, standing, subjects

END_OF_2016 = date(2016, 12, 1)


def close(user, plant, day=END_OF_2016):
    return record_closure(user, plant.establishment, day, "No more orders", timezone.now())


def test_a_closure_before_a_filed_year_is_refused(plant, analyst):
    plant.file(30000, year=2022)
    for user in (plant.preparer, analyst):
        with pytest.raises(ValidationError, match="A declaration for 2022 is in force"):
            close(user, plant, date(2020, 6, 1))
    assert standing(plant, 2023).owed.report.applies


def test_such_a_closure_already_on_record_does_not_lift_the_filed_year_s_duties(plant):
    plant.file(30000, year=2022)
    Establishment.objects.update(closed_on=date(2020, 6, 1))
    assert (standing(plant, 2022).owed.report.applies, standing(plant, 2022).unverified) == (True, True)


@pytest.mark.parametrize(("decision", "still_owed"), [("yes", False), ("no", True)])
def test_a_closure_that_ends_a_duty_waits_for_the_ministry(plant, analyst, desk, decision, still_owed):
    plant.file(12000)
    address = reverse("declarations:close", args=[plant.establishment.pk])
    page = signed_in(plant.preparer).post(address, {"closed_on": "2016-12-01", "reason": "Sold for scrap"}, follow=True)
    assert "no longer has to report for 2017" in text_of(page)
    assert standing(plant, 2017).missing
    assert subjects(analyst)[-1].startswith("Closure sent to the ministry")
    request = Closure.objects.get().get_absolute_url()
    assert request in text_of(desk.get(reverse("facilities:requests")))
    assert "1 request awaits" in text_of(desk.get("/"))
    assert signed_in(plant.preparer).post(request, {"approve": "yes"}).status_code == 403

    desk.post(request, {"approve": decision, "reason": "Inspected"})
    assert standing(plant, 2017).missing is still_owed
    assert ("Closure refused" if still_owed else "Closure approved") in subjects(plant.preparer)[-1]


def test_a_closure_is_checked_again_when_it_is_approved(plant, analyst):
    plant.file(12000)
    closure = close(plant.preparer, plant)
    plant.file(12000, year=2017)
    with pytest.raises(ValidationError, match="A declaration for 2017"):
        decide_closure(analyst, closure, approve=True, now=timezone.now())
    assert Closure.objects.get().is_pending


def test_a_request_lapses_with_a_reopening_or_a_sale(plant, analyst):
    plant.file(12000)
    close(plant.preparer, plant)
    close(plant.preparer, plant, None)
    close(plant.preparer, plant)
    sell(analyst, plant)
    assert list(Closure.objects.values_list("status", flat=True)) == ["withdrawn", "withdrawn"]


def test_a_closure_that_ends_no_duty_is_recorded_at_once(plant, analyst, desk):
    plant.file(9000)
    with pytest.raises(PermissionDenied):
        close(make_plant().preparer, plant)
    with pytest.raises(ValidationError, match="in the future"):
        close(plant.preparer, plant, date(2999, 1, 1))
    assert close(plant.preparer, plant) is None
    closed = Establishment.objects.get(pk=plant.establishment.pk)
    assert [identity_of(closed, year)["establishment"]["closed_on"] for year in (2015, 2016)] == [None, "2016-12-01"]
    assert subjects(analyst)[-1].startswith("Closure recorded")
    desk.post(reverse("declarations:reopen", args=[closed.pk]), {"reason": "In error"})
    assert AuditEvent.objects.first().changes == {"closed_on": ["2016-12-01", None]}
