import random
from decimal import Decimal

import pytest

from apps.support.method_forms.rounding import rounded_number


def shown(value, limit=None, **options):
    return rounded_number(Decimal(value), "en", 4, limit and Decimal(limit), **options)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("702836.516", "702,837"),
        ("22.733396617", "22.73"),
        ("0.0978608583", "0.09786"),
        ("0.000004", "0.000004"),
        ("0.00000000000012345678", "0.0000000000001235"),
        ("-1234.56", "−1,235"),
        ("0E-9", "0"),
        ("2.5E+4", "25,000"),
        ("24999.6", "24,999.6"),
        ("9999.99996", "9,999.99996"),
        ("4.99996", "4.99996"),
        ("420.0004", "420.0004"),
        ("999.9999999999999999999999999", "1,000"),
    ],
)
def test_sensible_digits(value, words):
    assert shown(value) == words


def test_a_limit_that_is_not_round_is_not_reached_by_rounding():
    assert (shown("64.0599"), shown("64.0599", "64.06"), shown("64.06", "64.06")) == ("64.06", "64.0599", "64.06")


def test_a_step_keeps_the_fraction_that_the_next_rounds_up():
    assert shown("751312.04", keep_fraction=True) == "751,312.04"


def test_a_figure_stays_on_its_side_of_any_limit():
    draw = random.Random(17)
    for _ in range(500):
        limit = Decimal(draw.randrange(1, 10**6)).scaleb(-draw.randrange(8))
        value = limit + Decimal(draw.randrange(-9, 10)).scaleb(-draw.randrange(8, 20))
        assert Decimal(shown(value, limit).replace(",", "")).compare(limit) == value.compare(limit)
