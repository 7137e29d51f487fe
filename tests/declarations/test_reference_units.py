import json
from html import unescape
from io import BytesIO
from pathlib import Path

import pytest
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from apps.declarations.content import content_of_version
from apps.declarations.models import Draft
from apps.declarations.services import drafts, sources
from apps.ministry.review.checks.running import check_stale_cases
from apps.ministry.review.models import Case
from apps.protocols.declaration import read_declaration
from apps.transfer.exchange.results_workbook.book import write_results
from tests.declarations.factories import content_of, make_plant
from tests.exchange.helpers import put, workbook_of
from tests.protocols.helpers import reported

pytestmark = pytest.mark.django_db


def clinker(tonnes):
    return {"reference_units": [{"name": "Clinker <b>", "unit": "t", "quantity": str(tonnes)}]}


def save(plant, declaration, sections):
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections=sections)
    return declaration


def test_each_page_keeps_the_other_pages_sections(client):
    plant = make_plant()
    captured = {"captured": [{"operation": "stored", "tonnes": "5", "site": "A"}]}
    declaration = save(plant, plant.draft(600000, year=2025), captured)
    client.force_login(plant.preparer)
    url = reverse("declarations:reference_units", args=[declaration.pk])
    assert url in client.get(declaration.get_absolute_url()).content.decode()
    hidden = {field.html_name: field.value() or "" for field in client.get(url).context["about"].hidden_fields()}
    typed = {f"inputs.reference_units.0.{key}": value for key, value in clinker(800000)["reference_units"][0].items()}
    assert client.post(url, hidden | typed | {"inputs.reference_units": "cards"}).url == declaration.get_absolute_url()
    content = content_of(declaration)
    assert (content.result.total_co2e, content.result.reference_units[0].quantity) == (599995, 800000)
    assert "Clinker &lt;b&gt;" in client.get(url).content.decode()


def test_shares_follow_a_source_into_the_draft_and_out_of_it():
    plant = make_plant()
    declaration, rows = plant.start(2025), [{"source": "d", "reference_unit": "none"}]
    file = {"report_year": 2025, "sources": [reported(30000), reported(7, id="d")], "reference_unit_sources": rows}
    drafts.fill_draft(Draft.objects.get(), read_declaration(json.dumps(file | clinker(10))))
    assert content_of(declaration).result.reference_units[0].co2e == 30000
    sources.remove_source(plant.preparer, Draft.objects.get().sources.get(name="Source 2"), timezone.now())
    assert content_of(declaration).result.findings == []


def test_the_next_year_starts_with_the_names_and_is_compared(committed):
    plant = make_plant()
    with committed():
        plant.sign(save(plant, plant.draft(600000, year=2024), clinker(800000)))
    later = plant.start(2025, from_last_year=True)
    assert later.draft.sections == {"reference_units": [{"name": "Clinker <b>", "unit": "t"}]}
    sources.save_source(
        plant.preparer, later.draft.sources.get(), None, timezone.now(), inputs=reported(600000)["inputs"]
    )
    version = plant.sign(save(plant, later, clinker(600000)))
    [unit] = content_of_version(version).result.reference_units
    assert (unit.intensity, [str(year.intensity.normalize()) for year in unit.earlier]) == (1, ["0.75"])
    check_stale_cases()
    assert "intensity_change" in Case.objects.get(pk=later.pk).flag_kinds
    sheet = load_workbook(BytesIO(write_results(version)))["Unités étalons"]
    assert (sheet["A2"].value, sheet["D2"].value[0]) == ("Clinker <b>", "=")


@pytest.mark.parametrize(("tonnes", "verified"), [(800799, False), (800800, True)])
def test_below_both_limits_the_signatory_attests_it(client, tonnes, verified):
    plant = make_plant()
    declaration = plant.sign(save(plant, plant.draft(600000, year=2022), clinker(800000))).declaration
    content = content_of(save(plant, plant.correct(declaration, 606000), clinker(tonnes)))
    assert (content.correction.size["must_verify"], "0.1%" in content.attestation.en) == (verified, not verified)
    client.force_login(plant.signatory)
    page = unescape(client.get(reverse("declarations:sign", args=[declaration.pk])).content.decode())
    assert "r. 46.1, article 23.1" in page
    if not verified:
        assert content.attestation.fr in page
        assert content_of_version(plant.sign(declaration)).attestation == content.attestation


def test_the_workbook_carries_them_both_ways():
    plant, cement = make_plant(), Path("apps/support/demo/plants/cement_plant.json")
    declaration = plant.start(2025)
    drafts.fill_draft(Draft.objects.get(), read_declaration(cement.read_bytes()))
    before = content_of(declaration)
    assert [unit.quantity for unit in before.result.reference_units] == [870653, 20000]
    put(plant, declaration, workbook_of(declaration))
    assert content_of(declaration).result.reference_units == before.result.reference_units
