"""The files of this folder, each against the answer that `cases.json` gives it."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from apps.protocols.calculate import calculate
from apps.protocols.declaration import read_declaration

FOLDER = Path(__file__).parent
CASES = json.loads((FOLDER / "cases.json").read_text())
# These say that a rule is broken, not that a file is in doubt.
NOT_ABOUT_THE_FILE = {"method_not_allowed", "source_unverifiable", "calibration_overdue", "change_unexplained"}


@pytest.mark.parametrize("name", CASES)
def test_a_file_gives_the_right_figure_or_a_question(name):
    case = CASES[name]
    result = calculate(read_declaration(case["declaration"]), open_file=lambda ref: (FOLDER / ref["file"]).read_bytes())
    source = result.sources[0]
    # The stacks' files cover a few days, to stay small.
    ignored = NOT_ABOUT_THE_FILE | ({"year_not_covered"} if "monitoring" in source.method else set())
    if asked := [f.message.en for f in result.findings if f.severity != "warning" and f.code not in ignored]:
        assert case["outcome"] != "reads", asked
    else:
        assert case["outcome"] != "asks"
        found = source.fuels[0].quantity if "fuel" in case else source.gases["CO2"]
        assert found == pytest.approx(Decimal(case.get("fuel") or case["co2"]), rel=Decimal("1e-6"))
