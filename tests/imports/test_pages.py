from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from apps.common.canonical import sha256
from apps.declarations.services.documents import attach_document
from apps.declarations.services.restoring import restore
from apps.declarations.services.sources import save_source
from apps.support.accounts.models import Role
from apps.support.storage.files import read, store
from apps.transfer.imports import services
from apps.transfer.imports.models import Upload
from tests.accounts.factories import make_member
from tests.declarations.factories import make_plant
from tests.imports.files import daily_readings
from tests.imports.pages import force_confirm, main_of, press, questions, result_of, start_url, texts, upload

pytestmark = pytest.mark.django_db

COAL = {"fuel": "bituminous_coal_us", "use": "industrial"}
CLEAN = "Mois\tQuantité (kg)\tCarbone (%)\nJanvier\t1 000 000\t70\nFévrier\t500 000\t80\nTotal\t1 500 000\t"
CO2 = 1100 * Decimal("3.664")


@pytest.fixture
def source(plant):
    return plant.add(plant.start(), "qc1.carbon_content", COAL)


def test_pasted_cells_are_previewed_then_become_editable_rows_with_their_original(client, source):
    page = client.post(start_url(source), {"pasted": CLEAN}, follow=True)
    assert "4,030.400" in page.text
    source.refresh_from_db()
    assert (source.inputs, source.documents.count()) == (COAL, 0)

    press(client, page, "Import")
    source.refresh_from_db()
    assert source.inputs["periods"][0] == {"start": "2016-01-01", "quantity": "1000000 kg", "carbon_content": "70 %"}
    assert read(source.documents.get().file) == CLEAN.encode()
    assert result_of(source).gases["CO2"] == CO2
    assert sha256(CLEAN.encode()) in result_of(source).tables[0].summary.en
    assert Upload.objects.get().confirmed


def test_a_failed_import_lists_every_problem_and_changes_nothing(client, source):
    page = upload(client, source, CLEAN.replace("70", "7<b>").replace("\t80", "\t180"))
    assert "cell C2" in page.text
    assert "cell C3" in page.text
    assert "&lt;b&gt;" in page.text
    assert "<b>" not in page.text
    assert "nothing was imported" in force_confirm(client, page).text
    source.refresh_from_db()
    assert (source.inputs, source.documents.count(), source.revision) == (COAL, 0, 0)


def test_the_fuel_is_asked_for_in_the_preview(client, plant):
    source = plant.add(plant.start(), "qc1.carbon_content", {})
    page = upload(client, source, CLEAN)
    assert questions(page)[0] == "Fuel"
    [position] = main_of(page).xpath(".//option[.='US bituminous coal']/@value")
    page = press(client, press(client, page, "Answer", listed=position), "Industrial")
    press(client, page, "Import")
    assert result_of(source).gases["CO2"] == CO2


def test_a_preview_that_no_longer_holds_is_not_saved(client, plant, source):
    page = upload(client, source, CLEAN)
    save_source(plant.preparer, source, None, timezone.now(), inputs=COAL | {"fuel": "lignite"})
    page = press(client, page, "Import")
    assert "changed after this preview was shown" in page.text
    assert not source.documents.exists()
    press(client, page, "Import")
    source.refresh_from_db()
    assert (source.inputs["fuel"], len(source.inputs["periods"])) == ("lignite", 2)


def test_a_second_import_replaces_the_table_and_its_original(client, source):
    press(client, upload(client, source, CLEAN), "Import")
    page = upload(client, source, CLEAN.replace("80", "70"), name="new.csv")
    assert texts(page, ".//table[contains(@class, 'import-changes')]/tbody/tr/td")[:6] == [
        *("2", "2"),
        *("1,500.000", "1,500.000"),
        *("4,030.400", "3,847.200"),
    ]
    press(client, page, "Import")
    assert (source.documents.get().name, source.documents.get().original_of) == ("new.csv", ["periods"])
    assert "Original of an imported table" in client.get(reverse("declarations:documents", args=[source.draft_id])).text


def test_a_document_that_the_filer_described_outlasts_the_import_that_came_from_it(client, plant, source):
    file, declaration = store(CLEAN.encode()), source.draft.declaration
    attach_document(plant.preparer, declaration, file, "old.csv", timezone.now(), source=source, description="Invoices")
    press(client, upload(client, source, CLEAN, name="old.csv"), "Import")
    assert source.documents.get().about.en == "Original of an imported table · Invoices"
    press(client, upload(client, source, CLEAN.replace("80", "70"), name="new.csv"), "Import")
    assert [(each.name, each.about.en) for each in source.documents.all()] == [
        ("new.csv", "Original of an imported table"),
        ("old.csv", "Invoices"),
    ]


def test_a_long_table_stays_a_file(client, plant):
    source = plant.add(plant.start(), "qc1.continuous_monitoring", {})
    press(client, upload(client, source, daily_readings(), "readings"), "Import")
    source.refresh_from_db()
    reference = source.inputs["readings"]
    assert (reference["sha256"], reference["units"]) == (sha256(daily_readings()), {"co2": "short tons"})
    assert result_of(source).gases["CO2"] == 363 * Decimal("907.18474")


def test_only_the_filers_editors_reach_an_import(client, plant, source):
    item = upload(client, source, CLEAN).context["upload"]
    urls = [
        start_url(source),
        *(
            reverse(f"imports:{name}", args=[item.pk])
            for name in ("review", "sheet", "columns", "questions", "sources")
        ),
    ]
    administrator = make_member(plant.establishment.operator.organization, Role.ADMINISTRATOR)
    for user, status in ((make_plant().preparer, 404), (administrator, 403)):
        client.force_login(user)
        assert {client.get(url).status_code for url in urls} == {status}
        assert client.post(reverse("imports:confirm", args=[item.pk])).status_code == status
        with pytest.raises(PermissionDenied):
            services.confirm(user, item, item.basis, timezone.now())


def test_an_import_is_one_line_of_the_history_and_the_one_before_comes_back_with_its_original(client, plant, source):
    for text in (CLEAN, CLEAN.replace("\t80", "\t60")):
        press(client, client.post(start_url(source), {"pasted": text}, follow=True), "Import")
    assert [change.way for change in source.draft.changes.all()] == ["import", "import", "page"]
    restore(plant.preparer, source.draft.changes.first(), timezone.now(), whole=False)
    source.refresh_from_db()
    assert (result_of(source).gases["CO2"], read(source.documents.get().file)) == (CO2, CLEAN.encode())
