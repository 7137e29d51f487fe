from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Role
from apps.common.canonical import sha256
from apps.declarations.services.documents import attach_document
from apps.declarations.services.sources import save_source
from apps.imports import services
from apps.imports.models import Upload
from apps.storage.files import read, store
from tests.accounts.factories import make_member
from tests.declarations.factories import content_of, make_plant
from tests.imports.files import daily_readings
from tests.tabular.workbooks import xlsx

pytestmark = pytest.mark.django_db

COAL = {"fuel": "bituminous_coal_us", "use": "industrial"}
CLEAN = "Mois\tQuantité (kg)\tCarbone (%)\nJanvier\t1 000 000\t70\nFévrier\t500 000\t80\nTotal\t1 500 000\t"
CO2 = 1100 * Decimal("3.664")


@pytest.fixture
def source(plant):
    return plant.add(plant.start(), "qc1.carbon_content", COAL)


def start_url(source, table="periods"):
    return reverse("imports:start", args=[source.draft_id, source.identity, table])


def upload(client, source, content, table="periods", name="data.csv"):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return client.post(start_url(source, table), {"file": file}, follow=True)


def answer(client, page, **answers):
    shown = {field.name: field.value() for field in page.context["form"] if field.value() is not None}
    return client.post(page.request["PATH_INFO"], shown | answers, follow=True)


def confirm(client, page):
    url = reverse("imports:confirm", args=[page.context["item"].pk])
    return client.post(url, {"basis": page.context["item"].basis}, follow=True)


def result_of(source):
    return content_of(source.draft.declaration).entry(source.identity).result


def test_pasted_cells_are_previewed_then_become_editable_rows_with_their_original(client, source):
    page = client.post(start_url(source), {"pasted": CLEAN}, follow=True)
    assert "4,030.400" in page.text
    assert "Rows of totals or notes, not added: 4." in page.text
    source.refresh_from_db()
    assert (source.inputs, source.documents.count()) == (COAL, 0)

    confirm(client, page)
    source.refresh_from_db()
    assert source.inputs["periods"][0] == {"start": "2016-01-01", "quantity": "1000000 kg", "carbon_content": "70 %"}
    assert read(source.documents.get().file) == CLEAN.encode()
    assert result_of(source).gases["CO2"] == CO2
    assert sha256(CLEAN.encode()) in result_of(source).tables[0].summary.en
    assert Upload.objects.get().confirmed


def test_a_failed_import_lists_every_problem_and_changes_nothing(client, source):
    page = upload(client, source, CLEAN.replace("70", "<b>").replace("500 000\t80", "-1\t80"))
    assert "cell C2" in page.text
    assert "cell B3" in page.text
    assert "“&lt;b&gt;” is not a number" in page.text
    assert "nothing was imported" in confirm(client, page).text
    source.refresh_from_db()
    assert (source.inputs, source.documents.count(), source.revision) == (COAL, 0, 0)


def test_sheet_columns_and_dates_are_asked_and_only_the_match_is_remembered(client, plant, source):
    def workbook(year):
        rows = [["Quand", "Tonnage", "C"], [f"01/01/{year}", 1, 0.7], [f"01/02/{year}", 0.5, 0.8]]
        return xlsx(rows, {"Budget": [["a", "b"], [1, 2]]})

    page = answer(client, upload(client, source, workbook(2016), name="a.xlsx"), sheet="Data")
    assert "Which column holds “Quantity burnt”?" in page.text
    matches = {"column_start": "Quand", "column_quantity": "Tonnage", "column_carbon_content": "C"}
    page = answer(client, page, **matches, unit_quantity="L")
    assert "“L” cannot be converted to t" in page.text
    confirm(client, answer(client, answer(client, page, unit_quantity="kt"), date_order="dmy"))
    assert result_of(source).gases["CO2"] == CO2

    next_year = plant.add(plant.start(2017), "qc1.carbon_content", COAL)
    next_year.identity = source.identity
    next_year.save()
    page = answer(client, upload(client, next_year, workbook(2017), name="b.xlsx"), sheet="Data")
    assert "4,030.400" in answer(client, page, date_order="dmy").text


def test_the_fuel_is_asked_for_before_its_quantities_are_read(client, plant):
    source = plant.add(plant.start(), "qc1.carbon_content", {})
    assert "Answer “Fuel” in the source’s form first" in upload(client, source, CLEAN).text


def test_a_preview_that_no_longer_holds_is_not_saved(client, plant, source):
    page = upload(client, source, CLEAN)
    save_source(plant.preparer, source, None, timezone.now(), inputs=COAL | {"fuel": "lignite"})
    page = confirm(client, page)
    assert "changed after this preview was shown" in page.text
    assert not source.documents.exists()
    confirm(client, page)
    source.refresh_from_db()
    assert (source.inputs["fuel"], len(source.inputs["periods"])) == ("lignite", 2)


def test_a_second_import_replaces_the_table_and_its_original(client, source):
    confirm(client, upload(client, source, CLEAN))
    page = upload(client, source, CLEAN.replace("80", "70"), name="new.csv")
    changes = [(change.before, change.after) for change in page.context["outcome"].changes]
    assert changes[:2] == [(2, 2), (CO2, 1050 * Decimal("3.664"))]
    confirm(client, page)
    assert (source.documents.get().name, source.documents.get().original_of) == ("new.csv", ["periods"])
    assert "Original of an imported table" in client.get(reverse("declarations:documents", args=[source.draft_id])).text


def test_a_document_that_the_filer_described_outlasts_the_import_that_came_from_it(client, plant, source):
    file, declaration = store(CLEAN.encode()), source.draft.declaration
    attach_document(plant.preparer, declaration, file, "old.csv", timezone.now(), source=source, description="Invoices")
    confirm(client, upload(client, source, CLEAN, name="old.csv"))
    assert source.documents.get().about.en == "Original of an imported table · Invoices"
    confirm(client, upload(client, source, CLEAN.replace("80", "70"), name="new.csv"))
    assert [(each.name, each.about.en) for each in source.documents.all()] == [
        ("new.csv", "Original of an imported table"),
        ("old.csv", "Invoices"),
    ]


def test_a_long_table_stays_a_file(client, plant):
    source = plant.add(plant.start(), "qc1.continuous_monitoring", {})
    confirm(client, upload(client, source, daily_readings(), "readings"))
    source.refresh_from_db()
    reference = source.inputs["readings"]
    assert (reference["sha256"], reference["units"]) == (sha256(daily_readings()), {"co2": "short tons"})
    assert result_of(source).gases["CO2"] == 363 * Decimal("907.18474")


def test_only_the_filers_editors_reach_an_import(client, plant, source):
    item = upload(client, source, CLEAN).context["item"]
    urls = [
        start_url(source),
        *(reverse(f"imports:{name}", args=[item.pk]) for name in ("review", "sheet", "columns", "questions")),
    ]
    administrator = make_member(plant.establishment.operator.organization, Role.ADMINISTRATOR)
    for user, status in ((make_plant().preparer, 404), (administrator, 403)):
        client.force_login(user)
        assert {client.get(url).status_code for url in urls} == {status}
        assert client.post(reverse("imports:confirm", args=[item.pk])).status_code == status
        with pytest.raises(PermissionDenied):
            services.confirm(user, item, item.basis, timezone.now())


@pytest.mark.parametrize(
    ("unit", "cell", "shown_unit", "shown"),
    [("kg/h", "1200.5", "kg/h", "1200.5"), ("lb/h", "7", "lb/h", "7"), ("kg", "1200.5", "t", "1.2005")],
)
def test_a_mass_is_previewed_in_tonnes_and_a_rate_as_the_file_gives_it(client, plant, unit, cell, shown_unit, shown):
    stack = plant.add(plant.start(), "qc1.continuous_monitoring", {})
    content = f"Date,CO2 ({unit})\n2016-01-01 00:00,{cell}\n2016-01-01 01:00,0"
    grid = upload(client, stack, content, "readings").context["outcome"].preview
    assert (grid.columns[-1].unit, [row[-1] for row in grid.rows]) == (shown_unit, [Decimal(shown), 0])
