"""What a public data set of earlier years leads to: duties by sector and age, duplicates, and publication."""

import io

import pytest
from django.core.management import call_command
from django.utils import timezone

from apps.declarations.models import ImportedYear
from apps.facilities.models import Establishment
from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.ministry.review.lists.models import Notice
from apps.ministry.review.lists.notices import issue_notices
from apps.ministry.review.models import YearTotals
from apps.ministry.review.register.publishing import publish_year
from apps.standing.derive import standing_of
from apps.support.accounts.models import AuditEvent
from tests.declarations.factories import content_of, make_plant
from tests.review.helpers import accept, history_file, load, text_of, url, work
from tests.review.test_history import upload

TWICE = ["G1,Old name,77,331110,2015,CO2,30000,", "G2,New name,77,331110,2016,CO2,31000,"]


def place(identifier):
    return Establishment.objects.get(external_id=identifier)


def owed(identifier, year):
    return standing_of(place(identifier), year, timezone.localdate()).owed


def test_a_landfills_methane_starts_no_duty_of_verification():
    kinds = ["A,Dump,,562210,{},CH4,5000,", "B,Lieu d’enfouissement,,913910,{},CH4,5000,"]
    kinds += ["C,Incinerator,,562210,{},CO2,25000,", "C,Incinerator,,562210,{},CH4,1,", "D,Mine,,212114,{},CH4,5000,"]
    load(*(row.format(year) for row in kinds for year in (2020, 2021)))
    assert [place(key).sector for key in "BC"] == ["landfill", "other"]
    for year in (2021, 2022):
        assert [owed(key, year).verify.applies for key in "ABCD"] == [False, False, True, True]
        assert all(owed(key, year).report.applies for key in "ABCD")


def test_a_landfill_that_files_is_not_held_to_a_verification_by_its_imported_years():
    plant = make_plant(npri_id="5", naics_code="562210")
    load("A,Dump,5,562210,2020,CH4,5000,")
    assert not content_of(plant.draft(11000, year=2021)).result.must_verify


def test_an_imported_duty_lapses_four_years_after_the_threshold_was_last_reached():
    load("A,Gone,,,2016,CO2,30000,", "B,Small since,,,2016,CO2,30000,", "B,Small since,,,2018,CO2,900,")
    for key in "AB":
        assert (owed(key, 2020).report.applies, owed(key, 2020).verify.applies) == (True, True)
        assert (owed(key, 2021).report.applies, owed(key, 2021).verify.applies) == (False, False)
    assert "last reached in 2016, by an imported total" in owed("A", 2021).report.reason.en


def test_once_a_year_is_declared_a_missing_one_no_longer_counts_as_below():
    make_plant(npri_id="5").file(900, year=2017)
    load("A,x,5,,2016,CO2,11000,")
    assert owed("A", 2024).report.applies


def test_the_preview_says_what_becomes_public(analyst, desk, tmp_path):
    rows = [f"G{n},Plant {n},{n},,{year},CO2,11000," for n in (1, 2, 3) for year in (2014, 2015, 2016)]
    assert "public register" not in text_of(desk.get(upload(desk, *rows)))
    accept(analyst, make_plant(npri_id="3").file(12000))
    work()
    publish_year(analyst, 2016, timezone.now(), shows_imported=True)
    publish_year(analyst, 2015, timezone.now(), shows_imported=False)
    preview = desk.get(upload(desk, *rows))
    assert preview.context["plan"].made_public == {2016: 2}
    assert "2016 is published with its imported totals: 2 establishments’" in text_of(preview)
    path, output = tmp_path / "past.csv", io.StringIO()
    path.write_bytes(history_file(*rows))
    call_command("load_history", path, stdout=output)
    assert "2016 is published" in output.getvalue()
    assert (load(*rows).made_public, load("G1,Plant 1,1,,2016,CO2,5,").made_public) == ({}, {2016: 1})


def test_duplicates_are_pointed_out(desk):
    make_plant(name="Usine Côté", npri_id="", without_npri_id=True)
    rows = [*TWICE, "G3,USINE COTE,8,,2016,CO2,1,", "G4,Main plant,9,,2016,CO2,1,", "G5,Main plant,10,,2016,CO2,1,"]
    expected = {frozenset({"Old name", "New name"}), frozenset({"Usine Côté", "USINE COTE"})}
    preview = desk.get(upload(desk, *rows))
    assert "Same NPRI number: 77" in text_of(preview)
    load(*rows)
    for pairs in (preview.context["plan"].duplicates, desk.get(url("duplicates")).context["page"]):
        assert {frozenset({pair.first.name, pair.second.name}) for pair in pairs} == expected


def merge(desk, duplicate, kept, **values):
    return desk.post(url("merge", duplicate.pk, kept.pk), {"kept": kept.pk, "reason": "One plant."} | values)


def test_merging_joins_the_years_and_outlasts_loading_the_file_again(analyst, desk):
    load(*TWICE)
    work()
    issue_notices(analyst, [(place("G1").pk, 2016)], timezone.now())
    assert YearTotals.objects.get(year=2016).counts["missing"] == 1
    assert merge(desk, place("G1"), place("G2")).status_code == 302
    work()
    assert [YearTotals.objects.get(year=2016).counts[key] for key in ("expected", "missing")] == [1, 0]
    assert (AuditEvent.objects.get(action="history.merged").reason, Notice.objects.count()) == ("One plant.", 1)
    again = load(*TWICE)
    kept = Establishment.objects.get()
    assert (kept.name, again.years_added, kept.imported_years.count()) == ("New name", [], 2)


def test_a_registered_establishment_takes_the_history_and_is_never_the_one_removed(desk, plant):
    load("G1,Imported,,,2015,CO2,30000,")
    own = plant.establishment
    assert merge(desk, own, place("G1")).context["form"].errors.keys() == {"kept"}
    merge(desk, place("G1"), own)
    assert (place("G1"), place("G1").name, owed("G1", 2016).verify.applies) == (own, own.name, True)


def test_differing_totals_for_one_year_are_dropped_only_by_choice(desk):
    rows = [*TWICE, "G1,Old name,77,331110,2016,CO2,5,"]
    load(*rows)
    assert "its own totals for 2016" in text_of(merge(desk, place("G1"), place("G2")))
    merge(desk, place("G1"), place("G2"), drop_conflicts="on")
    for again in (rows, rows[-1:]):
        load(*again)
        assert dict(ImportedYear.objects.values_list("year", "total_co2e")) == {2015: 30000, 2016: 31000}


@pytest.mark.parametrize("obstacle", ["excuse", "coverage"])
def test_a_duplicate_with_a_record_of_its_own_stays_whole(analyst, desk, obstacle):
    load(*TWICE)
    if obstacle == "excuse":
        excuse_lateness(analyst, place("G1"), 2016, "A flood.", timezone.now())
    else:
        Establishment.objects.filter(external_id="G1").update(
            market=[{"status": "covered", "first_year": 2015, "last_year": 2016}]
        )
    assert merge(desk, place("G1"), place("G2")).context["form"].non_field_errors()
    assert place("G1").imported_years.count() == 1
