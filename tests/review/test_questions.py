import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations import workflow
from apps.declarations.models import AnswerFile, Event, Question
from apps.ministry.review.desk import decisions, questions
from apps.support.accounts.models import AuditEvent, Role
from apps.support.background.models import OutgoingMail
from tests.accounts.factories import make_member, make_ministry_member
from tests.declarations.factories import make_plant
from tests.review.conftest import signed_in
from tests.review.helpers import AWKWARD, ask, case_of, mail_to, text_of, url
from tests.verification.factories import make_mandate


def all_that_the_filer_reads(plant, declaration):
    organization = plant.establishment.operator.organization
    client = signed_in(make_member(organization, Role.ADMINISTRATOR, Role.PREPARER, language="en"))
    own = declaration.get_absolute_url()
    pages = [
        "/",
        own,
        f"{own}history/",
        declaration.in_force.get_absolute_url(),
        f"/organizations/{organization.pk}/audit/",
    ]
    return " ".join([*(text_of(client.get(page)) for page in pages), *(mail.body for mail in mail_to(plant.preparer))])


def test_an_internal_note_is_in_no_page_log_trail_or_mail_of_the_filers(plant, desk):
    declaration = plant.file(12000).declaration
    address = url("case", declaration.pk)
    assert "Suspicious meter" in text_of(desk.post(address, {"note": "Suspicious meter"}, follow=True))
    seen = all_that_the_filer_reads(plant, declaration)
    assert "Suspicious" not in seen
    assert "Internal note" not in seen
    assert "Suspicious" not in str([list(model.objects.values()) for model in (AuditEvent, Event, OutgoingMail)])
    assert signed_in(plant.preparer).get(address).status_code == 404


def test_a_question_written_and_not_sent_is_invisible_to_the_filer(plant, desk):
    declaration = plant.file(12000).declaration
    desk.post(url("ask", declaration.pk), {"text": "Half a thought"})
    question = Question.objects.get()
    seen = all_that_the_filer_reads(plant, declaration)
    assert "Half a thought" not in seen
    assert "question" not in seen.lower()
    assert signed_in(plant.preparer).get(question.get_absolute_url()).status_code == 404
    assert "Edit or send" in text_of(desk.get(question.get_absolute_url()))

    desk.post(url("rewrite_question", question.pk), {"text": "A whole thought"})
    desk.post(url("send_questions", declaration.pk), {"question": question.pk})
    assert "A whole thought" in all_that_the_filer_reads(plant, declaration)
    assert "meantime" in text_of(desk.post(url("rewrite_question", question.pk), {"text": "Changed"}))
    desk.post(url("discard_question", question.pk))
    assert Question.objects.get().text == "A whole thought"


def test_an_unsent_question_can_be_discarded(plant, analyst, desk):
    question = questions.write_question(analyst, plant.file(12000).declaration, "No", timezone.now())
    desk.post(url("discard_question", question.pk))
    assert not Question.objects.exists()


def test_a_question_on_a_source_is_answered_with_attachments(plant, analyst, desk):
    version, colleague, filer = plant.file(12000, 300), make_ministry_member(), signed_in(plant.preparer)
    source_id = version.summary["year"]["sources"][1]["id"]
    assert f"?source={source_id}" in text_of(desk.get(f"/versions/{version.pk}/sources/{source_id}/"))
    desk.post(url("ask", version.declaration_id), {"source": source_id, "text": AWKWARD, "send": "1"})
    question = Question.objects.get()
    assert (question.source_name, case_of(version).stage) == ("Source 2", "asked")
    assert question.get_absolute_url() in mail_to(plant.signatory)[-1].body
    assert question.get_absolute_url() in text_of(filer.get("/"))
    assert b"&lt;b&gt;" in filer.get(question.get_absolute_url()).content

    files = [SimpleUploadedFile("a.csv", b"1"), SimpleUploadedFile("b.pdf", b"2")]
    filer.post(question.get_absolute_url(), {"text": "See the invoices", "attachments": files})
    assert case_of(version).stage == "answered"
    assert mail_to(analyst)[-1].subject.startswith("Answer received")
    assert mail_to(colleague) == []
    assert question.get_absolute_url() not in text_of(filer.get("/"))
    assert "See the invoices" in text_of(desk.get(question.get_absolute_url()))
    download = url("attachment", question.pk, AnswerFile.objects.get(name="b.pdf").pk)
    assert desk.get(download).getvalue() == b"2"
    assert signed_in(make_plant().preparer).get(download).status_code == 404

    desk.post(url("close_question", question.pk))
    assert case_of(version).stage == "to_review"
    assert "est close" in text_of(filer.post(question.get_absolute_url(), {"text": "More"}))


def test_a_refused_attachment_loses_no_words_and_the_answer_can_go_without_it(plant, analyst):
    question, filer = ask(analyst, plant.file(12000)), signed_in(plant.preparer)
    data = {"text": "A long answer", "attachments": SimpleUploadedFile("empty.pdf", b"")}
    page = text_of(filer.post(question.get_absolute_url(), data))
    assert "A long answer" in page
    assert "est vide" in page
    filer.post(question.get_absolute_url(), {"text": "A long answer"})
    assert question.answers.count() == 1


def test_only_the_filers_editors_answer_and_a_verifier_reads_nothing(plant, analyst, desk):
    version = plant.file(12000)
    question, mandate = ask(analyst, version, "Between us"), make_mandate(version)
    workflow.grant_access(version.declaration, mandate.body.organization, timezone.now())
    administrator = signed_in(make_member(plant.establishment.operator.organization, Role.ADMINISTRATOR))
    verifier, address = signed_in(mandate.verifier), question.get_absolute_url()
    assert [client.post(address, {"text": "x"}).status_code for client in (administrator, desk, verifier)] == [
        403,
        403,
        404,
    ]
    assert "Between us" not in text_of(verifier.get(version.declaration.get_absolute_url()))


def test_a_question_names_a_source_of_the_version_in_force(plant, analyst):
    with pytest.raises(RefusedError):
        ask(analyst, plant.file(12000), source_id="another")


def test_an_open_question_does_not_hide_a_correction(plant, analyst):
    version = plant.file(12000)
    ask(analyst, version)
    plant.sign(plant.correct(version.declaration, 12100))
    assert case_of(version).stage == "to_review"


def test_a_question_typed_while_the_filing_is_voided_is_given_back(plant, desk, analyst):
    version = plant.file(12000)
    decisions.void(analyst, version.declaration, version.pk, "Wrong plant", timezone.now())
    address = url("ask", version.declaration_id)
    page = text_of(desk.post(address, {"text": "A long question", "send": "1"}))
    assert ("no version is in force" in page, "A long question" in page) == (True, True)
    assert (Question.objects.count(), desk.get(address).status_code) == (0, 302)
