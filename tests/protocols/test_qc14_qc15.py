from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, run
from tests.protocols.process_inputs import reported_under, stack_of

MATERIALS = [
    {"material": "Coke", "quantity": "100", "carbon_content": "0.8"},
    {"material": "Flux", "quantity": "50 000 kg", "carbon_content": "12 %"},
]


@pytest.mark.parametrize(("method", "item"), [("qc14.lead", "QC.14.2 (2)"), ("qc15.zinc", "QC.15.2 (2)")])
def test_each_material_has_its_own_co2(method, item):
    result = run(method, materials=MATERIALS)
    assert reported_under(result, item) == [D("293.12"), D("21.984")]
    assert result.gases == {"CO2": D("315.104")}


@pytest.mark.parametrize("number", [14, 15])
def test_materials_are_reported_with_a_stack_and_add_nothing(number):
    result = run(f"qc{number}.continuous_monitoring", **stack_of(400, materials=MATERIALS))
    assert result.gases == {"CO2": 400}
    assert reported_under(result, f"QC.{number}.2 (2)") == [D("293.12"), D("21.984")]
    assert "detail_missing" in codes(run(f"qc{number}.continuous_monitoring", **stack_of(400)))
