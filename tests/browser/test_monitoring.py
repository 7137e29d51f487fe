import pytest
from django.urls import reverse

from tests.browser.helpers import click_through, screenshot, sign_in
from tests.declarations.factories import content_of, make_plant


@pytest.mark.parametrize(("language", "javascript"), [("fr", True), ("en", False)])
def test_a_stack_s_doubts_are_answered_in_clicks_and_outlive_saving_its_form(open_page, language, javascript):
    cells = [("10", "Good")] * 20 + [("9999", "Good"), ("-0.1", "Good"), ("7", "Questionable"), ("10", "Good")]
    readings = [
        {"start": f"2016-01-01T{hour:02}:00", "co2": co2, "status": status} for hour, (co2, status) in enumerate(cells)
    ]
    page, plant = open_page(language=language, javascript=javascript), make_plant()
    plant.preparer.language = language
    plant.preparer.save()
    source = plant.add(plant.start(), "qc1.continuous_monitoring", {"readings": readings}, name="Chaudière 1")
    sign_in(page, plant.preparer)
    page.goto(source.get_absolute_url())
    screenshot(page, f"stack-doubts-{language}")
    for answer in (
        "status_unknown:measured:questionable",
        "readings_negative:zero",
        "year_not_covered",
        "fault_code:fault:9999",
        "readings_missing",
    ):
        click_through(page.locator(f"[name=proposal][value='{answer}']"))
    page.goto(reverse("declarations:edit_source", args=[source.draft_id, source.identity]))
    screenshot(page, f"stack-answers-{language}")
    click_through(page.locator("main form .btn-primary:visible").first)
    [result] = content_of(source.draft.declaration).result.sources
    assert (result.gases["CO2"], [found.code for found in result.findings if found.blocks]) == (217, [])
