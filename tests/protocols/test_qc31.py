from decimal import Decimal as D

from tests.protocols.helpers import run


def test_31_1_needs_no_content_for_what_was_not_used():
    result = run("qc31.titanium_dioxide", coke="100", coke_carbon="0.9", waste="0", limestone="0")
    assert (result.gases, result.findings) == ({"CO2": D("329.76")}, [])


def test_31_1_needs_the_content_of_what_was_used():
    result = run("qc31.titanium_dioxide", coke="100", coke_carbon="0.9", waste="5", limestone="0")
    assert [(found.severity, found.field) for found in result.findings] == [("error", "waste_carbon")]


def test_the_zero_of_what_was_not_used_is_no_factor():
    assert run("qc31.titanium_dioxide", coke="100", coke_carbon="0.9", waste="0", limestone="0").factors == []
