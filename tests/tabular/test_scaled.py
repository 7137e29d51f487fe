from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.tabular.numbers import read_evenly, read_numbers
from apps.tabular.scaled import scaled


def decimals(*cells):
    return [Decimal(cell) if cell else None for cell in cells]


def test_decimals_become_counts_of_their_smallest_step():
    column = scaled(decimals("12.5", "", "0.004", "-3", "0"))
    assert (column.counts, column.step) == ([12500, None, 4, -3000, 0], Decimal("0.001"))
    assert list(column) == decimals("12.5", "", "0.004", "-3", "0")
    assert column.extremes() == decimals("-3", "12.5")
    assert list(column.times(Decimal("0.90718474"))) == decimals("11.33980925", "", "0.00362873896", "-2.72155422", "0")


def test_counts_are_refused_where_a_sum_could_be_rounded():
    assert scaled(decimals("1e14", "1e-15")) is None
    assert scaled(decimals("12.5")).times(Decimal(1) / 3) is None


@pytest.mark.parametrize(
    ("cells", "mark", "expected"),
    [
        (["0.012", "", "", "000.000", "10.500", ""], None, ["0.012", "", "", "0", "10.5", ""]),
        (["", "1,50", "0,07"], None, ["", "1.5", "0.07"]),
        (["1,500", "2,000"], ",", ["1.5", "2"]),
        (["7", "0", "100"], None, ["7", "0", "100"]),
        (["9999999999999.999999999999"], None, ["9999999999999.999999999999"]),
    ],
)
def test_cells_with_as_many_decimals_are_read_as_counts(cells, mark, expected):
    assert list(read_evenly(cells, mark, [cells])) == decimals(*expected)


@pytest.mark.parametrize(
    ("cells", "mark", "other"),
    [
        (["1,500", "2,000"], None, []),
        (["1,500", "2,000"], ".", []),
        (["1.500", "2.000"], ",", []),
        (["1.500", "2.000"], None, ["1.234,5"]),
        (["1.5", "2.25"], None, []),
        (["1.5", "2.5\n3.5"], None, []),
        (["1.5", "-2.5"], None, []),
        (["1.5", "1.2.5"], None, []),
    ],
)
def test_any_doubt_is_left_to_the_careful_reading(cells, mark, other):
    assert read_evenly(cells, mark, [cells, other]) is None


@settings(max_examples=500, derandomize=True, deadline=None)
@given(
    st.lists(
        st.builds("{}{}".format, st.text("019", max_size=4), st.sampled_from(["", ".5", ",5", ".050", ",050", " "])),
        max_size=3,
    ),
    st.sampled_from([None, ".", ","]),
    st.sampled_from([[], ["1,5"], ["1.234,5"]]),
)
def test_the_quick_reading_never_differs_from_the_careful_one(cells, mark, other):
    if even := read_evenly(cells, mark, [cells, other]):
        assert list(even) == read_numbers(cells, "Q", mark, [cells, other])
