import json

import pytest
from jsonschema import Draft202012Validator

from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine.registry import all_methods, find_method
from apps.protocols.schema import declaration_schema, method_schema
from tests.conformance.cases import CASE_FILES
from tests.method_forms.examples import EXAMPLES

EDITION = GREENHOUSE.editions.for_year(2016)
BOILER = {"fuel": "natural_gas", "use": "industrial", "quantity": "1 250,5 m3"}


def problems(schema, document):
    return [f"{error.json_path}: {error.message[:200]}" for error in Draft202012Validator(schema).iter_errors(document)]


def declaration(**changes):
    return {"report_year": 2016, "sources": [{"method": "qc1.default_heat_value", "inputs": BOILER | changes}]}


@pytest.mark.exhaustive
def test_the_schema_is_a_json_schema():
    Draft202012Validator.check_schema(json.loads(json.dumps(declaration_schema(EDITION, "fr"))))


@pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.key)
def test_every_example_fits_its_method(method):
    schemas = {}
    for year, inputs in EXAMPLES[method.key]:
        if year not in schemas:
            schemas[year] = method_schema(method, GREENHOUSE.editions.for_year(year))
        assert problems(schemas[year], inputs) == []


def test_every_case_that_can_be_submitted_fits_the_file():
    schemas, checked = {edition.id: declaration_schema(edition) for edition in GREENHOUSE.editions.all()}, 0
    for path in CASE_FILES:
        case = json.loads(path.read_text(encoding="utf-8"))
        filed = case["declaration"]
        is_known = all(find_method(source["method"]) for source in filed["sources"])
        if path.parent.name == "rules" and is_known and case["expect"].get("can_submit", True):
            edition = GREENHOUSE.editions.for_year(filed["report_year"], filed.get("elected_edition"))
            assert problems(schemas[edition.id], filed) == [], path.name
            checked += 1
    assert checked > 10


@pytest.mark.parametrize(
    "wrong",
    [
        declaration(fuel="moonlight"),
        declaration(quantity=-1),
        declaration(quantity="plenty"),
        declaration(colour="red"),
        {"sources": []},
        {"report_year": 2016, "sources": [{"method": "qc1.default_heat_value", "inputs": {}}]},
        {"report_year": 2016, "sources": [{"method": "qc99.none"}]},
        {"report_year": 2016, "captured": [{"operation": "stored"}]},
    ],
)
def test_a_wrong_file_is_refused(wrong):
    schema = declaration_schema(EDITION)
    assert problems(schema, declaration()) == []
    assert problems(schema, wrong)
