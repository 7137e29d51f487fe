import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.services import drafts
from apps.declarations.services.versions import freeze_draft
from apps.ministry.review.desk import decisions
from apps.support.accounts.models import AuditEvent, Role
from tests.accounts.factories import make_ministry_member
from tests.review.conftest import signed_in
from tests.review.helpers import accept, ask, case_of, mail_to, text_of, url
from tests.verification.factories import make_report


def test_the_ministry_is_told_of_a_submission_and_sees_it_whole_and_read_only(plant, analyst, desk):
    version = plant.file(12000)
    assert mail_to(analyst)[0].subject.startswith("New submission")
    assert plant.establishment.name in text_of(desk.get("/"))
    page = text_of(desk.get(url("case", version.declaration_id)))
    assert "12,000" in page
    assert "Source 1" in page
    assert desk.post(f"/declarations/{version.declaration_id}/correct/").status_code == 404


def test_a_draft_is_on_no_desk(plant, desk):
    declaration = plant.draft(12000)
    assert desk.get(url("case", declaration.pk)).status_code == 404
    assert plant.establishment.name not in text_of(desk.get(url("queue", stage="all")))


def test_a_correction_in_preparation_changes_nothing_on_the_desk(plant, desk):
    version = plant.file(12000)
    plant.correct(version.declaration, 13579)
    page = text_of(desk.get(url("case", version.declaration_id)))
    assert "12,000" in page
    assert "13,579" not in page
    drafts.discard_draft(plant.preparer, version.declaration, timezone.now())
    assert case_of(version).stage == "to_review"


def test_acceptance_is_mailed_in_each_language(plant, desk):
    plant.preparer.language = "en"
    plant.preparer.save()
    version = plant.file(12000)
    assert desk.post(url("accept", version.declaration_id, version.pk)).status_code == 302
    assert (case_of(version).stage, case_of(version).declaration.status) == ("accepted", "accepted")
    assert mail_to(plant.preparer)[-1].subject.startswith("Declaration accepted")
    assert mail_to(plant.signatory)[-1].subject.startswith("Déclaration acceptée")


@pytest.mark.parametrize(("conclusion", "concern"), [(None, "has none"), ("negative", "is negative")])
def test_accepting_over_a_missing_or_negative_verification_takes_a_reason(plant, analyst, desk, conclusion, concern):
    version = plant.file(30000)
    if conclusion:
        make_report(version, conclusion)
    with pytest.raises(RefusedError, match="motif"):
        accept(analyst, version, " ")
    address = url("accept", version.declaration_id, version.pk)
    assert concern in text_of(desk.post(address))
    assert case_of(version).declaration.status == "submitted"
    desk.post(address, {"reason": "Settled by telephone"})
    assert case_of(version).stage == "accepted"
    assert AuditEvent.objects.get(reason="Settled by telephone").organization is None
    assert "telephone" not in text_of(signed_in(plant.preparer).get(f"/declarations/{version.declaration_id}/history/"))


def test_a_verified_declaration_needs_no_reason(plant, analyst):
    version = plant.file(30000)
    make_report(version)
    assert accept(analyst, version).status == "accepted"


def test_acceptance_over_an_open_question_takes_a_reason_and_closes_it(plant, analyst):
    version = plant.file(12000)
    question = ask(analyst, version)
    with pytest.raises(RefusedError):
        accept(analyst, version)
    accept(analyst, version, "No longer needed")
    question.refresh_from_db()
    assert (bool(question.closed_at), case_of(version).stage) == (True, "accepted")


@pytest.mark.parametrize("act", ["accept", "request_correction", "void"])
def test_a_decision_on_a_version_that_was_since_corrected_is_refused(plant, desk, act):
    first = plant.file(12000)
    second = plant.sign(plant.correct(first.declaration, 12100))
    page = text_of(desk.post(url(act, first.declaration_id, first.pk), {"reason": "My own words"}))
    assert "Version 2 came into force" in page
    assert "My own words" in page
    assert (case_of(first).stage, case_of(first).declaration.in_force) == ("to_review", second)


def test_a_requested_correction_reaches_the_filer_and_comes_back_for_review(plant, desk):
    version, filer = plant.file(12000), signed_in(plant.preparer)
    address = url("request_correction", version.declaration_id, version.pk)
    assert desk.post(address, {"reason": ""}).status_code == 200
    desk.post(address, {"reason": "Diesel is missing"})
    assert "Diesel is missing" in mail_to(plant.signatory)[-1].body
    assert "attend votre réponse" in text_of(filer.get("/"))
    assert "Une correction est demandée" in text_of(filer.get(version.declaration.get_absolute_url()))
    plant.sign(plant.correct(version.declaration, 12100))
    assert (case_of(version).stage, case_of(version).main_figure) == ("to_review", 12100)
    assert "attend votre réponse" not in text_of(filer.get("/"))


def test_a_voided_filing_keeps_its_record_and_its_reason(plant, analyst, desk):
    version = plant.file(12000)
    question = ask(analyst, version)
    desk.post(url("void", version.declaration_id, version.pk), {"reason": "Wrong plant"})
    question.refresh_from_db()
    assert (case_of(version).stage, bool(question.closed_at)) == ("voided", True)
    assert AuditEvent.objects.get(action="declaration.voided").reason == "Wrong plant"
    assert "Wrong plant" in text_of(desk.get(url("case", version.declaration_id)))
    assert plant.establishment.name in text_of(desk.get(url("queue", stage="voided")))
    assert desk.get(url("ask", version.declaration_id)).status_code == 302


def test_only_a_reviewer_decides(plant):
    version = plant.file(12000)
    with pytest.raises(PermissionDenied):
        accept(plant.signatory, version)
    with pytest.raises(PermissionDenied):
        decisions.request_correction(plant.signatory, version.declaration, version.pk, "No", timezone.now())


def test_an_administrator_is_linked_to_the_two_rescues(plant):
    address = url("case", plant.file(12000).declaration_id)
    page = text_of(signed_in(make_ministry_member(Role.ADMINISTRATOR, language="en")).get(address))
    assert f"/organizations/{plant.establishment.operator_id}/replace-administrator/" in page
    assert "Reset someone’s two-step verification" in page


def test_versions_and_years_are_compared(plant, desk):
    last_year = plant.file(8000, 500, year=2015)
    first = plant.file(12000)
    address = url("compare", first.declaration_id)
    by_source = {pair.label: (pair.old, pair.new, pair.percent) for pair in desk.get(address).context["sources"]}
    assert by_source == {"Source 1": (8000, 12000, 50), "Source 2": (500, None, -100)}
    second = plant.sign(plant.correct(first.declaration, 12600))
    response = desk.get(address)
    assert "+5.0" in text_of(response)
    assert response.context["form"].pair() == (first, second)
    assert desk.get(address, {"old": last_year.pk}).context["figures"][0].difference == 4100
    assert "<svg" in text_of(desk.get(url("case", first.declaration_id)))


def test_a_version_that_was_never_submitted_cannot_be_compared(plant, desk):
    version = plant.file(12000)
    frozen = freeze_draft(plant.preparer, plant.correct(version.declaration, 13579), timezone.now())
    assert "13,579" not in text_of(desk.get(url("compare", version.declaration_id, new=frozen.pk)))
    assert desk.get(url("accept", version.declaration_id, frozen.pk)).status_code == 404
