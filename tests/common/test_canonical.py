from decimal import Decimal

from apps.common.canonical import canonical_json, canonical_object


def test_an_object_is_spelt_the_same_from_its_parts():
    whole = {"é": [Decimal("1.50"), ("a", None)], 'b"': {"z": 1, "a": True}, "B": {}}
    expected = '{"B":{},"b\\"":{"a":true,"z":1},"é":["1.5",["a",null]]}'.encode()
    assert canonical_json(whole) == expected
    assert canonical_object({name: canonical_json(value) for name, value in whole.items()}) == expected
