from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, run
from tests.protocols.process_inputs import passages, reported_under


def stored(basin, mine):
    return run("qc5.coal_storage", purchases=[{"basin": basin, "mine": mine, "quantity": "10 kt"}])


@pytest.mark.parametrize(
    ("basin", "mine", "factor"),
    [
        ("central_appalachia_tennessee", "underground", "1.3892"),
        ("central_appalachia_virginia", "underground", "4.0490"),
        ("northwest_washington", "surface", "0.0562"),
        ("smokey_river", "underground", "0.067"),
        ("nova_scotia", "underground", "2.923"),
    ],
)
def test_5_1_takes_the_factor_of_the_basin_and_mine(basin, mine, factor):
    result = stored(basin, mine)
    assert result.gases == {"CH4": D(factor) * D("6.772")}
    assert reported_under(result, "QC.5.2 (2)") == [10000]


def test_table_5_1_reads_the_second_northern_west_virginia_as_the_south():
    assert "QC.5.5" in passages(stored("central_appalachia_tennessee", "surface"))


def test_table_5_2_a_mine_with_no_factor_is_never_zero():
    assert codes(stored("nova_scotia", "surface"), "error") == {"invalid_input"}
