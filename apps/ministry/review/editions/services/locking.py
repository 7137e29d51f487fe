"""What every change to an edition starts with."""

from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.declarations.access import require_regime_administrator
from apps.ministry.editions.models import State, StoredEdition
from apps.support.accounts.models import Organization, User
from apps.support.background.locks import Lock


def lock_editions(user: User, regime: str) -> Organization:
    """Check the user's right. Changes to editions are rare, so they all wait for one lock."""
    department = require_regime_administrator(user, regime)
    Lock.EDITIONS.take()
    return department


def lock_edition(user: User, stored: StoredEdition, state: State) -> Organization:
    """Also brings `stored` up to date, and refuses unless it is in that state."""
    department = lock_editions(user, stored.regime)
    stored.refresh_from_db()
    if stored.state != state:
        raise RefusedError(
            _("This cannot be done now: the edition’s state is “%(state)s”.") % {"state": stored.get_state_display()}
        )
    return department
