from decimal import Decimal as D

import pytest

from tests.protocols.helpers import close, codes, declare, run, source
from tests.protocols.process_inputs import reported_under, stack_of, year_of

# 0.64 × 0.785 + 0.02 × 1.092 = 0.52424 t/t
CLINKER = {
    "clinker": "1000",
    "clinker_cao": "0.64",
    "clinker_mgo": "0.02",
    "noncarbonate_material": "0",
    "kiln_dust": "0",
}
WOOD = {"fuel": "wood_waste_wet", "quantity": "1000"}
GAS = {"fuel": "natural_gas", "use": "cement", "quantity": "1000000"}  # 38,320 GJ: 1,878.0632 t of CO₂


def kiln(*rows, year=2016):
    return run("qc4.calcination", year, kiln="1", months=year_of(*rows, idle={"clinker": 0}))


def dusty(month, dust_co2=None, raw_co2=None):
    return {"month": month, **CLINKER, "kiln_dust": "100", "dust_carbonate_co2": dust_co2, "raw_carbonate_co2": raw_co2}


def test_4_2_needs_no_analysis_of_what_was_not_used():
    result = kiln({"month": 1, **CLINKER})
    assert result.gases == {"CO2": D("524.24")}
    assert reported_under(result, "QC.4.2 (3) a") == [D("0.52424")]
    assert not result.findings


@pytest.mark.parametrize(("dust_co2", "degree", "co2"), [("0", 1, "576.664"), ("0.35", 0, "524.24")])
def test_4_3_dust_fully_calcined_counts_as_clinker_and_raw_dust_as_nothing(dust_co2, degree, co2):
    result = kiln(dusty(1, dust_co2, "0.35"))
    assert close(result.gases["CO2"], co2)
    assert reported_under(result, "QC.4.2 (4)") == [degree]


@pytest.mark.parametrize(("year", "month", "too_few"), [(2014, 4, False), (2016, 3, False), (2016, 4, True)])
def test_4_4_dust_is_analysed_each_quarter_from_the_2015_order(year, month, too_few):
    result = kiln(dusty(1, "0", "0.35"), dusty(month), year=year)
    assert close(result.gases["CO2"], "1153.328")
    assert codes(result) == ({"too_few_samples", "value_substituted"} if too_few else set())


def test_dust_without_clinker_is_an_error():
    result = kiln({"month": 1, "clinker": "0", "kiln_dust": "50"}, {"month": 2, **CLINKER})
    assert codes(result, "error") == {"invalid_input"}


def test_4_4_dust_a_little_richer_than_the_feed_is_a_warning():
    result = kiln(dusty(1, "0.36", "0.35"))
    # d = 1 − 0.36 × 0.65 ÷ (0.64 × 0.35) = −0.044643, which takes 1.5122 t off the clinker's 524.24 t.
    assert round(result.gases["CO2"], 3) == D("522.728")
    assert codes(result) == codes(result, "warning") == {"implausible_value"}


def test_4_5_the_default_content_is_applied_with_a_warning():
    result = run("qc4.organic_carbon", materials=[{"material": "Limestone", "quantity": "1000"}])
    assert result.gases == {"CO2": D("73.28")}
    assert codes(result) == {"doubtful_figure"}


def test_4_3_1_a_monitored_kiln_is_counted_once():
    result = declare(
        source("qc4.continuous_monitoring", stack_of(5000, fuels=[GAS]), name="Stack"),
        source("qc4.calcination", {"months": [{"month": 1, **CLINKER}]}, measured_by="Stack"),
        source("qc4.fuel_default_heat_value", GAS, measured_by="Stack"),
    )
    assert result.gases == {"CO2": 5000, "CH4": D("0.03701712"), "N2O": D("0.03398984")}


def test_4_2_a_monitored_kiln_still_lists_its_fuels():
    result = run("qc4.continuous_monitoring", **stack_of(5000))
    assert "fuels_missing" in codes(result)
    assert result.not_calculated == ["CH4", "N2O"]


def test_calcination_in_a_stack_is_never_taken_for_biomass():
    inputs = stack_of(10000, fuels=[GAS, WOOD])
    assert codes(run("qc4.continuous_monitoring", **inputs), "error") == {"biomass_share_unknown"}
    by_difference = run("qc4.continuous_monitoring", **inputs, process_co2="7000")
    assert (by_difference.gases["CO2"], by_difference.biomass_co2) == (D("8878.0632"), D("1121.9368"))
    measured = run("qc4.continuous_monitoring", **inputs, biomass_fraction="0.1")
    assert (measured.gases["CO2"], measured.biomass_co2) == (9000, 1000)


def test_oxygen_cannot_measure_the_co2_of_calcination():
    result = run(
        "qc4.continuous_monitoring", interval="hour", measured_as="oxygen", concentration_basis="dry", flow_basis="dry",
        flow_temperature="20", flow_pressure="101.325", co2_without_excess_air="0.12", oxygen_in_air="0.209",
        system_installed_on="2010-01-01", only_combustion_products=True, only_listed_fuels=True, fuels=[GAS],
        oxygen_factors_source="Test", readings=[{"start": "2016-01-01 00:00", "oxygen": "0.1", "flow": "100000"}],
    )  # fmt: skip
    assert "oxygen_not_allowed" in codes(result, "breach")


def test_4_2_7_kiln_fuels_are_reported_under_qc4():
    result = run("qc4.fuel_default_heat_value", **GAS)
    assert result.protocol == "QC.4"
    assert reported_under(result, "QC.4.2 (7)") == [D("1878.0632"), D("0.03701712"), D("0.03398984")]


@pytest.mark.parametrize("start_up_only", [True, False])
def test_4_3_2_2_start_up_biomass_may_take_default_factors(start_up_only):
    result = run("qc4.fuel_default_heat_value", verified=True, **WOOD, start_up_only=start_up_only)
    assert ("method_not_allowed" in codes(result)) != start_up_only
