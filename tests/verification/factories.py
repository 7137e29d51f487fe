from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from io import BytesIO
from itertools import count

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from pypdf import PdfWriter

from apps.declarations.content import content_of_version
from apps.declarations.services import documents, drafts
from apps.declarations.workflow import grant_access, settle
from apps.facilities.models import Status
from apps.facilities.record import record_changed
from apps.facilities.selectors import operator_for
from apps.support.accounts.models import Organization, Role, User
from apps.support.storage.files import store
from apps.support.ui.dates import day_in_quebec
from apps.verification.draft_content import content_of_mandate
from apps.verification.models import Accreditation, Body, Mandate, Member, ReportDraft, Review, Transmission, Visit
from apps.verification.readiness import blockers
from apps.verification.services import mandates, team, working
from apps.verification.services.signing import freeze_report, sign_report
from apps.verification.team import approval_of, roster_of
from tests.accounts.factories import add_second_factor, make_member

_numbers = count(1)

ACCREDITATION = {
    "accreditor": "Accréditeur fictif",
    "accreditor_contact": "4, rue Fictive",
    "accredited_on": date(2010, 1, 1),
    "expires_on": date(2099, 1, 1),
}


def pdf_bytes():
    writer, output = PdfWriter(), BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(output)
    return output.getvalue()


def pdf_upload(name="rapport.pdf"):
    return SimpleUploadedFile(name, pdf_bytes())


def make_accreditation(body, **fields):
    defaults = {"certificate": store(pdf_bytes()), "certificate_name": "certificat.pdf", "status": Status.APPROVED}
    return Accreditation.objects.create(body=body, **ACCREDITATION | defaults | fields)


def make_body(name=None, **accreditation):
    """Accredited, and with no members."""
    organization = Organization.objects.create(
        kind=Organization.Kind.VERIFICATION_BODY, name=name or f"Organisme fictif {next(_numbers)}"
    )
    body = Body.objects.create(
        organization=organization, address="3, rue Fictive", phone="418 555-0110", email="organisme@example.test"
    )
    make_accreditation(body, **accreditation)
    return body


@dataclass
class Firm:
    """A body and its one verifier, who is also its administrator. It acts through the real services."""

    body: Body
    verifier: User

    def offered(self, plant, declaration, now=None):
        """On the draft if there is one, else on the version in force."""
        of_draft = type(declaration).objects.filter(pk=declaration.pk, draft__isnull=False).exists()
        return mandates.offer_mandate(plant.preparer, declaration, self.body, now or timezone.now(), of_draft=of_draft)

    def engaged(self, plant, declaration, now=None):
        mandate = self.offered(plant, declaration, now)
        mandates.accept_mandate(self.verifier, mandate, self.verifier, now or timezone.now(), independent=True)
        return self.staffed(mandate, now)

    @cached_property
    def reviewer(self):
        """A second verifier, who joins the body only when one is wanted."""
        return make_member(self.body.organization, Role.VERIFIER, language=self.verifier.language)

    def staffed(self, mandate, now=None):
        """With the reviewer and the declarations that its edition asks for."""
        mandate.refresh_from_db()
        if mandate.is_accepted:
            if (roster := roster_of(mandate)).needs_review and not roster.reviewer:
                team.form_team(self.verifier, mandate, members=[], reviewer=self.reviewer, representative=self.verifier)
            for member in roster_of(mandate).to_declare:
                team.declare_no_conflict(member.user, mandate, now or timezone.now())
        return mandate

    def approve(self, mandate, now=None):
        now = now or timezone.now()
        return team.review_report(
            roster_of(mandate).reviewer.user, mandate, draft_of(mandate, now).sha256, now, approved=True
        )

    def log(self, mandate, tonnes, source=0, **values):
        self.staffed(mandate)
        source_id = "" if source is None else content_of_version(mandate.version).file.sources[source].id
        values = {"description": "A meter was misread.", "source_id": source_id} | values
        return working.save_error(self.verifier, mandate, timezone.now(), tonnes=Decimal(tonnes), **values)

    def complete(self, mandate, conclusion="positive", **values):
        """Record a visit, and fill in the whole draft."""
        now, today = timezone.now(), timezone.localdate()
        if not self.staffed(mandate).visits.exists():
            working.record_visit(self.verifier, mandate, now, visited_on=today, visitor=self.verifier, place="Usine")
        whole = {"started_on": today, "ended_on": today, "reasonable_assurance": True, "statement": "Exacte et fiable."}
        working.save_draft(self.verifier, mandate, whole | {"conclusion": conclusion} | values, iso_report=pdf_upload())
        return mandate

    def sign(self, mandate, now=None, language="fr"):
        now = now or timezone.now()
        shown = draft_of(self.staffed(mandate, now), now).sha256
        if mandate.is_accepted and roster_of(mandate).reviewer and not approval_of(mandate, shown):
            self.approve(mandate, now)
        return sign_report(self.verifier, mandate, shown, now, factors=["password", "totp"], language=language)


def make_firm(body=None, **details):
    body = body or make_body()
    return Firm(body, add_second_factor(make_member(body.organization, Role.ADMINISTRATOR, Role.VERIFIER, **details)))


def draft_of(mandate, now=None):
    return content_of_mandate(Mandate.objects.get(pk=mandate.pk), now or timezone.now())


def left_to_do(mandate):
    mandate = Mandate.objects.get(pk=mandate.pk)
    return [blocker.message for blocker in blockers(mandate, draft_of(mandate), timezone.now())]


def make_mandate(version, now=None, firm=None):
    """An accepted mandate on `version`, with no check, log or mail: the declaration's own, or a new one."""
    now, declaration = now or timezone.now(), version.declaration
    if mandate := Mandate.objects.filter(declaration=declaration, status="accepted").first():
        mandate.version = version
        mandate.save()
        return mandate
    firm = firm or make_firm()
    mandate = Mandate.objects.create(
        declaration=declaration,
        operator=operator_for(declaration.establishment, declaration.year),
        body=firm.body,
        version=version,
        status="accepted",
        offered_by=version.frozen_by,
        offered_at=now,
        verifier=firm.verifier,
        accepted_by=firm.verifier,
        accepted_at=now,
    )
    ReportDraft.objects.create(mandate=mandate)
    Member.objects.create(mandate=mandate, user=firm.verifier, declared_at=now, declared_for=mandate.operator)
    grant_access(declaration, firm.body.organization, now)
    return mandate


def make_report(version, conclusion="positive", now=None, transmitted=True, firm=None):
    """A signed report, at any time and with no check, log or mail: "positive", "qualified" or "negative"."""
    now = now or timezone.now()
    mandate, day = make_mandate(version, now, firm), day_in_quebec(now)
    Visit.objects.create(mandate=mandate, visited_on=day, visitor=mandate.verifier, place="Usine")
    ReportDraft.objects.filter(mandate=mandate).update(
        started_on=day,
        ended_on=day,
        reasonable_assurance=True,
        conclusion=conclusion,
        statement="Conclusions fictives.",
        iso_report=store(pdf_bytes()),
        iso_report_name="rapport.pdf",
    )
    if (roster := roster_of(mandate)).needs_review:
        reviewer = roster.reviewer or mandate.members.create(
            user=make_member(mandate.body.organization, Role.VERIFIER),
            is_reviewer=True,
            declared_at=now,
            declared_for=mandate.operator,
        )
        approval = {"reviewer": reviewer.user, "sha256": draft_of(mandate, now).sha256, "approved": True, "at": now}
        Review.objects.create(mandate=mandate, number=mandate.reviews.count() + 1, **approval)
    report = freeze_report(mandate, draft_of(mandate, now), now, factors=["password"], language="fr")
    if transmitted:
        Transmission.objects.create(report=report, transmitted_at=now, transmitted_by=version.frozen_by)
    settle(mandate.declaration)
    record_changed([mandate.declaration.establishment_id], mandate.declaration_id)
    return report


# 0.64 × 0.785 + 0.02 × 1.092 = 0.52424 t of CO₂ for each tonne of clinker.
CLINKER = {"clinker_cao": "0.64", "clinker_mgo": "0.02", "noncarbonate_material": "0", "kiln_dust": "0"}
UNITS = {"reference_units": [{"name": "Clinker", "unit": "t", "quantity_from": "clinker"}]}


def kiln(december=10000):
    """10,000 t of clinker a month: 62,908.8 t of CO₂ in the year."""
    amounts = [10000] * 11 + [december]
    return {
        "kiln": "1",
        "months": [{"month": n, "clinker": str(tonnes), **CLINKER} for n, tonnes in enumerate(amounts, 1)],
    }


def cement_draft(plant, year=2025, sections=UNITS):
    declaration = plant.start(year)
    plant.add(declaration, "qc4.calcination", kiln(), name="Kiln 1")
    drafts.save_draft(plant.preparer, declaration, None, timezone.now(), sections=sections)
    return declaration


def add_stack(plant, declaration):
    """A file with 10 t of CO₂ for each day of the year, from its row 2."""
    first = date(declaration.year, 1, 1)
    days = (first + timedelta(offset) for offset in range((first.replace(year=first.year + 1) - first).days))
    file = store("".join(["Date,CO2 (t)\n", *(f"{day},10\n" for day in days)]).encode())
    inputs = {"interval": "day", "readings": {"file": "readings.csv", "sha256": file.pk}}
    stack = plant.add(declaration, "qc1.continuous_monitoring", inputs, name="Stack")
    documents.attach_document(plant.preparer, declaration, file, "readings.csv", timezone.now(), source=stack)
    return stack
