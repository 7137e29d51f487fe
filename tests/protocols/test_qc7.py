from decimal import Decimal as D

import pytest

from tests.protocols.helpers import codes, declare, equations, run, source
from tests.protocols.process_inputs import passages, stack_of


def material(name, quantity, carbon, **rest):
    return {"material": name, "quantity": quantity, "carbon_content": carbon, **rest}


SINTER = {"consumed": [material("Breeze", "100", "0.8", kind="coke_breeze")]}
GAS = {"fuel": "natural_gas", "use": "industrial", "quantity": "1000000"}  # 0.03701712 t of CH₄


@pytest.mark.parametrize(
    "produced",
    [
        [material("A", "700", "0.8", kind="coke_produced"), material("B", "50", "0.6", kind="byproduct_sent")],
        [material("Coke", "700", "0.8"), material("Goudron", "50", "0.6")],
    ],
)
def test_7_2_subtracts_the_coke_and_also_shows_the_result_as_printed(produced):
    result = run("qc7.coke", consumed=[material("Coal", "1000", "0.75")], produced=produced)
    assert result.gases == {"CO2": D("586.24")}  # (750 − 560 − 30) × 3.664
    assert [step.result.value for step in result.trace if step.equation == "7-2"] == [D("586.24"), D("4689.92")]
    assert equations(result) == {"7-1", "7-2"}


def test_ch4_left_blank_is_not_calculated_and_zero_is_a_value():
    blank, zero = run("qc7.sinter", **SINTER), run("qc7.sinter", **SINTER, ch4="0")
    assert (blank.not_calculated, codes(blank, "breach")) == (["CH4"], {"gas_not_calculated"})
    assert blank.proposals[0].applied_to({}) == {"ch4": "0"}
    assert (zero.not_calculated, codes(zero)) == ([], set())


def test_ch4_is_a_reported_result_under_qc7_with_its_method():
    assert codes(run("qc7.sinter", **SINTER, ch4="2"), "error") == {"invalid_input"}
    result = run("qc7.sinter", **SINTER, ch4="2", ch4_basis="sampled_factor", ch4_explanation="Stack test")
    assert (result.protocol, result.gases) == ("QC.7", {"CO2": D("293.12"), "CH4": 2})
    assert "QC.7.3" in passages(result)


@pytest.mark.parametrize(("basis", "ch4"), [("continuous_monitoring", "3"), ("sampled_factor", "5.03701712")])
def test_7_3_1_measured_ch4_includes_that_of_the_fuels_and_of_the_sources_measured(basis, ch4):
    result = declare(
        source(
            "qc7.continuous_monitoring",
            stack_of(900, fuels=[GAS], ch4="3", ch4_basis=basis, ch4_explanation="A"),
            name="Stack",
        ),
        source(
            "qc7.sinter",
            {**SINTER, "ch4": "2", "ch4_basis": "mass_balance", "ch4_explanation": "B"},
            measured_by="Stack",
        ),
    )
    assert (result.gases["CO2"], result.gases["CH4"]) == (900, D(ch4))
