"""The report as it would be signed now."""

from datetime import datetime

from apps.declarations.content import content_of_version
from apps.declarations.draft_content import initial_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Version
from apps.support.ui.dates import day_in_quebec
from apps.verification.assessment import assess, errors_of
from apps.verification.content import (
    ATTESTATION,
    INDEPENDENCE,
    Accredited,
    Attached,
    Contact,
    Covered,
    ReportContent,
    Visited,
)
from apps.verification.earlier_errors import brought_forward
from apps.verification.models import Body, Mandate


def initial_to_cover(version: Version) -> Version | None:
    """Section 6.7, last paragraph."""
    return initial_version(version) if version.summary.get("correction", {}).get("verify_initial") else None


def content_of_mandate(mandate: Mandate, now: datetime) -> ReportContent:
    verifier, body, version, draft = mandate.verifier, mandate.body, mandate.version, mandate.draft
    assert verifier is not None
    assert mandate.accepted_at is not None
    declared, errors, initial = content_of_version(version), errors_of(mandate), initial_to_cover(version)
    place = declared.file.identity["establishment"]
    address = ", ".join(filter(None, (place[part] for part in ("address", "city", "postal_code"))))
    return ReportContent(
        year=mandate.declaration.year,
        establishment=Contact(place["name"], address, place["phone"], place["email"]),
        operator=(declared.file.identity["operator"] or {}).get("name", ""),
        edition=declared.edition.id,
        version=_covered(version),
        initial=_covered(initial) if initial else None,
        initial_findings=draft.initial_findings if initial else "",
        body=Contact(body.name, body.address, body.phone, body.email),
        verifier=Contact(str(verifier), body.address, draft.verifier_phone or body.phone, verifier.email),
        accreditation=_accredited(body, now),
        independence=INDEPENDENCE,
        independence_declared_by=str(mandate.accepted_by),
        independence_declared_on=day_in_quebec(mandate.accepted_at),
        started_on=draft.started_on,
        ended_on=draft.ended_on,
        visits=[
            Visited(visit.visited_on, str(visit.visitor), visit.place, visit.notes)
            for visit in mandate.visits.select_related("visitor")
        ],
        errors=errors,
        earlier_errors=brought_forward(mandate),
        assessment=assess(errors, version),
        corrections=draft.corrections,
        reasonable_assurance=draft.reasonable_assurance,
        conclusion=draft.conclusion,
        statement=draft.statement,
        iso_report=Attached(draft.iso_report_name, draft.iso_report_id) if draft.iso_report_id else None,
        attestation=ATTESTATION,
    )


def _covered(version: Version) -> Covered:
    result = greenhouse_result(version)
    return Covered(version.number, version.sha256, result.total_co2e, result.biomass_co2)


def _accredited(body: Body, now: datetime) -> Accredited | None:
    held = body.accreditations.valid_on(day_in_quebec(now)).first()
    if held is None:
        return None
    return Accredited(held.accreditor, held.accreditor_contact, held.number, held.accredited_on, held.expires_on)
