from decimal import Decimal

import pytest

from apps.common.canonical import canonical_json
from apps.common.numbers import format_number
from apps.common.reading_numbers import AmbiguousNumberError, read_amount, read_number
from apps.common.text import TextError


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("12,5", "12.5"),
        ("1 234,5", "1234.5"),
        ("1\u202f234,567", "1234.567"),
        ("1\xa0234\xa0567", "1234567"),
        ("0", "0"),
        ("0.000004", "0.000004"),
        ("0,855", "0.855"),
        ("0,000 004", "0.000004"),
        ("1.234", "1.234"),
        ("1234,567", "1234.567"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1.234.567", "1234567"),
        (",5", "0.5"),
        ("5.", "5"),
        ("−3", "-3"),
        ("1,5E-3", "0.0015"),
    ],
)
def test_numbers_are_kept_exactly(typed, meant):
    assert read_number(typed) == Decimal(meant)


def test_a_comma_before_three_digits_is_ambiguous_unless_settled():
    with pytest.raises(AmbiguousNumberError, match=r"Write 1\.234 or 1234"):
        read_number("1,234")
    assert read_number("1,234", ",") == Decimal("1.234")
    assert read_number("1,234", ".") == 1234


@pytest.mark.parametrize(
    "typed", ["", "abc", "12 5", "1,2,3", "1.2.3", "1,23.4", "NaN", "1e999", "1e-99", "9" * 400, "1..2", "--1", "5 t"]
)
def test_what_is_no_number_is_refused(typed):
    with pytest.raises(TextError):
        read_number(typed)


def test_a_unit_may_follow():
    assert read_amount("1 500 000,0 m³") == (1500000, "m³")
    assert read_amount("85,5%") == (Decimal("85.5"), "%")


@pytest.mark.parametrize(
    ("number", "language", "places", "shown"),
    [
        ("709988.5994", "en", 1, "709,988.6"),
        ("709988.5994", "fr", 1, "709\xa0988,6"),
        ("0.000004", "en", 3, "0.000004"),
        ("0.00041234", "fr", 0, "0,000412"),
        ("0", "en", 3, "0.000"),
        ("1E+3", "en", None, "1,000"),
        ("0.33333333333333333", "en", None, "0.33333333"),
        ("1234.56789012", "en", None, "1,234.56789012"),
        ("-2.5", "en", 0, "−3"),
    ],
)
def test_numbers_are_shown_in_the_language_and_never_as_a_false_zero(number, language, places, shown):
    assert format_number(Decimal(number), language, places) == shown


def test_equal_documents_have_one_spelling():
    assert canonical_json({"b": Decimal("1.50"), "a": ["é", Decimal("1E+2")]}) == '{"a":["é","100"],"b":"1.5"}'.encode()


@pytest.mark.parametrize(
    ("typed", "number", "unit"),
    [
        ("12.345 1000 m3", "12.345", "1000 m3"),
        ("1 500 10³ m³", "1500", "10³ m³"),
        ("500 (103 m3)", "500", "103 m3"),
        ("500 103 m3", "500103", "m3"),
        ("1000 m3", "1000", "m3"),
    ],
)
def test_a_unit_may_begin_with_a_power_of_ten(typed, number, unit):
    assert read_amount(typed) == (Decimal(number), unit)
