from decimal import Decimal

import pytest

from tests.protocols.helpers import codes, run


def year_of(material, quantity, **values):
    row = {"material": material, "quantity": quantity, "carbon_content": "0.8", **values}
    return [{"month": month, **row} for month in range(1, 13)]


def balance(consumed, produced=None):
    return run("qc12.mass_balance", consumed=consumed, produced=produced or year_of("Xylènes", "500"))


@pytest.mark.parametrize(
    ("values", "reported", "found"),
    [
        ({"state": "liquid", "density": "0.75 kg/L"}, (16, "kL"), set()),
        ({"state": "gas", "density": "2"}, (Decimal("0.006"), "10⁶ m³"), set()),
        ({"state": "solid"}, (12, "t"), set()),
        ({"state": "liquid"}, (12, "t"), {"detail_missing"}),
    ],
)
def test_feedstocks_are_reported_in_the_unit_of_their_state(values, reported, found):
    result = balance(year_of("Charge", "1 t", **values))
    assert result.gases == {"CO2": Decimal("17.5872")}  # 12 × 400 kg × 3.664
    assert [(round(item.value, 9), item.unit) for item in result.reported] == [reported]
    assert codes(result) == found


def test_a_missing_analysis_takes_the_neighbouring_months_of_its_material():
    consumed = year_of("Charge", "1000", state="solid")
    consumed[4]["carbon_content"], consumed[5]["carbon_content"] = None, "0.9"
    result = balance(consumed)
    assert result.gases == {"CO2": Decimal("18.1368")}  # (4,800 + 50 + 100) kg × 3.664
    assert codes(result) == {"value_substituted", "too_few_samples"}


def test_an_absent_month_is_reported():
    assert codes(balance(year_of("Charge", "1000", state="solid")[1:])) == {"year_not_covered"}


def test_more_carbon_in_the_products_is_an_error():
    assert codes(balance(year_of("Charge", "499")), "error") == {"negative_emissions"}


def test_a_long_table_still_prints_its_monthly_analyses():
    result = balance([row for name in "ABCDEF" for row in year_of(name, "1000", state="solid")])
    assert [row[1:] for row in result.tables[-1].rows] == [[Decimal("0.8")] * 12] * 6


def test_a_borrowed_method_is_reported_under_qc_12():
    result = run("qc12.flare_heat_value", volume="1e6", heat_value="0.04")
    assert (result.protocol, result.citation, result.gases) == ("QC.12", "QC.12.3.3", {"CO2": 2304})
    assert [item.citation for item in result.reported] == ["QC.12.2 (11)"]


def test_the_reading_on_tanks_is_in_the_trace():
    result = run("qc12.storage_tanks", tanks=[{"name": "R", "voc": "10"}])
    assert "QC.12.3.6" in {note.passage for note in result.trace[0].notes}
