"""A correction's groups of sources, given by file or through the API."""

import json

import pytest
from django.urls import reverse

from tests.api.helpers import caller, refusal
from tests.declarations.factories import NOTICE, content_of, make_plant
from tests.exchange.helpers import put, send, workbook_of
from tests.protocols.helpers import reported

pytestmark = pytest.mark.django_db


@pytest.fixture
def plant():
    return make_plant()


@pytest.fixture
def declaration(plant):
    """A correction of “Source 1” and “Source 2”, first declared at 30,000 t each."""
    return plant.correct(plant.file(30000, 30000).declaration)


def file_of(tonnes, groups):
    sources = [reported(amount) | {"name": name} for name, amount in tonnes.items()]
    return json.dumps({"report_year": 2016, "sources": sources, "source_groups": groups}).encode()


def error_of(declaration):
    return float(content_of(declaration).correction.size["error_co2e"])


def test_they_do_not_make_opposite_errors_cancel(plant, declaration):
    tonnes = {"Source 1": 36000, "Source 2": 24000, "New": 1}
    content = put(plant, declaration, file_of(tonnes, [list(tonnes)]), "declaration.json")
    assert error_of(declaration) == 12001

    api, path = caller(plant.preparer), f"/declarations/{declaration.pk}/draft"
    one, two, new = (source.id for source in content.file.sources)
    body = {"revision": api("GET", path).json()["revision"], "source_groups": [[new, one], [new, two]]}
    assert api("PATCH", path, body).status_code == 200
    assert (error_of(declaration), content_of(declaration).correction.size["must_verify"]) == (12001, True)


def test_a_preview_shows_what_they_do_to_the_error(plant, declaration):
    tonnes = {"Source 1": 20000, "Source 2": 30000, "New": 10100}
    put(plant, declaration, file_of(tonnes, []), "declaration.json")
    preview = send(plant, declaration, file_of(tonnes, [["Source 1", "New"]]), "declaration.json")[1]
    assert [(shift.old, shift.new) for shift in preview.headline if shift.old != shift.new] == [(20100, 100)]
    assert [(change.old, change.new.en) for change in preview.changes] == [(None, "Source 1 + New")]


@pytest.mark.parametrize(
    ("tonnes", "group"),
    [
        ({"Source 1": 20000, "Source 2": 30000, "New": 10100}, ["Source 1", "New"]),
        ({"Source 1": 20000, "Source 2": 25000, "New": 15100}, ["New", "Source 1", "Source 2"]),
        ({"Source 1": 60100}, ["Source 2", "Source 1"]),
    ],
)
def test_they_outlast_a_workbook_the_api_and_the_notice(client, plant, declaration, tonnes, group):
    put(plant, declaration, file_of(tonnes, [group]), "declaration.json")
    put(plant, declaration, workbook_of(declaration))
    api, path = caller(plant.preparer), f"/declarations/{declaration.pk}/draft"
    read = api("GET", path).json()
    assert api("PATCH", path, {key: read[key] for key in ("revision", "source_groups")}).status_code == 200
    assert error_of(declaration) == 100

    client.force_login(plant.preparer)
    url = reverse("declarations:correction", args=[declaration.pk])
    page = client.get(url).context
    [question] = page["regrouping"]
    assert question.value()
    shown = {field.html_name: field.value() or "" for form in (page["form"], page["regrouping"]) for field in form}
    assert client.post(url, shown | NOTICE | {"remedies": "A second reading."}).status_code == 302
    assert error_of(declaration) == 100

    shown = {field.html_name: field.value() or "" for field in client.get(url).context["form"]}
    assert client.post(url, shown | {question.html_name: ""}).status_code == 302
    assert content_of(declaration).file.source_groups == []


def test_the_api_refuses_them_in_a_first_declaration(plant):
    api, path = caller(plant.preparer), f"/declarations/{plant.draft(100).pk}/draft"
    read = api("GET", path).json()
    body = {"revision": read["revision"], "source_groups": [[read["declaration_id"]] * 2]}
    assert refusal(api("PATCH", path, body)) == (422, "invalid_request", "body.source_groups")
