"""What a fuel's form asks that a file need not say."""

from decimal import Decimal as D

from django.utils import translation

from tests.method_forms.filling import Page
from tests.protocols.helpers import codes

GAS = {"fuel": "natural_gas", "use": "industrial"}


def test_the_form_asks_at_which_temperature_gas_is_billed():
    page = Page("qc1.default_heat_value")
    page["fuel"], page["quantity"] = "natural_gas", "288150"
    page.press()
    page["use"] = "industrial"
    page.press()
    assert codes(page.result(), "error") == {"volume_conditions_unknown"}
    assert page.options("volume_conditions") == ["15C", "20C", "0C", "60F"]
    page["volume_conditions"] = "15C"
    page.press()
    assert (codes(page.result(), "error"), page.result().fuels[0].quantity) == (set(), 293150)


def test_a_file_s_inputs_stay_as_they_are_until_they_are_changed():
    inputs = GAS | {"periods": [{"start": "2016-01-01", "quantity": "5", "heat_value": "0.0379"}]}
    assert Page("qc1.measured_heat_value", inputs).press() == inputs


def test_a_gas_s_heat_value_is_typed_in_megajoules():
    written = ["0.0379", "38.1 MJ/m³", "1020 Btu/ft3", "20", None]
    periods = [{"start": "2016-01-01", "quantity": "5", "heat_value": value} for value in written]
    with translation.override("fr"):
        page = Page("qc1.measured_heat_value", GAS | {"periods": periods})
        assert "MJ/m³" in page["periods.0.heat_value"].get("aria-label")
        shown = [page[f"periods.{row}.heat_value"].value for row in range(4)]
        assert shown == ["37,9", "38,1", "1020 Btu/ft3", "20 GJ/m³"]
        page["periods.4.heat_value"], page["periods.3.heat_value"] = "38,25", "0,0385"
        stored = [row["heat_value"] for row in page.press()["periods"]]
    assert stored == ["37.9 MJ/m³", "38.1 MJ/m³", "1020 Btu/ft3", "0.0385", "38.25 MJ/m³"]
    assert page.result().tables[0].rows[4][-1] == D("0.03825")


def test_a_field_whose_absence_is_a_breach_is_not_shown_as_optional_and_locks_nobody_out():
    with translation.override("en"):
        page = Page("qc1.default_heat_value", GAS | {"quantity": "1", "flowmeter": "own"})
        assert page["calibrated_on"].label.text_content().strip() == "Last calibration"
        assert "(optional)" in page["estimate"].label.text_content()
    assert (codes(page.result(), "error"), codes(page.result(), "breach")) == (set(), {"calibration_overdue"})


def test_the_meter_s_column_is_shown_only_where_a_file_gave_it():
    bill = {"start": "2016-01-01", "quantity": "5"}
    assert "periods.0.meter" not in Page("qc1.default_heat_value", GAS | {"periods": [bill]})
    assert "periods.1.meter" in Page("qc1.default_heat_value", GAS | {"periods": [bill | {"meter": "A"}]})
