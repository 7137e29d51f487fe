from decimal import Decimal as D

from tests.protocols.helpers import codes, run
from tests.protocols.process_inputs import stack_of

MONTH = {"month": 1, "feed": "1000", "feed_carbon": "0.105", "soda_ash": "600", "soda_ash_carbon": "0.11", "dust": "0"}


def test_11_1_needs_no_analysis_of_absent_dust():
    assert run("qc11.calcination", months=[MONTH]).gases == {"CO2": D("142.896")}  # (105 − 66) × 3.664


def test_11_2_a_negative_amount_recycled_is_an_error():
    row = {"month": 1, "treated_brine": "100", "treated_carbon": "0.01", "raw_brine": "100", "raw_carbon": "0.02"}
    assert codes(run("qc11.recycled_co2", months=[row]), "error") == {"negative_emissions"}


def test_monthly_data_reported_with_a_stack_add_nothing():
    assert run("qc11.continuous_monitoring", **stack_of(500, months=[MONTH])).gases == {"CO2": 500}
    assert "detail_missing" in codes(run("qc11.continuous_monitoring", **stack_of(500)))
