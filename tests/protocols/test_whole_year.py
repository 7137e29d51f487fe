"""The process protocols account for the whole year, with the samples that it requires."""

from copy import deepcopy
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest

from tests.protocols.helpers import close, codes, declare, run, source

YEAR = [date(2016, 1, 1) + timedelta(offset) for offset in range(366)]
# 1,000 t × 0.4 × (1 − 0.02 − 0.005) × 3.664 = 1,428.96 t
ANODES = {"aluminium": "1000", "net_anode_consumption": "0.4", "sulphur": "0.02", "ash": "0.005"}
# 1,000 m³ of 1 kg each × 0.5 × 3.664 = 1.832 t
GAS = {"volume": "1000", "carbon_content": "0.5", "molecular_weight": "24.06"}
FEED = {"feedstock": "Gaz naturel", "volume": "1000", "carbon_content": "0.5"}
LIME = {"type": "A", "quantity": "1000", "cao": "0.9", "mgo": "0.01"}
CLINKER = {"clinker": 1000, "clinker_cao": "0.64", "clinker_mgo": "0.02", "noncarbonate_material": 0, "kiln_dust": 0}
REGENERATOR = {"air_flow": "2000", "co2": "0.16", "o2": "0.02"}
REFINERY = {"fuel": "refinery_gas", "analyses_per_day": 3}


def months(row, **changes):
    """`m3={...}` changes March."""
    return [{"month": month, **row, **changes.get(f"m{month}", {})} for month in range(1, 13)]


def days(row, dates=YEAR):
    return [{"date": str(day), **row} for day in dates]


def hours(day, count=24):
    return [{"start": f"{day}T{hour:02}:00", **REGENERATOR} for hour in range(count)]


def blocking(result):
    return codes(result) - codes(result, "warning")


FULL_YEARS = {
    "qc3.prebaked_anodes": ("months", {"months": months(ANODES)}),
    "qc4.calcination": ("months", {"months": months(CLINKER)}),
    "qc8.lime": ("months", {"months": months(LIME)}),
    "qc10.carbonates": ("months", {"months": months({"carbonate": "dolomite", "quantity": "10"})}),
    "qc12.mass_balance": (
        "produced",
        {
            "consumed": months({"material": "A", "quantity": "900", "carbon_content": "0.8"}),
            "produced": months({"material": "B", "quantity": "500", "carbon_content": "0.8"}),
        },
    ),
    "qc2.carbon_content": ("days", {**REFINERY, "days": days(GAS)}),
    "qc6.feedstock_balance": ("days", {"days": days(FEED)}),
    "qc3.pfc_slope": (
        "days",
        {
            "cf4_slope": "0.00015",
            "c2f6_slope": "0.00002",
            "days": days({"aluminium": "700", "frequency": "0.1", "duration": "1"}),
        },
    ),
}


def accepted(result, inputs):
    for proposal in result.proposals:
        inputs = proposal.applied_to(inputs)
    return inputs


@pytest.mark.parametrize("method", FULL_YEARS)
@pytest.mark.parametrize("absent", [0, 5, -1], ids=["first", "middle", "last"])
def test_an_absent_row_is_a_breach_until_one_click_marks_it(method, absent):
    table, inputs = deepcopy(FULL_YEARS[method])
    assert not blocking(run(method, **inputs))
    del inputs[table][absent]
    short = run(method, **inputs)
    assert blocking(short) == {"year_not_covered"}
    marked = run(method, **accepted(short, inputs))
    assert (blocking(marked), marked.gases) == (set(), short.gases)


@pytest.mark.parametrize(
    ("method", "inputs"),
    [
        ("qc8.lime", {"months": months(LIME) + months(LIME | {"type": "B"})[:6]}),
        ("qc8.lime", {"months": months(LIME), "byproducts": [{"quarter": "1", **LIME}]}),
        ("qc2.carbon_content", {**REFINERY, "days": days(GAS | {"system": "A"}) + days(GAS, YEAR[:90])}),
        ("qc6.feedstock_balance", {"days": days(FEED) + days(FEED | {"feedstock": "Butane"}, YEAR[9:])}),
        ("qc9.coke_burn", {"carbon_content": "0.9", "hours": hours(YEAR[0]) + hours(YEAR[1], 20)}),
    ],
)
def test_one_stream_does_not_cover_for_another(method, inputs):
    short = run(method, **inputs)
    assert blocking(short) == {"year_not_covered"}
    marked = run(method, **accepted(short, inputs))
    assert (blocking(marked), marked.gases) == (set(), short.gases)


def test_a_stoppage_of_one_system_says_nothing_of_the_other():
    rows = days(GAS | {"system": "A"}, YEAR[1:]) + days(GAS | {"system": "B"}, YEAR[1:])
    stoppage = {"start": "2016-01-01", "end": "2016-01-01"}
    assert blocking(run("qc2.carbon_content", **REFINERY, days=rows, idle_periods=[stoppage | {"only": "a"}]))
    assert not blocking(run("qc2.carbon_content", **REFINERY, days=rows, idle_periods=[stoppage]))


@pytest.mark.parametrize(("blank", "breaches"), [(2, set()), (3, {"source_unverifiable"})])
def test_more_than_a_fifth_replaced_is_unverifiable(blank, breaches):
    rows = months(ANODES, **{f"m{month}": {"sulphur": None} for month in range(2, 2 + blank)})
    result = run("qc3.prebaked_anodes", months=rows)
    assert close(result.gases["CO2"], "17147.52")
    assert blocking(result) == breaches


def test_a_little_dust_with_one_analysis_does_not_condemn_the_kiln():
    rows = months(CLINKER | {"kiln_dust": 10}, m1={"dust_carbonate_co2": "0.2", "raw_carbonate_co2": "0.35"})
    result = run("qc4.calcination", months=rows)
    assert "too_few_samples" in codes(result)
    assert not blocking(result)


@pytest.mark.parametrize(("fuel", "breaches"), [("flexigas", {"source_unverifiable"}), ("associated_gas", set())])
def test_a_row_for_each_month_is_sampled_by_its_days(fuel, breaches):
    firsts = [day for day in YEAR if day.day == 1]
    lasts = [day for day in YEAR if (day + timedelta(1)).day == 1]
    rows = [{"date": str(first), "end": str(last), **GAS} for first, last in zip(firsts, lasts, strict=True)]
    result = run("qc2.carbon_content", fuel=fuel, use="industrial", days=rows)
    assert close(result.gases["CO2"], "21.984")
    assert blocking(result) == breaches


def test_a_row_across_new_year_is_shared_by_days():
    across = {"date": "2015-12-29", "end": "2016-01-01", **FEED, "volume": "4000"}
    result = run("qc6.feedstock_balance", days=[across, *days(FEED, YEAR[1:])])
    assert close(result.gases["CO2"], "670.512")  # 366 × 1.832
    assert not blocking(result)


def test_last_years_analysis_is_a_neighbour():
    before = {"date": "2015-12-31", **GAS, "carbon_content": "0.7"}
    rows = [before, *days(GAS | {"carbon_content": None}, YEAR[:1]), *days(GAS, YEAR[1:])]
    assert close(run("qc2.carbon_content", **REFINERY, days=rows).gases["CO2"], "670.8784")  # (365 × 0.5 + 0.6) × 3.664


@pytest.mark.parametrize(
    ("rows", "breaches"),
    [
        (days(GAS) + days(GAS, YEAR[:31]), {"possible_double_count"}),
        (days(GAS) * 3, set()),
        ([*days(GAS), {"date": "2016-01-01", "end": "2016-01-31", **GAS}], {"periods_overlap"}),
        (days(GAS, YEAR[:200]) + days(GAS | {"estimate": "Meter down"}, YEAR[200:]), {"source_unverifiable"}),
    ],
    ids=["pasted twice", "every eight hours", "a month's total", "estimated"],
)
def test_each_day_is_measured_and_counted_once(rows, breaches):
    assert blocking(run("qc2.carbon_content", **REFINERY, days=rows)) == breaches


def test_zeros_in_an_idle_month_are_no_analysis():
    rows = months(ANODES, m2=dict.fromkeys(ANODES, "0"), m3={"sulphur": None})
    result = run("qc3.prebaked_anodes", months=rows)
    assert close(result.gases["CO2"], "15718.56")  # 11 × 1,428.96
    assert not blocking(result)


@pytest.mark.parametrize("slip", [{"ash": "0.5"}, {"net_anode_consumption": "400"}, {"sulphur": "0"}])
def test_a_value_in_another_unit_cannot_be_signed_in_silence(slip):
    assert blocking(run("qc3.prebaked_anodes", months=months(ANODES, m4=slip))) == {"value_in_doubt"}


@pytest.mark.parametrize(
    ("material", "co2", "breaches"), [(1400, "5741", set()), (5000, "4328", {"negative_emissions"})]
)
def test_a_negative_month_is_a_warning_while_it_is_slight(material, co2, breaches):
    # 12 × 524.24 t, less the material × 0.5 × 0.785
    june = {"noncarbonate_material": material, "noncarbonate_cao": "0.5", "noncarbonate_mgo": "0"}
    result = run("qc4.calcination", months=months(CLINKER, m6=june))
    assert result.gases["CO2"] == Decimal(co2) + Decimal("0.38")
    assert "implausible_value" in codes(result, "warning")
    assert blocking(result) == breaches


def _stream(random, method, name):
    """Some rows lack an analysis, and only some systems have heat values."""
    column, rows = {
        "qc2.carbon_content": ("carbon_content", days(GAS | {"system": name, "heat_value": random.choice([None, 40])})),
        "qc6.feedstock_balance": ("carbon_content", days(FEED | {"feedstock": name})),
        "qc8.lime": ("cao", months(LIME | {"type": name})),
    }[method]
    for position, row in enumerate(rows):
        row[column] = None if position % 11 == 5 else str(random.randint(550, 800) / 1000)
    return rows


@pytest.mark.parametrize("method", ["qc2.carbon_content", "qc6.feedstock_balance", "qc8.lime"])
@pytest.mark.parametrize("seed", range(3))
def test_merging_two_sources_changes_no_figure(method, seed):
    random, (table, inputs) = Random(seed), FULL_YEARS[method]
    first, second = _stream(random, method, "A"), _stream(random, method, "B")
    apart = declare(
        source(method, inputs | {table: first}, name="1"), source(method, inputs | {table: second}, name="2")
    )
    merged = declare(source(method, inputs | {table: first + second}))
    assert apart.can_submit
    assert merged.can_submit
    assert merged.gases.keys() == apart.gases.keys()
    assert all(close(merged.gases[gas], tonnes) for gas, tonnes in apart.gases.items())
