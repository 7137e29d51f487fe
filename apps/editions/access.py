"""A regime's editions are kept by the administrators of the department that reviews its filings."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from apps.accounts.models import Organization, Role, User
from apps.accounts.roles import Visitor, organizations_of, staff_of
from apps.editions.hooks import KeptRegime, kept_regimes


def regimes_kept_by(user: Visitor) -> dict[str, KeptRegime]:
    kinds = set(organizations_of(user, Role.ADMINISTRATOR).values_list("kind", flat=True))
    return {key: regime for key, regime in kept_regimes().items() if regime.keepers in kinds}


def require_keeper(user: Visitor, regime: str) -> Organization:
    """Gives the user's department, in whose audit trail the act belongs."""
    department = organizations_of(user, Role.ADMINISTRATOR).filter(kind=kept_regimes()[regime].keepers).first()
    if department is None:
        raise PermissionDenied
    return department


def keepers_of(regime: str) -> QuerySet[User]:
    return staff_of(kept_regimes()[regime].keepers, Role.ADMINISTRATOR)
