"""The pages of a draft, as a browser without JavaScript uses them."""

import io
import json
from contextlib import nullcontext
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from lxml import html
from pypdf import PdfReader

from apps.declarations.models import Draft, Submission
from apps.declarations.services import drafts, sources
from apps.declarations.services.submitting import void_submission
from apps.facilities.models import Establishment
from apps.support.accounts.models import Role
from tests.accounts.factories import PASSWORD, current_code, make_member, make_ministry_member
from tests.declarations.factories import CHANGE, GAS, content_of, make_plant
from tests.facilities.factories import make_establishment

NAME = "Côté & Frères « Nord » <b> =1+1"


@pytest.fixture
def plant(db, client):
    plant = make_plant(name=NAME)
    client.force_login(plant.signatory)
    return plant


def url(name, *subjects):
    return reverse(
        f"declarations:{name}", args=[getattr(subject, "identity", None) or subject.pk for subject in subjects]
    )


def text_of(response):
    return response.content.decode().replace("\xa0", " ")


def fields_of(response):
    return dict(html.fromstring(response.content.decode()).get_element_by_id("main-form").form_values())


def save(client, source, revision=0, editor="tab", **inputs):
    fields = {f"inputs.{name}": value for name, value in (GAS | inputs).items()}
    about = {"about-revision": revision, "about-editor": editor, "about-name": source.name}
    return client.post(url("edit_source", source.draft, source), fields | about, follow=True)


def sign(client, declaration, shown, **changes):
    form = {"content": shown, "attest": "on", "password": PASSWORD, "code": current_code()} | changes
    return client.post(url("sign", declaration), form, follow=True)


def test_one_figure_everywhere_after_an_edit(plant, client, committed):
    declaration = plant.start()
    source = plant.add(declaration, name=NAME)
    client.get(url("declaration", declaration))
    save(client, source, quantity="20 000 000")
    pages = [
        url("declaration", declaration),
        url("sources", declaration),
        url("source", declaration, source),
        url("sign", declaration),
    ]
    assert ["37 782" in text_of(client.get(page)) for page in pages] == [True] * 4
    with committed():
        sign(client, declaration, content_of(declaration).sha256)
    version = Submission.objects.get().version
    for page in (
        url("receipt", version),
        url("version", version),
        url("declaration", declaration),
        plant.establishment.get_absolute_url(),
    ):
        shown = text_of(client.get(page))
        assert ("37 782" in shown, "<b>" in shown) == (True, False)
    assert json.loads(client.get(url("declaration_file", version)).content)["frozen"]["result"]["total_co2e"] == 37782
    printed = " ".join(
        PdfReader(io.BytesIO(client.get(url("pdf", version)).getvalue())).pages[0].extract_text().split()
    )
    assert ("37 782" in printed, NAME in printed) == (True, True)


def test_a_second_source_shows_nothing_of_the_first(plant, client):
    declaration = plant.start()
    save(client, plant.add(declaration), quantity="424242")
    second = client.post(
        url("add_source", declaration) + "?method=qc1.default_heat_value", {"name": "Second"}, follow=True
    )
    assert second.redirect_chain[-1][0].endswith("/edit/")
    assert (fields_of(second)["inputs.fuel"], fields_of(second).get("inputs.quantity")) == ("", None)


def test_the_later_tab_is_told_keeps_what_it_typed_and_can_then_overwrite(plant, client):
    source = plant.add(plant.start())
    save(client, source, editor="first", quantity="111")
    refused = save(client, source, editor="second", quantity="222")
    assert ("autre onglet" in text_of(refused), 'value="222"' in text_of(refused)) == (True, True)
    source.refresh_from_db()
    assert source.inputs["quantity"] == "111"
    client.post(url("edit_source", source.draft, source), fields_of(refused))
    source.refresh_from_db()
    assert source.inputs["quantity"] == "222"


def test_a_wrong_value_is_kept_and_named(plant, client):
    page = text_of(save(client, plant.add(plant.start()), quantity="beaucoup"))
    assert ('value="beaucoup"' in page, "n’est pas un nombre" in page) == (True, True)


def test_clicking_twice_gives_one_receipt_and_a_wrong_password_none(plant, client):
    declaration = plant.draft(100)
    shown = content_of(declaration).sha256
    sign(client, declaration, shown, password="wrong")
    assert not Submission.objects.exists()
    receipts = [sign(client, declaration, shown).redirect_chain for _ in range(2)]
    assert receipts == [[(url("receipt", Submission.objects.get()), 302)]] * 2


def test_signing_after_a_colleagues_change_is_refused_with_the_new_content(plant, client):
    declaration = plant.start()
    source = plant.add(declaration)
    shown = content_of(declaration).sha256
    sources.save_source(plant.preparer, source, None, timezone.now(), inputs=GAS | {"quantity": "20000000"})
    page = text_of(sign(client, declaration, shown))
    assert ("n’a donc pas été signée" in page, "37 782" in page, Submission.objects.count()) == (True, True, 0)


def test_a_breach_is_justified_on_the_checks_page(plant, client):
    declaration = plant.start()
    source = plant.add(declaration, inputs={"fuel": "diesel", "quantity": "20000"})
    assert f"method_not_allowed-{source.identity}" in text_of(client.get(url("findings", declaration)))
    first, stale = (fields_of(client.get(url("findings", declaration))) for _ in range(2))
    client.post(url("findings", declaration), first | {f"method_not_allowed-{source.identity}": "No analysis exists."})
    assert "autre onglet" in text_of(client.post(url("findings", declaration), stale))
    assert content_of(declaration).result.can_submit


def test_captured_co2_is_entered_with_its_site(plant, client):
    declaration = plant.draft(1000, year=2021)
    row = {
        "inputs.captured.0.operation": "stored",
        "inputs.captured.0.tonnes": "250,5",
        "inputs.captured.0.site": "Site A",
    }
    client.post(url("sections", declaration), fields_of(client.get(url("sections", declaration))) | row)
    assert content_of(declaration).result.total_co2e == 750
    assert "Site A" in text_of(client.get(reverse("declarations:signing_part", args=[declaration.pk, "results"])))


def test_documents_are_attached_submitted_and_read_by_the_ministry(plant, client):
    declaration = plant.draft(1)
    client.post(url("documents", declaration), {"file": SimpleUploadedFile("facture é.pdf", b"invoice")})
    assert "facture é.pdf" in text_of(client.get(url("documents", declaration)))
    version = plant.sign(declaration)
    client.force_login(make_ministry_member())
    assert (
        client.get(reverse("declarations:version_file", args=[version.pk, version.files.get().file_id])).getvalue()
        == b"invoice"
    )
    assert version.submission.receipt in text_of(
        client.get(reverse("declarations:submissions"), {"search": "frères", "year": 2016})
    )
    assert client.post(url("correct", declaration)).status_code == 404


def test_an_administrator_reads_a_draft_but_does_not_edit_or_sign_it(plant, client):
    declaration = plant.start()
    source = plant.add(declaration)
    client.force_login(make_member(plant.establishment.operator.organization, Role.ADMINISTRATOR))
    assert client.get(url("source", declaration, source)).status_code == 200
    assert [
        save(client, source).status_code,
        sign(client, declaration, content_of(declaration).sha256).status_code,
    ] == [403, 403]


def test_a_sector_proposes_its_sources(plant, client):
    Establishment.objects.update(sector="aluminium")
    declaration = plant.start()
    assert "?method=qc3.prebaked_anodes" in text_of(client.get(url("sources", declaration)))
    assert "usual_source_absent" in {finding.code for finding in content_of(declaration).result.findings}


def test_the_2015_methods_are_elected_on_the_page(plant, client):
    declaration = plant.start(2015)
    client.post(url("elect", declaration), {"edition": "qc-2016"})
    assert content_of(declaration).edition.id == "qc-2016"


def test_a_method_is_changed_keeping_what_both_take(plant, client):
    declaration = plant.start()
    source = plant.add(declaration)
    client.post(url("change_method", declaration, source) + "?method=qc1.carbon_content")
    source.refresh_from_db()
    assert (source.method, sorted(source.inputs)) == (
        "qc1.carbon_content",
        ["flowmeter", "fuel", "periods", "use", "volume_conditions"],
    )


def test_a_correction_goes_from_its_start_to_its_notice(plant, client):
    declaration = plant.file(100000).declaration
    client.post(url("correct", declaration))
    plant.correct(declaration, 106000)
    page = text_of(client.get(url("correction", declaration)))
    assert [
        part for part in ('6 <span class="unit">%', "106 000 t", "rapport de vérification") if part not in page
    ] == []
    revision = Draft.objects.get().revision
    notice = {"about-differences": "A", "about-circumstances": "B", "about-revision": revision, "about-editor": "tab"}
    client.post(url("correction", declaration), notice)
    version = plant.sign(declaration)
    assert "qui corrige la version 1" in text_of(client.get(url("version", version)))


def test_query_counts_do_not_grow_with_the_data(plant, client):
    def count(*pages):
        for page in pages:
            client.get(page)
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(page).status_code for page in pages} == {200}
        return len(queries)

    plant.file(1, year=2015)
    declaration = plant.draft(1)
    pages = [
        "/",
        plant.establishment.get_absolute_url(),
        *(url(name, declaration) for name in ("declaration", "sources", "sign")),
    ]
    before = count(*pages)
    drafts.justify(plant.preparer, plant.draft(1, 2, 3), {(None, CHANGE): "Output changed."}, timezone.now())
    plant.file(1, year=2014)
    make_plant(make_establishment(plant.establishment.operator)).file(1, year=2014)
    assert count(*pages) == before


@pytest.mark.parametrize("meanwhile", ["signed", "removed"])
def test_what_was_typed_is_shown_when_its_draft_or_source_is_gone(plant, client, meanwhile):
    declaration = plant.start()
    source = plant.add(declaration)
    page = url("edit_source", declaration, source)
    typed = fields_of(client.get(page)) | {"inputs.quantity": "424 242"}
    plant.sign(declaration) if meanwhile == "signed" else sources.remove_source(plant.preparer, source, timezone.now())
    shown = text_of(client.post(page, typed))
    assert ("entre-temps" in shown, "<dd>424 242</dd>" in shown) == (True, True)


def words_of(response, element_id="content"):
    return " ".join(html.fromstring(response.content.decode()).get_element_by_id(element_id).text_content().split())


@pytest.mark.parametrize("year", [2016, timezone.localdate().year - 1])
def test_a_voided_filing_is_explained_and_taken_up_again_whole(plant, client, year):
    declaration = plant.draft(12345, year=year)
    client.post(url("documents", declaration), {"file": SimpleUploadedFile("facture.pdf", b"invoice")})
    version = plant.sign(declaration)
    void_submission(make_ministry_member(), version, NAME, timezone.now())
    for page in ("/", url("declaration", declaration)):
        assert f": {NAME}" in words_of(client.get(page))
    assert url("declaration", declaration) in text_of(client.get(plant.establishment.get_absolute_url()))

    client.post(url("restart", declaration), {"from": "voided"})
    assert content_of(declaration).sha256 == version.sha256
    assert "déjà un brouillon" in words_of(client.post(url("restart", declaration), {"from": "voided"}, follow=True))
    again = plant.sign(declaration)
    assert (again.number, again.corrects) == (2, None)
    assert ["nnulée le" in words_of(client.get(page)) for page in ("/", url("declaration", declaration))] == [False] * 2


def test_a_voided_correction_is_taken_up_as_a_correction_with_its_notice(plant, client):
    first = plant.file(100)
    second = plant.sign(plant.correct(first.declaration, 150))
    void_submission(make_ministry_member(), second, "In error", timezone.now())
    assert "La version 1 est de nouveau en vigueur" in words_of(client.get(url("declaration", first.declaration)))
    client.post(url("restart", first.declaration), {"from": "voided"})
    assert (Draft.objects.get().corrects, content_of(first.declaration).sha256) == (first, second.sha256)


def test_a_voided_filing_that_is_not_due_leaves_the_home_page_in_the_end(plant, client):
    version = plant.file(100)
    void_submission(make_ministry_member(), version, "Wrong year", timezone.now() - timedelta(days=91))
    assert "Wrong year" not in words_of(client.get("/"))
    client.post(url("restart", version.declaration))
    assert content_of(version.declaration).file.sources == []


def test_a_link_to_start_a_year_leads_to_what_a_colleague_started(plant, client):
    declaration = plant.start(2016)
    page = reverse("declarations:start", args=[plant.establishment.pk, "greenhouse_gases"])
    answers = [client.get(page, {"year": 2016}), client.post(page, {"year": 2016})]
    assert [answer.url for answer in answers] == [url("declaration", declaration)] * 2


def test_a_total_that_leaves_sources_out_says_so_and_is_never_a_false_zero(plant, client):
    declaration = plant.start()
    page = url("edit_source", declaration, plant.add(declaration, inputs={}))
    assert words_of(client.get(page), "running-total") == "Total provisoire — Aucune source n’est encore calculée."
    for name in ("declaration", "sources", "sign"):
        shown = words_of(client.get(url(name, declaration)))
        assert ("Aucune source n’est encore calculée" in shown, "0 t éq." in shown) == (True, False)
    plant.draft(1200)
    assert words_of(client.get(page), "running-total").endswith(
        "1 200 t éq. CO₂ 1 source incomplète n’est pas comptée."
    )
    assert "1 source incomplète n’est pas comptée" in words_of(client.get(url("sign", declaration)))


def test_an_administrator_is_given_no_link_that_would_be_refused(plant, client):
    declaration = plant.correct(plant.file(100).declaration)
    client.force_login(make_member(plant.establishment.operator.organization, Role.ADMINISTRATOR))
    links = html.fromstring(text_of(client.get(url("declaration", declaration)))).xpath("//main//li//a/@href")
    assert {client.get(link, follow=True).status_code for link in links} == {200}


def test_notes_saved_over_a_colleagues_are_refused_once(plant, client):
    page = url("notes", plant.start())
    first, stale = (fields_of(client.get(page)) for _ in range(2))
    client.post(page, first | {"about-notes": "First"})
    refused = client.post(page, stale | {"about-notes": "Second"})
    assert ("autre onglet" in text_of(refused), Draft.objects.get().notes) == (True, "First")
    client.post(page, fields_of(refused))
    assert Draft.objects.get().notes.strip() == "Second"


@pytest.mark.parametrize(("sealed", "status"), [(False, 204), (True, 200)])
def test_the_receipt_is_drawn_again_only_once_the_pdf_is_ready(plant, client, committed, sealed, status):
    with committed() if sealed else nullcontext():
        version = plant.file(1)
    assert client.get(url("receipt", version), headers={"HX-Request": "true"}).status_code == status


def test_a_draft_with_no_source_is_not_called_ready(plant, client):
    shown = words_of(client.get(url("declaration", plant.start())))
    assert "Relire et signerTelle quelle, elle ne déclare aucune émission.Aucune source" in shown
