import pytest

from apps.declarations.regimes import regime_of, register_regime
from apps.protocols.engine.registry import find_method
from apps.protocols.regimes import calculator_for, register_calculator
from apps.standing.slots import what_is_due
from apps.support.background.schedule import periodic
from apps.support.background.tasks import sweep_mail
from apps.support.ui.slots import fills


def test_a_method_registered_twice_is_refused_and_the_first_stays():
    first = find_method("qc1.carbon_content")
    declare = first.protocol.method(first.key, first.inputs, title=first.title, summary=first.summary, citation="")
    with pytest.raises(ValueError, match=r"method “qc1\.carbon_content” is registered twice"):
        declare(lambda calc, inputs: None)
    assert find_method(first.key) is first


def test_a_calculator_or_a_regime_registered_twice_is_refused():
    with pytest.raises(ValueError, match="calculator “federal_coal” is registered twice"):
        register_calculator(calculator_for("federal_coal"))
    with pytest.raises(ValueError, match="regime “federal_coal” is registered twice"):
        register_regime(type(regime_of("federal_coal")))


def test_a_slot_filler_or_a_periodic_task_registered_twice_is_refused():
    with pytest.raises(ValueError, match="what_is_due” is registered twice"):
        fills("home")(what_is_due)
    with pytest.raises(ValueError, match="sweep_mail” is registered twice"):
        periodic(1, name=sweep_mail.name)(lambda: None)
