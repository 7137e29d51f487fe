"""SOR/2012-167, sections 20 to 28."""

from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from tests.protocols.helpers import close, codes, source
from tests.protocols.test_coal import emitting, granted, report

AUDITOR = dict.fromkeys(["name", "address", "phone", "qualifications", "procedures"], "Test") | {"independent": True}
AUDITOR |= dict.fromkeys(["manual_followed", "method_followed", "manual_updated"], "yes")
AUDITED = {"audited": True, "auditor": AUDITOR}
WOOD = {"fuel": "wood", "why_biomass": "Bark", "quantity": "10"}
SORBENT = source("coal.sorbent", {"sorbent": "100"})
STORED = [{"operation": "stored", "tonnes": "100", "site": "A"}]


def periods(*rows, columns=("start", "quantity", "carbon_content", "molecular_weight")):
    return [dict(zip(columns, row, strict=False)) for row in rows]


def carbon(*rows, state="solid", **inputs):
    return source("coal.carbon_content", {"state": state, "periods": periods(*rows), **inputs})


def by_default(fuel, quantity, **inputs):
    return source("coal.heat_value", {"fuel": fuel, "basis": "default", "quantity": quantity, **inputs})


def stack(hours=24, **inputs):
    """Each hour has 100 t of CO₂, and 10% of 500,000 m³."""
    volumes = {"concentration": "10%", "flow": "500000"} if inputs.get("biomass_by_volume") else {}
    starts = (datetime.fromisoformat("2020-01-01") + timedelta(hours=hour) for hour in range(hours))
    return source(
        "coal.monitoring", {"readings": [{"start": str(at), "co2": "100", **volumes} for at in starts], **inputs}
    )


def test_23_1_a_and_23_2_solid_fuel_by_weighted_carbon():
    # (100 × 0.6 + 300 × 0.7) / 400 = 0.675, and 400 × 0.675 × 3.664.
    result = report(carbon(("2020-01-01", "100", "0.6"), ("2020-01-08", "300", "70%")))
    assert (result.sources[0].trace[0].result.value, result.co2) == (Decimal("0.675"), Decimal("989.28"))


def test_23_1_b_liquid_fuel():
    assert report(carbon(("2020-01-01", "50000 L", "0.85"), state="liquid")).co2 == Decimal("155.72")


def test_23_1_c_gas_at_15_degrees():
    # 23,645 m³ is 1,000 kmol; at a mean of 17 kg/kmol and 75% carbon, 12.75 t of carbon.
    rows = ("2020-01-01", "3645", "0.75", "16"), ("2020-07-01", "20000", "0.75", "18")
    assert close(report(carbon(*rows, state="gas")).co2, "46.716")
    assert close(report(carbon(*rows, state="gas", temperature="20")).co2, Decimal("46.716") * 28815 / 29315)


@pytest.mark.parametrize(
    ("fuel", "quantity", "co2"),
    [
        ("lignite", "1000", "1390.5"),
        ("heavy_fuel_oil", "100", "312.375"),
        ("natural_gas", "1000000", "1901.0516"),
        ("peat", "100", "98.58"),
    ],
)
def test_24_4_with_schedule_5(fuel, quantity, co2):
    assert report(by_default(fuel, quantity)).co2 == Decimal(co2)


def test_24_5_weighted_heating_value():
    rows = periods(
        ("2020-01-01", "100", "38"), ("2020-07-01", "300", "39"), columns=("start", "quantity", "heat_value")
    )
    # 400 × 38.75 × 69.5 × 0.001
    assert report(source("coal.heat_value", {"fuel": "diesel", "basis": "measured", "periods": rows})).co2 == Decimal(
        "1077.25"
    )


GAS = {"name": "Gas", "state": "gas", "kind": "other", "default_heat_value": "0.03", "default_co2": "50", "body": "B"}


# 2021 has 365 days: 1,095 t, 693.5 kL and 182,500 m³.
@pytest.mark.parametrize(
    ("sources", "net", "allowed"),
    [
        ([by_default("lignite", "1094.9")], "1000", True),
        ([by_default("lignite", "1095")], "1000", False),
        ([by_default("lignite", "600")] * 2, "1000", False),
        ([by_default("diesel", "693.4")], "1000", True),
        ([by_default("diesel", "693.5")], "1000", False),
        ([by_default("other", "182499", **GAS)], "1000", True),
        ([by_default("other", "182500", **GAS)], "1000", False),
        ([by_default("kerosene", "90000")], "1000", True),
        ([by_default("lignite", "90000")], "100", True),
    ],
)
def test_24_2_eligible_fuels(sources, net, allowed):
    assert ("method_not_allowed" not in codes(report(*sources, year=2021, net=net))) is allowed


def test_24_2_a_an_emergency_makes_a_fuel_eligible_for_its_period_only():
    given = granted("emergency", "2020-12-01", "2020-12-31") | {"rest": "500"}
    assert "method_not_allowed" not in codes(report(emitting("9000"), period={"start": "2020-12-01"}, **given))
    assert "method_not_allowed" in codes(report(emitting("9000"), **given))


def test_22_adds_sorbent_subtracts_only_stored_co2_and_leaves_biomass_out():
    captured = [*STORED, {"operation": "reused", "tonnes": "7", "site": "B"}]
    wood = by_default("wood", "500", why_biomass="Bark")
    assert report(emitting("1000"), SORBENT, wood, captured=captured).co2 == 1000 + 44 - 100
    assert "captured_exceeds_emissions" in codes(report(emitting("99"), captured=STORED), "error")


def test_21_2_d_another_sorbent():
    assert report(source("coal.sorbent", {"sorbent": "184", "molar_ratio": "2", "molecular_weight": "184"})).co2 == 88


def test_21_1_monitoring_counts_sorbent_fuel_and_storage_once():
    idle = [{"start": "2020-01-02T00:00", "end": "2020-12-31T23:00", "treatment": "no_operation"}]
    result = report(stack(gaps=idle), SORBENT, emitting("500"), captured=STORED, **AUDITED)
    assert (result.co2, result.route, result.can_submit) == (2400, "monitoring", True)


def test_21_1_biomass_by_fuel():
    # 100 t × 0.5 × 3.664, and 100 t × 19 × 88 × 0.001.
    wood = carbon(("2020-01-01", "100", "0.5"), kind="biomass", why_biomass="Bark")
    assert report(stack(), wood).co2 == 2400 - Decimal("183.2")
    assert report(stack(), by_default("wood", "100", why_biomass="Bark")).co2 == 2400 - Decimal("167.2")
    assert "biomass_not_determined" in codes(report(stack(fuels=[WOOD])))


@pytest.mark.parametrize(
    ("fuel", "quantity", "allowed"), [("wood", "1097", True), ("wood", "1098", False), ("ethanol", "1", False)]
)
def test_21_1_heating_value_is_for_solid_biomass_under_3_tonnes_a_day(fuel, quantity, allowed):
    assert (
        "method_not_allowed" not in codes(report(stack(), by_default(fuel, quantity, why_biomass="Plants")))
    ) is allowed


def test_21_2_biomass_from_hourly_volumes():
    # V_T = 24 × 50,000; V_ff = 1,200 × 53 × 15 = 954,000; the fraction is 0.205, and E_bio = 492 − 44.
    measured = stack(biomass_by_volume=True, fuels=[{"fuel": "lignite", "quantity": "1200"}, WOOD])
    assert report(measured, SORBENT).co2 == 2400 - 448
    assert report(measured, source("coal.sorbent", {"sorbent": "2000"})).co2 == 2400
    # Half of one hour, and another replaced by 200 t and 80,000 m³: V_T = 1,205,000.
    measured["inputs"]["readings"][0]["operating_time"] = "0.5"
    del measured["inputs"]["readings"][5]
    replaced = {"treatment": "replaced", "co2": "200", "method": "Test", "concentration": "0.1", "flow": "800000"}
    measured["inputs"]["gaps"] = [{"start": "2020-01-01T05:00", **replaced}]
    assert close(report(measured).co2, Decimal(2500) * 954 / 1205)


def test_21_2_an_own_f_factor_and_a_flow_at_another_temperature():
    fuels = [{"fuel": "refinery_coke", "quantity": "100", "f_factor": "50"}, WOOD]
    result = report(stack(biomass_by_volume=True, temperature="25", fuels=fuels))
    assert close(result.co2, Decimal(2400) * 232000 / (Decimal(1200000) * 28815 / 29815))
    del fuels[0]["f_factor"]
    assert "invalid_input" in codes(report(stack(biomass_by_volume=True, fuels=fuels)))


def test_21_4_a_common_stack_is_split_by_heat_input():
    fuels = [
        {"fuel": "lignite", "quantity": "100"},
        {"fuel": "lignite", "quantity": "250", "heat_value": "18", "other_unit": "2"},
    ]
    assert report(stack(common_stack=True, fuels=fuels)).co2 == 2400 * 1500 // 6000
    assert "invalid_input" in codes(report(stack(common_stack=True, fuels=fuels[:1])))


def test_20_2_gasification_is_measured_directly_and_needs_monitoring():
    gasifier = source("coal.direct_measurement", {"measured": "500", "stored": "400", "measurement": "Test"})
    assert report(stack(), gasifier, gasification=True).co2 == 2500
    assert "gasification_missing" in codes(report(stack(), gasification=True), "error")
    assert "method_not_allowed" in codes(report(emitting("1"), gasification=True), "error")


def test_21_readings_come_from_a_file_and_a_blank_hour_is_an_error():
    lines = [f"2020-03-01 {hour:02}:00;{'' if hour == 3 else '12,5'}" for hour in range(24)]
    file = {
        "regime": "federal_coal",
        "report_year": 2020,
        "sources": [source("coal.monitoring", {"readings": {"file": "a.csv"}})],
    }
    result = calculate(read_declaration(file), open_file=lambda _: "\n".join(["Début;CO2 (t)", *lines]).encode())
    assert result.co2 == Decimal("287.5")
    assert [found.citation for found in result.findings if found.code == "readings_missing"] == ["28 (2)"]


def test_21_hours_and_days_without_readings_are_reported():
    assert [found.code for found in report(stack(23)).findings].count("year_not_covered") == 2
    assert "year_not_covered" not in codes(report(stack(), period={"end": "2020-01-01"}))


@pytest.mark.parametrize(
    ("device", "code"),
    [
        ({"calibrated": "2020-04-30", "previous": "2019-11-30"}, None),
        ({"calibrated": "2020-04-29", "previous": "2019-11-30"}, "calibration"),
        ({"calibrated": "2019-12-31"}, "calibration"),
        ({"calibrated": "2020-11-01", "previous": "2020-08-01", "interval_months": "3"}, None),
        ({"calibrated": "2020-11-02", "previous": "2020-08-01", "interval_months": "3"}, "calibration"),
        ({"calibrated": "2020-06-01", "interval_months": "3"}, "calibration"),
        ({"calibrated": "2020-06-01", "margin": "5.1"}, "device_inaccurate"),
    ],
)
def test_25_calibration(device, code):
    assert codes(report(emitting("1"), devices=[{"name": "Scale", "margin": "5", **device}]), "breach") == {code} - {
        None
    }


def test_26_the_auditor_s_report():
    assert "auditor_report_missing" in codes(report(stack()), "breach")
    assert "auditor_opinion" in codes(report(stack(), audited=True, auditor=AUDITOR | {"manual_updated": "no"}))
    assert "auditor_not_independent" in codes(report(stack(), audited=True, auditor=AUDITOR | {"independent": False}))


def every(step, count):
    return [str(date(2020, 1, 1) + timedelta(step * number)) for number in range(count)]


@pytest.mark.parametrize(
    ("state", "kind", "starts", "code"),
    [
        ("solid", "coal", every(7, 52), None),
        ("solid", "coal", every(8, 46), "too_few_samples"),
        ("solid", "other", every(31, 12), None),
        ("solid", "other", every(31, 11), "too_few_samples"),
        ("liquid", "other", ["2020-03-01", "2020-04-01", "2020-07-01", "2020-10-01"], None),
        ("liquid", "other", ["2020-03-02", "2020-04-01", "2020-07-01", "2020-10-01"], "samples_too_close"),
        ("liquid", "other", ["2020-01-01", "2020-03-31", "2020-04-01", "2020-07-01", "2020-10-01"], None),
        ("gas", "other", ["2020-01-01", "2020-07-01"], "too_few_samples"),
        ("gas", "natural_gas", ["2020-01-01", "2020-05-01"], None),
        ("gas", "natural_gas", ["2020-01-01", "2020-04-30"], "too_few_samples"),
    ],
)
def test_27_2_sampling(state, kind, starts, code):
    result = report(carbon(*((start, "10", "0.7", "17") for start in starts), state=state, kind=kind))
    assert codes(result) & {"too_few_samples", "samples_too_close"} == {code} - {None}


def test_28_3_a_missing_analysis_takes_its_neighbours():
    starts, contents = every(7, 5), [None, "0.6", None, "0.7", None]
    result = report(carbon(*((start, "100", content) for start, content in zip(starts, contents, strict=True))))
    # 0.6, 0.6, 0.65, 0.7 and 0.7
    assert result.co2 == 325 * Decimal("3.664")
    assert {found.citation for found in result.findings if found.code == "value_substituted"} == {"28 (3)"}


def replaced(start, end, data):
    return {"start": start, "end": end, "data": data} | dict.fromkeys(["element", "reason", "value", "method"], "Test")


@pytest.mark.parametrize(
    ("row", "too_much"),
    [
        (replaced("2020-01-08", "2020-02-04", "other"), False),
        (replaced("2020-01-08", "2020-02-05", "other"), True),
        (replaced("2020-06-01", "2020-06-22", "other"), True),
        (replaced("2020-06-01", "2020-09-30", "monitoring"), False),
    ],
)
def test_28_4_twenty_eight_days_but_not_for_monitoring_data(row, too_much):
    fuel = carbon(("2020-01-01", "1", "0.6"), ("2020-01-08", "1", None), ("2020-01-15", "1", "0.6"))
    assert ("too_much_replaced" in codes(report(fuel, replacements=[row]), "breach")) is too_much


@pytest.mark.parametrize(("listed", "asked"), [("399", True), ("400", False)])
def test_schedule_4_3_d_what_a_direct_measurement_stores_is_listed_as_captured(listed, asked):
    gasifier = source("coal.direct_measurement", {"measured": "500", "stored": "400", "measurement": "Test"})
    result = report(stack(), gasifier, captured=[{"operation": "stored", "tonnes": listed, "site": "Site A"}])
    assert ("Sch./ann. 4, 3 (d), (e)" in [finding.citation for finding in result.findings]) is asked
    assert result.co2 == 2500


def test_21_quarter_hours_give_the_hours_mass_and_volume_and_a_fault_code_is_asked_about():
    fuels = [{"fuel": "natural_gas", "quantity": "1000"}, {"fuel": "wood", "quantity": "10", "why_biomass": "Bark"}]
    starts = [datetime.fromisoformat("2020-01-01") + timedelta(minutes=15 * n) for n in range(96)]
    rows = [{"start": str(at), "co2": "100 t/h", "concentration": "10%", "flow": "500000"} for at in starts]
    rows[0]["co2"] = "-999"
    [result] = report(source("coal.monitoring", {"readings": rows, "biomass_by_volume": True, "fuels": fuels})).sources
    volume = next(step.result.value for step in result.trace if step.result.symbol == "V_T")
    assert (result.gases["CO2"], volume, codes(result, "error")) == (95 * 25, 95 * 12_500, {"fault_code"})


def test_21_1_no_more_is_stored_than_was_measured():
    gasifier = source("coal.direct_measurement", {"measured": "500", "stored": "501", "measurement": "Test"})
    findings = report(stack(), gasifier).sources[1].findings
    assert [(found.code, found.field) for found in findings] == [("invalid_input", "stored")]
