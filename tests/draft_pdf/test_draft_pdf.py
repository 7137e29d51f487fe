from datetime import timedelta
from io import BytesIO

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from apps.declarations.models import Draft
from apps.declarations.pdf_checks import check_pdf
from apps.declarations.services.editing import AlreadyFiledError
from apps.draft_pdf import making
from apps.draft_pdf.models import DraftPdf
from apps.draft_pdf.services import ask_for_pdf
from apps.draft_pdf.tasks import make_draft_pdf, sweep_draft_pdfs
from apps.support.accounts.models import Role
from apps.support.background.celery_app import app
from tests.accounts.factories import make_member, make_ministry_member
from tests.declarations.factories import content_of, make_plant


@pytest.fixture
def plant(db, client):
    plant = make_plant()
    client.force_login(make_member(plant.establishment.operator.organization, Role.READER, language="en"))
    return plant


@pytest.fixture
def layouts(monkeypatch):
    """Counts the layouts, and spares their cost."""
    made = []
    monkeypatch.setattr(making, "render_pdf", lambda *given, **options: made.append(options) or b"%PDF")
    return made


def url(name, declaration):
    return reverse(f"draft_pdf:{name}", args=[declaration.pk])


def test_it_is_marked_on_every_page_and_never_passes_for_a_filing(plant, client, committed, tmp_path):
    declaration = plant.draft(12000)
    with committed():
        assert client.get(url("file", declaration)).url == url("page", declaration)
    assert "Download the draft PDF" in client.get(url("page", declaration)).content.decode()
    pdf = client.get(url("file", declaration)).content
    pages = [page.extract_text() for page in PdfReader(BytesIO(pdf)).pages]
    assert len(pages) > 2
    assert all("DRAFT: not signed, not filed" in page for page in pages)
    assert "12,000" in pages[0]
    check = check_pdf(pdf)
    assert (check.seal.intact, check.seal.trusted, check.recomputes) == (False, False, False)
    (file := tmp_path / "draft.pdf").write_bytes(pdf)
    with pytest.raises(SystemExit, match="1"):
        call_command("verify_pdf", file)


def test_no_request_lays_it_out_and_asking_twice_makes_one(plant, client, layouts):
    declaration = plant.draft(12000)
    for _ in range(2):
        assert "being prepared" in client.get(url("file", declaration), follow=True).content.decode()
    assert client.get(url("page", declaration), headers={"HX-Request": "true"}).status_code == 204
    assert layouts == []
    for _ in range(2):
        make_draft_pdf(DraftPdf.objects.get().pk)
    assert layouts == [{"language": "en"}]
    assert app.amqp.router.route({}, make_draft_pdf.name)["queue"].name == "drafts"


def test_an_outdated_one_is_given_only_when_it_is_named(plant, client, committed, layouts):
    declaration = plant.draft(12000)
    with committed():
        client.get(url("file", declaration))
    earlier = content_of(declaration).sha256
    plant.add(declaration)
    assert "has changed since" in client.get(url("page", declaration)).content.decode()
    assert client.get(url("file", declaration), {"content": earlier}).content == b"%PDF"
    assert client.get(url("file", declaration)).url == url("page", declaration)
    assert DraftPdf.objects.get().is_waiting


def test_it_is_the_operator_s_alone_and_goes_with_the_draft(plant, client, committed, layouts):
    declaration = plant.draft(12000)
    with committed():
        client.get(url("file", declaration))
    plant.sign(declaration)
    assert not DraftPdf.objects.exists()
    assert client.get(url("file", declaration)).url == declaration.get_absolute_url()
    with pytest.raises(AlreadyFiledError):
        ask_for_pdf(plant.preparer, declaration, "en", timezone.now())
    plant.correct(declaration, 13000)
    for stranger in (make_ministry_member(), make_plant().signatory):
        client.force_login(stranger)
        assert [client.get(url(name, declaration)).status_code for name in ("file", "page")] == [404, 404]


def test_the_sweep_takes_up_what_a_dead_worker_left_and_clears_old_ones(plant, committed, layouts):
    draft, now = Draft.objects.get(declaration=plant.draft(12000)), timezone.now()
    earlier = now - timedelta(minutes=6)
    DraftPdf.objects.create(draft=draft, language="fr", asked_at=earlier, started_at=earlier)
    DraftPdf.objects.create(draft=draft, language="en", asked_at=earlier, started_at=now)
    with committed():
        sweep_draft_pdfs()
    assert layouts == [{"language": "fr"}]
    making.expire(now + timedelta(hours=2))
    assert DraftPdf.objects.get(failed=True).language == "en"
    making.expire(now + timedelta(days=2))
    assert not DraftPdf.objects.exists()


def test_a_failure_is_shown_and_can_be_tried_again(plant, client, monkeypatch):
    declaration = plant.draft(12000)
    client.get(url("file", declaration))
    monkeypatch.setattr(making, "render_pdf", lambda *given, **options: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        making.make(DraftPdf.objects.get().pk, timezone.now())
    assert "could not be made" in client.get(url("page", declaration)).content.decode()
    assert "being prepared" in client.get(url("file", declaration), follow=True).content.decode()
