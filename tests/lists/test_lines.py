"""The lines of every kind of source give back the figures that the conformance cases expect."""

from decimal import Decimal

import pytest

from apps.ministry.review.lists.lines import declared_lines
from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.conformance.cases import CASE_FILES, load_case


@pytest.fixture(autouse=True)
def _database():
    pass


def test_lines_round_up_to_the_total_and_the_verification_figure():
    kinds, checked = set(), 0
    for path in CASE_FILES:
        case = load_case(path)
        expected = {name: case["expect"].get(name) for name in ("total_co2e", "verification_co2e")}
        if not any(expected.values()) or not (result := calculate(read_declaration(case["declaration"]))).can_submit:
            continue
        lines = declared_lines(result, QUEBEC_EDITIONS.get(result.edition))
        kinds, checked = kinds | {line.apart or line.kind for line in lines}, checked + 1
        for name, flag in (("total_co2e", "in_total"), ("verification_co2e", "in_verification")):
            tonnes = sum(line.co2e for line in lines if line.gas and getattr(line, flag))
            assert expected[name] is None or Decimal("-1e-5") < expected[name] - tonnes < 1, (path.stem, name)
    assert checked > 20
    assert kinds >= {"emission", "capture", "rounding", "imported_electricity"}
