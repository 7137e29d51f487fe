"""A draft's history says who changed which value, and brings back what was there."""

import json
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import Draft, DraftChange, DraftSource
from apps.declarations.services import documents, drafts, restoring, sources
from apps.declarations.services.editing import Seen
from apps.protocols.declaration import read_declaration
from apps.support.accounts.models import Role
from apps.support.storage.files import store
from tests.accounts.factories import make_member, make_ministry_member
from tests.declarations.factories import GAS, content_of, make_plant
from tests.declarations.open_form import OpenForm, is_saved
from tests.declarations.test_pages import NAME, url
from tests.plant.pages import OpenSheet, tree, words
from tests.plant.test_fuel_sheet import CHOICES, inputs_of, months

now = timezone.now
BILLS = b"start,end,quantity (m3)\n2016-01-01,2016-06-30,400000\n2016-07-01,2016-12-31,600000\n"


@pytest.fixture
def plant(db, client):
    plant = make_plant()
    client.force_login(plant.signatory)
    return plant


def rows_of(response):
    rows = tree(response).xpath("//main//tbody/tr")
    return [tuple(" ".join(cell.text_content().split()) for cell in row) for row in rows]


def with_file(plant, declaration):
    file = store(BILLS)
    source = plant.add(declaration, inputs=CHOICES | {"periods": {"file": "bills.csv", "sha256": file.pk}}, name=NAME)
    documents.attach_document(plant.preparer, declaration, file, "bills.csv", now(), source=source)
    return source


def test_it_names_the_person_the_way_and_each_value_before_and_after(plant, client):
    plant.add(declaration := plant.start(), inputs=CHOICES | {"periods": months(2016, [100, 200, 300])})
    sheet = OpenSheet(client, declaration)
    sheet["Boiler, Février, Quantité brûlée"] = ""
    sheet["Boiler, Mars, Quantité brûlée"] = "12 345,5"
    sheet.values[f"{declaration.draft.sources.get().identity}-volume_conditions"] = "15C"
    sheet.send()
    page = client.get(url("changes", declaration))
    assert f"{plant.signatory}, " in words(page)
    assert DraftChange.objects.first().way == "sheet"
    changed = [(label.partition(", ")[2], old[:5], new[:8]) for label, old, new in rows_of(page)[:3]]
    assert changed[0][1:] == ("20 °C", "15 °C, c")
    assert changed[1:] == [
        ("Mars, Quantité brûlée", "300 m", "12 345,5"),
        ("Février, Quantité brûlée", "200 m", "—"),
    ]


def test_saves_merge_only_if_one_person_makes_them_in_a_row_and_loses_little(plant):
    source, start = plant.add(plant.start(), inputs=CHOICES), now()

    def lines_after(user, minutes, quantities):
        inputs = CHOICES | {"periods": months(2016, quantities)}
        sources.save_source(user, source, None, start + timedelta(minutes=minutes), inputs=inputs)
        return DraftChange.objects.count() - 1

    assert lines_after(plant.preparer, 0, [1]) == 1
    assert lines_after(plant.preparer, 4, range(12)) == 1
    assert lines_after(plant.preparer, 10, [5, *range(1, 12)]) == 2
    assert lines_after(plant.signatory, 11, [6, *range(1, 12)]) == 3
    assert lines_after(plant.signatory, 11, [5, *range(1, 12)]) == 2
    assert lines_after(plant.preparer, 12, []) == 3
    restoring.restore(plant.preparer, DraftChange.objects.first(), now(), whole=False)
    assert [row["quantity"] for row in inputs_of(source)["periods"]] == ["5", *map(str, range(1, 12))]


def test_a_removed_source_comes_back_in_its_place_with_its_file_links_and_shares(plant, client):
    source = with_file(plant, declaration := plant.start())
    plant.add(declaration, name="Measured", measured_by=str(source.identity))
    shares = [{"source": str(source.identity), "reference_unit": "Clinker"}]
    sections = {"reference_unit_sources": shares, "captured": [{"stack": str(source.identity), "tonnes": "1"}]}
    drafts.save_draft(plant.preparer, declaration, None, now(), sections=sections)
    whole, stale = content_of(declaration).sha256, OpenForm(client, url("edit_source", declaration, source))
    client.post(url("remove_source", declaration, source))
    assert [file.pk for file in DraftChange.objects.first().files.all()] == [store(BILLS).pk]
    [link] = tree(client.get(url("changes", declaration))).xpath("//*[@class='task-list narrow']//a/@href")
    assert NAME in words(client.get(link))
    for _twice in range(2):
        assert client.post(link).url == source.get_absolute_url()
    assert (content_of(declaration).sha256, content_of(declaration).result.sources[0].calculated) == (whole, True)
    assert not is_saved(stale.type({"about-notes": "From before the removal"}))


def test_the_whole_draft_goes_back_over_an_upload_and_forward_again(plant, client):
    kept, dropped = plant.add(declaration := plant.start()), with_file(plant, declaration)
    before = content_of(declaration).sha256
    given = [
        {"id": str(kept.identity), "name": "Boiler", "method": kept.method, "inputs": GAS | {"quantity": "7"}},
        {"name": "New", "method": kept.method, "inputs": GAS},
    ]
    file = read_declaration(json.dumps({"report_year": 2016, "sources": given, "notes": "Uploaded"}))
    drafts.replace_draft(plant.signatory, Draft.objects.get(), file, now())
    after, upload = content_of(declaration).result.total_co2e, list(DraftChange.objects.filter(way="file"))
    assert len(upload) == 4
    client.post(reverse("declarations:restore_draft", args=[declaration.pk, upload[1].pk]))
    assert {source.identity: source.inputs for source in DraftSource.objects.all()} == {
        source.identity: source.inputs for source in (kept, dropped)
    }
    assert content_of(declaration).sha256 == before
    restoring.restore(plant.preparer, DraftChange.objects.first(), now(), whole=True)
    assert (content_of(declaration).result.total_co2e, Draft.objects.get().notes) == (after, "Uploaded")


def test_it_stays_inside_the_operator_and_only_editors_restore(plant, client):
    declaration = plant.correct(plant.file(100).declaration, 424242)
    page, change = url("changes", declaration), DraftChange.objects.first()
    undo = reverse("declarations:restore", args=[declaration.pk, change.pk])
    client.force_login(make_member(plant.establishment.operator.organization, Role.ADMINISTRATOR))
    assert ("424 242" in words(client.get(page)), undo in client.get(page).text) == (True, False)
    assert client.post(undo).status_code == 403
    other = make_plant()
    DraftChange.objects.update(organization=other.establishment.operator.organization)
    assert "424 242" not in words(client.get(page))
    for stranger in (make_ministry_member(), other.preparer):
        client.force_login(stranger)
        assert [client.get(page).status_code, client.post(undo).status_code] == [404, 404]


def test_a_save_and_the_page_cost_the_same_queries_whatever_the_draft_holds(plant, client):
    source = plant.add(declaration := plant.start())

    def count(quantity):
        with CaptureQueriesContext(connection) as queries:
            sources.save_source(plant.preparer, source, Seen(0, "tab"), now(), inputs=GAS | {"quantity": quantity})
            client.get(url("changes", declaration))
        return len(queries)

    few = [count(quantity) for quantity in "123"][-1]
    plant.draft(*range(1, 9))
    assert [count(quantity) for quantity in "45"][-1] == few


@pytest.mark.parametrize(("answer", "total"), [("no", 1890), ("yes", 3779)])
def test_a_source_is_duplicated_once_with_or_without_its_figures(plant, client, answer, total):
    source = with_file(plant, declaration := plant.start())
    form = OpenForm(client, url("duplicate_source", declaration, source))
    form.press(with_figures=answer, name="Second")
    OpenForm(client, form.address).press()
    # 1,000,000 m³ give 1,889.07 t.
    assert (DraftSource.objects.count(), content_of(declaration).result.total_co2e) == (2, total)
    sources.remove_source(plant.preparer, source, now())
    copy = content_of(declaration).entries[0]
    assert (copy.result.calculated, CHOICES.items() <= copy.source.inputs.items()) == (answer == "yes", True)


def test_changing_method_says_what_is_lost_and_the_history_has_it(plant, client):
    inputs = CHOICES | {"periods": months(2016, [100] * 12, carbon_content="0.72", molecular_weight="17")}
    source = plant.add(declaration := plant.start(), "qc1.carbon_content", inputs)
    form = OpenForm(client, url("change_method", declaration, source) + "?method=qc1.default_heat_value")
    assert {value for _label, value in rows_of(form.response)[:24]} == {"0,72 kg/kg", "17 kg/kmol"}
    form.press()
    assert inputs_of(source) == CHOICES | {"periods": months(2016, [100] * 12)}
    restoring.restore(plant.preparer, DraftChange.objects.first(), now(), whole=False)
    assert (inputs_of(source), source.method) == (inputs, "qc1.carbon_content")
