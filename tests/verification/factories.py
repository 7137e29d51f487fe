from datetime import date
from itertools import count

from django.utils import timezone

from apps.accounts.models import Organization, Role
from apps.common.canonical import canonical_json, sha256
from apps.declarations.models import FrozenDocument
from apps.facilities.models import Status
from apps.facilities.selectors import operator_for
from apps.storage.files import store
from apps.verification.models import Accreditation, Body, Mandate, Report, Transmission
from tests.accounts.factories import add_second_factor, make_member

_numbers = count(1)


def make_body():
    organization = Organization.objects.create(
        kind=Organization.Kind.VERIFICATION_BODY, name=f"Organisme fictif {next(_numbers)}"
    )
    body = Body.objects.create(
        organization=organization, address="3, rue Fictive", phone="418 555-0110", email="organisme@example.test"
    )
    Accreditation.objects.create(
        body=body,
        accreditor="Accréditeur fictif",
        accreditor_contact="4, rue Fictive",
        accredited_on=date(2010, 1, 1),
        expires_on=date(2099, 1, 1),
        certificate=store(b"certificate"),
        certificate_name="certificat.pdf",
        status=Status.APPROVED,
    )
    return body


def make_mandate(version, now=None):
    """An accepted mandate on `version`: the declaration's open one, or a new body's."""
    now, declaration = now or timezone.now(), version.declaration
    if mandate := Mandate.objects.filter(declaration=declaration, status="accepted").first():
        mandate.version = version
        mandate.save()
        return mandate
    body = make_body()
    verifier = add_second_factor(make_member(body.organization, Role.ADMINISTRATOR, Role.VERIFIER))
    return Mandate.objects.create(
        declaration=declaration,
        operator=operator_for(declaration.establishment, declaration.year),
        body=body,
        version=version,
        status="accepted",
        offered_by=version.frozen_by,
        offered_at=now,
        verifier=verifier,
        accepted_by=verifier,
        accepted_at=now,
    )


def make_report(version, conclusion="positive", now=None, transmitted=True):
    """A signed report on a submitted version. `conclusion` is "positive", "qualified" or "negative"."""
    now = now or timezone.now()
    mandate = make_mandate(version, now)
    text = canonical_json({"version": version.sha256, "number": next(_numbers)})
    report = Report.objects.create(
        mandate=mandate,
        number=mandate.reports.count() + 1,
        version=version,
        document=FrozenDocument.objects.create(sha256=sha256(text), text=text.decode()),
        iso_report=store(b"report"),
        conclusion=conclusion,
        signed_by=mandate.verifier,
        signed_at=now,
        language="fr",
    )
    if transmitted:
        Transmission.objects.create(report=report, transmitted_at=now, transmitted_by=version.frozen_by)
    return report
