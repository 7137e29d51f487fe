import random
from decimal import Decimal

import pytest

from apps.common.tabular.scaled import read_scaled


@pytest.mark.parametrize("places", range(8))
def test_counts_are_exactly_the_decimals_written(places):
    chance = random.Random(places)
    whole = 10 ** (15 - places)
    cells = [str(whole - 1) + "." + "9" * places, "", "0", "-.5" if places else "-5"]
    for _ in range(2000):
        decimals = "".join(chance.choices("0123456789", k=chance.randint(0, places)))
        cells.append(f"{chance.choice('- ').strip()}{chance.randrange(chance.choice([10, whole]))}.{decimals}")
    column = read_scaled(cells)
    assert [*column] == [Decimal(cell) if cell else None for cell in cells]
    assert column.total() == sum(Decimal(cell) for cell in cells if cell)


@pytest.mark.parametrize("cell", ["1234567890123.456", "0.12345678", "1.2.3", "-", "1-2", "9" * 400])
def test_what_a_float_could_get_wrong_is_left_to_decimals(cell):
    assert read_scaled(["1.5", cell]) is None
