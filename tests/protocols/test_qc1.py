"""QC.1, beyond the conformance cases. Each expected figure is worked out from the tables of QC.1.7."""

from decimal import Decimal as D

import pytest

from apps.protocols.engine.base_law import base_fuels, base_uses
from tests.protocols.helpers import close, codes, declare, equations, run, source

DEFAULT, MEASURED, CARBON = "qc1.default_heat_value", "qc1.measured_heat_value", "qc1.carbon_content"
GAS = {"fuel": "natural_gas", "use": "industrial"}


def months(count=12, **values):
    return [{"start": f"2016-{month:02}-01", "quantity": "100", **values} for month in range(1, count + 1)]


def reported(result, citation):
    return next(item.value for item in result.reported if item.citation == citation)


def test_equation_1_1_shows_its_values_and_tables():
    step = run(DEFAULT, **GAS, quantity="1000000").trace[0]
    assert (step.equation, step.citation, step.result.value) == ("1-1", "QC.1.3.1", D("1878.0632"))
    assert [(term.value, term.unit) for term in step.terms] == [
        (1000000, "m³"),
        (D("0.03832"), "GJ/m³"),
        (D("49.01"), "kg/GJ"),
    ]
    assert [term.origin and term.origin.en for term in step.terms] == [
        None,
        "Table 1-1: Natural gas",
        "Table 1-4: Marketable gas",
    ]


@pytest.mark.parametrize("fuel", base_fuels("greenhouse_gases"))
def test_every_fuel_can_be_declared_for_every_use(fuel):
    period = {"start": "2016-01-01", "quantity": "10", "carbon_content": "0.5"}
    gas = base_fuels("greenhouse_gases")[fuel].state == "gas"
    for use in base_uses("greenhouse_gases"):
        result = run(
            CARBON, fuel=fuel, fuel_name="X", use=use, periods=[period | ({"molecular_weight": "24.06"} if gas else {})]
        )
        assert result.gases.get("CO2", 0) + result.biomass_co2 == D("0.01832" if gas else "18.32")


@pytest.mark.parametrize(
    "fuel", ["peat", "tires", "asphalt", "crude_oil", "lignite", "sub_bituminous_coal", "bituminous_coal_foreign"]
)
def test_a_fuel_that_lacks_a_default_is_not_offered_the_default_method(fuel):
    result = run(DEFAULT, fuel=fuel, use="industrial", quantity="1")
    assert not result.calculated
    assert "carbon content" in result.findings[0].message.en


def test_use_is_needed_only_where_the_factors_depend_on_it():
    assert run(DEFAULT, fuel="diesel", quantity="1").calculated
    assert [finding.field for finding in run(DEFAULT, fuel="natural_gas", quantity="1").findings if finding.blocks] == [
        "use"
    ]


def test_us_coal_takes_the_heat_value_that_its_row_implies():
    assert run(DEFAULT, fuel="bituminous_coal_us", use="power_plant", quantity="1000").gases == {
        "CO2": D("2340.737"),  # 26.33 × 88.9
        "CH4": D("0.022"),
        "N2O": D("0.032"),
    }


def test_a_gas_with_no_factor_is_not_calculated_rather_than_zero():
    result = run(DEFAULT, fuel="refinery_gas", quantity="1000000")
    assert (result.not_calculated, set(result.gases)) == (["CH4"], {"CO2", "N2O"})


def test_a_doubtful_printed_factor_is_applied_with_a_warning():
    result = run(DEFAULT, fuel="heavy_fuel_oil", use="commercial", quantity="1000")
    assert result.gases["N2O"] == D("0.07735")  # 42,500 GJ × 1.820 g
    assert "doubtful_figure" in codes(result, "warning")


def test_qc_1_2_asks_for_dry_tonnes_of_wood():
    assert reported(run(DEFAULT, fuel="wood_waste_dry", quantity="1000"), "QC.1.2 (2) d") == 880


def test_qc_1_5_2_purchases_and_stocks():
    stocks = {"consumption": "stocks", "purchases": "900", "sales": "50", "opening_stock": "200", "closing_stock": "50"}
    assert run(DEFAULT, fuel="diesel", **stocks).gases["CO2"] == D("2662.999")  # 1,000 kL × 38.30 × 69.53
    assert "negative_consumption" in codes(run(DEFAULT, fuel="diesel", **stocks | {"closing_stock": "2000"}), "error")


@pytest.mark.parametrize(
    "billed", [{"quantity": "38320 GJ"}, {"quantity": "38 320 000 MJ"}, {"measured_in": "energy", "quantity": "38320"}]
)
def test_qc_1_5_2_fuel_billed_in_energy(billed):
    result = run(DEFAULT, **GAS, **billed)
    assert (reported(result, "QC.1.2 (2)"), result.gases["CO2"]) == (1000000, D("1878.0632"))


def test_energy_is_converted_by_the_measured_heat_value_where_there_is_one():
    result = run(MEASURED, **GAS, periods=[{"start": "2016-01-01", "quantity": "40000 GJ", "heat_value": "40 MJ/m3"}])
    assert (reported(result, "QC.1.2 (2)"), result.gases["CO2"]) == (1000000, D("1960.4"))


def test_table_1_10_gives_a_density_except_to_the_carbon_content_method():
    oil = {"fuel": "light_fuel_oil_2", "use": "industrial", "measured_in": "mass"}
    assert run(DEFAULT, **oil, quantity="86").gases["CO2"] == D("269.6925")  # 100 kL × 38.50 × 70.05
    assert "invalid_input" in codes(run(CARBON, **oil, periods=months(1, carbon_content="0.75")))
    assert run(CARBON, **oil, periods=months(1, carbon_content="0.75", density="0.8")).gases["CO2"] == D("343.5")


def test_equation_1_16_and_1_18_weigh_by_quantity():
    periods = [
        {"start": "2016-01-01", "quantity": "100", "heat_value": "26", "carbon_content": "0.7"},
        {"start": "2016-07-01", "quantity": "300", "heat_value": "30", "carbon_content": "0.8"},
    ]
    result = run(CARBON, fuel="anthracite", use="industrial", periods=periods)
    assert (reported(result, "QC.1.2 (4)"), reported(result, "QC.1.2 (3)")) == (29, D("0.775"))
    assert equations(result) == {"1-4", "1-13", "1-16", "1-18"}


def test_equation_1_17_lower_heat_value():
    result = run(
        MEASURED,
        **GAS,
        heat_value_basis="lower",
        periods=[{"start": "2016-01-01", "quantity": "1000000", "lower_heat_value": "35"}],
    )
    assert result.gases["CO2"] == D("1904.0385")  # 35 × 1.11 = 38.85 MJ/m³, × 49.01
    assert "1-17" in equations(result)
    period = {"start": "2016-01-01", "quantity": "1000000", "lower_heat_value": "40", "conversion_factor": "1.1"}
    assert (
        run(MEASURED, fuel="refinery_gas", heat_value_basis="lower", periods=[period]).gases["CO2"] == 2134
    )  # 44 × 48.50


def test_petroleum_coke_by_carbon_content_is_in_tonnes():
    result = run(CARBON, fuel="petroleum_coke", periods=months(1, carbon_content="0.9", heat_value="30"))
    assert (result.fuels[0].unit, result.gases["CO2"], result.gases["CH4"]) == ("t", D("329.76"), D("0.007767"))
    assert run(CARBON, fuel="petroleum_coke", periods=months(1, carbon_content="0.9")).not_calculated == ["CH4", "N2O"]


def test_qc_1_5_3_own_factors_replace_the_tables_and_must_be_current():
    own = {"quantity": "1000000", "ch4_factor": "2", "n2o_factor": "0"}
    result = run(DEFAULT, **GAS, **own, factors_measured_on="2016-05-01")
    assert (result.gases["CH4"], "N2O" in result.gases, codes(result, "breach")) == (D("0.07664"), False, set())
    assert "Given by the emitter" in [factor.origin.en for factor in result.factors]
    assert codes(run(DEFAULT, **GAS, **own, factors_measured_on="2015-12-31"), "breach") == {"factor_outdated"}
    for day, doubted in (("2016-12-31", []), ("2017-01-01", ["implausible_value"])):
        findings = run(DEFAULT, **GAS, **own, factors_measured_on=day).findings
        assert [found.code for found in findings if found.field == "factors_measured_on"] == doubted


def test_equation_1_5_is_cited_for_a_verified_emitter_or_an_own_factor():
    boiler = {"fuel": "wood_waste_wet", "steam": "1000", "boiler_ratio": "3"}
    assert "1-3" in equations(run("qc1.steam", **boiler))
    assert "1-5" in equations(run("qc1.steam", verified=True, **boiler))
    own = run("qc1.steam", **boiler, co2_factor="0.09 kg/MJ", co2_factor_measured_on="2014-01-01")
    assert (own.biomass_co2, "1-5" in equations(own), codes(own, "breach")) == (270, True, set())
    assert codes(run("qc1.steam", **boiler, co2_factor="90", co2_factor_measured_on="2013-12-31"), "breach") == {
        "factor_outdated"
    }


@pytest.mark.parametrize(("year", "breaches"), [(2014, {"method_not_allowed"}), (2016, set())])
def test_the_2015_order_opens_equation_1_8_to_more_methods(year, breaches):
    period = {
        "start": f"{year}-01-01",
        "steam": "1000",
        "enthalpy": "3",
        "other_energy": "600",
        "heat_value": "16",
        "carbon_content": "0.25",
    }
    result = run(
        "qc1.biomass_from_steam", year, fuel="wood_waste_wet", efficiency="0.75", co2_equation="1-4", periods=[period]
    )
    assert result.biomass_co2 == D("183.2")  # 2,400 GJ ÷ 12 = 200 t, × 0.25 × 3.664
    assert codes(result, "breach") == breaches


def test_the_2015_methods_can_be_elected_for_2015_only():
    assert declare(year=2015, elected_edition="qc-2016").edition == "qc-2016"
    with pytest.raises(ValueError, match="cannot be elected"):
        declare(year=2014, elected_edition="qc-2016")


@pytest.mark.parametrize(
    ("method", "inputs", "allowed"),
    [
        (DEFAULT, {"fuel": "diesel", "quantity": "1"}, False),
        (DEFAULT, {"fuel": "wood_waste_wet", "quantity": "1"}, False),
        (DEFAULT, {"fuel": "lpg", "quantity": "1"}, True),
        (DEFAULT, {"fuel": "municipal_solid_waste", "quantity": "1"}, True),
        (DEFAULT, {"fuel": "municipal_solid_waste", "quantity": "1", "produces_steam": True}, False),
        (DEFAULT, GAS | {"quantity": "1", "heat_value_measured": True}, False),
        (MEASURED, GAS | {"periods": months(heat_value="0.0363")}, True),
        (MEASURED, GAS | {"periods": months(heat_value="0.04098")}, True),
        (MEASURED, GAS | {"periods": months(heat_value="0.04099")}, False),
        (MEASURED, {"fuel": "landfill_gas", "periods": months(heat_value="0.036")}, True),
        (MEASURED, {"fuel": "diesel", "periods": months(heat_value="38")}, False),
        (MEASURED, {"fuel": "municipal_solid_waste", "periods": months(heat_value="11")}, False),
        (CARBON, {"fuel": "diesel", "periods": months(carbon_content="0.7")}, True),
        (CARBON, {"fuel": "municipal_solid_waste", "periods": months(carbon_content="0.3")}, False),
    ],
)
def test_methods_open_to_an_emitter_under_section_6_6(method, inputs, allowed):
    assert ("method_not_allowed" not in codes(run(method, verified=True, **inputs))) is allowed


@pytest.mark.parametrize(
    ("method", "fuel", "analysis", "enough", "too_few"),
    [
        (MEASURED, "natural_gas", {"heat_value": "0.038"}, [1, 7], [1, 6]),
        (MEASURED, "diesel", {"heat_value": "38"}, [1, 4, 7, 10], [1, 4, 10]),
        (MEASURED, "wood_waste_wet", {"heat_value": "18"}, range(1, 13), [1, 4, 7, 10]),
        (CARBON, "coal_coke", {"carbon_content": "0.8"}, range(1, 13), [1]),
    ],
)
def test_qc_1_5_1_sampling_frequency(method, fuel, analysis, enough, too_few):
    def found(sampled):
        periods = [{"start": f"2016-{month:02}-01", "quantity": "1", **analysis} for month in sampled]
        return "too_few_samples" in codes(run(method, fuel=fuel, use="industrial", periods=periods))

    assert (found(enough), found(too_few)) == (False, True)


def test_qc_1_5_1_exceptions_to_monthly_sampling():
    assert "too_few_samples" not in codes(run(CARBON, fuel="wood_waste_wet", periods=months(1, carbon_content="0.25")))
    stopped = [*months(1, heat_value="38"), {"start": "2016-03-01", "quantity": "0"}]
    assert "too_few_samples" not in codes(run(MEASURED, fuel="diesel", periods=stopped))
    coal = {"fuel": "anthracite", "use": "industrial", "periods": months(3, carbon_content="0.8")}
    assert ["too_few_samples" in codes(run(CARBON, **coal, deliveries=count)) for count in (3, 4)] == [False, True]


def test_qc_1_5_6_exactly_80_percent_is_enough():
    def sampled(first_quarter):
        periods = [{"start": f"2016-{month:02}-01", "quantity": "80", "heat_value": "40"} for month in (4, 7, 10)]
        return run(MEASURED, fuel="diesel", periods=[{"start": "2016-01-01", "quantity": first_quarter}, *periods])

    assert (codes(sampled("60"), "breach"), sampled("60").substituted_share) == (set(), D("0.2"))
    assert codes(sampled("61"), "breach") == {"source_unverifiable"}


def test_qc_1_5_6_a_row_that_spans_several_intervals_is_spread_by_days():
    year = [{"start": "2016-01-01", "quantity": "366", "carbon_content": "0.8"}]
    assert close(run(CARBON, fuel="coal_coke", periods=year).substituted_share, D(335) / 366)
    idle = [{"start": "2016-02-01", "end": "2016-12-31"}]
    assert not codes(run(CARBON, fuel="coal_coke", periods=year, idle_periods=idle), "breach")


def test_qc_1_5_1_an_interval_s_only_analysis_stands_for_its_rows():
    periods = months()
    periods[2]["heat_value"], periods[11]["heat_value"] = "0.037", "0.039"
    result = run(MEASURED, **GAS, periods=periods)
    assert result.gases["CO2"] == D("2.234856")  # 600 × 0.037 + 600 × 0.039 GJ, × 49.01
    assert not codes(result) & {"value_substituted", "too_few_samples", "source_unverifiable"}


def test_qc_1_5_1_coal_is_sampled_at_each_delivery():
    coal = {"fuel": "anthracite", "use": "industrial", "periods": months(1, carbon_content="0.8")}
    assert not codes(run(CARBON, **coal, deliveries=1), "breach")
    assert codes(run(CARBON, **coal, deliveries=12), "breach") == {"source_unverifiable"}


def test_qc_1_6_the_zeros_of_a_stoppage_are_no_neighbour():
    periods = months(carbon_content="0.8")
    periods[5] |= {"quantity": "0", "carbon_content": "0"}
    periods[6]["carbon_content"] = None
    assert run(CARBON, fuel="coal_coke", periods=periods).gases["CO2"] == D("3224.32")  # 1,100 × 0.8 × 3.664


def test_qc_1_6_next_january_is_a_neighbour():
    periods = [*months(11, carbon_content="0.8"), {"start": "2016-12-01", "quantity": "100"}]
    result = run(CARBON, fuel="coal_coke", periods=[*periods, {"start": "2017-01-01", "carbon_content": "0.6"}])
    assert result.gases["CO2"] == D("3480.8")  # 100 × (11 × 0.8 + 0.7) × 3.664


def test_qc_1_1_emergency_equipment_needs_no_analysis_and_has_no_limit_on_methods():
    generator = {"fuel": "diesel", "emergency_only": True, "flowmeter": "own", "verified": True}
    for method, amounts in ((DEFAULT, {"quantity": "200"}), (MEASURED, {"periods": months(2)})):
        result = run(method, **generator, **amounts)
        assert (result.gases["CO2"], codes(result, "breach")) == (D("532.5998"), set())  # 200 × 38.30 × 69.53
        assert "QC.1.1" in [note.passage for step in result.trace for note in step.notes]
    assert "implausible_value" in codes(run(DEFAULT, **generator, quantity="1000"))
    coal = {"fuel": "anthracite", "use": "industrial", "quantity": "1", "emergency_only": True}
    assert "method_not_allowed" in codes(run(DEFAULT, verified=True, **coal))


def test_wood_derived_from_energy_is_already_dry():
    assert reported(run(DEFAULT, fuel="wood_waste_wet", quantity="18000 GJ"), "QC.1.2 (2) d") == 1000
    halves = [{"start": "2016-01-01", "quantity": "18000 GJ"}, {"start": "2016-07-01", "quantity": "1000"}]
    assert reported(run(DEFAULT, fuel="wood_waste_wet", periods=halves), "QC.1.2 (2) d") == 1500
    measured = run(MEASURED, fuel="wood_waste_wet", periods=months(1, quantity="9000 GJ", heat_value="9"))
    assert (reported(measured, "QC.1.2 (2) d"), "doubtful_figure" in codes(measured)) == (500, True)


def test_qc_1_6_takes_neighbours_in_time_whatever_the_order_of_rows():
    periods = months(4)
    periods[0]["carbon_content"], periods[3]["carbon_content"] = "0.6", "0.8"
    result = run(CARBON, fuel="coal_coke", periods=[periods[index] for index in (2, 3, 0, 1)])
    assert result.gases["CO2"] == D("1025.92")  # 100 × (0.6 + 0.7 + 0.7 + 0.8) × 3.664
    assert not run(CARBON, fuel="coal_coke", periods=months(2)).calculated


@pytest.mark.parametrize(
    ("meter", "overdue"),
    [
        ({"flowmeter": "billing"}, False),
        ({"flowmeter": "own"}, True),
        ({"flowmeter": "own", "calibrated_on": "2015-12-31"}, False),
        ({"flowmeter": "own", "calibrated_on": "2015-12-30"}, True),
        ({"flowmeter": "own", "calibrated_on": "2015-06-01", "calibration_interval": "24"}, False),
    ],
)
def test_qc_1_5_2_flowmeter_calibration(meter, overdue):
    assert ("calibration_overdue" in codes(run(DEFAULT, **GAS, quantity="1", **meter), "breach")) is overdue


@pytest.mark.parametrize(("notified_on", "late"), [("2016-03-31", False), ("2016-04-01", True), (None, True)])
def test_qc_1_5_7_notice_within_30_days(notified_on, late):
    interim = [{"failed_on": "2016-03-01", "notified_on": notified_on, "description": "Grab samples"}]
    result = run(MEASURED, fuel="diesel", periods=months(heat_value="38"), interim_methods=interim)
    assert ("interim_notice_late" in codes(result, "breach")) is late


def test_a_heat_value_a_thousand_times_too_large_gets_a_warning():
    result = run(MEASURED, **GAS, periods=months(1, heat_value="38.32"))
    [finding] = [finding for finding in result.findings if finding.code == "implausible_value"]
    assert (finding.severity, finding.field, finding.row, finding.column) == ("warning", "periods", 1, "heat_value")


def test_qc_1_3_5_samples_give_the_mean_fraction():
    samples = [{"date": "2016-02-01", "biomass_fraction": "50 %"}, {"date": "2016-05-01", "biomass_fraction": "0.7"}]
    result = run(DEFAULT, fuel="municipal_solid_waste", quantity="1000", biomass_samples=samples)
    assert (result.biomass_co2, result.gases["CO2"]) == (D("594.2352"), D("396.1568"))  # of 11.57 × 85.6
    assert "too_few_samples" in codes(result)


def stack(**rest):
    return {"interval": "day", "readings": [{"start": "2016-01-01", "co2": "5000"}], **rest}


def test_qc_1_3_5_biomass_at_a_stack_by_difference():
    fuels = [GAS | {"quantity": "1000000"}, {"fuel": "wood_waste_wet", "quantity": "3000"}]
    result = run("qc1.continuous_monitoring", **stack(fuels=fuels))
    assert (result.gases["CO2"], result.biomass_co2) == (D("1878.0632"), D("3121.9368"))
    fuels[0]["quantity"] = "3000000"
    assert "negative_emissions" in codes(run("qc1.continuous_monitoring", **stack(fuels=fuels)))


def test_equation_1_15_takes_coal_by_mass():
    fuels = [{"fuel": "anthracite", "use": "power_plant", "quantity": "2000", "heat_input": "55400"}]
    assert run("qc1.continuous_monitoring", **stack(fuels=fuels)).gases == {
        "CO2": 5000,
        "CH4": D("0.044"),
        "N2O": D("0.064"),
    }


@pytest.mark.parametrize("listed_at_stack", [False, True])
def test_a_monitored_stack_whose_fuels_are_also_entered_is_counted_once(listed_at_stack):
    gas = GAS | {"quantity": "1000000"}
    monitored = source("qc1.continuous_monitoring", stack(fuels=[gas] * listed_at_stack), name="Stack")
    result = declare(monitored, source(DEFAULT, gas, measured_by="Stack"))
    assert result.gases["CO2"] == 5000
    assert close(result.gases["CH4"], "0.03701712")  # 38,320 GJ × 0.966 g, once
    assert [use.quantity for use in result.fuels] == [1000000]


def test_the_same_fuel_in_and_beside_a_stack_is_pointed_out():
    gas = GAS | {"quantity": "1000000"}
    assert "possible_double_count" in codes(
        declare(source("qc1.continuous_monitoring", stack(fuels=[gas])), source(DEFAULT, gas))
    )
    assert not declare(source(DEFAULT, gas, measured_by="Nowhere")).can_submit


def test_an_amount_billed_in_energy_has_its_own_usual_range():
    assert ["implausible_value" in codes(run(DEFAULT, **GAS, quantity=billed)) for billed in ("9e7 GJ", "9e8 GJ")] == [
        False,
        True,
    ]


def test_qc_1_2_asks_for_a_liquid_s_carbon_by_mass():
    result = run(CARBON, fuel="diesel", mean_density="850", periods=months(1, carbon_content="0.731"))
    assert reported(result, "QC.1.2 (3)") == D("0.86")  # 731 kg of carbon in 850 kg
