from django.utils import timezone

from apps.ministry.review.models import StoredStanding
from apps.ministry.review.register.publishing import publish_year
from tests.accounts.factories import make_ministry_member
from tests.api.helpers import caller, refusal
from tests.declarations.factories import GAS, make_plant
from tests.review.helpers import accept, url, work


def test_the_export_gives_reviewers_what_was_submitted(plant, django_assert_max_num_queries):
    versions = [plant.file(12_000, year=year) for year in range(2012, 2018)]
    plant.draft(1, year=2018)
    analyst = make_ministry_member()
    call = caller(analyst)
    accept(analyst, versions[0])
    with django_assert_max_num_queries(18):
        cases = call("GET", "/review/cases").json()["items"]
    assert [case["version_in_force"]["id"] for case in cases] == [str(version.pk) for version in versions]
    [accepted] = call("GET", "/review/cases?stage=accepted").json()["items"]
    assert (accepted["report_year"], accepted["version_in_force"]["main_figure"]) == (2012, "12000")
    analyst.memberships.update(ended_at=timezone.now())
    assert refusal(call("GET", "/review/cases")) == (403, "forbidden")


def test_the_register_shows_only_accepted_totals_of_published_years(plant, public):
    analyst, unaccepted = make_ministry_member(), make_plant()
    accept(analyst, plant.file("12000.5"))
    unaccepted.file(13_000)
    work()
    own = f"/register/establishments/{plant.establishment.pk}/entries"
    assert public("GET", "/register/years/2016/entries").status_code == public("GET", own).status_code == 404
    publish_year(analyst, 2016, timezone.now(), shows_imported=False)
    work()
    assert [year["report_year"] for year in public("GET", "/register/years").json()["items"]] == [2016]
    assert public("GET", "/register/years/2016").json()["total_co2e"] == 12_001
    [entry] = public("GET", "/register/years/2016/entries").json()["items"]
    assert (entry["name"], entry["gases"]) == (plant.establishment.name, {"CO2": "12001"})
    assert public("GET", own).json()["items"] == [entry]
    assert public("GET", "/register/years/2016/entries?search=nobody").json()["count"] == 0


def test_the_register_is_served_between_the_upgrade_and_the_worker_s_first_sweep(plant, public, client):
    analyst, declaration = make_ministry_member(), plant.start(2016)
    plant.add(declaration, inputs=GAS | {"quantity": "1000000"})
    accept(analyst, plant.sign(declaration))
    publish_year(analyst, 2016, timezone.now(), shows_imported=False)
    work()
    [derived] = public("GET", "/register/years/2016/entries").json()["items"]
    # As the migration leaves a row of release 1.0.0.
    StoredStanding.objects.update(published_edition="")
    for path in ("/register/years/2016/entries", f"/register/establishments/{plant.establishment.pk}/entries"):
        [entry] = public("GET", path).json()["items"]
        assert entry == derived | {"edition": ""}
        assert entry["warming_potentials"] == {"CO2": "1", "CH4": "21", "N2O": "310"}
    assert "<dt>2016</dt>" in client.get(url("register_establishment", plant.establishment.pk)).text
