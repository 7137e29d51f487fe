"""An analyst loads history, merges a duplicate, chases the late and takes the lists out, without JavaScript."""

import pytest
from django.db import transaction
from django.utils import timezone

from apps.ministry.review.lists.stored_figures import draw_figures
from apps.ministry.review.register.publishing import publish_year
from tests.accounts.factories import make_ministry_member
from tests.browser.helpers import click_through, download, follow, looking, sign_in, submit
from tests.browser.test_review import NAME, says, upload
from tests.declarations.factories import make_plant
from tests.lists.helpers import file_with_capture
from tests.review.helpers import history_file

look = looking("lists")
ROWS = [
    "G1,Aciérie fictive,77,331110,2019,CO2,180000,",
    "G2,Aciérie fictive Est,77,331110,2020,CO2,190000,",
    "G2,Aciérie fictive Est,77,331110,2021,CO2,240000,",
    "G3,Chaux fictive,78,327410,2020,CO2,60000,",
    "G3,Chaux fictive,78,327410,2020,CH4,12.3456,",
]


@pytest.mark.parametrize("language", ["fr", "en"])
def test_from_history_to_notices_and_exports(site, open_page, language):
    with transaction.atomic():
        analyst = make_ministry_member(language=language)
        file_with_capture(make_plant(name=NAME, sector="cement", region="03"), 2021)
        make_plant(name="Papeterie fictive").file(31000, year=2021)
        publish_year(analyst, 2020, timezone.now(), shows_imported=True)
    page = open_page(language=language, javascript=False)
    sign_in(page, analyst)

    page.goto("/review/history/")
    submit(page, file=upload("past.csv", history_file(*ROWS)))
    look(page, f"preview-{language}")
    submit(page)
    follow(page, "/duplicates/")
    look(page, f"duplicates-{language}")
    click_through(page.locator("main .task-list a"))
    look(page, f"merge-{language}")
    submit(page, reason="One plant.")

    page.goto("/review/late/?year=2021")
    look(page, f"late-{language}")
    follow(page, "/notices/")
    page.locator("main summary").first.click()
    look(page, f"prepare-{language}")
    submit(page, states_penalties=True)
    look(page, f"mailing-{language}")
    letters = download(page.locator(f"main a[href*='language={language}']"))
    assert letters.path().read_bytes().startswith(b"%PDF")

    click_through(page.get_by_role("link", name="Chaux fictive"))
    look(page, f"establishment-{language}")
    follow(page, "/determination/")
    page.goto(f"{page.url}?year=2021")
    for name, value in {"co2e": "64 000", "determined_on": "2022-09-01", "reasons": "Capacity."}.items():
        page.locator(f"[name={name}]").fill(value)
    click_through(page.locator("main form[method=post] button"))
    says(page, "Capacity.")
    look(page, f"determination-{language}")

    draw_figures(timezone.localdate())
    page.goto("/review/figures/?year=2021")
    says(page, NAME)
    look(page, f"figures-{language}")
    follow(page, "?from_year=2021")
    page.locator("[name=potentials]").select_option("AR5")
    look(page, f"exports-{language}")
    inventory = download(page.locator("[formaction$='inventory.csv']"))
    assert inventory.suggested_filename.endswith("-2021-AR5.csv")
    assert NAME in inventory.path().read_text()
