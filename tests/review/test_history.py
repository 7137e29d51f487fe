import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.utils import timezone, translation

from apps.common.tabular.writing import to_xlsx
from apps.declarations.models import ImportedYear
from apps.facilities.models import Establishment
from apps.ministry.review.history.loading import plan_history
from apps.ministry.review.models import StoredStanding
from apps.support.accounts.models import AuditEvent
from tests.declarations.factories import make_plant
from tests.review.helpers import history_file, load, text_of, url

ROWS = [
    "G1,Fonderie fictive,0123,331313,2016,CO2,20000.2,20000.2",
    "G1,Fonderie fictive,0123,331313,2016,CH4,100,2800",
    "G1,Fonderie fictive,0123,331313,2016,N2O,1e-01,26.5",
    "G1,Fonderie fictive,0123,331313,2016,PFC,,500",
    "G1,Fonderie fictive,0123,331313,2016,CO2_biomass,4000,",
    "G1,Ancien nom,0123,331313,2015,CO2,9000,9000",
    "G1,Ancien nom,0123,331313,2010,CO2,9000,9000",
    "G2,Fermée avant le règlement,,327310,2004,CO2,9000,9000",
]


def test_totals_are_recomputed_under_the_years_edition():
    plan = load(*ROWS)
    place, year = Establishment.objects.get(), ImportedYear.objects.get(year=2016)
    assert (place.name, place.npri_id, place.sector, place.operator) == ("Fonderie fictive", "123", "aluminium", None)
    # 20,000.2 + 100 × 21 + 0.1 × 310 + 500 = 22,631.2, then 4,000 of biomass; each rounded up.
    assert (year.verification_co2e, year.total_co2e) == (22632, 26632)
    assert (year.gases, year.co2e_only) == ({"CO2": "20000.2", "CH4": "100", "N2O": "0.1"}, {"PFC": "500"})
    assert (plan.history.rows, plan.history.rows_too_early, len(plan.years_added)) == (8, 2, 2)


def test_loading_again_changes_only_what_differs():
    load(*ROWS)
    again = load(*ROWS)
    assert (again.added, again.updated, again.years_added, again.years_replaced, again.years_unchanged) == (
        [],
        [],
        [],
        [],
        2,
    )
    load("G1,Nouveau nom,123,331313,2016,CO2,15000,")
    assert dict(ImportedYear.objects.values_list("year", "total_co2e")) == {2015: 9000, 2016: 15000}
    assert Establishment.objects.get().name == "Nouveau nom"


def test_a_registered_establishment_gets_its_history_and_keeps_its_description():
    plant = make_plant(name="Our own name", npri_id="123")
    plant.file(12000)
    for _ in range(2):
        plan = load(*ROWS)
    assert (Establishment.objects.get().name, plant.establishment.imported_years.count()) == ("Our own name", 2)
    assert plan.years_declared == 1


def test_an_npri_number_that_two_share_identifies_neither():
    plant = make_plant(npri_id="123")
    load("G1,One,123,,2016,CO2,1,", "G2,Two,123,,2016,CO2,1,")
    assert (Establishment.objects.count(), plant.establishment.imported_years.count()) == (3, 0)


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("G3,Plant,,,2016,CO3,1,", "“gas_type”: “CO3” is not a gas"),
        ("G3,Plant,,,2016,CO2,,5", "“quantity_tonnes”: Give a number"),
        ("G3,Plant,,,2016,CO2,-1,", "“quantity_tonnes”: Give a number"),
        ("G3,Plant,,,2016,CO2,5 kg,", "“quantity_tonnes”: Give a number"),
        ("G3,Plant,,,2016,SF6,1e14,", "“quantity_tonnes”: Give a number"),
        ("G3,Plant,,,2016,HFC,5,", "“quantity_co2e_tonnes”: Give a number"),
        ("G3,Plant,,,16,CO2,1,", "four digits"),
        ("G3,Plant,,,2999,CO2,1,", "2999 is not over"),
        (",Plant,,,2016,CO2,1,", "“ghgrp_id”: The cell is empty"),
        ("G3,#REF!,,,2016,CO2,1,", "spreadsheet error"),
        (f"G3,{'x' * 301},,,2016,CO2,1,", "at most 300"),
        ("G3,Plant,12a,,2016,CO2,1,", "“npri_id”"),
        ("G3,Plant,,,2016,CO2,1,1,1", "more cells"),
        (ROWS[0], "Row 2 already gives"),
    ],
)
def test_a_problem_names_its_row_and_its_cause(row, problem):
    with translation.override("en"):
        (found,) = plan_history(history_file(*ROWS, "", row), timezone.now()).history.problems
    assert found.row == 11
    assert problem in found.message


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"name,year\nPlant,2016", "ghgrp_id, gas_type, quantity_tonnes"),
        (history_file(), "no row"),
        (history_file('G1,Plant,,,2016,CO2,"1,234",'), "two ways"),
        (history_file("G1,Plant,,,2016,CF4,1,", "G1,Plant,,,2016,PFC,,6500"), "both alone and in its family"),
    ],
)
def test_a_problem_with_the_whole_file(content, problem):
    with translation.override("en"):
        assert problem in plan_history(content, timezone.now()).history.problems[0].message


def test_french_files_and_workbooks_are_read_and_a_row_may_only_name_an_establishment():
    rows = [
        ["identifiant", "nom", "région", "année", "gaz", "tonnes"],
        ["A", "Usine", "Côte-Nord", "2016", "CH₄", "1 000,5"],
    ]
    rows.append(["B", "Sans données", "6", "", "", ""])
    for content in (
        "\n".join(map(";".join, rows)).encode("cp1252", "replace").replace(b"?", b"4"),
        to_xlsx({"A": rows}),
    ):
        plan = plan_history(content, timezone.now())
        # 1,000.5 × 21 = 21,010.5.
        assert ([place.region for place in plan.added], plan.by_year) == (["09", "06"], [(2016, 1, 21011)])


def upload(desk, *rows):
    return desk.post(url("history"), {"file": SimpleUploadedFile("past.csv", history_file(*rows))}).url


def test_the_browser_previews_then_loads(analyst, desk):
    preview = upload(desk, *ROWS)
    assert "26,632" in text_of(desk.get(preview))
    assert not Establishment.objects.exists()
    assert "past.csv" in text_of(desk.post(preview, follow=True))
    assert (ImportedYear.objects.count(), AuditEvent.objects.get(action="history.loaded").actor) == (2, analyst)


def test_one_bad_row_and_nothing_is_loaded(desk):
    page = text_of(desk.post(upload(desk, *ROWS, "G3,Plant,,,2016,CO3,1,")))
    assert '<th scope="row">10</th>' in page
    assert "Load this file" not in page
    assert not Establishment.objects.exists()


def test_the_command(tmp_path):
    path, output = tmp_path / "past.csv", io.StringIO()
    with pytest.raises(CommandError, match="cannot be read"):
        call_command("load_history", path)
    path.write_bytes(history_file(*ROWS, "G3,Plant,,,2016,CO3,1,"))
    with pytest.raises(CommandError):
        call_command("load_history", path, stderr=output)
    assert "Row 10:" in output.getvalue()
    path.write_bytes(history_file(*ROWS))
    call_command("load_history", path, "--dry-run", stdout=output)
    assert not Establishment.objects.exists()
    call_command("load_history", path, stdout=output)
    assert "before the regulation: 2" in output.getvalue()
    assert StoredStanding.objects.get(year=2017).provisional
