"""The demo's fictional people: one account for each role."""

from dataclasses import dataclass
from uuid import UUID

from allauth.account.models import EmailAddress

from apps.facilities.models import Establishment
from apps.support.accounts.models import Membership, Organization, Role, User
from apps.support.demo.organizations import organization_of_kind

PASSWORD = "demo-ges-quebec"
Kind = Organization.Kind


@dataclass(frozen=True)
class Account:
    email: str
    name: str
    kind: Organization.Kind
    role: Role
    is_limited: bool = False


ACCOUNTS = [
    Account("signataire@example.test", "Signataire fictive", Kind.OPERATOR, Role.SIGNATORY),
    Account("preparateur@example.test", "Préparateur fictif", Kind.OPERATOR, Role.PREPARER),
    Account("administrateur@example.test", "Administrateur fictif", Kind.OPERATOR, Role.ADMINISTRATOR),
    Account("lecteur@example.test", "Lecteur fictif", Kind.OPERATOR, Role.READER),
    Account("usine@example.test", "Préparatrice fictive d’une seule usine", Kind.OPERATOR, Role.PREPARER, True),
    Account("verificateur@example.test", "Vérificateur fictif", Kind.VERIFICATION_BODY, Role.VERIFIER),
    Account("reviseure@example.test", "Réviseure indépendante fictive", Kind.VERIFICATION_BODY, Role.VERIFIER),
    Account("analyste@example.test", "Analyste fictive", Kind.MINISTRY, Role.ANALYST),
    Account("ministere@example.test", "Administratrice fictive", Kind.MINISTRY, Role.ADMINISTRATOR),
    Account("ministere2@example.test", "Deuxième administrateur fictif", Kind.MINISTRY, Role.ADMINISTRATOR),
    Account("federal@example.test", "Examinateur fédéral fictif", Kind.FEDERAL, Role.FEDERAL_REVIEWER),
]


def load_accounts() -> None:
    """An account that exists is left as its user changed it."""
    for account in ACCOUNTS:
        if not User.objects.filter(email=account.email).exists():
            user = User.objects.create_user(account.email, PASSWORD, name=account.name)
            EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
            organization = organization_of_kind(account.kind)
            limit: list[UUID] | None = [] if account.is_limited else None
            Membership.objects.create(user=user, organization=organization, role=account.role, establishments=limit)


def limit_plant_account(establishment: Establishment) -> None:
    """The accounts are made before the establishments, and until then the limited one has none."""
    Membership.objects.filter(establishments=[]).update(establishments=[establishment.pk])


def describe_accounts() -> str:
    lines = [f"  {account.email:30}{account.kind.label}: {account.role.label.lower()}" for account in ACCOUNTS]
    return "\n".join([f"Accounts, all with the password {PASSWORD}", *lines])
