import re
from decimal import Decimal

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.helpers import assert_accessible, screenshot, sign_in
from tests.declarations.factories import content_of, make_plant
from tests.imports.files import daily_readings


def open_import(page, language, method, inputs, table):
    plant = make_plant()
    plant.preparer.language = language
    plant.preparer.save()
    source = plant.add(plant.start(), method, inputs, name="Chaudière 1")
    sign_in(page, plant.preparer)
    page.goto(reverse("declarations:edit_source", args=[source.draft_id, source.identity]))
    page.locator(f"button[value='import:{table}']").click()
    expect(page.locator("[name=pasted]")).to_be_visible()
    return source


def go_on(page, name):
    screenshot(page, name)
    if page.context.has_javascript:
        assert_accessible(page)
    with page.expect_navigation():
        page.locator("main form .btn-primary").click()


@pytest.mark.parametrize(("language", "javascript"), [("fr", True), ("en", False)])
def test_a_worker_reads_a_large_file_and_its_gaps_are_marked_in_one_click(open_page, language, javascript):
    page = open_page(language=language, javascript=javascript)
    source = open_import(page, language, "qc1.continuous_monitoring", {}, "readings")
    page.locator("[name=file]").set_input_files(
        {"name": "sme.csv", "mimeType": "text/csv", "buffer": daily_readings(30)}
    )
    go_on(page, f"import-start-{language}")
    # 363 days of 1,000 short tons.
    expect(page.locator(".import-changes")).to_contain_text(re.compile(r"329.308[.,]061"))
    go_on(page, f"import-preview-{language}")
    screenshot(page, f"import-done-{language}")
    with page.expect_navigation():
        page.locator("[name=proposal][value=readings_missing]").locator("xpath=ancestor::form").locator(
            "button"
        ).click()
    result = content_of(source.draft.declaration).result
    assert result.gases["CO2"] == 363 * Decimal("907.18474")
    assert "readings_missing" not in {finding.code for finding in result.findings}


@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_pasted_cells_are_matched_by_hand_and_become_rows(open_page, language, phone):
    page = open_page(language=language, phone=phone)
    source = open_import(
        page, language, "qc1.carbon_content", {"fuel": "bituminous_coal_us", "use": "industrial"}, "periods"
    )
    page.locator("[name=pasted]").fill("Date\tTonnage\tCarbone (%)\n01/01/2016\t1000\t70\n01/02/2016\t500\t80")
    go_on(page, f"import-paste-{language}")
    page.locator("[name=column_quantity]").select_option("Tonnage")
    go_on(page, f"import-columns-{language}")
    page.locator("[name=date_order][value=dmy]").check()
    go_on(page, f"import-questions-{language}")
    go_on(page, f"import-rows-{language}")
    page.goto(reverse("declarations:edit_source", args=[source.draft_id, source.identity]))
    expect(page.locator("[name='inputs.periods.1.start']")).to_have_value("2016-02-01")
    assert content_of(source.draft.declaration).result.gases["CO2"] == 1100 * Decimal("3.664")


@pytest.mark.parametrize(
    ("language", "words"), [("fr", "dépasse la limite de 100"), ("en", "is larger than the limit of 100 MB")]
)
def test_a_file_that_is_too_large_is_refused_before_it_is_sent(open_page, tmp_path, language, words):
    page = open_page(language=language)
    open_import(page, language, "qc1.continuous_monitoring", {}, "readings")
    large, chooser, refusal = tmp_path / "<b>$&.csv", page.locator("[name=file]"), page.get_by_role("alert")
    with large.open("wb") as file:
        file.truncate(100 * 1024**2 + 1)
    chooser.set_input_files(large)
    expect(refusal).to_contain_text(words)
    expect(refusal).to_contain_text(large.name)
    expect(chooser).to_have_value("")
    assert_accessible(page)
    screenshot(page, f"import-too-large-{language}")

    with large.open("wb") as file:
        file.truncate(100 * 1024**2)
    chooser.set_input_files(large)
    expect(refusal).to_have_count(0)
    expect(chooser).not_to_have_value("")
