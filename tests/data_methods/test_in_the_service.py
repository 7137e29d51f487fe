"""A published amendment, from the filer's form to the signed file."""

import json

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.declarations.services.sources import save_source
from apps.protocols.declaration import read_declaration
from apps.protocols.recomputation import recompute
from apps.protocols.schema import declaration_schema
from tests.conformance.cases import AMENDMENT
from tests.data_methods.writing import co2, method, number
from tests.declarations.factories import content_of, make_plant
from tests.editions.factories import publish
from tests.exchange.helpers import put, workbook_of
from tests.imports.pages import press, upload
from tests.protocols.helpers import codes

pytestmark = pytest.mark.django_db

CARBONATES, SCRUBBING = "qc99.carbonates", "qc1.acid_gas_scrubbing"
SORBENT = {"sorbent": "1000", "molar_ratio": "1"}
COAL = {"purchases": [{"basin": "illinois", "mine": "underground", "quantity": "50123"}]}


def amend():
    return publish(**json.loads(AMENDMENT.read_text(encoding="utf-8")) | {"first_year": 2024}).edition


@pytest.fixture
def plant(client, settings):
    plant = make_plant()
    plant.preparer.language = "en"
    plant.preparer.save()
    client.force_login(plant.preparer)
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    return plant


def edit_page(client, source):
    return client.get(reverse("declarations:edit_source", args=[source.draft_id, source.identity]), follow=True)


def test_an_added_method_is_chosen_imported_put_in_a_workbook_signed_and_recomputed(client, plant):
    amend()
    declaration = plant.start(2024)
    choices = client.get(reverse("declarations:add_source", args=[declaration.pk])).text
    assert (CARBONATES in choices, "qc5.coal_storage" in choices) == (True, False)
    source = plant.add(declaration, CARBONATES, {})
    assert "Share calcined" in edit_page(client, source).text
    sheet = "Carbonate,Quantity (kg),Share calcined (%)\nLimestone,100000,100\nSoda ash,200000,50\n"
    press(client, upload(client, source, sheet, "materials"), "Import")
    plant.add(declaration, inputs={"fuel": "example_oil", "quantity": "10"})
    figures = content_of(declaration).result
    # 100 × 0.44 + 200 × 0.415 × 0.5, and 350 GJ at 70 kg.
    assert (str(figures.gases["CO2"].normalize()), str(figures.biomass_co2.normalize())) == ("85.5", "24.5")
    assert put(plant, declaration, workbook_of(declaration)).result.gases == figures.gases

    signed = read_declaration(plant.sign(declaration).document.text)
    assert list(signed.frozen["edition"]["methods"]) == ["qc5.coal_storage", CARBONATES]
    assert recompute(signed, lambda reference: sheet.encode()).differences == []


def test_the_reference_and_the_api_show_each_editions_own_law(client, plant):
    edition = amend()
    page = client.get(reverse("reference:edition", args=[edition.id])).text
    assert all(words in page for words in ("Use of carbonates", "Methods withdrawn", "Fictional order, 2"))
    assert "Use of carbonates" not in client.get(reverse("reference:edition", args=["qc-2021"])).text
    assert "Example bio-oil" in client.get(reverse("reference:fuels", args=[edition.id])).text
    page = client.get(reverse("reference:method", args=[CARBONATES])).text
    assert ("99-2" in page, "<munder>" in page) == (True, True)
    for query, is_amended in (
        ({"year": 2024}, True),
        ({"year": 2023}, False),
        ({"year": 2024, "edition": "qc-2021"}, False),
    ):
        assert ("44.01" in client.get(reverse("reference:method", args=[SCRUBBING], query=query)).text) == is_amended
    assert client.get(f"/api/v1/methods/{CARBONATES}/schema?report_year=2024").json()["required"] == ["materials"]
    assert client.get("/api/v1/methods/qc5.coal_storage/schema?report_year=2024").status_code == 422
    assert CARBONATES in client.get(f"/api/v1/editions/{edition.id}").json()["methods"]
    assert CARBONATES in declaration_schema(edition)["$defs"]


def test_a_draft_keeps_the_inputs_of_a_retired_method_and_is_told_what_to_do(client, plant):
    declaration = plant.start(2024)
    source = plant.add(declaration, "qc5.coal_storage", COAL)
    amend()
    page = client.get(source.get_absolute_url()).text
    assert ("withdraws this method" in page, "50123" in page) == (True, True)
    assert "Choose a method" in edit_page(client, source).text
    assert put(plant, declaration, workbook_of(declaration)).file.sources[0].inputs == COAL


def test_a_draft_is_told_of_a_changed_method_until_it_is_saved(client, plant):
    declaration = plant.start(2024)
    source, _ = plant.add(declaration, SCRUBBING, SORBENT), plant.add(declaration)
    amend()
    changed, untouched = content_of(declaration).result.sources
    assert ("method_amended" in codes(changed, "warning"), "method_amended" in codes(untouched)) == (True, False)
    assert "changes this method" in edit_page(client, source).text
    save_source(plant.preparer, source, None, timezone.now(), inputs=SORBENT)
    assert "method_amended" not in codes(content_of(declaration).result)


def test_a_number_whose_unit_changes_cannot_be_signed_unseen(plant):
    declaration = plant.start(2024)
    plant.add(declaration, SCRUBBING, {"sorbent": "1000"})
    example = {"inputs": {"sorbent": "1000"}, "gases": {"CO2": "0.44"}}
    publish(methods={SCRUBBING: method({"sorbent": number("Q", "kg")}, co2("Q * 0.00044"), examples=[example])})
    result = content_of(declaration).result
    assert (result.can_submit, "Q (from t to kg)" in result.findings[0].message.en) == (False, True)
    document = content_of(declaration).file.to_document() | {"notes": "Only this changes."}
    assert not put(plant, declaration, json.dumps(document).encode(), "declaration.json").result.can_submit
    document["sources"][0]["inputs"]["sorbent"] = "1000 t"
    result = put(plant, declaration, json.dumps(document).encode(), "declaration.json").result
    assert (result.can_submit, result.total_co2e) == (True, 440)
