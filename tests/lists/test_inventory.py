"""1,000,000 m³ of gas at 38.32 GJ a thousand gives 1,878.0632 t of CO₂ (49.01 kg/GJ), 0.03701712 t of CH₄ (0.966 g/GJ)
and 0.03299352 t of N₂O (0.861 g/GJ): 1,889.0685507 t CO₂e at 21 and 310."""

import io
from decimal import Decimal

import openpyxl
import pytest

from apps.ministry.review.lists.views import exports
from tests.accounts.factories import make_ministry_member
from tests.api.helpers import caller, refusal
from tests.declarations.factories import make_plant
from tests.lists.helpers import address, determined, exported, file_with_capture, picked
from tests.review.conftest import signed_in
from tests.review.helpers import AWKWARD, load

TOTAL, OUTSIDE = "In the total (t CO₂e)", "Outside the total (t CO₂e)"


def total(rows):
    return sum(Decimal(row[TOTAL] or 0) for row in rows)


def test_lines_by_protocol_fuel_and_gas_add_up_with_capture(plant, desk):
    file_with_capture(plant, 2021)
    rows = exported(desk, "inventory", 2021)
    columns = ("Kind of line", "Protocol", "Code of the fuel", "Gas", "Tonnes of the gas", "Counts toward verification")
    assert picked(rows, *columns, TOTAL) == [
        ("Emissions", "6.3", "", "CO2", "20000", "Yes", "20000"),
        ("Emissions", "QC.1", "natural_gas", "CO2", "3756.1264", "Yes", "3756.1264"),
        ("Emissions", "QC.1", "natural_gas", "CH4", "0.07403424", "Yes", "1.554719"),
        ("Emissions", "QC.1", "natural_gas", "N2O", "0.06598704", "Yes", "20.455982"),
        ("Emissions", "6.3", "", "CH4", "10", "No", "210"),
        ("Stored", "", "", "CO2", "-500", "Yes", "-500"),
        ("Rounding of the total", "", "", "", "", "No", "0.862899"),
    ]
    assert [pair for pair in picked(rows, "Quantity", "Unit") if any(pair)] == [("2000000", "m³")]
    assert (total(rows), set(picked(rows, "Edition", "Version"))) == (23489, {("qc-2021", "1")})


def test_before_2021_capture_is_shown_and_not_taken_off(plant, desk):
    file_with_capture(plant, 2016)
    rows = exported(desk, "inventory")
    assert (total(rows), [row[OUTSIDE] for row in rows if row[OUTSIDE]]) == (23989, ["-500"])


def test_one_set_of_potentials_for_several_years(plant, analyst, desk):
    file_with_capture(plant, 2021)
    load("G1,Old,,,2016,CH4,1000,", "G1,Old,,,2016,PFC,,40", "G1,Old,,,2016,CO2_biomass,5,", "G1,Old,,,2015,CO2,9,")
    determined(analyst, plant.establishment, 31000, year=2017)
    declared, ar5 = (exported(desk, "inventory", 2016, 2021, potentials=name) for name in ("declared", "AR5"))
    by_year = [[total(row for row in rows if row["Year"] == y) for y in ("2016", "2017")] for rows in (declared, ar5)]
    assert by_year == [[21045, 31000], [28045, 31000]]
    # 10.07403424 t of CH₄ go from 21 to 28, and 0.06598704 t of N₂O from 310 to 265.
    assert total(row for row in ar5 if row["Year"] == "2021") == Decimal("23556.548824")
    assert set(picked(ar5, "Gas", "Warming potential", "Set of potentials")) == {
        ("CO2", "1", "AR5"), ("CH4", "28", "AR5"), ("N2O", "265", "AR5"), ("PFC", "", ""), ("", "", ""),
    }  # fmt: skip
    assert {row["Origin"] for row in ar5} == {"Declaration", "Imported total", "Determined by the Minister"}


def test_the_version_in_force_is_the_one_listed(plant, desk):
    first = plant.file(12000)
    assert total(exported(desk, "inventory")) == 12000
    plant.correct(first.declaration, 12100)
    assert total(exported(desk, "inventory")) == 12000
    plant.sign(first.declaration)
    assert picked(exported(desk, "inventory"), "Version", TOTAL) == [("2", "12100")]


def test_the_workbook_holds_numbers_and_a_name_stays_text(desk, monkeypatch):
    file_with_capture(make_plant(name=AWKWARD), 2021)
    sheet = openpyxl.load_workbook(io.BytesIO(desk.get(address("inventory_xlsx", from_year=2021)).content)).active
    columns = {heading.value: cells for heading, *cells in sheet.iter_cols()}
    assert sum(cell.value for cell in columns[TOTAL]) == pytest.approx(23489)
    assert {(cell.value, cell.data_type) for cell in columns["Establishment"]} == {(AWKWARD, "s")}
    monkeypatch.setattr(exports, "MOST_WORKBOOK_ROWS", 3)
    assert b"Download it as CSV" in desk.get(address("inventory_xlsx", from_year=2021)).content


def test_french_has_its_own_headings_and_decimal_commas(plant):
    file_with_capture(plant, 2021)
    text = signed_in(make_ministry_member(language="fr")).get(address("inventory_csv", from_year=2021)).content.decode()
    assert ";Gaz naturel;2000000;m³;CO2;Non;3756,1264;" in text


@pytest.mark.parametrize(
    "query", [{"from_year": 2020, "to_year": 2016}, {"from_year": 1990}, {"to_year": "x"}, {"potentials": "AR9"}]
)
def test_a_bad_choice_gives_the_form_and_no_file(desk, query):
    response = desk.get(address("inventory_csv", **query))
    assert (response.status_code, len(response.context["form"].errors) > 0) == (400, True)


def test_the_api_gives_whole_establishments_a_page_at_a_time(plant, analyst):
    file_with_capture(plant, 2021)
    plant.file(12000)
    call = caller(analyst)
    first = call("GET", "/review/inventory?page_size=1").json()
    assert (first["count"], first["items"][0]["total_co2e"]) == (2, "12000")
    (item,) = call("GET", first["next"].removeprefix("/api/v1")).json()["items"]
    assert sum(Decimal(line["co2e"]) for line in item["lines"]) == item["figures"]["total_co2e"] == 23489
    (item,) = call("GET", "/review/inventory?report_year=2021&potentials=AR5").json()["items"]
    assert (item["total_co2e"], item["lines"][2]["potentials"]) == ("23556.548824", "AR5")
    assert refusal(call("GET", "/review/inventory?potentials=AR9")) == (422, "invalid_request", "query.potentials")
    assert refusal(call("GET", "/review/inventory?from_year=2020&to_year=2016"))[0] == 422
