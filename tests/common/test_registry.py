import pytest

from apps.declarations.regimes import regime_of, register_regime
from apps.protocols.engine.registry import find_method
from apps.protocols.regimes import calculator_for, register_calculator


def test_a_method_registered_twice_is_refused_and_the_first_stays():
    first = find_method("qc1.carbon_content")
    declare = first.protocol.method(first.key, first.inputs, title=first.title, summary=first.summary, citation="")
    with pytest.raises(ValueError, match=r"method “qc1\.carbon_content” is registered twice"):
        declare(lambda calc, inputs: None)
    assert find_method(first.key) is first


@pytest.mark.parametrize(("register", "find"), [(register_calculator, calculator_for), (register_regime, regime_of)])
def test_a_regime_registered_twice_is_refused(register, find):
    with pytest.raises(ValueError, match="“federal_coal” is registered twice"):
        register(find("federal_coal"))
