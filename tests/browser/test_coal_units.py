"""A coal-fired unit, from its registration to the sealed PDF of its annual report."""

import subprocess

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from apps.declarations.pdf_checks import check_pdf
from apps.other_reports.coal_units.models import Unit
from tests.browser.helpers import click, click_through, download, looking, sign_in, wait_for_fields
from tests.browser.test_filing import sign
from tests.coal_units.factories import make_reviewer, make_station
from tests.declarations.factories import make_plant
from tests.protocols.test_coal_filings import EMERGENCY

NAME = "Groupe « Nord » <b> =1+1"


look = looking("coal")


def enter(page, values):
    for name, value in values.items():
        control = page.locator(f"[name='inputs.{name}']")
        if control.first.get_attribute("type") == "radio":
            page.locator(f"[name='inputs.{name}'][value='{value}']").check()
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(value)
        wait_for_fields(page)


def register(page, station):
    page.goto(station.plant.establishment.get_absolute_url())
    look(page, "establishment")
    click(page, "Enregistrer un groupe au charbon")
    page.get_by_label("Nom du groupe").fill(NAME)
    click(page, "Continuer", "button")
    enter(page, {"unit.commissioned": "1970-06-01", "unit.capacity_mw": "300", "unit.province": "QC"})
    enter(page, {"responsible_persons.0.role": "both", "responsible_persons.0.share": "90"})
    click(page, "Enregistrer et réviser", "button")
    expect(page.locator("main")).to_contain_text("somme saisie : 90")
    look(page, "registration-form")
    enter(page, {"responsible_persons.0.share": "100"})
    click(page, "Enregistrer et réviser", "button")
    look(page, "registration-review")
    sign(page)
    expect(page.locator("main")).to_contain_text("En attente du ministre")


def add_source(page, method, name, values):
    click(page, "Ajouter une source")
    click(page, method)
    page.get_by_label("Nom de la source").fill(name)
    click(page, "Continuer", "button")
    enter(page, values)
    look(page, f"source-{name}")
    click(page, "Enregistrer et calculer", "button")
    click(page, "Retour aux sources")


def test_a_unit_is_registered_and_its_report_is_sealed(site, page, open_page, tmp_path):
    station = make_station()
    # A security code works once, so a second signatory signs the report.
    second = make_plant(station.plant.establishment).signatory
    sign_in(page, station.plant.signatory)
    register(page, station)

    desk = open_page(language="en")
    sign_in(desk, make_reviewer(language="en"))
    click(desk, "Registration report")
    click(desk, "Assign the registration number")
    desk.get_by_label("Registration number").fill("QC-001")
    click(desk, "Assign the registration number", "button")
    look(desk, "registered")

    page = open_page()
    sign_in(page, second)
    page.goto(Unit.objects.get().get_absolute_url())
    look(page, "unit")
    click(page, "Commencer Rapport de 2020", "button")
    click(page, "Saisir les sources")
    coal = {"state": "solid", "name": "Charbon bitumineux", "standard": "ASTM D5373", "periods.0.start": "2020-01-01"}
    coal |= {"periods.0.quantity": "800 000", "periods.0.carbon_content": "0,6"}
    add_source(page, "selon le contenu en carbone", "Charbon", coal)
    add_source(page, "Sorbant servant", "Calcaire", {"sorbent": "10 000"})
    click(page, "Retour aux tâches")
    click(page, "Électricité, captage")
    figures = {"gross_gwh": "2000", "auxiliary_gwh": "150", "hours": "7900", "plant_gross_gwh": "2000"}
    figures |= {"plant_auxiliary_gwh": "150", "attribution": "first", "attribution_method": "Un seul groupe."}
    enter(page, {f"electricity.{name}": value for name, value in figures.items()})
    enter(page, {"captured.0.operation": "stored", "captured.0.tonnes": "1 000 000", "captured.0.site": "Site A"})
    look(page, "sections")
    click_through(page.locator("main").get_by_role("button", name="Enregistrer", exact=True).last)
    expect(page.locator(".side-panel .key-figure")).to_contain_text("412,497")
    look(page, "tasks")
    tasks = page.url
    click(page, "Ajouter des pièces justificatives")
    page.locator("[type=file]").set_input_files({"name": "site-a.txt", "mimeType": "text/plain", "buffer": b"Proof"})
    click(page, "Joindre", "button")
    page.goto(tasks)
    click(page, "Relire et signer")
    look(page, "review")
    sign(page)
    expect(page.locator("h1")).to_have_text("Déclaration reçue")
    site.wait_for_worker()
    saved = download(page.get_by_role("link", name="Télécharger le PDF scellé").first)
    saved.save_as(pdf := tmp_path / "sealed.pdf")

    text = " ".join(subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout.split())
    assert [
        part for part in (NAME, "QC-001", "763 120", "412,497", "agent autorisé", "chaque semaine") if part not in text
    ] == []
    check = check_pdf(pdf.read_bytes())
    assert (check.seal.trusted, check.recomputes) == (True, True)
    desk.goto(Unit.objects.get().get_absolute_url())
    click(desk, "Federal annual report for 2020")
    click(desk, "Open the version in force")
    expect(desk.locator(".key-figures")).to_contain_text("763,120")
    look(desk, "version")


@pytest.mark.parametrize(("language", "grant"), [("fr", "Accorder la demande"), ("en", "Grant the application")])
def test_a_reviewer_grants_an_application_on_a_phone(site, open_page, language, grant):
    station, today = make_station(), str(timezone.localdate())
    application = station.file(station.register(), "emergency", EMERGENCY | {"arose_on": today}, today)
    page = open_page(language=language, phone=True)
    sign_in(page, make_reviewer(language=language))
    page.goto("/coal-units/")
    look(page, f"desk-{language}")
    page.goto(application.get_absolute_url())
    click(page, grant)
    page.locator("[name=reasons]").fill("Les conditions sont remplies.")
    look(page, f"decision-{language}")
    click(page, grant, "button")
    expect(page.locator(".summary-list").first).to_contain_text("OLD")
    look(page, f"granted-{language}")
    site.wait_for_worker()
    assert any("Les conditions sont remplies." in mail.body for mail in site.mail(station.plant.signatory.email))
