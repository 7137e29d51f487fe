"""Cases model-computed from the legal text, in exact fractions, by a program independent of the product."""

from decimal import Decimal

import pytest

from apps.common.canonical import to_document
from apps.protocols.calculate import calculate, result_document
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.model import read_edition
from apps.protocols.greenhouse.corrections import measure_correction
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from tests.conformance.cases import AMENDED_CASE_FILES, AMENDMENT, CASE_FILES, load_case


def assert_holds(found, expected, where, every_gas=True):
    if isinstance(expected, dict):
        if every_gas and where.endswith("gases"):
            assert found.keys() == expected.keys(), where
        for key, value in expected.items():
            assert_holds(found[key], value, f"{where}.{key}", every_gas)
    elif isinstance(expected, list):
        for index, (item, value) in enumerate(zip(found, expected, strict=True)):
            assert_holds(item, value, f"{where}[{index}]", every_gas)
    elif isinstance(expected, str):
        assert abs(Decimal(found) - Decimal(expected)) <= abs(Decimal(expected)) / 10**9, where
    else:
        assert (found, type(found)) == (expected, type(expected)), where


@pytest.mark.parametrize("path", [*CASE_FILES, *AMENDED_CASE_FILES], ids=lambda path: path.stem)
def test_case(path):
    case = load_case(path)
    expected, file = dict(case["expect"]), read_declaration(case["declaration"])
    if "initial" in case:
        initial, edition = calculate(read_declaration(case["initial"])), QUEBEC_EDITIONS.for_year(file.report_year)
        assert_holds(to_document(measure_correction(initial, calculate(file), edition)), expected, "size")
        return
    amended = read_edition(load_case(AMENDMENT)) if path in AMENDED_CASE_FILES else None
    result = result_document(calculate(file, amended), "en")
    if case.get("or_blocked") and not result["can_submit"]:
        return
    codes = {finding["code"] for finding in result["findings"]}
    assert set(expected.pop("findings", [])) <= codes
    assert not set(expected.pop("no_findings", [])) & codes
    if path.parent.name == "methods":
        assert [finding["message"] for finding in result["findings"] if finding["severity"] == "error"] == []
    assert_holds(result, expected, "result", every_gas=path.parent.name != "whole")
