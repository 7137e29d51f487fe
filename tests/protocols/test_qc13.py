from decimal import Decimal

import pytest

from tests.protocols.helpers import codes, declare, run, source

PLANT = {"production": "1000", "emission_factor": "300 kg/t", "destruction": "90 %", "utilization": "0.5"}
READINGS = [{"start": "2016-03-01", "n2o": "2"}, {"start": "2016-03-03", "n2o": "4000 kg"}]


@pytest.mark.parametrize(("measured_on", "breaches"), [("2016-02-01", set()), ("2015-12-31", {"factor_outdated"})])
def test_equation_13_1_takes_a_factor_determined_each_year(measured_on, breaches):
    result = run("qc13.adipic_acid", factor_measured_on=measured_on, **PLANT)
    assert result.gases == {"N2O": 165}
    assert codes(result, "breach") == breaches
    assert [item.value for item in result.reported] == [1000, Decimal("0.3"), Decimal("0.9"), Decimal("0.5")]


def test_a_missing_reading_is_an_error_until_it_is_replaced():
    inputs = {"production": "1000", "readings": [*READINGS, {"start": "2016-03-02"}]}
    assert codes(run("qc13.continuous_monitoring", **inputs), "error") == {"readings_missing"}
    gaps = [{"start": "2016-03-02", "treatment": "replaced", "n2o": "2", "method": "Day before"}]
    result = run("qc13.continuous_monitoring", gaps=gaps, **inputs)
    assert (result.gases, result.substituted_share, codes(result, "error")) == ({"N2O": 8}, Decimal("0.25"), set())


def test_the_stack_takes_only_the_n2o_of_a_source_that_it_measures():
    stack = source(
        "qc13.continuous_monitoring", {"production": "1", "interval": "day", "readings": READINGS[:1]}, name="S"
    )
    process = source("qc13.adipic_acid", PLANT, measured_by="S")
    scrubber = source("qc1.acid_gas_scrubbing", {"sorbent": "100", "molar_ratio": "1"}, measured_by="S")
    assert declare(stack, process, scrubber).gases == {"CO2": 44, "N2O": 2}


def test_an_outdated_factor_is_named_by_its_date():
    result = run("qc13.adipic_acid", factor_measured_on="2015-12-31", **PLANT)
    [breach] = [found for found in result.findings if found.severity == "breach"]
    assert "dates from 2015-12-31" in breach.message.en
