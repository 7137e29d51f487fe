"""Sections 6.1 to 6.3 and 6.6."""

from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, declare, monitored, reported, source


def past(figures, **rest):
    return [{"report_year": year, "total_co2e": t, "verification_co2e": t, **rest} for year, t in figures.items()]


LOW, HIGH = 5000, 30000


@pytest.mark.parametrize(
    ("year", "history", "applies"),
    [
        (2012, {2009: HIGH, 2010: LOW, 2011: LOW}, True),
        (2012, {2008: HIGH, 2009: LOW, 2010: LOW, 2011: LOW}, False),
        (2013, {2009: HIGH, 2010: LOW, 2011: LOW, 2012: LOW}, False),
        (2017, {2013: HIGH, 2014: LOW, 2015: LOW, 2016: LOW}, True),
        (2018, {2013: HIGH, 2014: LOW, 2015: LOW, 2016: LOW, 2017: LOW}, False),
        (2018, {2013: HIGH, 2014: LOW, 2015: 25000, 2016: LOW, 2017: LOW}, True),
        (2019, {2013: HIGH, 2014: LOW, 2016: LOW, 2017: LOW, 2018: LOW}, True),
        (2020, {2013: HIGH, 2014: LOW, 2016: LOW, 2017: LOW, 2018: LOW, 2019: LOW}, False),
        (2022, {2013: HIGH, 2014: LOW, 2015: LOW, 2016: LOW, 2017: LOW}, False),
        (2022, {2013: HIGH}, True),
    ],
)
def test_a_duty_lasts_through_the_years_in_a_row_below_its_threshold(year, history, applies):
    result = declare(reported(LOW), year=year, history=past(history))
    assert (result.must_report, result.must_verify) == (applies, applies)


@pytest.mark.parametrize(("until", "applies"), [(2017, False), (2018, True), (2020, True)])
def test_coverage_extends_a_duty_to_the_end_of_the_period(until, applies):
    history = past({2013: HIGH, 2014: LOW, 2015: LOW, 2016: LOW, 2017: LOW})
    result = declare(reported(LOW), year=2018, history=history, covered_until=until)
    assert (result.must_report, result.must_verify) == (applies, applies)


def test_a_history_that_repeats_a_year_is_an_error():
    assert not declare(reported(1), history=past({2015: 1}) * 2).can_submit


@pytest.mark.parametrize(
    ("year", "edition"),
    [
        (2011, "qc-2010"),
        (2012, "qc-2010"),
        (2013, "qc-2013"),
        (2015, "qc-2013"),
        (2016, "qc-2016"),
        (2020, "qc-2016"),
        (2021, "qc-2021"),
        (2023, "qc-2021"),
        (2024, "qc-2024"),
        (2030, "qc-2024"),
    ],
)
def test_each_year_has_its_edition(year, edition):
    assert declare(year=year).edition == edition


def test_years_before_2011_are_refused_with_the_reason():
    with pytest.raises(ValueError, match="earlier text"):
        declare(year=2010)


def test_a_figure_just_under_a_threshold_is_not_rounded_line_by_line():
    result = declare(*[reported("24.999")] * 1000)
    assert (result.total_co2e, result.must_verify) == (24999, False)


def test_the_residue_of_a_division_adds_no_tonne():
    two_thirds = source("qc1.acid_gas_scrubbing", {"sorbent": "1", "molar_ratio": "1", "molecular_weight": "66"})
    assert declare(*[two_thirds] * 3).total_co2e == 2


def test_hfc_152a_is_applied_as_printed_with_a_warning():
    result = declare(reported(2, "HFC-152a"))
    assert (result.total_co2e, codes(result)) == (86, {"doubtful_figure"})


def test_more_co2_captured_than_emitted_is_an_error():
    result = declare(reported(100), year=2021, captured=[{"operation": "stored", "tonnes": "101", "site": "A"}])
    assert (codes(result, "error"), result.total_co2e) == ({"captured_exceeds_emissions"}, 100)


def test_captured_biomass_co2_leaves_the_total_but_not_the_fossil_figure():
    wood = source(
        "qc1.steam",
        {"fuel": "spent_pulping_liquor", "steam": "1000", "boiler_ratio": "3", "ch4_factor": "0", "n2o_factor": "0"},
    )
    result = declare(
        wood,
        reported(100),
        year=2021,
        captured=[{"operation": "reused", "tonnes": "200", "site": "A", "biomass": True}],
    )
    assert (result.total_co2e, result.verification_co2e, result.gases["CO2"]) == (206, 100, 100)


@pytest.mark.parametrize(("year", "figure"), [(2020, 1100), (2021, 100)])
def test_mobile_equipment_leaves_the_verification_figure_in_2021(year, figure):
    result = declare(reported(100), reported(1000, category="mobile_equipment"), year=year)
    assert (result.total_co2e, result.verification_co2e) == (1100, figure)


GAS = {"fuel": "natural_gas", "use": "industrial", "quantity": "2600000"}
LAST_YEAR = past({2015: LOW}, sources=[{"id": "a", "name": "Boiler", "method": "qc1.carbon_content"}])


@pytest.mark.parametrize("same", [{"id": "a", "name": "Renamed"}, {"name": "BOILER"}])
def test_6_3_a_changed_method_is_a_breach_until_justified(same):
    assert codes(declare(source("qc1.default_heat_value", GAS, **same), history=LAST_YEAR), "breach") == {
        "method_changed"
    }
    justified = source(
        "qc1.default_heat_value", GAS, **same, justifications={"method_changed": "The analyser was removed."}
    )
    assert declare(justified, history=LAST_YEAR).can_submit


def test_6_3_moving_to_a_monitoring_system_is_no_breach_and_ignoring_one_is():
    stack = monitored(LOW, id="a")
    assert codes(declare(stack, history=LAST_YEAR), "breach") == set()
    assert codes(declare(source("qc1.default_heat_value", GAS, monitoring_system=True)), "breach") == {
        "monitoring_required"
    }


def test_a_source_of_last_year_that_is_absent_is_pointed_out():
    assert "source_absent" in codes(declare(reported(1), history=LAST_YEAR), "warning")


def test_an_error_cannot_be_justified_away():
    assert not declare(reported(-1, justifications={"invalid_input": "Please"})).can_submit


def test_the_protocols_are_optional_for_2011_only():
    assert [declare(reported(1, ground="protocol_optional"), year=year).can_submit for year in (2011, 2012)] == [
        True,
        False,
    ]


def test_a_reported_result_can_be_an_activity_times_a_factor():
    row = {"gas": "CH4", "activity": "2000", "activity_unit": "t", "factor": "0.0015"}
    inputs = {"basis": "published_factor", "ground": "no_protocol", "explanation": "X", "emissions": [row]}
    result = declare(source("other.reported", inputs))
    assert (result.gases, result.total_co2e) == ({"CH4": D(3)}, 63)
    assert D("0.0015") in [factor.value for factor in result.factors]


def test_a_protocol_that_is_not_held_takes_a_result_under_its_number_with_a_document():
    inputs = {"protocol": "qc 33", "explanation": "X", "emissions": [{"gas": "CO2", "tonnes": "5"}]}
    result = declare(source("other.protocol_result", inputs))
    assert (result.by_protocol[0].key, codes(result, "breach")) == ("QC.33", {"document_missing"})
    assert declare(
        source("other.protocol_result", inputs, documents=[{"name": "a.pdf", "sha256": "0" * 64}])
    ).can_submit
    assert not declare(source("other.protocol_result", inputs | {"protocol": "QC.4"})).sources[0].calculated


def test_a_mass_balance_beside_its_stack_is_pointed_out_until_they_are_linked():
    readings = {"interval": "day", "readings": [{"start": "2016-01-01", "co2": "900"}]}
    balance = {"materials": [{"material": "Coke", "quantity": "100", "carbon_content": "0.5"}]}
    stack = source("qc14.continuous_monitoring", readings, name="Stack")
    assert "possible_double_count" in codes(declare(stack, source("qc14.lead", balance)))
    linked = declare(stack, source("qc14.lead", balance, measured_by="Stack"))
    assert (linked.total_co2e, "possible_double_count" in codes(linked)) == (900, False)


def test_what_several_sources_report_is_added_up():
    exports = [
        source("qc17.export_default_factor", {"region": "ny_iso", "electricity": mwh}) for mwh in ("1000", "500")
    ]
    totals = {item.unit: item.value for item in declare(*exports).reported_totals}
    assert totals == {"MWh": 1500, "t": -366}  # (0.002 − 0.246) t/MWh


def test_from_2021_imports_give_the_duty_to_report_on_their_own_line():
    result = declare(source("qc17.import_default_factor", {"region": "ontario", "electricity": "200000"}), year=2021)
    assert (result.total_co2e, result.must_report, "electricity imported" in result.why_report.en) == (0, True, True)
