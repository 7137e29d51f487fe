"""What a method given as data can say. Each figure is worked out by hand."""

from decimal import Decimal

import pytest

from tests.data_methods.writing import (
    KEY,
    STONES,
    amend,
    check,
    co2,
    declare,
    field,
    found,
    method,
    number,
    run,
    step,
    tried,
    words,
)
from tests.protocols.helpers import close, codes, monitored

STONE = field("choice", table="X-1")


def test_every_kind_of_input_has_a_value_in_a_formula():
    inputs = {
        "amount": number("Q"),
        "part": field("share", "F"),
        "abated": field("flag", "A"),
        "kind": field("choice", options={"wet": words("Wet"), "dry": words("Dry")}),
        "stone": STONE,
        "first": field("day"),
        "last": field("day"),
        "began": field("moment"),
        "ended": field("moment"),
        "month": field("month", "m"),
        "remark": field("words", optional=True),
        "filter": field("group", inputs={"loss": number("L"), "kept": field("number")}),
    }
    formula = (
        "Q * F * if(A, 2, 1) * stone.co2 + 1000 * kind.dry + (last - first) + 24 * (ended - began) + m "
        "+ first.month + remark.given + L + filter.kept + (year - 2030)"
    )
    given = {"amount": "2 kt", "part": "50 %", "abated": True, "kind": "wet", "stone": "lime", "month": "mars"}
    given |= {"first": "2030-02-01", "last": "2030-02-11", "began": "2030-05-01 06:00", "ended": "2030-05-01 12:00"}
    result = tried(method(inputs, co2(formula)), given | {"filter": {"loss": 100, "kept": 200}}, tables=STONES)
    assert (result.gases, result.findings) == ({"CO2": 880 + 10 + 6 + 3 + 2 + 100 + 200}, [])


@pytest.mark.parametrize("name", ["option", "fields", "place", "scope", "at", "unit", "label", "year", "fuel", "use"])
def test_an_input_may_have_a_name_that_the_engine_uses(name):
    rows = field("table", inputs={name: STONE, "amount": number("Q")})
    written = method({name: STONE, "rows": rows}, co2("sum(rows, Q)"))
    assert tried(written, {name: "lime", "rows": [{name: "soda", "amount": 3}]}, tables=STONES).gases == {"CO2": 3}


def test_first_order_decay_reads_a_column_named_year_beside_the_report_year():
    deposits = field("table", inputs={"year": field("number", "x", whole=True), "waste": number("W")})
    inputs = {"deposits": deposits, "rate": number("k", "1/yr", default="0.1")}
    written = method(inputs, step("CH_4", "sum(deposits, if(x < year, W * exp(-k * (year - x)), 0))", emits="CH4"))
    result = tried(written, {"deposits": [{"year": 2020, "waste": 1000}, {"year": 2030, "waste": 5}]})
    assert close(result.gases["CH4"], "367.879441171442")


def test_a_row_and_its_source_may_share_names_and_two_tables_a_symbol():
    rows = field("table", inputs={"quantity": number("Q")})
    inputs = {"quantity": number("T"), "entering": rows, "leaving": rows | {"default": []}}
    written = method(inputs, co2("sum(entering, Q * T) - sum(leaving, Q) + sum(entering, Q / sum(entering, Q))"))
    assert tried(written, {"quantity": 10, "entering": [{"quantity": 1}, {"quantity": 3}]}).gases == {"CO2": 41}


def test_a_figure_that_the_table_lacks_is_asked_about_at_its_row_but_only_if_it_is_reached():
    rows = field("table", inputs={"stone": STONE, "amount": number("Q")})
    given = {"rows": [{"stone": "lime", "amount": 5}, {"stone": "soda", "amount": 5}]}
    result = tried(method({"rows": rows}, co2("sum(rows, Q * stone.ch4)")), given, tables=STONES)
    assert (result.calculated, found(result)) == (False, [("invalid_input", "rows", 2, "stone")])
    guarded = method({"rows": rows}, co2("sum(rows, if(stone.soda, 0, Q * stone.ch4))"))
    assert tried(guarded, given, tables=STONES).gases == {"CO2": 10}


def test_a_blank_optional_number_is_never_zero():
    written = method({"a": number("A"), "b": number("B", optional=True)}, co2("A - B"), checks=[check("B > 1")])
    assert found(tried(written, {"a": 5})) == [("invalid_input", "b", None, None)]


def test_an_input_applies_or_is_required_by_a_condition():
    inputs = {"abated": field("flag"), "share": field("share", "S", when="abated"), "a": number("A")}
    inputs["why"] = field("words", required_when="A > 100")
    edition = amend(methods={KEY: method(inputs, co2("A * if(abated, 1 - S, 1)"))})
    assert run(edition, a=10).gases == {"CO2": 10}
    assert run(edition, a=10, abated=True, share="0.9").gases == {"CO2": 1}
    assert [each.field for each in run(edition, a=101, abated=True).findings] == ["share", "why"]


def test_a_filers_own_factor_needs_its_source_and_replaces_the_tables():
    inputs = {"stone": STONE, "a": number("A"), "own": number("FE", "kg/t", otherwise="stone.ch4", with_source=True)}
    edition = amend(tables=STONES, methods={KEY: method(inputs, step("E", "A * FE", unit="kg", emits="CH4"))})
    by_default = run(edition, stone="lime", a=1000)
    assert by_default.gases == {"CH4": 2}
    assert "Table X-1: lime" in [factor.origin.en for factor in by_default.factors]
    assert found(run(edition, stone="soda", a=1000)) == [("invalid_input", "own", None, None)]
    assert found(run(edition, stone="lime", a=1000, own=3)) == [("invalid_input", "own_source", None, None)]
    own = run(edition, stone="lime", a=1000, own=3, own_source="Stack test")
    assert own.gases == {"CH4": 3}
    assert "Given by the emitter: Stack test" in [factor.origin.en for factor in own.factors]


def test_a_unit_that_names_another_substance_is_refused():
    edition = amend(methods={KEY: method({"a": number("A", of="CO2")}, co2("A"))})
    assert run(edition, a="2 kt CO2").gases == {"CO2": 2000}
    assert codes(run(edition, a="2 t CH4"), "error") == {"invalid_input"}


@pytest.mark.parametrize(
    ("unit", "tonnes"), [("t CO₂", 5), ("t CO2e", 5), ("tonnes", 5), ("t/yr", 5), ("", 5), ("kg", "0.005")]
)
def test_what_a_step_emits_is_booked_in_tonnes(unit, tonnes):
    assert tried(method({"a": number("A")}, co2("A", unit=unit)), {"a": 5}).gases == {"CO2": Decimal(tonnes)}


def test_steps_add_up_by_gas_and_set_biomass_and_memo_items_apart():
    steps = [co2("A"), co2("2 * A", biomass="B"), step("W", "A", emits="biomass_co2"), step("M", "7", emits="memo_co2")]
    written = method({"a": number("A"), "b": field("share", "B")}, *steps, step("N", "A / 100", emits="N2O"))
    result = tried(written, {"a": 100, "b": "0.25"})
    assert (result.gases, result.biomass_co2, result.memo_co2) == ({"CO2": 250, "N2O": 1}, 150, 7)


def test_each_row_may_choose_its_gas():
    rows = field("table", inputs={"gas": field("gas", only=["SF6", "CF4"]), "lost": number("L", "kg", of="gas")})
    written = method({"rows": rows}, step("E", "L * 0.001", for_each="rows", emits="gas"))
    given = [{"gas": "SF6", "lost": 10}, {"gas": "CF4", "lost": 4}, {"gas": "SF6", "lost": "0.02 t"}]
    assert tried(written, {"rows": given}).gases == {"SF6": Decimal("0.03"), "CF4": Decimal("0.004")}


def test_a_step_for_each_row_serves_in_later_sums_and_as_a_total():
    steps = [step("C", "Q * 2", for_each="rows", when="Q > 1"), co2("sum(rows, C * Q) + C")]
    written = method({"rows": field("table", inputs={"q": number("Q")})}, *steps)
    assert tried(written, {"rows": [{"q": 1}, {"q": 2}, {"q": 3}]}).gases == {"CO2": 8 + 18 + 10}


def test_of_two_steps_with_one_symbol_the_one_that_applies_counts():
    steps = [step("E", "A", when="A < 10"), step("E", "A / 2", when="A >= 10"), co2("E")]
    edition = amend(methods={KEY: method({"a": number("A")}, *steps)})
    assert [run(edition, a=a).gases["CO2"] for a in (4, 40)] == [4, 20]


def test_each_fuel_has_its_account_and_biomass_is_set_apart():
    rows = field("table", inputs={"fuel": field("fuel"), "quantity": number("Q", "{fuel}")})
    written = method({"rows": rows}, co2("Q * fuel.heat_value * fuel.co2 / 1000", for_each="rows"))
    given = [{"fuel": "diesel", "quantity": "10 000 L"}, {"fuel": "wood_waste_wet", "quantity": 10}]
    result = tried(written, {"rows": given})
    diesel, wood = result.fuels
    # 10 kL × 38.30 GJ/kL × 69.53 kg/GJ, and 10 t × 18 GJ/t × 52.8 kg/GJ.
    assert (diesel.quantity, diesel.unit, diesel.gases) == (10, "kL", {"CO2": Decimal("26.62999")})
    assert (wood.unit, wood.biomass_co2, result.gases) == ("t", Decimal("9.504"), diesel.gases)


def test_the_filer_may_choose_the_protocol_and_category_and_sees_the_notice():
    inputs = {"protocol": field("protocol"), "kind": field("category"), "a": number("A")}
    edition = amend(methods={KEY: method(inputs, co2("A"), notice=words("A general method."))})
    result = declare(edition, {"method": KEY, "inputs": {"protocol": "qc 21", "kind": "landfill", "a": 9}})
    assert (result.sources[0].protocol, result.total_co2e, result.verification_co2e) == ("QC.21", 9, 0)
    assert result.sources[0].trace[0].notes[0].text.en == "A general method."


@pytest.mark.parametrize(
    ("severity", "justified", "can_submit"),
    [("warning", False, True), ("breach", False, False), ("breach", True, True), ("error", True, False)],
)
def test_a_check_has_its_severity(severity, justified, can_submit):
    edition = amend(methods={KEY: method({"a": number("A")}, co2("A"), checks=[check("CO_2 > 1", severity)])})
    result = declare(edition, {"method": KEY, "inputs": {"a": 2}, "justifications": {"doubt": "Sure" * justified}})
    assert (codes(result), result.can_submit, result.total_co2e) == ({"doubt"}, can_submit, 2)


def test_a_check_of_each_row_names_it_and_prints_its_figures():
    each = check("Q > 2", for_each="rows", field="q", message=words("{Q * 1000} kg, {not a formula} {"))
    written = method({"rows": field("table", inputs={"q": number("Q")})}, co2("sum(rows, Q)"), checks=[each])
    [finding] = tried(written, {"rows": [{"q": 1}, {"q": "2.5"}]}).findings
    assert finding.message.en == "table, row 2, Q: 2,500 kg, {not a formula} {"


def test_a_check_explains_a_division_by_zero_and_one_that_divides_by_zero_locks_nobody_out():
    written = method({"a": number("A")}, co2("1 / A"), checks=[check("A = 0", "error")])
    assert codes(tried(written, {"a": 0})) == {"doubt", "not_calculable"}
    result = tried(method({"a": number("A")}, co2("A"), checks=[check("1 / A > 2", "error")]), {"a": 0})
    assert (result.calculated, codes(result, "warning"), codes(result, "error")) == (True, {"implausible_value"}, set())


def test_reported_items_carry_their_citation():
    items = [{"citation": "2 (1)", "formula": "CO_2"}, {"citation": "2 (2)", "formula": "B"}]
    written = method({"a": number("A"), "b": number("B", optional=True)}, co2("2 * A"), reported=items)
    assert [(item.citation, item.value, item.unit) for item in tried(written, {"a": 4}).reported] == [("2 (1)", 8, "t")]


def monthly(**keys):
    columns = {"month": field("month"), "quantity": number("Q"), "carbon": field("share", "C", sampled="monthly")}
    return method({"months": field("table", inputs=columns, **keys)}, co2("sum(months, Q * C)"))


def test_a_missing_analysis_is_replaced_and_counts_against_the_share_sampled():
    rows = [{"month": month, "quantity": 100, "carbon": "0.5"} for month in range(1, 13)]
    rows[1]["carbon"], rows[2]["carbon"] = None, "0.7"
    result = tried(monthly(dated_by="month"), {"months": rows})
    assert (result.gases, codes(result)) == ({"CO2": 630}, {"value_substituted", "too_few_samples"})
    rows[5]["carbon"] = rows[7]["carbon"] = None
    assert codes(tried(monthly(dated_by="month"), {"months": rows}), "breach") == {"source_unverifiable"}


@pytest.mark.parametrize("vented", [{"default": "0"}, {"otherwise": "0"}])
@pytest.mark.parametrize("carbon", [{}, {"sampled": "monthly"}])
def test_a_month_with_no_production_keeps_its_other_amounts(vented, carbon):
    columns = {
        "month": field("month"),
        "q": number("Q"),
        "c": field("share", "C", **carbon),
        "v": number("V", **vented),
    }
    written = method({"months": field("table", inputs=columns, dated_by="month")}, co2("sum(months, Q * C + V)"))
    rows = [{"month": 1, "q": 100, "c": "0.5"}, *({"month": month, "q": 0} for month in range(2, 13))]
    rows[1]["v"] = 7
    assert found(tried(written, {"months": rows})) == [("invalid_input", "months", 2, "c")]
    rows[1]["c"] = "0.5"
    assert tried(written, {"months": rows}).gases == {"CO2": 57}


def test_missing_months_are_asked_about_and_can_be_marked_as_idle():
    given = {"months": [{"month": 1, "quantity": 100, "carbon": "0.5"}]}
    result = tried(monthly(dated_by="month"), given)
    assert codes(result, "breach") == {"year_not_covered"}
    assert tried(monthly(dated_by="month"), result.proposals[0].applied_to(given)).findings == []
    assert codes(tried(monthly(), given)) == {"periods_missing"}


def test_missing_days_are_asked_about_and_can_be_marked_as_idle():
    days = field("table", inputs={"day": field("day"), "q": number("Q")}, dated_by="day", whole_year=True)
    written, given = method({"days": days}, co2("sum(days, Q)")), {"days": [{"day": "2030-03-01", "q": 4}]}
    result = tried(written, given)
    assert codes(result) == {"year_not_covered"}
    assert tried(written, result.proposals[0].applied_to(given)).findings == []


def test_a_stack_counts_a_data_methods_co2_once():
    edition = amend(methods={KEY: method({"a": number("A")}, co2("A")), "qc99.stack": method({}, stack=True)})
    stack = monitored(1000, 2030, "qc99.stack", name="Stack")
    assert declare(edition, stack, {"method": KEY, "inputs": {"a": 990}, "measured_by": "Stack"}).total_co2e == 1000
    unlinked = declare(edition, stack, {"method": KEY, "inputs": {"a": 990}})
    assert "possible_double_count" in codes(unlinked)


def test_a_sectors_checklist_proposes_it():
    edition = amend(methods={KEY: method({"a": number("A")}, co2("A"), sectors={"lead": "usual"})})
    result = declare(edition, identity={"establishment": {"sector": "lead"}})
    assert any(each.code == "usual_source_absent" and "Trial" in each.message.en for each in result.findings)


def test_a_row_of_another_year_is_left_out_of_a_dated_table_and_pointed_out_in_any_other():
    log = field("table", inputs={"day": field("day"), "q": number("Q")})
    given = {"log": [{"day": "2029-12-31", "q": 1}, {"day": "2030-01-01", "q": 2}]}
    dated = tried(method({"log": log | {"dated_by": "day"}}, co2("sum(log, Q)")), given)
    assert (dated.gases, codes(dated)) == ({"CO2": 2}, {"rows_of_other_years"})
    assert found(tried(method({"log": log}, co2("sum(log, Q)")), given)) == [("implausible_value", "log", 1, "day")]
