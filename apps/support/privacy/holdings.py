"""Every column that points to a person or keeps an address. A test fails on one that is not listed here."""

from dataclasses import dataclass
from enum import Enum, auto

from django.apps import apps
from django.db.models import Model, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.support.accounts.models import User


class Fate(Enum):
    """What anonymizing does with a row."""

    # It stays, and points to an account that no longer says whose it is.
    STAYS = auto()
    DELETED = auto()
    # It is a signature or a decision on a filing, which must go on naming its author.
    FORBIDS = auto()


@dataclass(frozen=True)
class Holding:
    """`exported` leaves out secrets, and the organization's own data, which a former member may no longer read."""

    table: str
    column: str
    title: StrOrPromise
    exported: str
    fate: Fate = Fate.STAYS

    @property
    def model(self) -> type[Model]:
        return apps.get_model(self.table)

    def rows(self, person: User) -> QuerySet:
        return self.model._default_manager.filter(**{self.column: person}).order_by("pk")


class AddressHolding(Holding):
    def rows(self, person: User) -> QuerySet:
        return self.model._default_manager.filter(**{f"{self.column}__iexact": person.email}).order_by("pk")


class AddressListHolding(Holding):
    def rows(self, person: User) -> QuerySet:
        return self.model._default_manager.filter(**{f"{self.column}__contains": [person.email]}).order_by("pk")


SIGN_IN = _("Ways of signing in")
ROLES = _("Roles")
INVITATIONS = _("Invitations")
MAIL = _("Messages sent to you")
TRAIL = _("Audit trail")
CONTACTS = _("Contact details of an organization or an establishment")
REQUESTS = _("Requests to the ministry")
DRAFTS = _("Work on drafts")
LOG = _("Logs of declarations")
SIGNED = _("Signed filings and reports")
QUESTIONS = _("Questions and answers")
VERIFICATION = _("Verification work")
DECISIONS = _("Decisions on filings")
REVIEW = _("Review and administration")

DECLARATION = "declaration__establishment__name declaration__year"
DRAFT = "draft__declaration__establishment__name draft__declaration__year"
REQUEST = "id requested_at status"


def _contact(table: str, role: str) -> AddressHolding:
    details = " ".join(f"{role}_{part}" for part in ("name", "title", "address", "phone", "email"))
    return AddressHolding(table, f"{role}_email", CONTACTS, f"name {details}")


HOLDINGS = [
    Holding("account.EmailAddress", "user", SIGN_IN, "email verified", Fate.DELETED),
    Holding("account.EmailConfirmation", "email_address__user", SIGN_IN, "created sent", Fate.DELETED),
    Holding("mfa.Authenticator", "user", SIGN_IN, "type created_at last_used_at", Fate.DELETED),
    Holding("socialaccount.SocialAccount", "user", SIGN_IN, "uid date_joined last_login extra_data", Fate.DELETED),
    Holding("socialaccount.SocialToken", "account__user", SIGN_IN, "expires_at", Fate.DELETED),
    Holding("api.Token", "user", SIGN_IN, "name scopes created_at expires_at revoked_at last_used_at", Fate.DELETED),
    Holding("privacy.Anonymization", "user", SIGN_IN, "at"),
    Holding("accounts.Membership", "user", ROLES, "organization__name role establishments started_at ended_at"),
    AddressHolding(
        "accounts.Invitation", "email", INVITATIONS, "organization__name roles expires_at closed_at", Fate.DELETED
    ),
    Holding("accounts.Invitation", "invited_by", INVITATIONS, "organization__name roles expires_at closed_at"),
    AddressHolding("background.OutgoingMail", "to", MAIL, "subject created_at sent_at"),
    AddressListHolding("lists.Notice", "addressed_to", MAIL, "name year title mailing__issued_at"),
    Holding("accounts.AuditEvent", "actor", TRAIL, "at action description organization__name target_type target_id"),
    *(
        _contact(table, role)
        for table in ("facilities.Establishment", "facilities.Tenure")
        for role in ("representative", "responsible")
    ),
    AddressHolding("facilities.Establishment", "email", CONTACTS, "name email phone"),
    AddressHolding("facilities.Tenure", "email", CONTACTS, "name email phone"),
    AddressHolding("facilities.Operator", "email", CONTACTS, "organization__name email phone"),
    AddressHolding("verification.Body", "email", CONTACTS, "organization__name email phone"),
    Holding("facilities.Operator", "requested_by", REQUESTS, "organization__name requested_at status"),
    Holding("facilities.Closure", "requested_by", REQUESTS, f"{REQUEST} explanation"),
    Holding("facilities.OperatorChange", "requested_by", REQUESTS, f"{REQUEST} explanation"),
    Holding("verification.Accreditation", "requested_by", REQUESTS, REQUEST),
    Holding("declarations.Contribution", "user", DRAFTS, f"{DECLARATION} last_at"),
    Holding("declarations.DraftChange", "actor", DRAFTS, f"{DRAFT} way at"),
    Holding("declarations.Version", "frozen_by", DRAFTS, f"{DECLARATION} number frozen_at"),
    Holding("signature_requests.SignatureRequest", "sent_by", DRAFTS, f"{DRAFT} sent_at"),
    Holding("signature_requests.SignatureRequest", "sent_to", DRAFTS, f"{DRAFT} sent_at"),
    Holding("signature_requests.SignatureRequest", "sent_back_by", DRAFTS, f"{DRAFT} sent_back_at"),
    Holding("imports.Upload", "started_by", DRAFTS, "name touched_at", Fate.DELETED),
    Holding("declarations.Event", "actor", LOG, f"{DECLARATION} at action"),
    Holding(
        "declarations.Submission",
        "submitted_by",
        SIGNED,
        "receipt received_at signer_name signer_email factors language",
        Fate.FORBIDS,
    ),
    Holding("coal_units.Filing", "signed_by", SIGNED, "id kind signed_at signer_name factors", Fate.FORBIDS),
    Holding("verification.Report", "signed_by", SIGNED, "id number signed_at factors language", Fate.FORBIDS),
    Holding("verification.Transmission", "transmitted_by", SIGNED, "report transmitted_at", Fate.FORBIDS),
    Holding("declarations.Question", "author", QUESTIONS, f"{DECLARATION} written_at sent_at"),
    Holding("declarations.Answer", "author", QUESTIONS, "question at"),
    Holding("verification.Mandate", "offered_by", VERIFICATION, "id offered_at"),
    Holding("verification.Mandate", "accepted_by", VERIFICATION, "id accepted_at"),
    Holding("verification.Mandate", "verifier", VERIFICATION, "id accepted_at"),
    Holding("verification.Mandate", "representative", VERIFICATION, "id"),
    Holding("verification.ReportDraft", "mandate__verifier", VERIFICATION, "mandate verifier_phone"),
    Holding("verification.Member", "user", VERIFICATION, "mandate is_reviewer has_worked declared_at"),
    Holding("verification.Visit", "visitor", VERIFICATION, "mandate visited_on place"),
    Holding("verification.PlannedSource", "tested_by", VERIFICATION, "mandate tested_at"),
    Holding("verification.Paper", "added_by", VERIFICATION, "mandate added_at"),
    Holding("verification.Review", "reviewer", DECISIONS, "mandate number approved at", Fate.FORBIDS),
    Holding("declarations.Decision", "decided_by", DECISIONS, "version status at", Fate.FORBIDS),
    Holding("declarations.Voiding", "voided_by", DECISIONS, "submission__receipt voided_at", Fate.FORBIDS),
    Holding("declarations.Excuse", "granted_by", DECISIONS, "establishment__name year at", Fate.FORBIDS),
    Holding("declarations.Determination", "recorded_by", DECISIONS, "id year recorded_at", Fate.FORBIDS),
    Holding("declarations.Determination", "withdrawn_by", DECISIONS, "id year withdrawn_at", Fate.FORBIDS),
    Holding("coal_units.Decision", "decided_by", DECISIONS, "filing outcome decided_at", Fate.FORBIDS),
    Holding("review.Case", "assignee", REVIEW, "name year"),
    Holding("review.Note", "author", REVIEW, f"{DECLARATION} at"),
    Holding("review.HistoryFile", "loaded_by", REVIEW, "name loaded_at"),
    Holding("lists.Mailing", "issued_by", REVIEW, "id issued_at"),
    Holding("editions.StoredEdition", "proposed_by", REVIEW, "id proposed_at"),
    Holding("editions.StoredEdition", "approved_by", REVIEW, "id published_at"),
    Holding("editions.Confirmation", "confirmed_by", REVIEW, "edition year confirmed_at"),
]


def title_of(model: type[Model]) -> StrOrPromise:
    """What to call a table that mentions someone."""
    titles = {holding.table: holding.title for holding in reversed(HOLDINGS)}
    titles |= {"declarations.FrozenDocument": SIGNED, "privacy.Notice": _("Privacy notice")}
    by_app = {"declarations": DRAFTS, "facilities": CONTACTS, "verification": VERIFICATION}
    return titles.get(model._meta.label) or by_app.get(model._meta.app_label) or _("Other records")
