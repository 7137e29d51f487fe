from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, declare, run, source
from tests.protocols.process_inputs import passages, reported_under

PURCHASE = {"facility_co2": "1000", "net_generation": "2 GWh", "electricity": "500"}


@pytest.mark.parametrize(
    ("year", "region", "co2"),
    [(2015, "miso", "946"), (2015, "newfoundland_and_labrador", "25"), (2016, "spp", "631"), (2016, "manitoba", "3")],
)
def test_table_17_1_of_each_order(year, region, co2):
    result = run("qc17.import_default_factor", year, region=region, electricity="1000")
    assert (result.gases, result.category) == ({"CO2": D(co2)}, "imported_electricity")
    assert ("QC.17.4" in passages(result)) == (year == 2016)


@pytest.mark.parametrize(("year", "region"), [(2015, "spp"), (2016, "quebec")])
def test_a_region_not_yet_listed_and_quebec_itself_are_refused(year, region):
    assert codes(run("qc17.import_default_factor", year, region=region, electricity="1"), "error") == {"invalid_input"}


def test_the_table_of_2015_may_be_elected_for_2015():
    imported = source("qc17.import_default_factor", {"region": "ontario", "electricity": "1000"})
    assert declare(imported, year=2015, elected_edition="qc-2016").total_co2e == 77


@pytest.mark.parametrize(
    ("change", "blocking"),
    [
        ({"data_year": 2013}, set()),
        ({"data_year": "2012"}, {"data_too_old"}),
        ({"data_year": "2017"}, {"invalid_input"}),
        ({"data_year": "last"}, {"invalid_input"}),
        ({"losses": "20"}, set()),
        ({"losses": "501"}, {"invalid_input"}),
    ],
)
def test_17_2_data_are_at_most_three_years_old_and_losses_are_included(change, blocking):
    result = run("qc17.import_reported_facility", **PURCHASE, **change)
    assert result.gases == {"CO2": 250}
    assert codes(result) - codes(result, "warning") == blocking


def test_more_than_the_facility_generated_is_pointed_out():
    assert "implausible_value" in codes(run("qc17.import_reported_facility", **PURCHASE | {"electricity": "2001"}))


def test_17_2_sets_biomass_apart_and_reports_heat_values():
    fuels = [{"fuel": "natural_gas", "quantity": "1000000"}, {"fuel": "wood_waste_wet", "quantity": "1000"}]
    result = run("qc17.import_fuel_data", fuels=fuels, net_generation="100", electricity="50")
    assert (result.gases, result.biomass_co2) == ({"CO2": D("939.0316")}, D("475.2"))
    assert reported_under(result, "QC.17.2 (1) d") == [D("0.03832"), 18, D("1414.2316")]


def test_17_5_the_zero_of_a_non_emitting_plant_replaces_the_factor_of_quebec():
    result = run("qc17.export_default_factor", region="ontario", electricity="1000", non_emitting=True)
    assert (result.memo_co2, result.gases) == (-77, {})
    assert "QC.17.3.2 (2)" in passages(result)
