"""The report as it would be signed now."""

from collections import defaultdict
from datetime import datetime
from decimal import Decimal

from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.draft_content import initial_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Version
from apps.protocols.engine.results import Item
from apps.protocols.greenhouse.corrections import error_base
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.greenhouse.result import CO2E
from apps.support.accounts.models import User
from apps.support.ui.dates import day_in_quebec
from apps.verification.assessment import assess, errors_of, units_declared
from apps.verification.content import (
    ATTESTATION,
    INDEPENDENCE,
    Accredited,
    Attached,
    Contact,
    Covered,
    Participant,
    Quantities,
    ReportContent,
    Team,
    Visited,
)
from apps.verification.earlier_errors import brought_forward
from apps.verification.eligibility import accreditation_of
from apps.verification.lines import lines_measured, name_of_line
from apps.verification.models import Body, Mandate, Member
from apps.verification.team import names_the_team, points_to_declare, roster_of
from apps.verification.visits import visit_reasons

RECEIVED = Text("Received from another operator ({gas})", "Réception d’un autre exploitant ({gas})")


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
        verifier=_contact(verifier, mandate),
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
        team=_team(mandate),
        quantities=_quantities(version),
        visit_reasons=visit_reasons(mandate),
    )


def _contact(person: User, mandate: Mandate) -> Contact:
    own_phone = mandate.draft.verifier_phone if person == mandate.verifier else ""
    return Contact(str(person), mandate.body.address, own_phone or mandate.body.phone, person.email)


def _team(mandate: Mandate) -> Team | None:
    def participant(member: Member) -> Participant:
        day = day_in_quebec(member.declared_at) if member.declared_at and member.has_declared else None
        return Participant(_contact(member.user, mandate), day)

    roster, representative = roster_of(mandate), mandate.representative or mandate.accepted_by
    assert representative is not None
    if not roster.needs_review:
        return None
    return Team(
        representative=_contact(representative, mandate),
        members=[participant(member) for member in roster.members],
        reviewer=participant(roster.reviewer) if roster.reviewer else None,
        declared=points_to_declare(mandate),
    )


def _quantities(version: Version) -> Quantities | None:
    result, edition = greenhouse_result(version), content_of_version(version).edition
    if not (names_the_team(edition) or result.reference_units):
        return None
    received: dict[str, Decimal] = defaultdict(Decimal)
    for transfer in result.transfers:
        if transfer.direction == "received":
            received[transfer.gas] += transfer.tonnes
    operations = [
        *result.captured_lines(),
        *(Item(RECEIVED.format(gas=gas_name(gas)), tonnes, "t") for gas, tonnes in received.items()),
    ]
    verified = {line: error_base(result, edition, line) for line in lines_measured(version)}
    parts = [Item(name_of_line(line), Decimal(tonnes), CO2E) for line, tonnes in verified.items() if tonnes]
    return Quantities(
        verified_co2e=sum(verified.values()),
        operations=operations,
        reference_units=units_declared(version),
        lines=parts if len(parts) > 1 else [],
    )


def _covered(version: Version) -> Covered:
    result = greenhouse_result(version)
    return Covered(version.number, version.sha256, result.total_co2e, result.biomass_co2)


def _accredited(body: Body, now: datetime) -> Accredited | None:
    held = accreditation_of(body, now)
    if held is None:
        return None
    return Accredited(held.accreditor, held.accreditor_contact, held.number, held.accredited_on, held.expires_on)
