"""A new formula for a process equation holds in what follows from it: later equations, checks and reported items."""

from decimal import Decimal as D

import pytest
from msgspec.structs import replace

from apps.protocols.engine.law import Amendment
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import codes
from tests.protocols.process_inputs import reported_under, stack_of, year_of

COKE = {"material": "Coke", "quantity": "100", "carbon_content": "0.8"}


def amended(number, formula, method, **inputs):
    amendment = Amendment(formula=formula, citation="Test order")
    edition = replace(QUEBEC_EDITIONS.for_year(2016), equations={number: amendment})
    return calculate_source(method, inputs, edition, 2016)


def test_4_2_carries_into_the_dust_and_the_total():
    month = {
        "month": 1,
        "clinker": "1000",
        "clinker_cao": "0.625",
        "clinker_mgo": "0.01",
        "noncarbonate_material": "0",
        "kiln_dust": "100",
        "dust_carbonate_co2": "0",
        "raw_carbonate_co2": "0.35",
    }
    result = amended("4-2", "CaO_Cli * 0.4", "qc4.calcination", months=year_of(month, idle={"clinker": "0"}))
    # Fully calcined dust has the clinker's factor, 0.25.
    assert result.gases == {"CO2": 275}
    assert reported_under(result, "QC.4.2 (3) a") == reported_under(result, "QC.4.2 (3) h") == [D("0.25")]


def test_6_1_decides_which_rows_are_negative():
    day = {"date": "2016-01-01", "feedstock": "Naphtha", "volume": "1000", "carbon_content": "0.5"}
    days = [day, day | {"date": "2016-01-02", "carbon_reported_elsewhere": "300"}]
    result = amended("6-1", "sum(ij, Q_j * TC_j - 2 * S_j)", "qc6.feedstock_balance", days=days)
    assert result.gases == {"CO2": 400}
    assert [found.row for found in result.findings if found.code == "implausible_value"] == [2]
    assert "negative_emissions" in codes(result, "breach")


@pytest.mark.parametrize(("method", "inputs"), [("qc14.lead", {}), ("qc14.continuous_monitoring", stack_of(500))])
def test_14_1_gives_what_is_reported_for_each_material(method, inputs):
    result = amended("14-1", "M_i * TC_i * 3", method, materials=[COKE], **inputs)
    assert reported_under(result, "QC.14.2 (2)") == [240]


def test_9_6_holds_for_each_gas_with_its_own_fraction_and_weight():
    event = {"date": "2016-03-01", "flow": "100", "hours": "1", "co2": "0.1", "ch4": "0.5", "n2o": "0.01"}
    result = amended("9-6", "sum(i, DE_i * F_xi * MM_x)", "qc9.process_vents", events=[event])
    assert result.gases == {"CO2": 440, "CH4": 802, "N2O": 44}


def test_17_3_keeps_the_zero_of_a_non_emitting_facility():
    inputs = {"region": "ontario", "electricity": "1000", "non_emitting": True}
    assert amended("17-3", "MWh_imp * (FE_D + 0.01)", "qc17.import_default_factor", **inputs).gases == {"CO2": 10}
