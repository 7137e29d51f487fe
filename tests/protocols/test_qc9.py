from decimal import Decimal

import pytest

from tests.protocols.helpers import close, codes, equations, run


def test_equation_9_4_takes_undetected_carbon_as_zero():
    cycles = [{"date": "2016-03-01", "catalyst": "10 t", "spent_carbon": "0.1"}]
    assert run("qc9.periodic_regeneration", cycles=cycles).gases == {"CO2": Decimal("3.664")}


def test_a_cycle_in_which_the_catalyst_gains_carbon_is_pointed_out():
    cycle = {"date": "2016-03-01", "catalyst": "1000", "spent_carbon": "0.1"}
    result = run("qc9.periodic_regeneration", cycles=[cycle, cycle | {"regenerated_carbon": "0.11"}])
    assert [finding.row for finding in result.findings if "swapped" in finding.message.en] == [2]
    assert result.gases == {"CO2": Decimal("0.32976")}  # (100 − 10) kg × 3.664


@pytest.mark.parametrize(("year", "refused"), [(2015, True), (2016, False)])
def test_equation_9_5_allows_the_hours_of_its_year(year, refused):
    result = run("qc9.continuous_regeneration", year, rate="1", spent_carbon="0.05", hours="8784")
    assert bool(codes(result, "error")) == refused


def test_vent_fractions_cannot_exceed_the_whole():
    events = [{"date": "2016-03-01", "flow": "1", "hours": "1", "co2": "0.6", "ch4": "0.5", "n2o": "0"}]
    assert codes(run("qc9.process_vents", events=events), "error") == {"invalid_input"}


@pytest.mark.parametrize("blown", ["3", "3000 bbl", "476.961884784 m3"])
def test_asphalt_may_be_given_in_other_units(blown):
    # 16.04 ÷ 24.06 is two thirds, so 3 × 72.35 m³ weigh 144.7 kg.
    assert close(run("qc9.asphalt_blowing", thousand_barrels=blown).gases["CH4"], "0.002894")


@pytest.mark.parametrize(
    ("sampled_on", "found"), [("2016-05-01", set()), ("2015-05-01", {"too_few_samples"}), (None, {"detail_missing"})]
)
def test_an_own_acid_gas_fraction_is_measured_each_year(sampled_on, found):
    result = run("qc9.sulphur_recovery", volume="24060", co2_fraction="10 %", sampled_on=sampled_on)
    assert close(result.gases["CO2"], "4.4")
    assert codes(result) == found


def test_the_default_acid_gas_fraction_needs_no_analysis():
    assert not run("qc9.sulphur_recovery", volume="24060").findings


def test_a_flares_other_gases_come_from_the_fuel_named():
    result = run("qc9.flare_heat_value", volume="1000000", heat_value="40 MJ/m3", fuel="refinery_gas")
    assert result.gases == {"CO2": 2304, "N2O": Decimal("0.0246")}  # 40,000 GJ × 57.6 kg, and × 0.615 g
    assert equations(result) == {"9-10", "1-12"}


def test_a_flare_with_no_fuel_named_leaves_its_other_gases_not_calculated():
    result = run("qc9.flare_heat_value", volume="1000000", heat_value="0.04")
    assert result.not_calculated == ["CH4", "N2O"]
    assert codes(result) == {"gas_not_calculated"}


@pytest.mark.parametrize(("accuracy", "breaches"), [("7.5 %", set()), ("7.6 %", {"measurement_inaccurate"})])
def test_equation_9_12_is_doubtful_and_its_volume_must_be_accurate(accuracy, breaches):
    result = run("qc9.flare_unmonitored", refinery_gas="5e6", volume="1e6", accuracy=accuracy, fuel="refinery_gas")
    assert result.gases == {"CO2": Decimal("21.984"), "N2O": Decimal("0.0221892")}  # 36,080 GJ × 0.615 g
    assert "doubtful_figure" in codes(result)
    assert codes(result, "breach") == breaches


def test_low_heat_gases_each_take_their_own_heat_value_or_the_default():
    gas = {"name": "A", "volume": "1e6", "carbon_content": "0.1", "molecular_weight": "24.06", "quarters_analysed": 3}
    result = run("qc9.low_heat_gas", fuel="refinery_gas", gases=[gas, gas | {"name": "B", "heat_value": "0.004"}])
    assert result.gases == {"CO2": Decimal("732.8"), "N2O": Decimal("0.0246492")}  # (36,080 + 4,000) GJ × 0.615 g
    assert "too_few_samples" in codes(result)


def test_a_tank_of_asphalt_shows_table_9_2():
    result = run("qc9.storage_tanks", tanks=[{"name": "R", "product": "asphalt", "throughput": "1", "voc": "1000 lb"}])
    assert close(result.gases["CH4"], "0.272155422")
    assert {str(item.value) for item in result.reported} == {"1000", "105", "8.0925", "75350.06", "9.00346"}


@pytest.mark.parametrize(
    ("treatment", "ch4"),
    [("untreated", 25), ("aerobic", 0), ("aerobic_overloaded", 75), ("anaerobic_digester", 200),
     ("anaerobic_reactor", 200), ("shallow_lagoon", 50), ("deep_lagoon", 200)],
)  # fmt: skip
def test_table_9_3(treatment, ch4):
    result = run("qc9.wastewater", treatment=treatment, volume="1e6", oxygen_demand="1000 mg/L", nitrogen="0")
    assert result.gases.get("CH4", 0) == ch4


def test_wastewater_takes_the_mean_of_the_quarters():
    samples = [
        {"date": day, "oxygen_demand": demand, "nitrogen": "0.02"}
        for day, demand in [("2016-01-05", "1"), ("2016-03-31", "3"), ("2016-04-01", "4")]
    ]
    result = run("qc9.wastewater", treatment="untreated", volume="1e6", samples=samples)
    assert result.gases == {"CH4": 75, "N2O": Decimal("0.1571")}  # The quarters give 2 and 4.
    assert codes(result) == {"too_few_samples", "source_unverifiable"}
    both = run("qc9.wastewater", treatment="untreated", volume="1e6", samples=samples, nitrogen="0.02")
    assert codes(both, "error") == {"invalid_input"}


def test_sludge_cannot_exceed_the_load_even_where_no_methane_forms():
    result = run("qc9.wastewater", treatment="aerobic", volume="10", oxygen_demand="1", nitrogen="0", sludge="11")
    assert codes(result, "error") == {"negative_emissions"}


@pytest.mark.parametrize(
    ("separator", "ch4"),
    [("gravity_uncovered", "55.5"), ("gravity_covered", "1.65"), ("gravity_controlled", "0"),
     ("flotation_uncovered", "2"), ("flotation_covered", "0.06"), ("flotation_controlled", "0")],
)  # fmt: skip
def test_table_9_4_with_an_own_conversion_factor(separator, ch4):
    result = run("qc9.oil_water_separator", separator=separator, volume="1e6", hydrocarbons_to_ch4="0.5")
    assert result.gases.get("CH4", 0) == Decimal(ch4)


@pytest.mark.parametrize(
    ("component", "zero", "sigma", "beta", "pegged"),
    [("valve", "7.8e-6", "2.27e-6", "0.747", "0.064"), ("pump_seal", "1.9e-5", "5.07e-5", "0.622", "0.089"),
     ("other", "4.0e-6", "8.69e-6", "0.642", "0.082"), ("connector", "7.5e-6", "1.53e-6", "0.736", "0.030"),
     ("flange", "3.1e-7", "4.53e-6", "0.706", "0.095"), ("open_ended_line", "2.0e-6", "1.90e-6", "0.724", "0.033")],
)  # fmt: skip
def test_table_9_5(component, zero, sigma, beta, pegged):
    def rate(value):
        readings = [{"component": component, "screening_value": value, "hours": "1000"}]
        return run("qc9.equipment_leaks", readings=readings, voc_to_ch4="1").gases["CH4"]

    assert (rate("0"), rate("9999.1")) == (Decimal(zero), Decimal(pegged))
    assert close(rate("10"), Decimal(sigma) * 10 ** Decimal(beta))


def test_feedstocks_are_reported_in_the_unit_of_their_state():
    feedstocks = [
        {"name": "A", "state": "gas", "quantity": "2e6"},
        {"name": "B", "state": "liquid", "quantity": "3000 L"},
    ]
    result = run("qc9.feedstocks", feedstocks=feedstocks)
    assert [(item.value, item.unit) for item in result.reported] == [(2, "10⁶ m³"), (3, "kL")]
    assert not result.gases
