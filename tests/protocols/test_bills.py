"""Bills as they come. Each expected figure is worked out by hand, from days counted on a calendar."""

import random
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.engine.sources import calculate_source
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.protocols.helpers import close, codes, run

DEFAULT, MEASURED, CARBON = "qc1.default_heat_value", "qc1.measured_heat_value", "qc1.carbon_content"
GAS = {"fuel": "natural_gas", "use": "industrial"}
OIL = {"fuel": "light_fuel_oil_2", "use": "industrial"}
LAST_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
FIRSTS = [f"2016-{month:02}-01" for month in range(1, 13)]
LASTS = [f"2016-{month:02}-{day}" for month, day in enumerate(LAST_DAYS, 1)]


def each_month(day):
    """From December 2015 to January 2017."""
    return [f"2015-12-{day}", *(f"2016-{month:02}-{day}" for month in range(1, 13)), f"2017-01-{day}"]


def rows(days, column="start", quantity="3100"):
    return [{column: day, "quantity": quantity} for day in days]


def bills(starts, ends, **values):
    return [{"start": s, "end": e, "quantity": "3100", **values} for s, e in zip(starts, ends, strict=True)]


def burnt(periods, fuel=GAS, **rest):
    return run(DEFAULT, **fuel, periods=periods, **rest)


def asked(result):
    return {finding.code for finding in result.findings if finding.blocks}


def quantity(result):
    return result.fuels[0].quantity


def gaps(result):
    return [(row["start"], row["end"]) for proposal in result.proposals for row in proposal.rows]


EIGHTEENTHS = bills(each_month(18)[:-1], each_month(17)[1:])


@pytest.mark.parametrize(
    "periods",
    [
        EIGHTEENTHS,
        EIGHTEENTHS[::-1],
        bills(each_month(18)[:-1], each_month(18)[1:]),
        rows([f"{bill['start']} au {bill['end']}" for bill in EIGHTEENTHS]),
        rows([f"{bill['start']}/{bill['end']}" for bill in EIGHTEENTHS]),
        rows(["du 18 déc. 2015 au 17 janv. 2016", "18/01/2016 – 17/02/2016"]) + EIGHTEENTHS[2:],
        rows(each_month(17), "end"),
    ],
)
def test_bills_across_new_year_are_prorated_by_days(periods):
    periods = [row | {"quantity": "6200"} if "2017" in str(row) else row for row in periods]
    result = burnt(periods)
    # 17 of 31 days at 100 a day, 11 whole bills, then 14 of 31 days at 200.
    assert (quantity(result), asked(result)) == (1700 + 34100 + 2800, set())
    [step] = [step for step in result.trace if "j_i" in step.formula]
    assert [row[1:] for row in step.grid.rows] == [[3100, 17, 31, 1700], [6200, 14, 31, 2800]]


@pytest.mark.parametrize("fuel", [GAS, OIL])
@pytest.mark.parametrize(
    "periods",
    [
        rows(FIRSTS[:1]),
        rows(LASTS[-1:]),
        rows(FIRSTS[::6]),
        rows(FIRSTS[::3]),
        rows(FIRSTS[::2]),
        rows(LASTS[2::3]),
        rows(FIRSTS),
        rows(LASTS),
        rows(["janvier 2016", "Feb 2016", "2016-03", "04/2016", *FIRSTS[4:]]),
        rows(each_month(15)[1:-1]),
        rows(LASTS, "end"),
        rows([*FIRSTS[1:], "2017-01-01"], "end"),
        bills(FIRSTS, LASTS),
        bills(FIRSTS, [*FIRSTS[1:], "2017-01-01"]),
        bills(FIRSTS, [*FIRSTS[1:], "2016-12-31"]),
        bills(["2015-12-31", *LASTS[:-1]], LASTS),
        bills(FIRSTS[:1], ["2017-01-01"]),
        rows([str(date(2016, 1, 1) + timedelta(7 * week)) for week in range(52)]),
        rows([str(date(2016, 1, 1) + timedelta(day)) for day in range(366)]),
    ],
)
def test_a_plain_year_is_added_up_with_no_question(fuel, periods):
    result = burnt(periods, fuel)
    assert (quantity(result), asked(result)) == (3100 * len(periods), set())


@pytest.mark.parametrize(
    "days",
    [
        ["2016-01-01", "2016-04-01", "2016-10-01"],
        ["2016-01-12", "2016-02-09", "2016-03-15", "2016-11-20"],
        ["2016-09-07"],
        ["2016-10-03", "2016-10-10", "2016-10-17", "2016-10-17"],
    ],
)
@pytest.mark.parametrize("method", [DEFAULT, MEASURED])
def test_deliveries_of_a_stored_fuel_raise_nothing(method, days):
    analysis = {"heat_value": "38.5"} if method == MEASURED else {}
    result = run(method, **OIL, periods=[row | analysis for row in rows(days)])
    assert (quantity(result), asked(result)) == (3100 * len(days), set())


@pytest.mark.parametrize("fuel", [GAS, OIL])
@pytest.mark.parametrize(
    ("periods", "missing"),
    [
        (rows(FIRSTS[:1] + FIRSTS[3:]), [("2016-02-01", "2016-03-31")]),
        (rows(FIRSTS[1:-1]), [("2016-01-01", "2016-01-31"), ("2016-12-01", "2016-12-31")]),
        (rows(LASTS[:4] + LASTS[5:-1]), [("2016-05-01", "2016-05-31"), ("2016-12-01", "2016-12-31")]),
        (rows(FIRSTS[:9:3]), [("2016-10-01", "2016-12-31")]),
        (EIGHTEENTHS[:-1], [("2016-12-18", "2016-12-31")]),
        (EIGHTEENTHS[1:3] + EIGHTEENTHS[4:], [("2016-01-01", "2016-01-17"), ("2016-03-18", "2016-04-17")]),
        (rows(each_month(17)[:3] + each_month(17)[4:], "end"), [("2016-02-18", "2016-03-17")]),
    ],
)
def test_days_with_no_row_are_a_breach_until_they_are_marked_idle(fuel, periods, missing):
    result = burnt(periods, fuel)
    assert (codes(result, "breach"), gaps(result)) == ({"year_not_covered"}, missing)
    [proposal] = result.proposals
    marked = burnt(periods, fuel, **{proposal.table: proposal.rows})
    assert (asked(marked), marked.gases) == (set(), result.gases)


def test_gas_is_not_stored_so_its_rows_must_reach_both_ends():
    assert gaps(burnt(rows(["2016-07-01"]))) == [("2016-01-01", "2016-06-30")]
    assert gaps(burnt(rows(["2016-01-01", "2016-04-01", "2016-10-01"]))) == [("2016-07-01", "2016-09-30")]
    assert gaps(burnt(rows([f"2016-01-0{day}" for day in range(1, 6)]))) == [("2016-01-06", "2016-12-31")]


def test_a_row_of_zero_lasts_until_the_next():
    assert not asked(burnt(rows(FIRSTS[:5]) + rows(FIRSTS[5:6], quantity="0") + rows(FIRSTS[9:])))


def test_one_date_beside_new_year_is_asked_about():
    periods = rows([*FIRSTS[1:], "2017-01-01"])
    [doubt] = [finding for finding in burnt(periods).findings if finding.severity == "error"]
    assert (doubt.code, doubt.field) == ("bill_dates_unclear", "dates_are")
    answered = burnt(periods, dates_are="reading")
    assert (quantity(answered), asked(answered)) == (12 * 3100, set())

    periods = rows(each_month(18)[:1], quantity="6200") + rows(each_month(18)[1:-1])
    assert asked(burnt(periods)) == {"bill_dates_unclear"}
    for answer, total in (("period_start", 3400 + 34100 + 1400), ("calendar", 37200)):
        answered = burnt(periods, dates_are=answer)
        assert (quantity(answered), asked(answered)) == (total, set())


def test_a_first_reading_has_a_start_only_if_the_readings_are_regular():
    days = each_month(17)[1:]
    regular = burnt(rows(days, "end"))
    assert (quantity(regular), codes(regular, "breach")) == (37200, set())
    assert "bill_dates_unclear" in codes(regular, "warning")
    uneven = rows(["2016-01-14", *days[1:]], "end")
    assert asked(burnt(uneven)) == {"bill_dates_unclear"}
    assert not asked(burnt(rows(["2015-12-15"], "end", "0") + uneven))


@pytest.mark.parametrize(
    ("periods", "code"),
    [
        (bills(FIRSTS, LASTS) + bills(FIRSTS[2:3], LASTS[2:3], quantity="3000"), "period_billed_twice"),
        (rows(FIRSTS) + rows(FIRSTS[2:3], quantity="3000"), "period_billed_twice"),
        (rows(FIRSTS) * 2, "period_billed_twice"),
        (bills(FIRSTS, LASTS) + bills(["2016-03-20"], ["2016-04-10"]), "periods_overlap"),
        (bills(FIRSTS, LASTS) + bills(FIRSTS[:1], LASTS[-1:], quantity="37200"), "periods_overlap"),
    ],
)
def test_days_billed_twice_are_a_breach_unless_they_are_of_two_meters(periods, code):
    assert asked(burnt(periods)) == {code}
    [proposal] = burnt(periods).proposals
    assert not asked(burnt(periods, **proposal.inputs))


def test_two_rows_on_every_date_are_two_meters():
    periods = rows(FIRSTS) + rows(FIRSTS[:1]) + rows(FIRSTS[1:], quantity="100")
    assert (quantity(burnt(periods)), asked(burnt(periods))) == (13 * 3100 + 1100, set())


def test_each_named_meter_has_its_own_bills():
    first, second = bills(FIRSTS, LASTS, meter="A"), bills(FIRSTS, LASTS, meter="B")
    assert (quantity(burnt(first + second)), asked(burnt(first + second))) == (74400, set())
    assert not asked(burnt(first[:5] + second[5:]))
    assert gaps(burnt(first + second[:2] + second[3:])) == [("2016-03-01", "2016-03-31")]


def test_one_row_that_dwarfs_the_others_is_a_breach():
    def with_march(amount):
        return asked(burnt(rows(FIRSTS[:2] + FIRSTS[3:]) + rows(FIRSTS[2:3], quantity=amount)))

    assert (with_march("100000"), with_march("3100000")) == (set(), {"quantity_doubtful"})


@pytest.mark.parametrize(("header", "doubts"), [("Quantity", {"quantity_doubtful"}), ("Quantity (kL)", set())])
def test_a_file_s_vast_amounts_need_their_unit(header, doubts):
    content = "\n".join([f"Date,{header}", *(f"{day},90000" for day in FIRSTS)]).encode()
    inputs = OIL | {"periods": {"file": "oil.csv"}}
    assert asked(calculate_source(DEFAULT, inputs, QUEBEC_EDITIONS.for_year(2016), 2016, lambda _: content)) == doubts


def test_a_credit_nets_off():
    assert quantity(burnt(rows(FIRSTS) + rows(["2016-03-15"], quantity="-200"))) == 37000
    rebilled = [*EIGHTEENTHS, EIGHTEENTHS[0] | {"quantity": "-3100"}, EIGHTEENTHS[0] | {"quantity": "620"}]
    assert (quantity(burnt(rebilled)), asked(burnt(rebilled))) == (340 + 34100 + 1400, set())
    assert gaps(burnt(rows(FIRSTS[1:]) + rows(FIRSTS[:1], quantity="-3100"))) == [("2016-01-01", "2016-01-31")]
    assert "negative_consumption" in asked(burnt(rows(FIRSTS[:1]) + rows(FIRSTS[1:2], quantity="-4000")))


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ({"start": "2016-02-01", "end": "2016-01-01"}, "end"),
        ({"start": "2016-02-01 to 2016-01-01"}, "start"),
        ({"start": "2016-01-01 to 2016-12-31", "end": "2016-06-30"}, "end"),
        ({"start": "05/01/2016"}, "start"),
        ({"start": "2016-01-01", "end": "42500"}, "end"),
        ({"start": "2015-12-18 to 2016-01-17", "quantity": "lots"}, "quantity"),
        ({"start": "2015-12-18 to 2016-01-17", "quantity": None}, "quantity"),
        ({}, "start"),
    ],
)
def test_a_row_that_cannot_be_read_is_named(row, column):
    result = burnt([{"quantity": "1"} | row, *rows(FIRSTS)])
    assert ("invalid_input", 1, column) in [(found.code, found.row, found.column) for found in result.findings]


def test_the_year_s_quantity_and_its_bills_exclude_each_other():
    assert asked(burnt(rows(FIRSTS), quantity="37200")) == {"quantity_given_twice"}
    assert asked(run(DEFAULT, **GAS)) == {"invalid_input"}


def test_volume_and_energy_give_the_heat_value():
    periods = bills(FIRSTS, LASTS, quantity="100000", energy="3800")
    result = run(MEASURED, **GAS, periods=periods)
    assert (quantity(result), result.gases["CO2"], asked(result)) == (1200000, D("2234.856"), set())  # 45,600 × 49.01
    assert asked(burnt(periods)) == {"method_not_allowed"}


@pytest.mark.parametrize("values", [{"energy": "117800"}, {"energy": "100", "heat_value": "0.038"}, {"energy": "-118"}])
def test_an_energy_that_does_not_fit_the_volume_is_a_breach(values):
    periods = bills(FIRSTS, LASTS, energy="117.8")
    periods[4] |= values
    assert "heat_value_doubtful" in asked(run(MEASURED, **GAS, periods=periods))


@pytest.mark.parametrize("method", [DEFAULT, MEASURED])
def test_energy_alone_is_enough_for_natural_gas(method):
    result = run(method, **GAS, periods=bills(FIRSTS, LASTS, quantity=None, energy="3832"))
    assert (quantity(result), result.gases["CO2"], asked(result)) == (1200000, D("2253.67584"), set())


def test_energy_alone_is_no_way_round_the_analysis_of_wood():
    assert not run(MEASURED, fuel="wood_waste_wet", periods=bills(FIRSTS, LASTS, quantity=None, energy="9")).calculated


@pytest.mark.parametrize(
    ("conditions", "volume", "at_20"),
    [
        (None, "288150", "288150"),
        ("20C", "288150", "288150"),
        ("15C", "288150", "293150"),
        ("0C", "273150", "293150"),
        ("60F", "519670", "527670"),  # In degrees Rankine
        ("15C", "288150 m³ at 15 °C", "293150"),
        ("15C", "273150 m³ at 0 °C", "293150"),
        (None, "288150 m³ at 15 °C", "293150"),
    ],
)
def test_a_gas_volume_is_brought_to_20_degrees_once(conditions, volume, at_20):
    for given in ({"quantity": volume}, {"periods": rows(FIRSTS[:1], quantity=volume)}):
        result = run(DEFAULT, **GAS, volume_conditions=conditions, **given)
        assert close(quantity(result), at_20)
        assert not asked(result)


@pytest.mark.parametrize(
    "bill",
    [
        {"quantity": "288150", "heat_value": "40 MJ/m³"},
        {"quantity": "288150", "energy": "11526"},
        {"quantity": "11526 GJ", "heat_value": "0.04"},
    ],
)
def test_the_temperature_changes_the_volume_and_not_the_energy(bill):
    result = run(MEASURED, **GAS, volume_conditions="15C", periods=[{"start": day} | bill for day in FIRSTS[::6]])
    assert close(quantity(result), "586300")
    assert close(result.gases["CO2"], "1129.77852")  # 23,052 GJ × 49.01


def test_gas_listed_at_a_stack_is_brought_to_20_degrees():
    fuels = [GAS | {"volume_conditions": "15C", "quantity": "288150", "heat_value": "0.04"}]
    result = run(
        "qc1.continuous_monitoring", interval="day", readings=[{"start": FIRSTS[0], "co2": "565"}], fuels=fuels
    )
    assert quantity(result) == 293150
    assert close(result.gases["CH4"], "0.011134116")  # 11,526 GJ × 0.966 g


def test_the_temperature_is_asked_only_where_there_is_a_volume():
    assert asked(run(DEFAULT, **GAS, volume_conditions="unanswered", quantity="1")) == {"volume_conditions_unknown"}
    in_energy = run(DEFAULT, **GAS, volume_conditions="unanswered", quantity="38320 GJ")
    assert (quantity(in_energy), asked(in_energy)) == (1000000, set())
    assert quantity(run(DEFAULT, **GAS, volume_conditions="15C", quantity="38320 GJ")) == 1000000


def test_a_bare_heat_value_in_megajoules_is_read_only_where_nothing_else_fits():
    result = run(MEASURED, **GAS, periods=bills(FIRSTS, LASTS, quantity="100000", heat_value="38"))
    assert (result.gases["CO2"], asked(result)) == (D("2234.856"), set())
    for written in ("10.5", "1020"):
        assert "heat_value_doubtful" in asked(run(MEASURED, **GAS, periods=bills(FIRSTS, LASTS, heat_value=written)))


@pytest.mark.parametrize(
    ("source", "analysis"),
    [
        ({}, {"carbon_content": "86 %", "density": "0.85"}),
        ({"mean_density": "850"}, {"carbon_content": "86 %"}),
        ({"carbon_given_as": "share"}, {"carbon_content": "0.86", "density": "850 kg/m³"}),
        ({"carbon_given_as": "share"}, {"carbon_content": "0.731 t/kL"}),
    ],
)
def test_a_liquid_s_carbon_as_a_share_with_its_density(source, analysis):
    result = run(CARBON, fuel="diesel", **source, periods=[row | analysis for row in rows(FIRSTS[::3], quantity="250")])
    assert (result.gases["CO2"], asked(result)) == (D("2678.384"), set())  # 1,000 kL × 0.731 × 3.664


def test_a_share_of_carbon_needs_a_density():
    periods = [row | {"carbon_content": "86 %"} for row in rows(FIRSTS[::3])]
    assert "invalid_input" in asked(run(CARBON, fuel="diesel", periods=periods))


@pytest.mark.parametrize("seed", range(25))
def test_a_steady_flow_gives_the_same_year_however_it_is_billed(seed):
    chance = random.Random(seed)
    first, periods = date(2016, 1, 1) - timedelta(chance.randrange(25)), []
    shares_days, in_one_cell = chance.random() < 0.5, chance.random() < 0.5
    while first.year < 2017:
        days = chance.randrange(26, 64)
        last = first + timedelta(days - (not shares_days))
        dates = {"start": f"{first} to {last}"} if in_one_cell else {"start": str(first), "end": str(last)}
        periods.append(dates | {"quantity": str(1000 * days)})
        first += timedelta(days)
    chance.shuffle(periods)
    result = burnt(periods)
    assert (quantity(result), asked(result)) == (366000, set())
    periods.pop()
    assert asked(burnt(periods)) == {"year_not_covered"}


@pytest.mark.parametrize("credit", ["(100)", "(100,0 m³)", "(100) m³", "100-", "100 CR"])
def test_a_credit_and_a_date_are_typed_as_the_bill_prints_them(credit):
    result = burnt([*rows(FIRSTS), {"start": "18/01/2016", "quantity": credit}])
    assert (quantity(result), asked(result)) == (12 * 3100 - 100, set())


def test_a_stack_takes_a_liquids_carbon_as_a_share():
    """100 kL at 0.85 t/kL and 86 % hold 73.1 t of carbon, or 267.8384 t of CO₂. The rest of 500 t is the wood's."""
    oil = OIL | {"quantity": "100", "carbon_content": "86 %"}
    wood = {"fuel": "wood_waste_dry", "quantity": "130"}
    stack = {"interval": "day", "readings": [{"start": FIRSTS[0], "co2": "500"}]}
    source = {"method": "qc1.continuous_monitoring", "inputs": stack | {"fuels": [oil | {"density": "0.85"}, wood]}}
    result = calculate(read_declaration({"report_year": 2016, "sources": [source]}))
    assert close(result.gases["CO2"], "267.8384")
    assert "invalid_input" in asked(run("qc1.continuous_monitoring", **stack, fuels=[oil, wood]))
