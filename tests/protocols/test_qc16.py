from decimal import Decimal

import pytest

from tests.protocols.helpers import close, codes, declare, monitored, run, source

UNIT = {"name": "G1", "capacity": "10", "generation": "50 GWh"}
STOCKS = {"gas": "HFC-134a", "opening_stock": "1", "closing_stock": "0.5", "purchased": "0.2"}


def refusals(result):
    return [finding.citation for finding in result.findings if finding.code == "method_not_allowed"]


def by_heat_value(fuel, heat_value, **inputs):
    periods = [{"start": "2016-01-01", "quantity": "100", "heat_value": heat_value}]
    return run("qc16.measured_heat_value", fuel=fuel, use="power_plant", periods=periods, **inputs)


@pytest.mark.parametrize(
    ("fuel", "heat_value", "paragraph", "open_if_unverified"),
    [
        ("natural_gas", "0.0363", 1, True),
        ("natural_gas", "0.04098", 1, True),
        ("natural_gas", "0.0362", 1, False),
        ("natural_gas", "0.04099", 1, False),
        ("anthracite", "27", 2, False),
        ("petroleum_coke", "46", 2, False),
        ("light_fuel_oil_2", "38", 3, True),
        ("refinery_gas", "0.036", 4, False),
        ("landfill_gas", "0.036", 5, True),
    ],
)
def test_qc_16_3_2_limits_the_measured_heat_value(fuel, heat_value, paragraph, open_if_unverified):
    cited = [f"QC.16.3.2 ({paragraph})"]
    assert refusals(by_heat_value(fuel, heat_value, verified=True)) == cited
    assert refusals(by_heat_value(fuel, heat_value)) == ([] if open_if_unverified else cited)


def test_a_fuel_that_qc_16_does_not_name_keeps_the_limits_of_qc_1():
    assert refusals(by_heat_value("coke_oven_gas", "0.019")) == []
    assert refusals(by_heat_value("coke_oven_gas", "0.019", verified=True)) == ["QC.1.3.2 (1)"]


def test_default_factors_are_open_only_to_a_start_up_fuel():
    gas = {"fuel": "natural_gas", "use": "power_plant", "quantity": "1000"}
    assert refusals(run("qc16.default_heat_value", **gas)) == ["QC.16.3.2 (1)"]
    wood = monitored(76032, inputs={"fuels": [{"fuel": "wood_waste_wet", "quantity": "80000"}]})
    starter = source("qc16.default_heat_value", gas | {"startup_fuel": True})
    assert refusals(declare(starter, wood, covered_until=2016).sources[0]) == []
    # With no biomass to start, that is the only limit that it breaks.
    assert refusals(by_heat_value("natural_gas", "0.038", verified=True, startup_fuel=True)) == ["QC.16.3.2 (7)"]


def test_an_energy_balance_may_not_end_in_the_default_heat_value():
    periods = [{"start": "2016-01-01", "steam": "1000", "enthalpy": "3", "other_energy": "0"}]
    result = run("qc16.biomass_from_steam", fuel="wood_waste_wet", efficiency="0.7", periods=periods)
    assert refusals(result) == ["QC.16.3.2 (5)"]


def test_carbon_content_is_open_and_reports_the_items_of_qc_16_2():
    periods = [{"start": "2016-01-01", "quantity": "1000", "carbon_content": "0.75"}]
    inputs = {"fuel": "anthracite", "use": "power_plant", "periods": periods, "additional_fuel": "industry"}
    result = run("qc16.carbon_content", verified=True, units=[UNIT, UNIT | {"name": "G2"}], **inputs)
    assert (result.protocol, result.gases["CO2"], refusals(result)) == ("QC.16", 2748, [])
    assert {item.citation: item.value for item in result.reported} == {
        "QC.16.2 (2)": 1000,
        "QC.16.2 (3)": Decimal("0.75"),
        "QC.16.2 (6)": 100000,
        "QC.16.2 (15)": 1000,
    }


def test_fuel_gas_follows_qc_2_and_is_reported_in_the_units_of_qc_16():
    day = {
        "date": "2016-01-01",
        "volume": "1000",
        "carbon_content": "0.5",
        "molecular_weight": "24.06",
        "heat_value": "40",
    }
    result = run("qc16.fuel_gas_carbon_content", fuel="refinery_gas", days=[day])
    assert close(result.gases["CO2"], "1.832")
    assert {(item.citation, item.value, item.unit) for item in result.reported} == {
        ("QC.16.2 (2)", 1000, "m³"),
        ("QC.16.2 (3)", Decimal("0.5"), "kg/kg"),
        ("QC.16.2 (4)", Decimal("0.04"), "GJ/m³"),
    }


@pytest.mark.parametrize(
    ("inputs", "found"),
    [
        ({"units": [UNIT]}, set()),
        ({"units_described_elsewhere": True}, set()),
        ({}, {"detail_missing"}),
        ({"units": [UNIT | {"cogeneration": "topping"}]}, {"detail_missing"}),
        ({"units": [UNIT | {"generation": "87841"}]}, {"implausible_value"}),
    ],
)
def test_generating_units_are_described_once(inputs, found):
    assert codes(run("qc16.geothermal", energy="1000", **inputs)) == found


@pytest.mark.parametrize(("change", "tonnes"), [("0", "0.7"), ("0.1", "0.8"), ("-0.1", "0.6")])
def test_equation_16_2_adds_capacity_as_printed_with_a_warning(change, tonnes):
    result = run("qc16.hfc_inventory", capacity_change=change, **STOCKS)
    assert result.gases == {"HFC-134a": Decimal(tonnes)}
    assert ("doubtful_figure" in codes(result)) == (change != "0")


def test_only_an_hfc_is_a_refrigerant():
    assert codes(run("qc16.hfc_inventory", **STOCKS | {"gas": "SF6"}), "error") == {"invalid_input"}


def test_recovering_more_than_the_capacity_is_questioned():
    retired = [{"unit": "A", "capacity": "100", "recovered": "110"}]
    result = run("qc16.hfc_service_logs", gas="HFC-32", retired=retired, serviced=[{"unit": "B", "refilled": "50"}])
    assert (result.gases, codes(result)) == ({"HFC-32": Decimal("0.04")}, {"implausible_value"})


def test_16_2_3_a_liquid_s_carbon_is_reported_by_mass():
    periods = [{"start": "2016-01-01", "quantity": "100", "carbon_content": "0.731"}]
    oil = {"fuel": "light_fuel_oil_2", "use": "power_plant", "periods": periods}
    result = run("qc16.carbon_content", mean_density="850", **oil)
    # 731 kg of carbon in 850 kg of oil.
    assert [(i.value, i.unit) for i in result.reported if i.citation == "QC.16.2 (3)"] == [(Decimal("0.86"), "kg/kg")]
    assert result.gases["CO2"] == Decimal("267.8384")  # 73.1 × 3.664
    assert "mean_density" in [finding.field for finding in run("qc16.carbon_content", **oil).findings]
    assert "implausible_value" in codes(run("qc16.carbon_content", mean_density="700", **oil)) - codes(result)


def test_16_2_15_a_stack_s_additional_fuel_is_reported_apart():
    gas = {"fuel": "natural_gas", "use": "power_plant", "quantity": "1000"}
    fuels = [gas, {"fuel": "diesel", "quantity": "7", "additional_fuel": "electricity"}]
    result = run(
        "qc16.continuous_monitoring", interval="day", readings=[{"start": "2016-01-01", "co2": "30"}], fuels=fuels
    )
    assert [(item.value, item.unit) for item in result.reported if item.citation == "QC.16.2 (15)"] == [(7, "kL")]
