"""An upload answers no question about a value that it leaves as it was."""

import json

import pytest
from django.utils import timezone

from apps.declarations.services import drafts, sources
from apps.declarations.services.editing import Seen
from tests.declarations.factories import GAS, content_of, make_plant
from tests.exchange.helpers import put, workbook_of

pytestmark = pytest.mark.django_db


def errors(content):
    return [found.code for found in content.result.findings if found.severity == "error"]


def upload(plant, declaration, document):
    return put(plant, declaration, json.dumps(document).encode(), "declaration.json")


def test_a_quantity_that_may_be_cut_short_stays_in_doubt_until_it_changes():
    plant = make_plant()
    source = plant.add(declaration := plant.start())
    seen = Seen(source.revision, "tab", typing={"name": "inputs.quantity", "label": "Quantity", "text": "74"})
    sources.save_source(plant.preparer, source, seen, timezone.now(), inputs=GAS | {"quantity": "74"})
    assert errors(put(plant, declaration, workbook_of(declaration))) == ["typing_interrupted"]

    document = content_of(declaration).file.to_document()
    document["sources"][0]["inputs"]["use"] = "commercial"
    assert errors(upload(plant, declaration, document)) == ["typing_interrupted"]
    document["sources"][0]["inputs"]["quantity"] = "742000"
    assert errors(upload(plant, declaration, document)) == []


def test_so_does_a_capture():
    plant = make_plant()
    declaration, captured = plant.draft(5000), [{"operation": "stored", "tonnes": "3", "site": "A"}]
    typing = {"name": "inputs.captured.0.tonnes", "label": "Tonnes", "text": "3"}
    seen = Seen(declaration.draft.revision, "tab", lambda draft: True, typing=typing)
    drafts.save_sections(plant.preparer, declaration, seen, timezone.now(), ["captured"], {"captured": captured})

    document = content_of(declaration).file.to_document() | {"notes": "Checked the boilers."}
    assert errors(upload(plant, declaration, document)) == ["typing_interrupted"]
    document["captured"][0]["tonnes"] = "3000"
    assert errors(upload(plant, declaration, document)) == []
