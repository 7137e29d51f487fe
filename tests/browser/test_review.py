"""A year across three people, with a real worker: an emitter, a verifier and an analyst."""

from django.core.cache import cache
from django.utils import timezone
from playwright.sync_api import expect

from tests.accounts.factories import PASSWORD, current_code, make_ministry_member
from tests.browser.helpers import click, click_through, download, follow, looking, sign_in, submit
from tests.declarations.factories import make_plant
from tests.review.helpers import history_file
from tests.verification.factories import make_firm, pdf_bytes

NAME = "Côté & Frères « Nord » <b> =1+1"


def upload(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


look = looking("review")


def says(page, words):
    expect(page.locator("main")).to_contain_text(words)


def sign(page):
    submit(page, attest=True, password=PASSWORD, code=current_code())
    cache.clear()


def enter_gas(page, cubic_metres):
    page.get_by_label("Quantité brûlée").first.fill(cubic_metres)
    click(page, "Enregistrer et calculer", "button")


def report(page, conclusion, statement):
    follow(page, "/report/")
    page.locator(f"[name=conclusion][value={conclusion}]").check()
    today, iso_report = timezone.localdate(), upload("iso.pdf", pdf_bytes())
    submit(
        page, started_on=today, ended_on=today, reasonable_assurance=True, statement=statement, iso_report=iso_report
    )
    sign(page)
    says(page, "The ministry does not have this report yet")


def transmit(page, report_url):
    page.goto(report_url)
    follow(page, "/transmit/")
    submit(page)


def test_a_year_from_filing_to_the_public_register(site, open_page):
    plant, firm, analyst = (
        make_plant(name=NAME, npri_id="4242"),
        make_firm(language="en"),
        make_ministry_member(language="en"),
    )
    emitter, verifier, desk = open_page(), open_page(language="en"), open_page(language="en")
    for page, user in ((emitter, plant.signatory), (verifier, firm.verifier), (desk, analyst)):
        sign_in(page, user)

    # History makes the establishment expected.
    desk.goto("/review/history/")
    submit(desk, file=upload("past.csv", history_file("G1,Usine,4242,,2015,CO2,26000,")))
    look(desk, "preview")
    click(desk, "Load this file", "button")
    site.wait_for_worker()
    desk.goto("/review/campaign/?year=2016&list=late")
    says(desk, "The threshold was reached in 2015")
    look(desk, "campaign")
    click(desk, "Record a filing")
    look(desk, "outside")

    # File. Natural gas gives 38.32 GJ for 1,000 m³, at 49.297196 kg CO₂e each.
    declaration = plant.start()
    source = plant.add(declaration, name="Chaudière")
    own = declaration.get_absolute_url()
    emitter.goto(f"{source.get_absolute_url()}edit/")
    enter_gas(emitter, "18 000 000")
    emitter.goto(f"{own}sign/")
    says(emitter, "34 004")
    sign(emitter)

    # Verify, with a finding.
    emitter.goto(f"{own}verification/offer/")
    emitter.locator("[name=body]").select_option(label=str(firm.body))
    submit(emitter)
    verifier.goto("/")
    click(verifier, NAME)
    workspace = verifier.url
    follow(verifier, "/accept/")
    submit(verifier, verifier=True, independent=True)
    follow(verifier, "/errors/add/")
    verifier.locator("[name=source_id]").select_option(label="Chaudière")
    submit(verifier, description="Décembre manque.", tonnes="3778", shared=True)
    follow(verifier, "/visits/add/")
    submit(verifier, visited_on=timezone.localdate())
    report(verifier, "negative", "December is missing.")
    transmit(emitter, verifier.url)
    site.wait_for_worker()
    desk.goto("/review/")
    says(desk, "The verifier’s conclusion is negative.")
    look(desk, "queue")
    click(desk, NAME)
    file_url = desk.url
    click(desk, "Accept")
    look(desk, "guarded")
    desk.go_back()
    click(desk, "Ask for a correction")
    submit(desk, reason="Ajoutez décembre.")

    # Correct.
    emitter.goto("/")
    look(emitter, "filer-home")
    click(emitter, "Déclaration de gaz à effet de serre 2016")
    says(emitter, "Ajoutez décembre.")
    look(emitter, "requested")
    follow(emitter, "/correct/")
    submit(emitter)
    emitter.goto(f"{source.get_absolute_url()}edit/")
    enter_gas(emitter, "20 000 000")
    emitter.goto(f"{own}correction/")
    submit(emitter, differences="Décembre est ajouté.", circumstances="Une facture a été oubliée.")
    emitter.goto(f"{own}sign/")
    sign(emitter)
    site.wait_for_worker()
    desk.goto("/review/campaign/?year=2016&list=unverified")
    says(desk, NAME)

    # Verify again.
    emitter.goto(f"{own}verification/")
    follow(emitter, "/hand-over/")
    submit(emitter)
    verifier.goto(workspace)
    click_through(verifier.locator(".task-list .actions a").first)
    submit(verifier, corrected=True, correction="December was added.")
    report(verifier, "positive", "Accurate and reliable.")
    transmit(emitter, verifier.url)
    site.wait_for_worker()

    # Question.
    desk.goto(file_url)
    says(desk, "Total emissions: up 45.3% from 2015, from 26,000 to 37,782 t CO₂e.")
    expect(desk.locator("main")).not_to_contain_text("conclusion is negative")
    desk.get_by_label("New note").fill("Ask about the jump.")
    click(desk, "Add the note", "button")
    click(desk, "Compare two versions")
    says(desk, "+3,778")
    look(desk, "compare")
    desk.goto(file_url)
    click(desk, "Chaudière")
    click(desk, "Ask a question on this source")
    desk.get_by_label("Question").fill("Pourquoi cette hausse?")
    look(desk, "ask")
    click(desk, "Send to the filer", "button")
    site.wait_for_worker()

    # Answer.
    (mail,) = (mail for mail in site.mail(plant.signatory.email) if "Votre réponse est attendue" in mail.subject)
    emitter.goto(mail.links[0])
    expect(emitter.locator("h1")).to_contain_text("Chaudière")
    submit(emitter, text="Une deuxième ligne a démarré.", attachments=upload("relevé.txt", b"2016"))
    look(emitter, "answered")

    # Accept.
    desk.goto("/")
    says(desk, "Answer received")
    click(desk, NAME)
    look(desk, "file")
    click_through(desk.locator("main a[href^='/questions/']"))
    saved = download(desk.get_by_role("link", name="relevé.txt").first)
    assert saved.path().read_bytes() == b"2016"
    desk.goto(file_url)
    click(desk, "Accept")
    submit(desk)
    says(desk, "The declaration is accepted.")

    # Publish.
    desk.goto("/review/publication/")
    look(desk, "publication")
    click(desk, "Publish 2016")
    submit(desk)
    site.wait_for_worker()
    public = open_page(phone=True)
    public.goto("/")
    click(public, "Chercher dans le registre public")
    look(public, "register")
    click(public, NAME)
    says(public, "37 782")
    look(public, "establishment")
    public.goto("/register/totals/")
    look(public, "totals")
    for number, verdict in ((1, "a été remplacée"), (2, "est en vigueur")):
        version = declaration.versions.get(number=number)
        public.goto("/register/seal/")
        submit(public, pdf=upload("a.pdf", emitter.request.get(f"{version.get_absolute_url()}sealed.pdf").body()))
        says(public, f"Cette version {verdict}")
    look(public, "seal")
    public.goto("/register/seal/")
    sealed_report = verifier.request.get(f"{verifier.url}sealed.pdf").body()
    submit(public, pdf=upload("a.pdf", sealed_report))
    says(public, "rapport de vérification")
    says(public, "Cette version est en vigueur")

    mails = site.mail(plant.signatory.email)
    assert any(mail.subject.startswith("Déclaration acceptée") and NAME in mail.subject for mail in mails)
    assert not any("Ask about the jump" in mail.body for mail in mails)
