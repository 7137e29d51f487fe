"""The ministry writes an amendment in the browser, an emitter files under it, and its PDF stands alone."""

import json
import os
import subprocess
import sys

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.helpers import click, click_through, download, looking, sign_in
from tests.browser.test_filing import choose, sign
from tests.declarations.factories import make_plant
from tests.editions.factories import administrator, start
from tests.editions.writing import Desk

look = looking("amendment")
ORDER = "Arrêté fictif, art. 1"


def save(page, button="Enregistrer", **values):
    for name, value in values.items():
        control = page.locator(f"main [name='{name}']")
        if control.first.get_attribute("type") == "radio":
            page.locator(f"main [name={name}][value={value}]").check()
        elif page.locator(f"main select[name='{name}']").count():
            control.select_option(value)
        else:
            control.fill(value)
    click_through(page.locator("main").get_by_role("button", name=button, exact=True).first)


def add_input(page, link, kind, **values):
    click(page, link)
    save(page, "Continuer", kind=kind)
    save(page, **values)


def add_fuel(page):
    for table, text in (
        ("1-1 ·", "Français;Anglais;heat_value\nBiohuile fictive;Fictional oil;35"),
        ("1-3 ·", "Français;Anglais;co2;ch4;n2o\nBiohuile fictive;Fictional oil;70;3;10"),
    ):
        click(page, table)
        click(page, "Coller le tableau")
        save(page, "Voir ce qui changerait", text=text, citation=ORDER)
        save(page, "Enregistrer ces modifications")
        click(page, "Retour à l’édition")
    click(page, "Combustibles et utilisations")
    click(page, "Ajouter un combustible")
    rows = {"heat_value": "1-1/fictional_oil", "co2": "1-3/fictional_oil", "other_gases": "1-3/fictional_oil"}
    save(page, label_fr="Biohuile fictive", label_en="Fictional oil", state="liquid", citation=ORDER, **rows)
    click(page, "Retour à l’édition")


def add_protocol(page):
    click(page, "Ajouter un tableau")
    save(page, number="99-1", title_fr="Facteurs fictifs", title_en="Fictional factors", citation=ORDER)
    click(page, "Ajouter une colonne")
    save(page, label_fr="Facteur de CO₂", label_en="CO₂ factor", unit="t/t", code="co2")
    click(page, "Coller le tableau")
    rows = "Français\tAnglais\tFacteur de CO₂\nMinerai riche\tRich ore\t0,44\nMinerai pauvre\tPoor ore\t0,1"
    save(page, "Voir ce qui changerait", text=rows, citation=ORDER)
    save(page, "Enregistrer ces modifications")
    click(page, "Retour à l’édition")

    click_through(page.locator("main").get_by_role("link", name="Méthodes", exact=True))
    click(page, "Rédiger une nouvelle méthode")
    titles = {"protocol_title_fr": "Protocole fictif", "protocol_title_en": "Fictional protocol"}
    save(page, protocol="QC.99", title_fr="Grillage fictif", title_en="Roasting", citation="QC.99.3", **titles)
    add_input(page, "Ajouter une donnée", "table", label_fr="Minerais grillés", label_en="Ores")
    add_input(page, "Ajouter une colonne", "choice", label_fr="Minerai", label_en="Ore", table="99-1")
    add_input(page, "Ajouter une colonne", "number", label_fr="Masse", label_en="Mass", symbol="Q", unit="t")
    click(page, "Ajouter une étape")
    save(page, symbol="CO_2", formula="sum(ores, M * ore.co2)", unit="t", emits="CO2", equation="99-1")
    expect(page.locator(".notice-danger")).to_contain_text("caractère 11")
    save(page, formula="sum(ores, Q * ore.co2)")
    expect(page.locator("#steps math").first).to_be_visible()
    click(page, "Ajouter un exemple")
    save(page, "Calculer", **{"inputs.ores.0.ore": "rich_ore", "inputs.ores.0.mass": "100"})
    expect(page.locator("[name=gas_CO2]")).to_have_value("")
    save(page, "Enregistrer l’exemple", gas_CO2="44")
    click(page, "Retour à l’édition")


def test_the_ministry_adds_a_protocol_and_a_fuel_and_an_emitter_files_with_them(site, open_page, tmp_path):
    year, plant = timezone.localdate().year - 1, make_plant()
    author, approver = administrator(), administrator(language="en")
    page = open_page(javascript=False)
    sign_in(page, author)
    page.goto(start(author, first_year=year).get_absolute_url())
    add_fuel(page)
    add_protocol(page)
    click(page, "Examiner les modifications")
    look(page, "review")
    click(page, "Proposer pour approbation", "button")

    desk = open_page(language="en")
    sign_in(desk, approver)
    click(desk, "Test rules")
    expect(desk.locator("main")).to_contain_text("sum(ores, Q * ore.co2)")
    look(desk, "approval")
    click(desk, "Approve and publish", "button")
    expect(desk.locator("main")).to_contain_text("The edition is published")

    filer = open_page(javascript=False)
    sign_in(filer, plant.signatory)
    filer.goto(plant.start(year).get_absolute_url())
    click(filer, "Saisir les sources")
    for name, method in (("Four", "Grillage fictif"), ("Chaudière", "Combustible brûlé, avec les facteurs par défaut")):
        click(filer, "Ajouter une source")
        filer.goto(filer.locator("main a", has_text=method).first.evaluate("link => link.href"))
        filer.get_by_label("Nom de la source").fill(name)
        click(filer, "Continuer", "button")
        if name == "Four":
            inputs = {"inputs.ores.0.ore": "rich_ore", "inputs.ores.0.mass": "20 000"}
        else:
            choose(filer, "Combustible", "Biohuile fictive")
            inputs = {"inputs.quantity": "1000"}
        save(filer, "Enregistrer et calculer", **inputs)
        look(filer, name)
        click(filer, "Retour aux sources")
    click(filer, "Retour aux tâches")
    click(filer, "Relire et signer")
    sign(filer)
    site.wait_for_worker()
    filer.reload()
    saved = download(filer.get_by_role("link", name="Télécharger le PDF scellé").first)
    saved.save_as(pdf := tmp_path / "sealed.pdf")

    nowhere = {"DATABASE_URL": f"postgres:///none?host={tmp_path}"}
    command = [sys.executable, "manage.py", "verify_pdf", pdf, "--json"]
    answer = json.loads(subprocess.run(command, env=os.environ | nowhere, capture_output=True, text=True).stdout)
    assert (answer["seal"]["intact"], answer["recomputation"]["recomputes"]) == (True, True)
    # 8,800 t from the ore. 35,000 GJ give 2,450 t of CO₂, 0.105 t of CH₄ (2.205) and 0.35 t of N₂O (108.5).
    assert answer["recomputation"]["figures"][0]["value"] == "11361"


@pytest.mark.parametrize(("language", "phone"), [("fr", False), ("en", True)])
def test_each_page_of_the_editor_is_accessible(site, open_page, client, language, phone):
    client.force_login(author := administrator(language=language))
    draft = Desk(client, author)
    faulty = draft.write_method("Q * Z / 2")
    draft.save("new-table/", number="18-1", citation="QC.18", title_fr="Minerais", title_en="Ores")
    draft.save("tables/18-1/add-column/", unit="t/t", label_fr="Carbone", label_en="Carbon")
    draft.save("equations/1-9/change/", formula="Q_s * R * 0.9", citation=ORDER)
    draft.save("methods/general.carbonates/steps/1/", formula="sum(materials, M * T)")
    landfill = "methods/general.landfill/"
    pages = [
        *("", "methods/", "new-method/", "fuels/", "fuels/add/", "uses/add/", "eligibility/", "equations/", "review/"),
        *("eligibility/heat_value_known/change/", "equations/1-9/change/", "methods/qc1.steam/retire/"),
        *("methods/qc1.steam/", faulty, f"{faulty}steps/1/", "methods/general.carbonates/examples/1/", landfill),
        *(landfill + rest for rest in ("inputs/add/", "inputs/7/", "inputs/7-2/", "inputs/9/", "factors/1/")),
        *(landfill + rest for rest in ("steps/2/", "checks/4/", "reported/add/", "steps/1/remove/", "examples/1/")),
        *("new-table/", "tables/18-1/", "tables/1-1/add/", "tables/G-1/paste/"),
    ]
    page = open_page(language=language, phone=phone)
    sign_in(page, author)
    for path in pages:
        assert page.goto(draft.url(path)).ok, path
        look(page, f"{language}-{path.replace('/', '_')}")
    save(
        page,
        {"fr": "Voir ce qui changerait", "en": "Show what would change"}[language],
        text="code;co2\ndiesel;2.7",
        citation=ORDER,
    )
    look(page, f"{language}-pasted")
