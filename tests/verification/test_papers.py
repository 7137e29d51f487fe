import hashlib
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.models import Event, Question
from apps.declarations.services import sources
from apps.ministry.review.desk import decisions
from apps.support.accounts.models import AuditEvent
from apps.support.background.models import OutgoingMail
from apps.support.storage.files import store
from apps.verification.archive import write_archive
from apps.verification.services import mandates, papers, requests
from tests.accounts.factories import make_ministry_member
from tests.review.conftest import signed_in
from tests.review.helpers import ask, case_of, mail_to, text_of, url
from tests.verification.factories import add_stack, cement_draft, make_firm


def test_a_request_is_answered_with_files_and_is_on_both_home_pages(plant, firm, mandate):
    body, emitter = signed_in(firm.verifier), signed_in(plant.preparer)
    error = firm.log(mandate, 10, description="A <b>meter")
    body.post(reverse("verification:ask_on_error", args=[mandate.pk, error.pk]), {"text": "The invoice, please"})
    question = Question.of_anyone.get()
    page = question.get_absolute_url()
    assert page in mail_to(plant.preparer)[-1].body
    assert (page in text_of(emitter.get("/")), "Awaiting an answer" in text_of(body.get("/"))) == (True, True)
    assert b"A &lt;b&gt;meter" in emitter.get(page).content
    assert body.post(page, {"text": "To myself"}).status_code == 403

    emitter.post(page, {"text": "Here it is", "attachments": SimpleUploadedFile("a.csv", b"1")})
    assert page in mail_to(firm.verifier)[-1].body
    assert (page in text_of(emitter.get("/")), "Answered" in text_of(body.get("/"))) == (False, True)
    assert body.get(question.answers.get().files.get().get_absolute_url()).getvalue() == b"1"
    assert emitter.post(f"{page}close/").status_code == 404
    body.post(f"{page}close/")
    assert page not in text_of(body.get("/"))
    assert "est close" in text_of(emitter.post(page, {"text": "More"}))


def test_the_ministry_and_the_body_each_have_their_own_questions(plant, firm, mandate):
    analyst, now = make_ministry_member(language="en"), timezone.now()
    question = requests.send_request(firm.verifier, mandate, "Secret words", now)
    desk = signed_in(analyst)
    assert case_of(mandate.version).stage == "to_review"
    assert "Secret" not in text_of(desk.get(url("case", mandate.declaration_id)))
    assert [desk.get(page).status_code for page in (question.get_absolute_url(), url("question", question.pk))] == [
        404,
        404,
    ]
    assert "Secret" not in str([list(model.objects.values()) for model in (AuditEvent, Event, OutgoingMail)])
    theirs = ask(analyst, mandate.version)
    assert signed_in(firm.verifier).get(reverse("verification:request", args=[theirs.pk])).status_code == 404
    decisions.void(analyst, mandate.declaration, mandate.version_id, "Wrong plant", now)
    assert [each.closed_at for each in Question.of_anyone.exclude(body=None)] == [None]


@pytest.mark.parametrize("end", ["signature", "withdrawal"])
def test_no_request_is_left_waiting_once_the_work_is_over(plant, firm, mandate, end):
    page = requests.send_request(firm.verifier, mandate, "Anything else?", timezone.now()).get_absolute_url()
    if end == "signature":
        firm.sign(firm.complete(mandate))
    else:
        mandates.withdraw_mandate(plant.preparer, mandate, "Too slow", timezone.now())
        make_firm().engaged(plant, mandate.declaration)
    assert page not in text_of(signed_in(plant.preparer).get("/"))
    assert signed_in(firm.verifier).get(page).status_code == (200 if end == "signature" else 404)


def test_the_archive_holds_the_whole_file_and_outlasts_the_mandate(plant, firm):
    def archive():
        with ZipFile(BytesIO(client.get(reverse("verification:archive", args=[mandate.pk])).getvalue())) as opened:
            return {name: opened.read(name) for name in opened.namelist()}

    declaration, now, client = cement_draft(plant), timezone.now(), signed_in(firm.verifier)
    add_stack(plant, declaration)
    mandate = firm.engaged(plant, declaration)
    file = SimpleUploadedFile("é=1.txt", b"paper")
    paper = papers.add_paper(firm.verifier, mandate, now, title="Private <b>title", notes="Private notes", file=file)
    question = requests.send_request(firm.verifier, mandate, "The invoice, please", now)
    requests.answer_request(plant.preparer, question, "Here it is", now, [(store(b"invoice"), "../facture.pdf")])
    report = firm.sign(firm.complete(mandate))
    with pytest.raises(RefusedError, match="so it is kept"):
        papers.remove_paper(firm.verifier, paper)
    assert "Private" not in str(list(AuditEvent.objects.values())) + report.document.text

    files = archive()
    sums = files.pop("SHA256SUMS").decode().splitlines()
    assert sums == [f"{hashlib.sha256(content).hexdigest()}  {name}" for name, content in files.items()]
    assert {b"paper", b"invoice", report.document.text.encode(), mandate.version.document.text.encode()} <= {
        *files.values()
    }
    assert [name for name in files if "../" in name] == []
    told = ("Private &lt;b&gt;title", "Here it is", "Kiln 1", str(firm.reviewer), report.sha256)
    assert [words for words in told if words not in files["index.html"].decode()] == []
    assert {"declaration", "samples"} <= {name.split("/")[0] for name in files}

    mandates.withdraw_mandate(plant.preparer, mandate, "Done", timezone.now())
    assert {name.split("/")[0] for name in archive()} == {
        "papers",
        "answers",
        "draft",
        "reports",
        "index.html",
        "SHA256SUMS",
    }


def test_the_archive_keeps_the_tests_of_a_source_that_the_emitter_removed(plant, firm):
    declaration = plant.draft(30000, 500)
    mandate, source = firm.engaged(plant, declaration), declaration.draft.sources.get(name="Source 2")
    papers.plan_source(firm.verifier, mandate, str(source.identity), {"outcome": "Counted twice"}, timezone.now())
    sources.remove_source(plant.preparer, source, timezone.now())
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=True)
    with write_archive(mandate, timezone.now()) as file:
        assert b"Counted twice" in ZipFile(file).read("index.html")
