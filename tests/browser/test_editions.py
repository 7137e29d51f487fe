"""An edition from its start to its approval, with a real worker."""

from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.helpers import click, click_through, looking, sign_in
from tests.declarations.factories import make_plant
from tests.editions.factories import administrator
from tests.protocols.helpers import reported

look = looking("editions")


def fill(page, button, **values):
    for name, value in values.items():
        page.locator(f"main [name={name}]").fill(value)
    click(page, button, "button")


def test_one_administrator_prepares_an_edition_and_another_publishes_it(site, open_page):
    year, filed, drafting = timezone.localdate().year - 1, make_plant(name="Côté & Frères <b>"), make_plant()
    declarations = [plant.start(year) for plant in (filed, drafting)]
    for plant, declaration in zip((filed, drafting), declarations, strict=True):
        plant.add(declaration, "other.reported", reported(1000, "CH4")["inputs"])
    filed.sign(declarations[0])
    first, second = administrator(), administrator(language="en")

    page = open_page()
    sign_in(page, first)
    click_through(page.get_by_role("link", name="Éditions", exact=True))
    look(page, "index")
    click(page, "Règles de 2024")
    click(page, "Commencer une nouvelle édition")
    look(page, "start")
    fill(page, "Commencer", title_fr="Règles d’essai", title_en="Test rules", first_year=str(year))
    look(page, "draft")
    click(page, "Appliquer les potentiels")
    expect(page.locator("main")).to_contain_text("Gaz manquants : HFC-41")
    page.get_by_label("Quatrième rapport").check()
    look(page, "preset")
    fill(page, "Enregistrer", citation="Arrêté fictif, art. 1")
    look(page, "gases")
    click(page, "Retour à l’édition")
    click(page, "30-1")
    click(page, "Ajouter une ligne")
    row = {"code": "diesel", "label_fr": "Diesel", "label_en": "Diesel", "citation": "Arrêté fictif, art. 2"}
    fill(page, "Enregistrer", values_liquid="-1", **row)
    expect(page.locator(".error-summary")).to_contain_text("Donnez un nombre de 0")
    look(page, "row")
    fill(page, "Enregistrer", values_liquid="2,75")
    click(page, "Retour à l’édition")
    click_through(page.locator("main").get_by_role("link", name="Règles", exact=True))
    look(page, "rules")
    click(page, "Opérations dont le CO₂ est exclu du total")
    look(page, "rule")
    click(page, "Annuler")
    click(page, "Retour à l’édition")
    click(page, "Examiner les modifications")
    expect(page.locator("#effects")).to_contain_text("Déclarations qui changeraient : 1 sur 1")
    look(page, "review")
    click(page, "Proposer pour approbation", "button")
    click(page, "Examiner les modifications")
    expect(page.get_by_role("button", name="Approuver")).to_have_count(0)

    desk = open_page(language="en", phone=True, javascript=False)
    sign_in(desk, second)
    click(desk, "Test rules")
    expect(desk.locator("#effects").get_by_role("row", name="Total emissions")).to_contain_text("21,00025,000")
    look(desk, "approval-phone")
    click(desk, "Approve and publish", "button")
    click(desk, f"Confirm for {year}")
    click(desk, "Confirm", "button")
    look(desk, "published-phone")

    site.wait_for_worker()
    (mail,) = [mail for mail in site.mail(drafting.preparer.email) if "Nouvelles règles" in mail.subject]
    filer = open_page()
    sign_in(filer, drafting.preparer)
    filer.goto(mail.links[0])
    expect(filer.locator("main")).to_contain_text("Règles d’essai")
    expect(filer.locator("main")).to_contain_text(f"confirmée pour {year}.")
    expect(filer.locator(".side-panel .key-figure")).to_contain_text("25 000")
    look(filer, "moved")
