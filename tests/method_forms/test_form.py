from decimal import Decimal

import pytest
from django.http import QueryDict
from django.utils import translation

from apps.protocols.engine import Choice, Day, Flag, Group, Inputs, Month, Number, Share, Table, Text, Words
from apps.protocols.engine.findings import Findings
from apps.protocols.engine.reader import Reader
from apps.protocols.engine.scope import Scope
from apps.support.ui.typing_language import typed_in
from tests.method_forms.filling import Page

DIESEL = {"fuel": "diesel"}
CARBON = "qc1.carbon_content"
GAS = {"fuel": "natural_gas", "use": "industrial"}


class Output(Inputs):
    month = Month()
    product = Words(Text.of("Product"))
    tonnes = Number(Text.of("Made"), "Q", "t")


class Reading(Inputs):
    day = Day(Text.of("Day"))
    amount = Number(Text.of("Amount"), "A", "t")
    note = Words(Text.of("Note")).optional()


class Stock(Inputs):
    opening = Number(Text.of("Opening"), "I", "kg")


class Plant(Inputs):
    purity = Share(Text.of("Purity"), "P", default=Decimal("0.97"))
    is_dry = Flag(Text.of("Dry"), default=True)
    is_new = Flag(Text.of("New"))
    kind = Choice(Text.of("Kind"), {"a": Text.of("A"), "b": Text.of("B")}, default="a")
    remark = Words(Text.of("Remark"), long=True, section=Text.of("Rare")).optional()
    stock = Group(Text.of("Stock"), Stock)
    months = Table(Text.of("Output"), Output, dated_by="month", unique=("month", "product"), required=False)
    readings = Table(Text.of("Readings"), Reading, dated_by="day", required=False)


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


def quantity_saved(typed):
    page = Page("qc1.default_heat_value", DIESEL)
    page["quantity"] = typed
    page.press()
    return page


def with_findings(initial):
    page, findings = Page(Plant, initial), Findings()
    Reader(findings).read(Plant, initial, Scope(page.edition, page.year, {}))
    page.show(findings=findings.all())
    return page


def readings(count):
    return [{"day": f"2016-01-{number % 28 + 1:02}", "amount": f"{number}.125"} for number in range(count)]


@pytest.mark.parametrize("language", ["fr", "en"])
@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("12,5", "12.5"),
        ("1 234,5", "1234.5"),
        ("0", "0"),
        ("0.000004", "0.000004"),
        ("0,125", "0.125"),
        ("12.50", "12.50"),
        ("1 250 500,5 L", "1250500.5 L"),
        ("12 500,125 10³ L", "12500.125 (10³ L)"),
        ("500 (103 L)", "500 (103 L)"),
        ("1234567.123456789012345678", "1234567.123456789012345678"),
        ("about 12", "about 12"),
        ("12-15", "12-15"),
    ],
)
def test_a_number_is_kept_exactly_and_other_text_as_typed(language, typed, stored):
    with translation.override(language):
        page = quantity_saved(typed)
        assert page.stored["quantity"] == page.press()["quantity"] == stored


def test_french_settles_a_comma_and_english_asks():
    with translation.override("fr"):
        assert quantity_saved("1,234").stored["quantity"] == "1.234"
    page = quantity_saved("1,234")
    page.show_findings()
    assert "ambiguous" in page.text("inputs-quantity--notes")


def test_a_comma_is_read_in_the_language_that_it_was_typed_in():
    with translation.override("fr"), typed_in("en"):
        assert quantity_saved("1,234").stored["quantity"] == "1,234"
        assert quantity_saved("1.234")["quantity"].value == "1.234"


def test_saving_in_french_does_not_settle_an_untouched_ambiguous_number():
    with translation.override("fr"):
        page = Page(CARBON, DIESEL | {"periods": [{"quantity": "1,234"}]})
        assert page["periods.0.quantity"].get("inputmode") is None, "A change of language would respell it"
        page["periods.0.start"] = "2016-01-01"
        assert page.press()["periods"] == [{"start": "2016-01-01", "quantity": "1,234"}]


def test_a_french_page_does_not_settle_an_ambiguous_number_whose_row_has_moved():
    with translation.override("fr"):
        page = Page(CARBON, DIESEL | {"periods": [{"quantity": "5"}, {"quantity": "1,234"}]})
        data = page.data("remove:inputs.periods.0")
        assert page.press("remove:inputs.periods.0")["periods"] == [{"quantity": "1,234"}]
        assert page.form(data=data).values() == page.stored


def test_units_and_columns_follow_the_fuel_and_what_no_longer_applies_is_dropped():
    page = Page(CARBON, GAS | {"periods": [{"quantity": "5", "molecular_weight": "17"}]})
    assert page["periods.0.quantity"].get("aria-label") == "Measurement periods, row 1, Quantity burnt (m³)"
    assert "data-shapes" in page["fuel"].attrib
    assert "data-shapes" not in page["periods.0.quantity"].attrib
    page["fuel"] = "diesel"
    assert page.press("update") == DIESEL | {"periods": [{"quantity": "5"}]}
    assert page.action == "refresh"
    assert page["periods.0.quantity"].get("aria-label").endswith("(kL)")


def test_a_choice_that_is_no_longer_offered_stays_until_it_is_changed():
    page = Page(CARBON, GAS | {"measured_in": "mass"})
    assert page.press()["measured_in"] == "mass"


def test_defaults_are_hints_and_are_not_stored():
    page = Page(Plant)
    assert page.text("inputs-purity--notes") == "If left blank: 0.97"
    assert page.press() == {}
    page["is_dry"], page["is_new"], page["stock.opening"] = "false", "true", "3"
    assert page.press() == {"is_dry": False, "is_new": True, "stock": {"opening": "3"}}
    page["is_new"] = "false"
    assert "is_new" not in page.press()


def test_text_stays_text():
    page, text = Page(Plant), 'Côté & Frères « Nord »\n=1+1 <b>"</textarea>'
    page["remark"], page["readings.0.note"] = text, "<b>"
    assert page.press() == page.press() == {"remark": text, "readings": [{"note": "<b>"}]}
    assert not page.html.xpath("//b")


def test_a_choice_s_label_and_a_hint_stay_text():
    class Quoting(Inputs):
        few = Choice(Text.of("Few"), {'"a': Text.of("<b>")}, help=Text.of("<b>"))
        many = Choice(Text.of("Many"), {'"a': Text.of("<b>")}).optional()

    page = Page(Quoting)
    assert not page.html.xpath("//b")
    assert (page.options("few"), page.options("many")) == (['"a'], ["", '"a'])


def test_a_character_that_the_database_refuses_is_left_out():
    assert Page(Plant).form(data=QueryDict("inputs.remark=a%00b")).values() == {"remark": "ab"}


def test_a_section_is_folded_unless_it_holds_a_value():
    assert not Page(Plant).html.xpath("//details[@open]")
    assert Page(Plant, {"remark": "Yes"}).html.xpath("//details[@open]")


def test_enter_presses_a_visible_button_that_saves():
    page = Page(Plant, {"readings": readings(2)})
    first = next(page.html.iter("button"))
    assert (first.text, first.keys()) == ("Save", ["class"])
    assert "hidden" not in first.get("class")
    assert page.press() == {"readings": readings(2)}
    assert page.action == ""


def test_rows_are_added_and_removed_and_blank_ones_go_at_the_next_change():
    page = Page(Plant, {"readings": readings(3)})
    assert "readings.4.day" in page
    assert "readings.5.day" not in page
    added = page.press("add:inputs.readings")
    assert "readings.8.day" in page
    assert page.press() == added
    page["readings.7.amount"] = "9"
    assert page.press()["readings"] == [*readings(3), {"amount": "9"}]
    assert page.press("remove:inputs.readings.1")["readings"] == [readings(3)[0], readings(3)[2], {"amount": "9"}]


def test_a_table_dated_by_day_starts_as_quarters():
    days = [row["day"] for row in Page(Plant).press("quarters:inputs.readings")["readings"]]
    assert days == ["2016-01-01", "2016-04-01", "2016-07-01", "2016-10-01"]


def test_each_product_has_its_twelve_months():
    rows = [{"month": month, "product": product, "tonnes": f"{month}"} for month in (1, 3) for product in "xy"]
    page = Page(Plant, {"months": rows})
    assert (page["months.1.product"].value, page["months.1.3.tonnes"].value) == ("y", "3")
    page.press("add:inputs.months")
    page["months.2.product"], page["months.2.12.tonnes"] = "z", "7"
    assert page.press("remove:inputs.months.0")["months"] == [
        {"month": 1, "product": "y", "tonnes": "1"},
        {"month": 3, "product": "y", "tonnes": "3"},
        {"month": 12, "product": "z", "tonnes": "7"},
    ]


@pytest.mark.parametrize("month", [1, 13, "soon"])
def test_a_repeated_or_unreadable_month_is_not_lost(month):
    rows = [{"month": 1, "product": "x", "tonnes": "1"}, {"month": month, "product": "x", "tonnes": "2"}]
    assert Page(Plant, {"months": rows}).press()["months"] == rows


def test_findings_stand_at_their_cell_and_the_summary_names_the_month():
    page = with_findings({"months": [{"month": 5, "product": "x", "tonnes": "lots"}]})
    assert page["months.0.5.tonnes"].get("aria-invalid") == "true"
    assert page.text("inputs-months-0-5-tonnes--notes") == "Error · Made · “lots” is not a number."
    assert {link.get("href"): link.text for link in page.html.iter("a")} == {
        "#inputs-stock-opening": "Stock, Opening: A value is required.",
        "#inputs-months-0-5-tonnes": "Output, May, Made: “lots” is not a number.",
    }


def test_the_summary_says_once_what_is_wrong_with_many_rows():
    page = with_findings({"stock": {"opening": "1"}, "readings": [{"day": "2016-01-01"}] * 5})
    assert page.text("inputs-summary").endswith("row 1, Amount: A value is required. (other rows with the same: 4)")
    assert len(page.html.xpath("//*[@aria-invalid]")) == 5


def test_a_table_too_long_to_post_is_carried_over():
    rows = [{"day": "2016-01-01", "amount": "1", "note": "é" * 9000}] * 120
    assert Page(Plant, {"readings": rows}).press() == {"readings": rows}


def test_a_finding_follows_its_row_past_the_blank_ones_of_a_form_shown_again():
    page = Page(Plant)
    page["readings.2.amount"] = "lots"
    data = page.data()
    page.show(data=data, findings=with_findings(page.form(data=data).values()).findings)
    assert page["readings.2.amount"].get("aria-invalid") == "true"
    assert page["readings.0.amount"].get("aria-invalid") is None


def test_a_file_is_carried_over_until_it_is_replaced_or_removed():
    held = {"readings": {"file": "stack.csv", "sha256": "0" * 64, "columns": {}}}
    page = Page(Plant, held, importable=True)
    assert "stack.csv" in page.text("inputs-readings")
    assert page.press() == page.press("import:readings") == held
    assert page.action == "import:readings"
    assert page.press("clear:inputs.readings") == {}
    assert "import:readings" not in Page(Plant).buttons()


def test_a_long_table_stays_within_the_limit_on_fields_and_can_be_edited():
    rows = [*readings(2000), {"day": "2016-02-01", "note": 'a;b "c"\nd'}]
    page = Page(Plant, {"readings": rows})
    assert page.press()["readings"] == rows
    page["readings.lines"] = page["readings.lines"].value + "2016-03-01\t1 234,5\tx;y\n2016-03-02;1;;extra"
    assert page.press()["readings"][-2:] == [
        {"day": "2016-03-01", "amount": "1234.5", "note": "x;y"},
        {"day": "2016-03-02", "amount": "1", "4": "extra"},
    ]


def test_a_stack_s_days_and_tonnes_can_be_pasted_alone():
    page = Page("qc1.continuous_monitoring")
    page["readings.lines"] = "2016-01-01\t12,5\n"
    assert page.press() == {"readings": [{"start": "2016-01-01", "co2": "12.5"}]}


def test_many_grids_of_months_stay_within_the_limit_on_fields():
    rows = [{"month": month, "product": f"p{n}", "tonnes": "1"} for n in range(90) for month in range(1, 13)]
    assert Page(Plant, {"months": rows}).press()["months"] == rows


def test_an_unknown_input_is_kept_until_it_is_cleared():
    initial = {"colour": "red", "readings": [{"amount": "1", "amonut": "2"}]}
    page = Page(Plant, initial)
    assert page.press() == initial
    page["colour"] = page["readings.0.amonut"] = ""
    assert page.press() == {"readings": [{"amount": "1"}]}


@pytest.mark.parametrize("wrong", [5, "text", [[1, 2]], [None], {"a": {"b": 1}}, True, 1.5])
def test_stored_values_of_the_wrong_shape_can_be_shown_and_saved(wrong):
    page = Page(Plant, dict.fromkeys(Plant.fields(), wrong) | {"remark": "Kept"})
    assert page.press()["remark"] == "Kept"
