import hashlib
import json
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.utils import timezone

from apps.common.errors import RefusedError
from apps.declarations.access import events_visible_to
from apps.declarations.pdf_checks import check_pdf
from apps.declarations.services.submitting import void_submission
from apps.standing.derive import standing_of
from apps.support.accounts.models import AuditEvent
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.checking import check_seal
from apps.support.storage.files import read
from apps.verification.access import reports_visible_to
from apps.verification.content import content_of_report
from apps.verification.models import Report, SealedReport, Transmission
from apps.verification.services import mandates, working
from apps.verification.services.signing import sign_report
from apps.verification.services.transmitting import transmit_report
from apps.verification.status import State, verification_status
from apps.verification.tasks import seal_report, sweep_reports
from tests.accounts.factories import make_ministry_member
from tests.verification.factories import draft_of, left_to_do, make_report, pdf_bytes

DAY = timedelta(days=1)


def test_an_empty_draft_saves_and_lists_all_that_it_lacks(firm, mandate):
    working.save_draft(firm.verifier, mandate, {"corrections": "To be continued"})
    assert [message.split()[0] for message in left_to_do(mandate)] == [
        "Record",
        "Give",
        "Confirm",
        "Choose",
        "Write",
        "Attach",
    ]
    with pytest.raises(RefusedError, match="at least one visit"):
        firm.sign(mandate)


@pytest.mark.parametrize(
    ("start", "end", "words"),
    [(0, 1, "has not come yet"), (1, 0, "before it starts"), (-9, -1, "was frozen"), (-9, -1, "outside the period")],
)
def test_the_period_must_be_possible(firm, mandate, start, end, words):
    today = timezone.localdate()
    firm.complete(mandate, started_on=today + start * DAY, ended_on=today + end * DAY)
    assert words in " ".join(left_to_do(mandate))


@pytest.mark.parametrize(
    ("tonnes", "allowed"),
    [
        (None, ["positive"]),
        (0, ["positive", "qualified", "negative"]),
        (5000, ["positive", "qualified", "negative"]),
        (5001, ["negative"]),
    ],
)
def test_the_conclusion_must_agree_with_the_errors(firm, mandate, tonnes, allowed):
    if tonnes is not None:
        firm.log(mandate, tonnes)
    conclusions = ["positive", "qualified", "negative"]
    assert [conclusion for conclusion in conclusions if not left_to_do(firm.complete(mandate, conclusion))] == allowed


def test_the_iso_report_must_be_a_pdf(firm, mandate):
    with pytest.raises(ValidationError, match="is not a PDF"):
        working.save_draft(firm.verifier, mandate, {}, iso_report=SimpleUploadedFile("report.pdf", b"PK\x03\x04"))


def test_the_report_holds_section_6_9_and_the_versions_hash(firm, mandate):
    firm.log(mandate, "1250.5")
    report, today = firm.sign(firm.complete(mandate, "qualified")), timezone.localdate().isoformat()
    said = json.loads(report.document.text)
    assert hashlib.sha256(report.document.text.encode()).hexdigest() == report.sha256
    assert said["version"] == {"number": 1, "sha256": mandate.version.sha256, "total_co2e": 100000, "biomass_co2": "0"}
    assert (said["body"]["phone"], said["verifier"]["email"]) == ("418 555-0110", firm.verifier.email)
    assert (said["accreditation"]["accreditor"], said["accreditation"]["accredited_on"]) == (
        "Accréditeur fictif",
        "2010-01-01",
    )
    assert (said["started_on"], said["ended_on"], said["visits"][0]["day"]) == (today, today, today)
    assert (said["errors"][0]["source_name"], said["assessment"]["remaining_percent"]) == ("Source 1", "1.2505")
    assert (said["conclusion"], said["reasonable_assurance"]) == ("qualified", True)
    assert content_of_report(report).sha256 == report.sha256


def test_only_what_was_shown_is_signed_and_twice_is_once(firm, mandate):
    stale = draft_of(firm.complete(mandate)).sha256
    firm.log(mandate, 10)
    with pytest.raises(RefusedError, match="changed after you opened"):
        sign_report(firm.verifier, mandate, stale, timezone.now(), factors=[], language="fr")
    assert firm.sign(mandate) == firm.sign(mandate) == Report.objects.get()


def test_signing_needs_a_second_factor(firm, mandate):
    firm.verifier.authenticator_set.all().delete()
    with pytest.raises(PermissionDenied):
        firm.sign(firm.complete(mandate))


def test_the_database_refuses_to_change_a_signed_report(mandate):
    report = make_report(mandate.version)
    changes = [
        lambda: Report.objects.update(conclusion="negative"),
        lambda: type(report.document).objects.filter(pk=report.sha256).update(text="{}"),
        lambda: Transmission.objects.all().delete(),
    ]
    for change in changes:
        with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
            change()


def test_a_dropped_task_is_swept_and_the_report_sealed_once(firm, mandate, committed):
    report = make_report(mandate.version, now=timezone.now() - DAY)
    with committed():
        sweep_reports()
    seal_report(str(report.pk))
    pdf = read(SealedReport.objects.get().pdf)
    assert check_seal(pdf).trusted
    assert embedded_files(pdf) == {
        "verification-report.json": report.document.text.encode(),
        "iso-14064-3.pdf": pdf_bytes(),
        "declaration.json": report.version.document.text.encode(),
    }
    assert check_pdf(pdf).recomputes
    assert mandate.declaration.events.filter(action="report.sealed").count() == 1


def test_the_ministry_learns_nothing_of_a_report_until_it_is_transmitted(plant, firm, mandate, committed, mailoutbox):
    analyst = make_ministry_member(language="en")
    firm.log(mandate, 8765, description="Secret finding", shared=True)
    report = firm.sign(firm.complete(mandate, "negative"))
    assert (list(reports_visible_to(plant.preparer)), list(reports_visible_to(analyst))) == ([report], [])
    assert not events_visible_to(analyst, mandate.declaration).filter(action__startswith="report").exists()
    trail = str(list(AuditEvent.objects.values("description", "changes", "reason", "target_name")))
    assert [word for word in ("Secret", "8765", "egative") if word in trail] == []
    with pytest.raises(PermissionDenied):
        transmit_report(plant.preparer, report, timezone.now())
    with committed():
        assert transmit_report(plant.signatory, report, timezone.now()) == transmit_report(
            plant.signatory, report, timezone.now()
        )
    assert list(reports_visible_to(analyst)) == [report]
    assert len([mail for mail in mailoutbox if mail.to == [analyst.email] and "transmitted" in mail.subject]) == 1


def test_a_report_signed_first_goes_with_the_declaration(plant, firm):
    mandate = firm.engaged(plant, plant.draft(30000))
    report = firm.sign(firm.complete(mandate))
    with pytest.raises(RefusedError, match="has not been submitted"):
        transmit_report(plant.signatory, report, timezone.now())
    version = plant.sign(mandate.declaration)
    status = verification_status(version)
    assert (status.state, status.report, status.transmitted_at) == (
        State.VERIFIED,
        report,
        version.submission.received_at,
    )
    assert status.report.transmission.transmitted_by == plant.signatory


def test_a_draft_changed_after_verification_is_submitted_unverified(plant, firm):
    mandate = firm.engaged(plant, plant.draft(30000))
    firm.sign(firm.complete(mandate))
    plant.add(mandate.declaration, "other.reported", mandate.declaration.draft.sources.get().inputs, name="More")
    assert verification_status(plant.sign(mandate.declaration)).state == State.MISSING
    assert not Transmission.objects.exists()
    standing = standing_of(plant.establishment, 2016, timezone.localdate())
    assert (standing.unverified, standing.engagement.waiting, standing.next_step) == (True, None, "hand_over")
    assert "voided or replaced" in left_to_do(mandate)[0]


def test_voiding_a_correction_transmits_nothing(plant, firm, mandate):
    firm.sign(firm.complete(mandate))
    second = plant.sign(plant.correct(mandate.declaration, 31000))
    void_submission(make_ministry_member(), second, "In error", timezone.now())
    assert not Transmission.objects.exists()


def test_a_replaced_report_is_not_transmitted(plant, firm, mandate):
    first = firm.sign(firm.complete(mandate))
    firm.log(mandate, 9000)
    firm.sign(firm.complete(mandate, "negative"))
    with pytest.raises(RefusedError, match="replaces this one"):
        transmit_report(plant.signatory, first, timezone.now())


def test_a_large_correction_is_verified_again_without_retyping(plant, firm, mandate):
    transmit_report(plant.signatory, firm.sign(firm.complete(mandate)), timezone.now())
    with pytest.raises(RefusedError, match="already has this very version"):
        mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=False)
    second = plant.sign(plant.correct(mandate.declaration, 33000, 67000))
    assert verification_status(second).state == State.MISSING
    mandates.hand_over(plant.preparer, mandate, timezone.now(), of_draft=False)
    assert (verification_status(second).state, left_to_do(mandate)) == (State.IN_PROGRESS, ["Choose a conclusion."])
    working.save_draft(firm.verifier, mandate, {"conclusion": "positive"})
    transmit_report(plant.signatory, firm.sign(mandate), timezone.now())
    assert verification_status(second).report.version == second


def test_a_correction_that_reaches_the_threshold_is_verified_with_the_initial_version(plant, firm):
    first = plant.file(24000)
    mandate = firm.complete(firm.engaged(plant, plant.correct(first.declaration, 25100)))
    assert "initial declaration" in left_to_do(mandate)[0]
    working.save_draft(firm.verifier, mandate, {"initial_findings": "It lacked 1,100 t."})
    content = content_of_report(firm.sign(mandate))
    assert (content.initial.sha256, content.initial.total_co2e, content.version.total_co2e) == (
        first.sha256,
        24000,
        25100,
    )
    second = plant.sign(first.declaration)
    assert [verification_status(version).state for version in (first, second)] == [State.VERIFIED] * 2
