"""Who reports and who is verified under the sections as amended. Expected values are read from their text."""

from decimal import Decimal as D

import pytest

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.model import read_edition
from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import codes, declare, reported, source
from tests.protocols.test_duties import HIGH, LOW, past

EDITION = QUEBEC_EDITIONS.get("qc-2024")


def imports(region, megawatt_hours, **inputs):
    return source("qc17.import_default_factor", {"region": region, "electricity": str(megawatt_hours), **inputs})


def distribution(litres):
    row = {"fuel_name": "Gasoline", "point": "primary_distribution", "factor": "2", "factor_source": "x"}
    return source("qc30.fuel_distribution", {"volumes": [row | {"volume": f"{litres} L"}]})


def status(name, first, last=None, **rest):
    return {"market_periods": [{"status": name, "first_year": first, "last_year": last, **rest}]}


def duties(*sources, year=2025, **rest):
    result = declare(*sources, year=year, **rest)
    return result.must_report, result.must_verify


def low_since(year, until=2025):
    return past({year: HIGH} | dict.fromkeys(range(year + 1, until), LOW))


@pytest.mark.parametrize("operation", ["captured", "stored", "reused", "eliminated", "transferred"])
def test_any_operation_gives_a_duty_from_2024(operation):
    rows = [{"operation": operation, "tonnes": "1", "site": "A"}]
    assert [duties(reported(900), year=year, captured=rows) for year in (2023, 2024)] == [(False, False), (True, False)]
    assert duties(reported(900), captured=[rows[0] | {"tonnes": "0"}]) == (False, False)


def test_gas_received_gives_a_duty_and_changes_no_total():
    result = declare(reported(900), year=2025, received=[{"site": "B", "tonnes": "40000", "operation": "stored"}])
    assert (result.total_co2e, result.must_report, result.must_verify, result.findings) == (900, True, False, [])
    assert [(row.direction, row.gas, row.tonnes) for row in result.transfers] == [("received", "CO2", 40000)]


@pytest.mark.parametrize(
    ("reached", "extended", "owed"), [(2020, False, False), (2016, True, True), (2015, True, False)]
)
def test_the_nine_year_case(reached, extended, owed):
    assert duties(reported(LOW), history=low_since(reached), extended_duty=extended) == (owed, False)


@pytest.mark.parametrize(
    ("recorded", "tonnes", "reached", "verified"),
    [
        ({}, 25000, 2010, True),
        ({}, 24999, 2010, False),
        ({}, LOW, 2021, True),
        ({}, LOW, 2020, False),
        (status("covered", 2013), LOW, 2010, True),
        (status("opted_in", 2025), 12000, 2010, True),
        (status("opted_in", 2026), 12000, 2010, True),
        (status("opted_in", 2027), 12000, 2010, False),
        (status("outside", 2013), 600000, 2024, False),
        (status("outside", 2013, 2024), LOW, 2024, False),
        (status("outside", 2013, 2024), HIGH, 2024, True),
        (status("covered", 2013, 2024), LOW, 2021, False),
        (status("covered", 2013, 2024), HIGH, 2021, True),
        (status("covered", 2013, 2024, may_be_renewed=True), LOW, 2021, True),
        ({"covered_until": 2026}, LOW, 2010, True),
        ({"covered_until": 2023}, LOW, 2021, True),
        ({"covered_until": 2023}, LOW, 2020, False),
    ],
)
def test_a_recorded_status_prevails_over_the_presumption(recorded, tonnes, reached, verified):
    assert duties(reported(tonnes), history=low_since(reached), **recorded)[1] is verified


def test_a_presumption_is_told_as_one():
    presumed, recorded = (declare(reported(HIGH), year=2025, **rest) for rest in ({}, status("covered", 2013)))
    assert (presumed.verification_presumed, "presumption" in presumed.why_verify.en) == (True, True)
    assert (recorded.verification_presumed, "presumption" in recorded.why_verify.en) == (False, False)


def test_the_year_before_opting_in_is_verified_but_has_no_limit_on_its_methods():
    oil = source("qc1.default_heat_value", {"fuel": "heavy_fuel_oil", "use": "industrial", "quantity": "100"})
    joining, joined = (declare(oil, year=2025, **status("opted_in", first)) for first in (2026, 2025))
    assert ["method_not_allowed" in codes(result) for result in (joining, joined)] == [False, True]
    assert "below_opt_in_threshold" in codes(joining)


@pytest.mark.parametrize(
    ("litres", "year", "owed"), [(200, 2025, (False,) * 2), (201, 2025, (True,) * 2), (201, 2023, (True, False))]
)
def test_a_distributor(litres, year, owed):
    assert duties(distribution(litres), year=year) == owed


@pytest.mark.parametrize(
    ("megawatt_hours", "owed"), [(40000, (False, False)), (101621, (True, False)), (101626, (True, True))]
)
def test_an_importer_is_tested_on_its_own_line(megawatt_hours, owed):
    """At 0.246 t/MWh: 9,840 t, 24,998.8 t and 24,999.996 t. Its 9,000 t on site are not added."""
    result = declare(imports("ny_iso", megawatt_hours), reported(9000), year=2025)
    assert ((result.must_report, result.must_verify), result.findings) == (owed, [])


def test_canadian_electricity_is_on_no_line_that_gives_a_duty():
    sources = imports("Nouveau-Brunswick", 10**6), imports("ny_iso", 1000)
    result, earlier = (declare(*sources, year=year) for year in (2024, 2023))
    figures = result.total_co2e, result.imported_electricity_co2e, result.exempt_electricity_co2e, result.must_report
    assert (figures, earlier.imported_electricity_co2e) == ((0, 246, 292000, False), 292246)


@pytest.mark.parametrize(
    ("given", "line", "asked"),
    [
        ({"origin": "alberta"}, 0, False),
        ({"registry": "environment_canada"}, 0, False),
        ({"registry": "environment_canada", "origin": "elsewhere"}, 50000, False),
        ({"registry": "climate_registry"}, 50000, True),
    ],
)
def test_a_facility_says_where_it_is(given, line, asked):
    plant = {"facility_co2": "500000", "net_generation": "1000000", "electricity": "100000"}
    result = declare(source("qc17.import_reported_facility", plant | given), year=2025)
    assert result.imported_electricity_co2e == line
    assert any("where this electricity" in found.message.en for found in result.findings) is asked


@pytest.mark.parametrize(("region", "is_exempt"), [("miso", True), ("ny_iso", False)])
def test_a_province_counts_only_for_a_market_that_asks_for_it(region, is_exempt):
    assert duties(imports(region, 10**6, state="Manitoba")) == (not is_exempt, not is_exempt)


@pytest.mark.parametrize(("year", "verified", "told"), [(2020, 30000, False), (2023, 30000, True), (2024, 0, False)])
def test_a_result_under_qc27_is_mobile_equipment(year, verified, told):
    inputs = {"protocol": "QC.27", "explanation": "x", "emissions": [{"gas": "CO2", "tonnes": "30000"}]}
    result = declare(source("other.protocol_result", inputs), year=year)
    assert (result.verification_co2e, "detail_missing" in codes(result)) == (verified, told)


def without(rule):
    return read_edition({"extends": "qc-2024", "rules": {rule: {"value": False, "citation": "Test order"}}})


def test_the_ministry_can_change_the_base_of_minor_sources():
    """2,000 t are 6.25 % of the 32,000 t verified, and 1.5 % of the total with biomass."""
    wood, minor = reported(100000), reported(2000)
    wood["inputs"]["emissions"][0]["biomass"], minor["inputs"]["ground"] = True, "minor_source"
    file = read_declaration({"report_year": 2025, "sources": [reported(30000), wood, minor]})
    editions = EDITION, without("minor_sources_on_verification_figure")
    assert ["minor_sources_over_limit" in codes(calculate(file, each)) for each in editions] == [True, False]


def test_the_ministry_can_end_the_attestation_below_both_limits():
    results = [declare(reported(tonnes), year=2025) for tonnes in (30000, 30001)]
    editions = EDITION, without("correction_attestation")
    assert [measure_correction(*results, each).attestation is not None for each in editions] == [True, False]


def test_the_ministry_adds_a_partner():
    row = {"vermont": {"label": {"en": "Vermont", "fr": "Vermont"}}}
    edition = read_edition({"extends": "qc-2024", "tables": {"exempt_origins": {"rows": row}}})
    file = read_declaration({"report_year": 2025, "sources": [imports("vermont", 10**6)]})
    assert [calculate(file, each).imported_electricity_co2e for each in (EDITION, edition)] == [2000, 0]


def test_the_threshold_applies_to_the_whole_enterprise_in_some_activities():
    network = {"identity": {"establishment": {"sector": "gas_network"}}}
    assert [duties(reported(4000), rest_of_enterprise=t, **network)[0] for t in ("5999", "6000")] == [False, True]
    assert "detail_missing" in codes(declare(reported(4000), year=2025, **network))
    assert duties(reported(4000), rest_of_enterprise="6000")[0] is False


@pytest.mark.parametrize(("closed", "year", "owed"), [(2024, 2025, True), (2024, 2028, True), (2024, 2029, False)])
def test_the_duty_to_report_outlasts_activity(closed, year, owed):
    identity = {"establishment": {"closed_on": f"{closed}-06-30"}}
    assert duties(year=year, history=past({closed: HIGH}), identity=identity) == (owed, False)


def test_a_file_that_names_the_rules_of_2021_for_2025_still_opens():
    assert declare(year=2025, elected_edition="qc-2021").edition == "qc-2024"


def size(before, after, **rest):
    return measure_correction(*(declare(*sources, year=2025, **rest) for sources in (before, after)), EDITION)


def test_a_correction_is_measured_on_the_line_that_is_verified():
    """10 t of 100 on site is no error of a distributor's line, and Canadian electricity is on none."""
    fuel = distribution(10**6)
    assert not size([fuel, reported(100)], [fuel, reported(110)]).must_verify
    assert size([fuel], [distribution(1_050_000)]).must_verify
    canadian = size([fuel, imports("ontario", 1)], [fuel, imports("ontario", 10**6)])
    assert (canadian.error_co2e, canadian.must_verify) == (0, False)


def test_a_correction_that_makes_an_importer_verified_covers_the_initial_declaration():
    found = size([imports("ny_iso", 101000)], [imports("ny_iso", 102000)])
    assert (found.must_verify, found.verify_initial) == (True, True)


def test_outside_the_listed_sectors_no_correction_is_verified():
    found = size([reported(20000)], [reported(90000)], **status("outside", 2013))
    assert (found.must_verify, found.attestation, found.allowances) == (False, None, None)


@pytest.mark.parametrize(
    ("first", "corrected", "warned"),
    [(600000, 604999, False), (600000, 605000, True), (30000, 31499, False), (30000, 31500, True), (600000, 1, False)],
)
def test_a_rise_may_call_for_more_allowances(first, corrected, warned):
    assert (size([reported(first)], [reported(corrected)]).allowances is not None) is warned


def test_an_estimation_model_is_a_fifth_basis_from_2024():
    model = reported(5)
    model["inputs"]["basis"] = "estimation_model"
    assert [declare(model, year=year).can_submit for year in (2023, 2024)] == [False, True]


def balance(analyses, **inputs):
    rows = [
        {"start": f"2025-01-{day:02}", "material": "Coke", "quantity": "100", "carbon_content": value}
        for day, value in enumerate(analyses, 1)
    ]
    given = {"ground": "no_protocol", "basis": "mass_balance", "periods": rows}
    return declare(source("other.analysed", given | inputs), year=2025)


@pytest.mark.parametrize(
    ("analyses", "carbon", "found"),
    [
        (["0.9", *["0.5"] * 6, "0.6", None, "0.8"], 90 + 300 + 60 + 70 + 80, {"value_substituted"}),
        ([None, "0.6", *["0.5"] * 7, "0.9"], 60 + 60 + 350 + 90, {"value_substituted"}),
        (["0.9", *["0.5"] * 5, "0.6", None, "0.8"], 90 + 250 + 60 + 90 + 80, {"value_substituted"}),
        (["0.9", "0.5", None, "0.5"], 90 + 50 + 90 + 50, {"value_substituted"}),
        (["0.9", "0.5", None], 90 + 50 + 90, {"value_substituted", "replacement_presumed"}),
        (["0.9", "0.5"], 140, set()),
        ([None], 0, {"invalid_input"}),
    ],
)
def test_a_missing_analysis_under_section_6(analyses, carbon, found):
    result = balance(analyses)
    assert (result.gases.get("CO2", 0), codes(result)) == (carbon * D("3.664"), found)


@pytest.mark.parametrize(("tonnes", "found"), [("0.49", set()), ("0.5", {"material_left_out"})])
def test_a_mass_balance_covers_every_material_of_half_a_percent(tonnes, found):
    left_out = [{"material": "Oil", "quantity": tonnes, "carbon_content": "1"}]
    assert codes(balance(["0.995"], left_out=left_out)) == found
