"""How many pages it takes from the home page to the receipt, with no section or table number to choose by."""

import re

import pytest
from django.core.cache import cache
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.models import ImportedYear
from apps.protocols.engine.months import MONTHS
from tests.accounts.factories import PASSWORD, current_code
from tests.browser import keyboard
from tests.browser.helpers import click_through, enter_through, looking, screenshot, sign_in, wait_for_fields
from tests.declarations.factories import GAS, make_plant
from tests.plant.test_fuel_sheet import months

YEAR = timezone.localdate().year - 1
START = f"Commencer la déclaration de gaz à effet de serre {YEAR}"
BILLS = "Factures, bons de livraison"
CUBIC_METRES = [742000, 688000, 615000, 502000, 398000, 341000, 330000, 352000, 409000, 497000, 583000, 543000]
PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""

look = looking("plant")


def make_due(tonnes=11000, verified=11000, **fields):
    plant = make_plant(**fields)
    ImportedYear.objects.create(
        establishment=plant.establishment, year=YEAR - 1, total_co2e=tonnes, verification_co2e=verified
    )
    return plant


def counted_from_home(page, plant):
    """Gives the addresses of the pages shown, the home page first. One that is shown again counts again."""
    sign_in(page, plant.signatory)
    shown = [page.url]

    def note(response):
        if response.request.is_navigation_request() and response.ok:
            shown.append(response.url)

    page.on("response", note)
    return shown


def press(page, name, role="button"):
    click_through(page.locator("main").get_by_role(role, name=name).last)


def tick(page, words, *answers):
    entry = page.locator("[data-words]").filter(has=page.get_by_role("checkbox", name=re.compile(f"^{words}")))
    for label in (entry.locator(".tick label"), *(entry.locator("label", has_text=answer) for answer in answers)):
        assert not re.search(r"QC\.|tableau|article", label.inner_text())
        label.click()
    return entry


def cell(page, label):
    return page.locator(f"[aria-label='{label}']")


def fill_months(page, source, quantities):
    for month, quantity in zip(MONTHS, quantities, strict=True):
        cell(page, f"{source}, {month.fr}, Quantité brûlée").fill(str(quantity))


def paste(target, lines):
    target.evaluate(PASTE, "\n".join(map(str, lines)))


def sign(page):
    page.locator("[name=attest]").check()
    page.locator("[name=password]").fill(PASSWORD)
    page.locator("[name=code]").fill(current_code())
    enter_through(page.locator("[name=code]"))
    cache.clear()
    expect(page.locator("h1")).to_have_text("Déclaration reçue")


def total_of(plant):
    return plant.establishment.declarations.get(year=YEAR).in_force.main_figure


def test_a_small_plant_files_in_five_pages_on_a_phone_without_javascript(site, open_page):
    plant, page = make_due(), open_page(javascript=False, phone=True)
    shown = counted_from_home(page, plant)
    press(page, START)
    tick(page, "Chaudières, fours ou chauffage au gaz", BILLS)
    tick(page, "Génératrice de secours")
    look(page, "small-equipment")
    press(page, "Continuer")
    page.get_by_label("Température").select_option("15C")
    fill_months(page, "Gaz naturel", CUBIC_METRES)
    cell(page, "Génératrice de secours, Total de l’année").fill("2 400")
    look(page, "small-sheet")
    press(page, "Enregistrer et continuer")
    look(page, "small-sign")
    sign(page)
    look(page, "small-receipt")
    assert len(shown) <= 5, shown
    # 6,000,000 m³ at 15 °C is 233,909.6 GJ, so 11,531.1 t with CH₄ and N₂O; 2.4 kL of diesel adds 6.7 t.
    assert total_of(plant) == 11538


def test_its_second_year_takes_four_pages_and_shows_tonnes_as_they_are_typed(site, page):
    plant = make_plant(name="Conserverie fictive")
    earlier, gas = plant.start(YEAR - 1), {name: value for name, value in GAS.items() if name != "quantity"}
    last_year = [round(amount * 0.96 + 7300 * (month % 3), -2) for month, amount in enumerate(CUBIC_METRES)]
    plant.add(earlier, inputs=gas | {"periods": months(YEAR - 1, map(int, last_year))}, name="Gaz naturel")
    diesel = {"fuel": "diesel", "flowmeter": "none", "emergency_only": True, "quantity": "2100 L"}
    plant.add(earlier, inputs=diesel, name="Génératrice de secours")
    plant.sign(earlier)
    shown = counted_from_home(page, plant)
    look(page, "second-home")
    press(page, START)
    expect(page.locator("[aria-invalid], .finding, .error-summary")).to_have_count(0)
    paste(
        cell(page, "Gaz naturel, Janvier, Quantité brûlée"),
        [f"{month.fr[:4]}.\t{amount // 1000} 000" for month, amount in zip(MONTHS, CUBIC_METRES, strict=True)],
    )
    # 6,000,000 m³ at 20 °C is 229,920 GJ, so 11,334.4 t.
    expect(page.locator("#sheet-total")).to_contain_text("11 335")
    cell(page, "Génératrice de secours, Total de l’année").fill("2 400")
    expect(page.locator("#sheet-total")).to_contain_text("11 342")
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
    look(page, "second-sheet")
    press(page, "Enregistrer et continuer")
    sign(page)
    look(page, "second-receipt")
    assert len(shown) <= 4, shown
    assert total_of(plant) == 11342

    press(page, f"gaz à effet de serre {YEAR + 1}")
    cell(page, "Gaz naturel, Janvier, Quantité brûlée").fill("1 900 000")
    expect(page.locator("#sheet-outlook .status-warning")).to_have_count(2)
    look(page, "current-year")
    cell(page, "Gaz naturel, Février, Quantité brûlée").fill("123")
    click_through(page.locator(".breadcrumb a").first)
    page.go_back()
    expect(cell(page, "Gaz naturel, Février, Quantité brûlée")).to_have_value("123")


@pytest.mark.exhaustive
def test_a_small_plant_files_its_bills_by_keyboard_on_a_phone(site, open_page):
    plant, page = make_due(), open_page(phone=True)
    shown = counted_from_home(page, plant)
    keyboard.follow(page, START, "button")
    keyboard.type_in(page.get_by_label("Chercher un équipement"), "aérothermes")
    expect(page.locator("[data-words]:visible")).to_have_count(1)
    keyboard.tick(page.locator("[name=natural_gas]"))
    keyboard.pick(page.locator("[name=natural_gas-record][value=bills]"))
    look(page, "keyboard-equipment")
    keyboard.follow(page, "Continuer", "button")
    keyboard.choose(page, "Température", "20 °C, celle du règlement")
    keyboard.reach(page.locator("#bills summary"))
    page.keyboard.press("Enter")
    for label, text in [
        ("Facture 1, premier jour", f"{YEAR}-01-01"),
        ("Facture 1, dernier jour", f"{YEAR}-12-31"),
        ("Gaz naturel, Facture 1, Quantité brûlée", "6 000 000"),
    ]:
        keyboard.type_in(cell(page, label), text)
    page.keyboard.press("Enter")
    expect(cell(page, "Gaz naturel, Facture 2, Quantité brûlée")).to_be_focused()
    look(page, "keyboard-sheet")
    keyboard.follow(page, "Enregistrer et continuer", "button")
    keyboard.tick(page.locator("[name=attest]"))
    keyboard.type_password_and_code(page)
    assert len(shown) <= 5, shown
    assert total_of(plant) == 11335


@pytest.mark.exhaustive
def test_a_pasted_table_fills_its_months_and_leaves_the_next_fuel_alone(site, page):
    plant = make_plant()
    declaration = plant.start(YEAR)
    for name in ("Gaz", "Voisin"):
        plant.add(declaration, inputs=GAS | {"quantity": None}, name=name)
    sign_in(page, plant.signatory)
    page.goto(reverse("plant:fuel_sheet", args=[declaration.pk]))
    figures = [str(amount) for amount in CUBIC_METRES]
    named = [f"{month.fr}\t{figure}" for month, figure in zip(MONTHS, figures, strict=True)]
    across = ["\t".join(["", *(month.en[:3] for month in MONTHS), "Total"]), "\t".join(["Gas", *figures, "6000000"])]
    for lines, expected, notices in [
        (["Mois\tVolume (m³)", *named, "Total\t6000000"], figures, 0),
        (across, figures, 0),
        (["Mois\tVolume", *(f"{month}\t{figure}" for month, figure in enumerate(figures, 1))], figures, 0),
        (["Volume", *figures], figures, 0),
        ([f"{YEAR}-03\t7", f"{YEAR}-12\t8"], ["", "", "7", *[""] * 8, "8"], 0),
        (["janv.-25\t7", "Ajustement\t8"], ["7", *[""] * 11], 1),
        ([*named[3:], *named[:3]], [""] * 12, 1),
        ([f"{YEAR}-01-17\t7", f"{YEAR}-02-16\t8"], [""] * 12, 1),
    ]:
        page.evaluate("document.querySelectorAll('.line input').forEach((box) => (box.value = ''))")
        paste(cell(page, "Gaz, Janvier, Quantité brûlée"), lines)
        values = page.evaluate("[...document.querySelector('tbody').querySelectorAll('input')].map((box) => box.value)")
        assert (values[::2], values[1::2], page.locator(".paste-notice").count()) == (expected, [""] * 12, notices)
    paste(cell(page, "Gaz, Janvier, Quantité brûlée"), named)
    expect(page.locator("#sheet-total")).to_contain_text("11 335")


def test_a_kraft_mill_files_in_twenty_five_pages(site, page):
    plant = make_due(600_000, 45_000, name="Fabrique fictive", sector="pulp_and_paper", naics_code="322112")
    shown = counted_from_home(page, plant)

    def field(name):
        return page.locator(f"[name='inputs.{name}']")

    def choose(name, value):
        if field(name).count() == 1:
            field(name).select_option(value)
        else:
            page.locator(f"[name='inputs.{name}'][value={value}]").check()
        wait_for_fields(page)

    def go_on(name):
        screenshot(page, f"plant-mill-{name}")
        press(page, "Enregistrer et calculer")
        press(page, "Passer à l’étape suivante", "link")

    press(page, START)
    tick(page, "Chaudières, fours ou chauffage au gaz", BILLS).get_by_label("Combien").fill("2")
    tick(page, "Chaudière à écorces", "50 % d’eau", "La vapeur que produit")
    tick(page, "Four à chaux d’une fabrique", "Gaz naturel", BILLS)
    tick(page, "Chargeuses", "Moteur diesel")
    for words in (
        "Chaudière de récupération",
        "Calcaire ou",
        "Génératrice",
        "Lieu d’enfouissement",
        "Traitement des ef",
    ):
        tick(page, words)
    look(page, "mill-equipment")
    press(page, "Continuer")

    for question in page.get_by_label("Température").all():
        question.select_option("15C")
    paste(cell(page, "Gaz naturel 1, Janvier, Quantité brûlée"), [f"{amount}\t{amount}" for amount in CUBIC_METRES])
    cell(page, "Four à chaux – Gaz naturel, Total de l’année").fill("9 000 000")
    cell(page, "Génératrice de secours, Total de l’année").fill("2 400")
    cell(page, "Équipements mobiles, Moteur diesel, Carburant consommé").fill("310 000")
    expect(page.locator("#saving-status")).to_have_text("Enregistré")
    look(page, "mill-sheet")
    press(page, "Enregistrer et continuer")

    for name, value in {"steam": "600 000", "boiler_ratio": "3,6", "quantity": "210 000"}.items():
        field(name).fill(value)
    go_on("bark")
    paste(field("months.0.1.quantity"), ["30 000\t0,35"] * 12)
    go_on("liquor")
    choose("months.0.carbonate", "calcite")
    paste(field("months.0.1.quantity"), ["\t".join(["250"] * 12)])
    go_on("carbonates")
    choose("treatment", "aerobic")
    for name, value in {"volume": "15 000 000", "oxygen_demand": "0,9", "nitrogen": "0,01"}.items():
        field(name).fill(value)
    go_on("wastewater")
    field("opening_year").fill(str(YEAR - 2))
    for name, value in {"precipitation": "wet", "cover": "soil", "collection": "none"}.items():
        choose(name, value)
    paste(field("deposits.0.buried_in"), [f"{YEAR - 2}\t12 000", f"{YEAR - 1}\t11 500"])
    go_on("landfill")

    for name, value in {"name": "Pâte kraft", "unit": "t", "quantity": "280 000"}.items():
        field(f"reference_units.0.{name}").fill(value)
    look(page, "mill-reference-units")
    press(page, "Enregistrer")
    look(page, "mill-tasks")
    press(page, "Relire et signer", "link")
    screenshot(page, "plant-mill-sign")
    sign(page)
    screenshot(page, "plant-mill-receipt")
    assert len(shown) <= 25, shown
    assert len(plant.establishment.declarations.get().in_force.summary["year"]["sources"]) == 10
