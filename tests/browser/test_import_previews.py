"""Files as plants keep them, from the preview's questions to the total."""

import re
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from apps.declarations.content import content_of_version
from apps.declarations.models import Version
from tests.browser.helpers import click_through, looking
from tests.browser.importing import open_import, press, send
from tests.browser.test_filing import sign
from tests.declarations.factories import content_of, make_plant
from tests.imports.files import THREE_FUELS

GAS = {"fuel": "natural_gas", "use": "industrial", "flowmeter": "billing"}
BILLS = """Gaz fictif inc. — Historique de facturation

Du;Au;Volume (m³);Énergie (GJ);Montant ($)
2015-12-18;2016-01-17;620 000;23 560;186 000,00
2016-01-18;2016-02-17;600 000;22 860;180 000,00
2016-02-18;2016-03-17;550 000;20 900;165 000,00
2016-03-18;2016-04-17;500 000;18 950;150 000,00
2016-04-18;2016-05-17;420 000;15 918;126 000,00
2016-05-18;2016-06-17;380 000;14 364;114 000,00
2016-06-18;2016-07-17;350 000;13 230;105 000,00
2016-07-18;2016-08-17;360 000;13 608;108 000,00
2016-08-18;2016-09-17;400 000;15 160;120 000,00
2016-09-18;2016-10-17;460 000;17 480;138 000,00
2016-10-18;2016-11-17;530 000;20 193;159 000,00
2016-11-18;2016-12-17;590 000;22 538;177 000,00
Total;;5 760 000;218 761;1 728 000,00
"""
UNCLEAR = """Date,Usage (MBtu),Read by
01/01/2016,100000,AB
01/02/2016,90000,AB
01/03/2016,80000,CD
01/04/2016,60000,CD
01/05/2016,40000,AB
01/06/2016,30000,AB
01/07/2016,20000,CD
01/08/2016,20000,CD
01/09/2016,30000,AB
01/10/2016,50000,AB
01/11/2016,80000,CD
01/12/2016,100000,CD
Total,700000,
"""


@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_twelve_bills_in_volume_and_energy_are_taken_to_a_signed_total(open_page, language, phone):
    """Worked out from QC.1.3.2 and QC.1.4.2, with tables 1-4 and 1-7 and Schedule A.1.

    17 of the first bill's 31 days are of 2016: 340,000 m³ and 12,920 GJ. The other eleven give 5,140,000 m³ and
    195,201 GJ. The plant is shut from 18 December. So 208,121 GJ were burnt:

        CO₂  208,121 × 49.01 kg           = 10,200.010 210 t
        CH₄  208,121 × 0.966 g × 21       =      4.221 943 t
        N₂O  208,121 × 0.861 g × 310      =     55.549 576 t, in all 10,259.78, rounded up to 10,260.

    At 20 °C, 5,480,000 m³ at 15 °C are 5,480,000 × 293.15 / 288.15 = 5,575,089 m³.
    """
    page, look = open_page(language=language, phone=phone), looking(f"bills-{language}")
    source = open_import(page, make_plant(), language, "qc1.measured_heat_value", GAS)
    send(page, "factures.csv", BILLS.encode())
    grid = page.locator(".import-grid")
    expect(grid.locator("thead .used")).to_have_count(4)
    expect(grid.locator(".row-left_out")).to_contain_text("Total")
    look(page, "questions")
    press(page, "15 °C")
    expect(page.locator(".import-question")).to_contain_text("2016-12-18")
    look(page, "rest-of-the-year")
    click_through(page.locator(".import-question button"))
    expect(page.locator(".import-question")).to_have_count(0)
    expect(page.locator(".import-changes")).to_contain_text(re.compile(r"10.200[.,]010"))
    look(page, "ready")
    press(page, "Import")

    page.goto(source.draft.declaration.get_absolute_url())
    press(page, {"fr": "Relire et signer", "en": "Review and sign"}[language], "link")
    sign(page)
    expect(page.locator("h1")).to_have_text({"fr": "Déclaration reçue", "en": "Declaration received"}[language])
    page.goto(Version.objects.get().get_absolute_url())
    expect(page.locator(".key-figures")).to_contain_text(re.compile(r"10.260"))
    result = content_of_version(Version.objects.get()).result
    assert (result.total_co2e, round(result.gases["CO2"], 5)) == (10260, Decimal("10200.01021"))
    assert round(result.sources[0].fuels[0].quantity) == 5_575_089


@pytest.mark.parametrize(("language", "phone", "javascript"), [("en", False, False), ("fr", True, True)])
def test_a_files_questions_are_answered_in_its_preview(open_page, language, phone, javascript):
    page, look = open_page(language=language, phone=phone, javascript=javascript), looking(f"questions-{language}")
    source = open_import(page, make_plant(), language, "qc1.default_heat_value", GAS)
    send(page, "usage.csv", UNCLEAR.encode())
    look(page, "open")
    expect(page.locator("main").get_by_role("button", name="Import")).to_have_count(0)
    press(page, re.compile(r"^(Day|Jour)"))
    look(page, "unit")
    press(page, re.compile(r"^(10³|kBtu|[Tt]housand|[Mm]illier)"))
    click_through(page.locator("[name=withdraw]").last)
    press(page, re.compile(r"^(10⁶|MMBtu|[Mm]illion)"))
    expect(page.locator(".import-sums")).to_contain_text(re.compile(r"700.000"))
    look(page, "ready")
    press(page, "Import")
    # 700,000 million Btu are 738,539 GJ, at 49.01 kg each.
    assert round(content_of(source.draft.declaration).result.gases["CO2"]) == 36_196


@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_one_sheet_fills_a_source_of_the_draft_and_a_new_one(open_page, language, phone):
    page, look = open_page(language=language, phone=phone), looking(f"sources-{language}")
    source = open_import(page, make_plant(), language, "qc1.default_heat_value", GAS | {"volume_conditions": "20C"})
    send(page, "combustibles.csv", THREE_FUELS.encode())
    look(page, "offer")
    press(page, re.compile("sources|own source"), "link")
    expect(page.locator("[name=source_0]")).to_have_value(str(source.identity))
    page.locator("[name=name_1]").fill("Génératrice")
    page.locator("[name=source_2]").select_option("none")
    look(page, "form")
    press(page, "Continue")
    look(page, "fuel")
    press(page, "Diesel")
    look(page, "ready")
    press(page, "Import")
    look(page, "done")
    sources = content_of(source.draft.declaration).result.sources
    assert [(each.name, each.fuels[0].quantity) for each in sources] == [
        ("Chaudière 1", 1_200_000),
        ("Génératrice", 24),
    ]
