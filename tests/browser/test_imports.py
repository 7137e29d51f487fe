import re
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from tests.browser.helpers import assert_accessible, click_through, looking, screenshot
from tests.browser.importing import open_import, press, send
from tests.declarations.factories import content_of, make_plant
from tests.imports.files import daily_readings


def test_a_worker_reads_a_large_file_and_its_gaps_are_marked_in_the_preview(open_page):
    page, look = open_page(language="en"), looking("import-stack")
    source = open_import(page, make_plant(), "en", "qc1.continuous_monitoring", {}, "readings")
    look(page, "start")
    send(page, "stack.csv", daily_readings(30))
    expect(page.locator(".import-question")).to_contain_text("2016-02-01")
    look(page, "gaps")
    click_through(page.locator(".import-question button").first)
    # 363 days of 1,000 short tons.
    expect(page.locator(".import-changes")).to_contain_text("329,308.061")
    expect(page.locator(".import-question")).to_have_count(0)
    expect(page.locator(".import-sums")).to_contain_text(re.compile(r"363,000.*= 329,308.061", re.DOTALL))
    press(page, "Import")
    result = content_of(source.draft.declaration).result
    assert result.gases["CO2"] == 363 * Decimal("907.18474")
    assert "readings_missing" not in {finding.code for finding in result.findings}


@pytest.mark.parametrize(
    ("language", "words"), [("fr", "dépasse la limite de 100"), ("en", "is larger than the limit of 100 MB")]
)
def test_a_file_that_is_too_large_is_refused_before_it_is_sent(open_page, tmp_path, language, words):
    page = open_page(language=language)
    open_import(page, make_plant(), language, "qc1.continuous_monitoring", {}, "readings")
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
