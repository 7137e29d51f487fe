from datetime import date

from apps.facilities.models import Tenure
from tests.accounts.factories import make_ministry_member
from tests.api.helpers import caller
from tests.declarations.factories import make_plant
from tests.review.helpers import accept
from tests.verification.factories import make_report


def standings(user, establishment):
    items = caller(user)("GET", f"/establishments/{establishment.pk}/standings").json()["items"]
    return {item["report_year"]: item for item in items}


def test_a_year_under_correction(plant, api):
    analyst, first = make_ministry_member(), plant.file(30000)
    make_report(first, "qualified")
    accept(analyst, first, "Minor.")
    second = plant.sign(plant.correct(first.declaration, 30100))
    years = standings(plant.preparer, plant.establishment)
    year = years[2016]
    assert (year["version_in_force_id"], year["accepted_version_id"]) == (str(second.pk), str(first.pk))
    assert (year["figures"]["total_co2e"], year["figures_for_register"]["total_co2e"]) == (30100, 30000)
    assert (year["under_correction"], year["next_actor"], year["verification"]["opinion"]) == (
        True,
        "ministry",
        "qualified",
    )
    assert (years[2017]["missing"], years[2017]["next_step"]) == (True, "file")
    assert years == standings(analyst, plant.establishment)
    assert api("GET", f"/declarations/{first.declaration_id}").json()["opinion"] == "qualified"
    assert caller(analyst)("GET", "/review/cases").json()["items"][0]["opinion"] == "qualified"


def test_each_operator_reads_only_its_own_years(plant):
    sold = make_plant(operated_since=date(2020, 1, 1), covered_from=2018, covered_until=2021)
    Tenure.objects.create(
        establishment=sold.establishment, operator=plant.establishment.operator, ended_on=date(2020, 1, 1), name="Sold"
    )
    assert list(standings(plant.preparer, sold.establishment)) == [2019, 2018]
    assert min(standings(sold.preparer, sold.establishment)) == 2020
