from decimal import Decimal as D

from tests.protocols.helpers import run


def test_31_1_needs_no_content_for_what_was_not_used():
    result = run("qc31.titanium_dioxide", coke="100", coke_carbon="0.9", waste="0", limestone="0")
    assert (result.gases, result.findings) == ({"CO2": D("329.76")}, [])
