"""“S. O.” in an edition's own table, and a month entered twice."""

from decimal import Decimal as D

import pytest

from tests.data_methods.writing import STONES, co2, field, method, number, step, tried
from tests.protocols.helpers import codes

ROW = {"stone": field("choice", table="X-1"), "q": number("Q")}
TABLE = {"rows": field("table", inputs=ROW)}
LIME, SODA = ({"stone": stone, "q": "1000"} for stone in ("lime", "soda"))


def ch4(formula, **keys):
    return step("CH_4", formula, emits="CH4", unit="kg", **keys)


SUMMED = method(TABLE, co2("sum(rows, Q * stone.co2)"), ch4("sum(rows, Q * stone.ch4)"))
BY_ROW = method(TABLE, co2("Q * stone.co2", for_each="rows"), ch4("Q * stone.ch4", for_each="rows"))


@pytest.mark.parametrize(
    ("written", "given", "gases"),
    [
        (method(ROW, co2("Q * stone.co2"), ch4("Q * stone.ch4")), SODA, {"CO2": D(400)}),
        (SUMMED, {"rows": [SODA]}, {"CO2": D(400)}),
        (SUMMED, {"rows": [SODA, LIME]}, {"CO2": D(840), "CH4": D(2)}),
        (BY_ROW, {"rows": [SODA, LIME]}, {"CO2": D(840), "CH4": D(2)}),
    ],
)
def test_a_lesser_gas_with_no_factor_is_not_calculated_and_the_rest_stands(written, given, gases):
    result = tried(written, given, tables=STONES)
    assert (result.gases, result.not_calculated) == (gases, ["CH4"])
    assert codes(result) == codes(result, "warning") == {"gas_not_calculated"}


def test_a_methods_only_gas_cannot_do_without_its_factor():
    assert not tried(method(ROW, ch4("Q * stone.ch4")), SODA, tables=STONES).calculated


def test_a_month_pasted_twice_is_a_breach():
    written = method({"rows": field("table", inputs={"month": field("month"), "q": number("Q")})}, co2("sum(rows, Q)"))
    year = [{"month": month, "q": "5"} for month in range(1, 13)]
    assert codes(tried(written, {"rows": year})) == set()
    assert codes(tried(written, {"rows": [*year, year[0]]}), "breach") == {"possible_double_count"}
