from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.support.accounts.models import AuditEvent, Role
from apps.support.accounts.services.members import add_member, roles_held
from apps.verification.services import bodies
from tests.accounts.factories import make_member, make_ministry_member, make_user
from tests.verification.factories import ACCREDITATION, make_accreditation, make_body, make_firm, pdf_bytes, pdf_upload

DETAILS = {"name": "Côté & Frères", "address": "1, rue Fictive", "phone": "4185550100", "email": "c@example.test"}


def submit(firm, file=None, **values):
    return bodies.submit_accreditation(
        firm.verifier, firm.body, ACCREDITATION | values, file or pdf_upload(), timezone.now()
    )


def test_a_body_is_accredited_only_once_the_ministry_approves(committed, mailoutbox):
    founder, analyst, now = make_user(language="en"), make_ministry_member(language="fr"), timezone.now()
    with committed():
        body = bodies.register_body(founder, DETAILS, now, as_verifier=True)
        accreditation = bodies.submit_accreditation(founder, body, ACCREDITATION, pdf_upload(), now)
        assert not body.accreditations.valid_on(now.date()).exists()
        bodies.decide_accreditation(analyst, accreditation, now, approve=True)
    assert body.accreditations.valid_on(now.date()).exists()
    assert set(roles_held(body.organization, founder)) == {Role.ADMINISTRATOR, Role.VERIFIER}
    assert [(mail.to[0], mail.subject) for mail in mailoutbox] == [
        (analyst.email, "Accréditation soumise pour approbation — Côté & Frères"),
        (founder.email, "Accreditation approved — Côté & Frères"),
    ]
    actions = set(AuditEvent.objects.filter(organization=body.organization).values_list("action", flat=True))
    assert actions >= {"body.registered", "accreditation.submitted", "accreditation.approved"}


def test_a_refusal_needs_a_reason_and_is_final(firm):
    accreditation, analyst, now = submit(firm), make_ministry_member(), timezone.now()
    with pytest.raises(ValidationError, match="reason"):
        bodies.decide_accreditation(analyst, accreditation, now, approve=False)
    bodies.decide_accreditation(analyst, accreditation, now, approve=False, reason="Another body’s certificate")
    with pytest.raises(ValidationError, match="no longer awaiting"):
        bodies.decide_accreditation(analyst, accreditation, now, approve=True)


def test_nobody_approves_their_own_body(firm):
    accreditation, analyst = submit(firm), make_ministry_member()
    add_member(None, firm.body.organization, analyst, Role.VERIFIER)
    for user in (firm.verifier, analyst):
        with pytest.raises(PermissionDenied):
            bodies.decide_accreditation(user, accreditation, timezone.now(), approve=True)


def test_the_ministry_can_withdraw_its_approval(firm):
    bodies.withdraw_approval(make_ministry_member(), firm.body.accreditations.get(), "Suspended", timezone.now())
    assert not firm.body.accreditations.valid_on(timezone.localdate()).exists()


@pytest.mark.parametrize(
    ("expires_on", "words"), [(date(2009, 1, 1), "before it starts"), (date(2012, 1, 1), "already lapsed")]
)
def test_impossible_dates_are_refused(firm, expires_on, words):
    with pytest.raises(ValidationError, match=words):
        submit(firm, expires_on=expires_on)


@pytest.mark.parametrize("content", [b"<html>", b"%PDF-1.7 and nothing more", pdf_bytes()[:200]])
def test_a_certificate_must_be_a_pdf_that_opens(firm, content):
    with pytest.raises(ValidationError, match="is not a PDF"):
        submit(firm, SimpleUploadedFile("certificate.pdf", content))


def test_only_the_ministry_renames_an_accredited_body(firm):
    with pytest.raises(ValidationError, match="Only the ministry"):
        bodies.update_body(firm.verifier, firm.body, DETAILS)
    with pytest.raises(PermissionDenied):
        bodies.update_body(make_member(firm.body.organization, Role.VERIFIER), firm.body, {"address": "Ailleurs"})
    bodies.update_body(make_ministry_member(), firm.body, DETAILS)
    assert (firm.body.name, firm.body.phone) == ("Côté & Frères", "418 555-0100")


def test_a_body_is_reminded_once_60_days_ahead_unless_it_has_renewed(committed, mailoutbox):
    last, first_day = date(2030, 3, 2), datetime(2030, 1, 1, 17, tzinfo=UTC)
    lapsing, renewed, with_a_gap = (make_firm(make_body(expires_on=last), language="en") for _ in range(3))
    make_accreditation(renewed.body, accredited_on=date(2030, 3, 3))
    make_accreditation(with_a_gap.body, accredited_on=date(2030, 3, 4))
    with committed():
        bodies.remind_of_lapses(first_day - timedelta(days=1))
    assert mailoutbox == []
    with committed():
        bodies.remind_of_lapses(first_day)
        bodies.remind_of_lapses(first_day + timedelta(days=1))
    assert sorted(mail.to[0] for mail in mailoutbox) == sorted([lapsing.verifier.email, with_a_gap.verifier.email])
    assert "March\xa02, 2030" in mailoutbox[0].subject
