from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, equations, run
from tests.protocols.process_inputs import reported_under, year_of

LIQUOR = {"month": 1, "quantity": "1000", "carbon_content": "0.35"}


def test_other_gases_wait_for_the_fuel_to_be_named():
    result = run("qc10.spent_liquor", months=[LIQUOR])
    assert (result.biomass_co2, result.gases, result.not_calculated) == (D("1282.4"), {}, ["CH4", "N2O"])
    assert "gas_not_calculated" in codes(result)


@pytest.mark.parametrize(
    ("heat_value", "equation", "ch4", "n2o"),
    [(None, "1-10", "0.049994", "0.020006"), ("10", "1-12", "0.03571", "0.01429")],
)
def test_other_gases_come_from_the_factors_of_qc1(heat_value, equation, ch4, n2o):
    result = run("qc10.spent_liquor", fuel="spent_pulping_liquor", months=[LIQUOR | {"heat_value": heat_value}])
    assert result.gases == {"CH4": D(ch4), "N2O": D(n2o)}
    assert equations(result) == {"10-1", equation}


@pytest.mark.parametrize(("unanalysed", "breaches"), [("250", set()), ("251", {"source_unverifiable"})])
def test_liquor_is_a_fuel_of_which_80_percent_must_be_analysed(unanalysed, breaches):
    months = year_of(LIQUOR, {"month": 2, "quantity": unanalysed}, idle={"quantity": 0})
    assert codes(run("qc10.spent_liquor", fuel="spent_pulping_liquor", months=months), "breach") == breaches


def test_10_2_adds_several_carbonates_in_a_month():
    months = [{"month": 1, "carbonate": name, "quantity": "100"} for name in ("sodium_carbonate", "calcite")]
    result = run("qc10.carbonates", months=months)
    assert result.gases == {"CO2": D("85.46")}
    assert reported_under(result, "QC.10.2 (5)") == [100, 100]


@pytest.mark.parametrize("content_from", ["supplier", "samples"])
def test_10_4_4_a_content_scales_the_quantity_and_samples_are_monthly(content_from):
    row = {"carbonate": "calcite", "quantity": "100"}
    months = [{"month": 1, **row, "carbonate_content": "0.9"}, {"month": 2, **row}]
    result = run("qc10.carbonates", content_from=content_from, months=months)
    assert result.gases == {"CO2": D("79.146")}
    assert ("too_few_samples" in codes(result)) == (content_from == "samples")


def test_10_2_7_wastewater_is_reported_under_qc10():
    result = run("qc10.wastewater", treatment="anaerobic_reactor", volume="100000", oxygen_demand="1", nitrogen="0.01")
    assert (result.protocol, result.gases) == ("QC.10", {"CH4": 20, "N2O": D("0.007855")})
