"""The demo's files, with one of everything that a route can name, and people who have or lack a right to them."""

from datetime import date
from fnmatch import fnmatchcase

from django.utils import timezone

from apps.declarations.models import AnswerFile, Declaration
from apps.declarations.sealed_copies import make_sealed_copy
from apps.declarations.services import documents, drafts
from apps.facilities.models import Closure, OperatorChange, Tenure
from apps.ministry.editions.models import StoredEdition
from apps.ministry.review.lists.determinations import determine
from apps.ministry.review.lists.notices import issue_notices
from apps.ministry.review.lists.stored_figures import draw_figures
from apps.ministry.review.models import HistoryFile
from apps.other_reports.coal_units.models import Attachment
from apps.support.accounts.models import Invitation, Membership, Organization, Role
from apps.support.accounts.services.invitations import invite
from apps.support.demo.filing import account, submit
from apps.support.demo.loading import load_demo
from apps.support.demo.organizations import organization_of_kind
from apps.support.storage.files import store
from apps.transfer.api.models import Token
from apps.transfer.api.tokens import scopes_open_to
from apps.transfer.exchange.kind import DECLARATION
from apps.transfer.imports.services import receive
from apps.transfer.imports.tables.kind import TABLE
from apps.verification.models import Accreditation, Mandate, Report
from apps.verification.sealed_reports import make_sealed_report
from apps.verification.services.requests import answer_request
from tests.access.routes import FEDERAL, FILER, LIMITED, MINISTRY, READ_ONLY, REVIEWER, VERIFIER
from tests.accounts.factories import make_member, make_user
from tests.api.helpers import secret_for
from tests.declarations.factories import make_plant
from tests.facilities.factories import make_establishment, make_imported_establishment, make_installation, make_operator
from tests.verification.factories import make_firm, make_mandate

Kind = Organization.Kind
OPERATOR_ROLES = (Role.ADMINISTRATOR, Role.PREPARER, Role.SIGNATORY)
# Source names, a person, and an establishment that the public register does not list.
SECRETS = (
    "Four de fusion",
    "Chaudières",
    "Verrerie",
    "Centrale fictive",
    "signataire@example.test",
    "contenu secret",
    "Notes de visite",
    "facture de gaz de décembre",
)


class World:
    def __init__(self):
        self.now = timezone.now()
        load_demo(self.now)
        self.operator = organization_of_kind(Kind.OPERATOR)
        self.people = self._insiders() | self._outsiders()
        self.tokens = {
            name: secret_for(person) for name, person in self.people.items() if person and scopes_open_to(person)
        }
        Membership.objects.filter(user__in=[self.people["removed member"], self.people["removed verifier"]]).update(
            ended_at=self.now
        )
        self.values, self.exceptions = self._name_everything()

    def arguments(self, route, parameters):
        own = {
            name: value
            for pattern, values in self.exceptions
            if fnmatchcase(route, pattern)
            for name, value in values.items()
        }
        return {name: (self.values | own)[name] for name in parameters}

    def _insiders(self):
        return {
            FILER: make_member(self.operator, *OPERATOR_ROLES),
            MINISTRY: make_member(organization_of_kind(Kind.MINISTRY), Role.ADMINISTRATOR, Role.ANALYST),
            FEDERAL: make_member(organization_of_kind(Kind.FEDERAL), Role.ADMINISTRATOR, Role.FEDERAL_REVIEWER),
            VERIFIER: account("verificateur"),
            REVIEWER: account("reviseure"),
        }

    def _outsiders(self):
        other, firm = make_plant(), make_firm()
        make_mandate(other.file(30000), firm=firm)
        # With a role elsewhere, this person's token may write.
        reader = make_member(self.operator, Role.READER)
        Membership.objects.create(user=reader, organization=make_operator().organization, role=Role.PREPARER)
        return {
            READ_ONLY: reader,
            LIMITED: make_member(self.operator, *OPERATOR_ROLES, only=[make_establishment(self.operator.operator)]),
            "anonymous": None,
            "no role": make_user(),
            "another operator": make_member(other.establishment.operator.organization, *OPERATOR_ROLES),
            "verifier of another mandate": Membership.objects.filter(organization=firm.body.organization).first().user,
            "removed member": make_member(self.operator, *OPERATOR_ROLES),
            "removed verifier": make_member(
                organization_of_kind(Kind.VERIFICATION_BODY), Role.ADMINISTRATOR, Role.VERIFIER
            ),
        }

    def _name_everything(self):
        filer, now = self.people[FILER], self.now
        mandate = Mandate.objects.get(declaration__establishment__name="Verrerie fictive")
        declaration, establishment = mandate.declaration, mandate.declaration.establishment
        drafts.start_correction(filer, declaration, now)
        document = documents.attach_document(filer, declaration, store(b"contenu secret"), "facture.txt", now)
        drafts.save_draft(filer, declaration, None, now, notice={"differences": "A", "circumstances": "B"})
        version = submit(declaration, now)
        make_sealed_copy(version.pk, now)
        draft = drafts.start_correction(filer, Declaration.objects.get(pk=declaration.pk), now)
        source, document = draft.sources.first(), draft.documents.get()
        drafts.save_draft(filer, declaration, None, now, notes="contenu secret")
        report = Report.objects.first()
        make_sealed_report(report.pk, now)
        invite(filer, self.operator, "invited@example.test", [Role.PREPARER], language="fr", now=now)
        answer_file, attachment = AnswerFile.objects.get(), Attachment.objects.first()
        request = mandate.requests.get().question
        reply = answer_request(filer, request, "contenu secret", now, [(store(b"contenu secret"), "facture.txt")])
        change = OperatorChange.objects.create(
            establishment=establishment,
            former_operator=establishment.operator,
            new_operator=make_operator(),
            requested_for=establishment.operator,
            effective_on=date(2030, 1, 1),
        )
        closure = Closure.objects.create(
            establishment=establishment, operator=establishment.operator, closed_on=date(2024, 1, 1), explanation="Fin"
        )
        sold = make_plant(operated_since=date(2020, 1, 1)).establishment
        tenure = Tenure.objects.create(
            establishment=sold, operator=establishment.operator, ended_on=date(2020, 1, 1), name="Vendue"
        )
        unclaimed = make_imported_establishment(market=[{"status": "covered", "first_year": declaration.year - 1}])
        mailing = issue_notices(self.people[MINISTRY], [(unclaimed.pk, declaration.year - 1)], now)
        decision = {"co2e": 30000, "reasons": "contenu secret", "determined_on": timezone.localdate()}
        determination = determine(self.people[MINISTRY], unclaimed, declaration.year - 1, now, **decision)
        draw_figures(timezone.localdate())
        place = {"source_identity": source.identity, "table": "biomass_samples"}
        values = {
            "organization_id": self.operator.pk,
            "operator_id": self.operator.pk,
            "person_id": account("preparateur").public_id,
            "invitation_id": Invitation.objects.get().pk,
            "establishment_id": establishment.pk,
            "installation_id": make_installation(establishment).pk,
            "tenure_id": tenure.pk,
            "closure_id": closure.pk,
            "other_id": unclaimed.pk,
            "mailing_id": mailing.pk,
            "determination_id": determination.pk,
            "change_id": change.pk,
            "regime": "greenhouse_gases",
            "declaration_id": declaration.pk,
            "source_id": source.identity,
            "change_number": draft.changes.first().pk,
            "document_id": document.pk,
            "version_id": version.pk,
            "sha256": document.file_id,
            "table": "biomass_samples",
            "import_id": receive(filer, declaration, TABLE, "a.csv", b"date\n2025-01-13\n", now, **place).pk,
            "upload_id": receive(filer, declaration, DECLARATION, "a.json", b"{}", now).pk,
            "token_id": Token.objects.get(user=filer).pk,
            "mandate_id": mandate.pk,
            "visit_id": mandate.visits.first().pk,
            "error_id": mandate.misstatements.first().pk,
            "paper_id": mandate.papers.get().pk,
            "report_id": report.pk,
            "body_id": mandate.body_id,
            "accreditation_id": Accreditation.objects.filter(body=mandate.body).first().pk,
            "question_id": answer_file.answer.question_id,
            "attachment_id": answer_file.pk,
            "history_file_id": HistoryFile.objects.get().pk,
            "unit_id": attachment.filing.unit_id,
            "filing_id": attachment.filing_id,
            "kind": "emergency",
            "outcome": "granted",
            "edition_id": StoredEdition.objects.get(regime="greenhouse_gases").pk,
            "edition_key": "qc-2021",
            "part": "parameters",
            "key": "reporting_threshold",
            "table_key": "1-1",
            "row_key": "diesel",
            "column_key": "co2",
            "entries": "fuels",
            "entry_key": "diesel",
            "piece": "steps",
            "ranks": "1",
            "method_key": "qc1.steam",
            "protocol_slug": "qc-1",
            "topic": "preparer",
            **dict.fromkeys(["year", "report_year"], declaration.year),
            **dict.fromkeys(["token", "uidb36", "provider_id"], "x"),
        }
        exceptions = [
            (
                "coal_units:*",
                {"attachment_id": attachment.pk, "establishment_id": attachment.filing.unit.establishment_id},
            ),
            ("verification:*", {"question_id": request.pk, "attachment_id": reply.files.get().pk}),
            ("facilities:take_over", {"establishment_id": make_imported_establishment().pk}),
            ("editions:start", {"edition_id": "qc-2021"}),
            *(
                (f"editions:{name}", {"method_key": "general.carbonates"})
                for name in ("*method*", "*piece", "add_member", "example")
            ),
            ("account_*", {"key": "x"}),
            ("declarations:signing_part", {"key": "identity"}),
        ]
        return values, exceptions
