"""Section 6.7: what a correction's error is, and is not."""

from decimal import Decimal as D

import pytest

from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import declare, monitored, reported, source


def measure(old, new, year=2017, stated=(), old_rest=None, **new_rest):
    initial, corrected = declare(*old, year=year, **old_rest or {}), declare(*new, year=year, **new_rest)
    return measure_correction(initial, corrected, QUEBEC_EDITIONS.for_year(year), stated)


def named(**tonnes):
    return [reported(amount, name=name) for name, amount in tonnes.items()]


def wood(tonnes, name="wood"):
    entry = reported(tonnes, name=name)
    entry["inputs"]["emissions"][0]["biomass"] = True
    return entry


def distributed(kilolitres):
    row = {"fuel_name": "Gasoline", "point": "primary_distribution", "factor": "2", "factor_source": "Test"}
    return source("qc30.fuel_distribution", {"volumes": [row | {"volume": kilolitres}]}, name="Trucks")


@pytest.mark.parametrize(
    ("new", "error"),
    [
        (named(a=30000, b=21000, c=9000), 0),
        (named(ab=60000), 0),
        (named(x=30000, y=30000), 0),
        (named(a=10000, a2=10000, a3=10000, b=30500), 500),
        (named(a=33000, b=27000), 6000),
        (named(a=30000, b=30000, c=900), 900),
        (named(a=30000), 30000),
    ],
)
def test_a_split_a_merger_or_a_new_name_is_no_error_and_hides_none(new, error):
    assert measure(named(a=30000, b=30000), new).error_co2e == error


def test_where_the_sum_changed_the_filer_says_what_was_split():
    old, new = named(a=60000), named(a=30000, b=31000)
    assert [measure(old, new, stated=said).error_co2e for said in ([], [["b", "a"]])] == [61000, 1000]


def test_saying_so_does_not_make_opposite_errors_cancel():
    assert measure(named(a=30000, b=30000), named(a=33000, b=27000), stated=[["a", "b"]]).error_co2e == 6000


@pytest.mark.parametrize("stated", [[], [["c", "a"]], [["c", "a", "b"]], [["c", "a"], ["c", "b"]]])
@pytest.mark.parametrize(("b", "error"), [(24000, 12001), (23999, 12002)])
def test_a_small_new_source_does_not_make_opposite_errors_cancel(stated, b, error):
    assert measure(named(a=30000, b=30000), named(a=36000, b=b, c=1), stated=stated).error_co2e == error


def test_a_new_source_may_be_taken_out_of_several():
    old = named(a=20000, b=40000)
    assert measure(old, named(a=25000, b=15000, c=20000)).error_co2e == 0
    assert measure(old, named(a=15000, b=30000, c=15100), stated=[["c", "a", "b"]]).error_co2e == 100


@pytest.mark.parametrize(("year", "error"), [(2017, 3500), (2021, 3500)])
def test_tonnes_moved_from_biomass_to_fossil_count_once(year, error):
    assert measure([wood(3000)], named(wood=3500), year).error_co2e == error


def test_a_biomass_source_entered_again_as_a_fossil_one_counts_once():
    assert measure([wood(3000)], named(gas=3000)).error_co2e == 3000


@pytest.mark.parametrize("year", [2017, 2021])
def test_a_distributor_is_measured_on_its_own_line(year):
    size = measure([distributed(100000), *named(a=10**6)], [distributed(106000), *named(a=10**6)], year)
    assert (size.error_co2e, size.error_percent, size.must_verify) == (12000, 6, True)


def test_a_mill_that_stays_under_the_threshold_is_not_verified_for_its_biomass():
    size = measure([wood(280000), *named(a=20000)], [wood(320000), *named(a=20000)])
    assert (size.error_co2e, size.must_verify) == (40000, False)


def test_capture_found_to_be_upstream_of_the_monitor_is_an_error_of_its_tonnes():
    row, stack = {"operation": "stored", "tonnes": "4000", "site": "X"}, [monitored(50000, 2021)]
    was, is_now = ({"captured": [row | {"upstream_of_monitor": answer}]} for answer in (False, True))
    assert measure(stack, stack, 2021, old_rest=was, **is_now).error_co2e == D(4000)


@pytest.mark.parametrize(("biomass", "error"), [(7000, 3000), (8000, 5000), (13000, 6000)])
def test_the_same_tonnes_moved_from_one_sources_biomass_to_anothers_fossil_count_once(biomass, error):
    assert measure([*named(a=100000), wood(10000)], [*named(a=103000), wood(biomass)]).error_co2e == error
