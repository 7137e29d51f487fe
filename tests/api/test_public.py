import json
from datetime import UTC, datetime

import pytest
import time_machine

from apps.protocols.engine.registry import all_methods
from tests.api.helpers import refusal
from tests.protocols.helpers import reported

FILE = {"report_year": 2016, "sources": [reported("X")]}


def with_tonnes(digits):
    return json.dumps(FILE).replace('"X"', digits)


def test_numbers_are_read_as_decimals(public):
    result = public("POST", "/calculate", with_tonnes("1000.1000000000000000001")).json()
    assert (result["gases"], result["total_co2e"]) == ({"CO2": "1000.1000000000000000001"}, 1001)


@pytest.mark.parametrize("digits", ["1e999", "1e999999999", "9" * 5000, "0." + "1" * 50, "NaN"], ids=lambda d: d[:12])
def test_an_absurd_number_is_an_error_at_its_field(public, digits):
    result = public("POST", "/calculate", with_tonnes(digits)).json()
    found = result["findings"][0]
    assert (found["code"], found["field"], found["row"], found["column"]) == ("invalid_input", "emissions", 1, "tonnes")
    assert not result["can_submit"]


@pytest.mark.parametrize(
    ("body", "expected", "words"),
    [
        ("{", (400, "invalid_json"), "line 1, column 2"),
        ("[" * 100_000, (400, "invalid_json"), "nested"),
        ('{"report_year": 2016, "notes": "\\u0000"}', (400, "invalid_json"), "not text"),
        (" " * (1024**2 + 1), (413, "too_large"), "1 MB"),
        ({"sources": [{}]}, (422, "invalid_request", "body.report_year", "body.sources.0.method"), "required"),
        ({"report_year": 2000}, (422, "invalid_request", "body"), "before 2011"),
        ({"report_year": 2016, "regime": "x"}, (422, "invalid_request", "body"), "not a known regime"),
        ({"report_year": 2016, "sources": [{"method": "x"}] * 1001}, (422, "invalid_request", "body"), "1,000 sources"),
        (
            {"report_year": 2016, "sources": [{"method": "x", "inputs": {"readings": {"file": "manage.py"}}}]},
            (422, "file_refused", "body.sources.0.inputs.readings"),
            "cannot name a file",
        ),
    ],
    ids=range(9),
)
def test_a_refusal_names_its_cause_and_place(public, body, expected, words):
    response = public("POST", "/calculate", body)
    assert refusal(response) == expected
    assert words in str(response.json())


def test_a_token_allows_a_larger_body(api):
    assert api("POST", "/calculate", with_tonnes("1") + " " * 5_000_000).status_code == 200
    assert refusal(api("POST", "/calculate", " " * (20 * 1024**2 + 1))) == (413, "too_large")


def test_wrong_addresses_methods_and_types_are_answered_in_json(public, client):
    assert refusal(public("GET", "/nothing")) == refusal(public("GET", "/methods/nothing")) == (404, "not_found")
    assert refusal(public("DELETE", "/calculate")) == (405, "method_not_allowed")
    assert refusal(client.post("/api/v1/calculate", {"a": "b"})) == (415, "not_json")


@pytest.mark.parametrize(("asked", "words"), [("", "requise"), ("de, en;q=0.5", "required"), ("fr-CA,en", "requise")])
def test_errors_are_in_the_language_asked(public, asked, words):
    assert words in public("POST", "/calculate", {}, **{"Accept-Language": asked}).json()["problems"][0]["message"]


def test_anonymous_calls_have_a_rate(public, api):
    with time_machine.travel(datetime.now(UTC).replace(second=15), tick=False):
        assert {public("GET", "/methods/qc1.steam").status_code for _ in range(60)} == {200}
        response = public("GET", "/methods/qc1.steam")
        assert (refusal(response), response["Retry-After"]) == ((429, "too_many_requests"), "45")
        assert api("GET", "/methods/qc1.steam").status_code == 200


def test_pages_lead_through_the_whole_list(public):
    keys, path = [], "/api/v1/methods?page_size=40"
    while path:
        page = public("GET", path.removeprefix("/api/v1")).json()
        keys, path = keys + [item["key"] for item in page["items"]], page["next"]
    assert keys == [method.key for method in all_methods()]
    assert refusal(public("GET", "/methods?page_size=201")) == (422, "invalid_request", "query.page_size")


def test_editions_and_schemas(public):
    assert "qc-2016" in [item["id"] for item in public("GET", "/editions").json()["items"]]
    assert public("GET", "/editions/qc-2016").json()["parameters"]["reporting_threshold"]["value"] == "10000"
    assert "qc1.steam" in public("GET", "/editions/qc-2016/schema").json()["$defs"]
    schema = public("GET", "/methods/qc1.default_heat_value/schema?report_year=2016").json()
    assert "natural_gas" in schema["properties"]["fuel"]["enum"]


def test_every_regime_is_served(public):
    for edition in public("GET", "/editions").json()["items"]:
        regime, year = edition["regime"], edition["first_year"]
        method = public("GET", f"/methods?regime={regime}&report_year={year}").json()["items"][0]["key"]
        result = public("POST", "/calculate", {"regime": regime, "report_year": year, "sources": [{"method": method}]})
        assert (result.json()["edition"], result.json()["can_submit"]) == (edition["id"], False)
        assert public("GET", f"/methods/{method}/schema?report_year={year}").json()["type"] == "object"
