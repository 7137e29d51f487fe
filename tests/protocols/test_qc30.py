from decimal import Decimal as D

import pytest
from msgspec.structs import replace

from apps.common.text import Text
from apps.protocols.engine.edition import TableRow
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import codes, declare, run, source

FUEL = {"fuel_name": "Test fuel", "point": "delivery", "volume": "100", "factor": "2.5", "factor_source": "Supplier"}


def distributed(year=2016, **change):
    return declare(source("qc30.fuel_distribution", {"volumes": [FUEL | change]}), year=year)


def test_30_4_takes_off_what_another_emitter_declares_and_stays_out_of_the_total():
    result = distributed(declared_by_another="20 000 L")
    assert (result.distributed_fuel_co2e, result.distributed_litres, result.total_co2e) == (200, 80000, 0)
    assert Text.of("Supplier") in [factor.origin for factor in result.factors]


@pytest.mark.parametrize(("volume", "must_report"), [("200 L", False), ("201 L", True)])
def test_6_1_a_distributor_reports_above_200_litres(volume, must_report):
    assert distributed(volume=volume).must_report == must_report


@pytest.mark.parametrize("change", [{"factor": None}, {"factor_source": None}, {"declared_by_another": "101"}])
def test_a_factor_needs_its_source_and_no_more_is_taken_off_than_was_measured(change):
    assert codes(distributed(**change), "error") == {"invalid_input"}


@pytest.mark.parametrize(
    ("change", "found"),
    [
        ({"volume": "12000000"}, {"quantity_doubtful"}),
        ({"volume": "12000000 L"}, set()),
        ({"volume": "10000000"}, set()),
        ({"volume": "12000000", "state": "gas", "factor": "0.0019"}, set()),
    ],
)
def test_litres_typed_as_kilolitres_are_asked_about(change, found):
    assert codes(distributed(**change)) == found


def test_the_point_of_reception_ends_with_2015():
    assert codes(distributed(point="reception"), "breach") == {"point_not_allowed"}
    of_2015 = source("qc30.fuel_distribution", {"volumes": [FUEL | {"point": "reception"}]})
    assert not codes(declare(of_2015, year=2015, elected_edition="qc-2016"), "breach")


def test_a_factor_in_table_30_1_prevails_over_one_entered():
    shipped = QUEBEC_EDITIONS.get("qc-2016")
    table = replace(
        shipped.tables["30-1"], rows={"test_gas": TableRow(label=Text.of("Gas"), values={"gas": D("0.002")})}
    )
    edition = replace(shipped, tables=shipped.tables | {"30-1": table})
    row = {"fuel": "test_gas", "point": "delivery", "volume": "5000", "factor": "0.001"}
    result = calculate_source("qc30.fuel_distribution", {"volumes": [row]}, edition, 2016)
    assert (result.gases, codes(result)) == ({"CO2": 10}, {"input_ignored"})


def test_30_4_provides_for_no_subtraction_at_the_point_of_delivery():
    row = {"fuel_name": "Test", "volume": "10", "declared_by_another": "2", "factor": "2", "factor_source": "Test"}
    results = [run("qc30.fuel_distribution", volumes=[row | {"point": point}]) for point in ("consumption", "delivery")]
    assert ["subtraction_not_provided" in codes(result) for result in results] == [False, True]
