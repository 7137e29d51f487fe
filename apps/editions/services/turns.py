"""What every change to an edition starts with."""

from django.utils.translation import gettext as _

from apps.accounts.models import Organization, User
from apps.background.locks import Lock
from apps.common.errors import RefusedError
from apps.editions.access import require_keeper
from apps.editions.models import State, StoredEdition


def take_turn(user: User, regime: str) -> Organization:
    """Check the user's right. Changes to editions are rare, so they all wait for one lock."""
    department = require_keeper(user, regime)
    Lock.EDITIONS.take()
    return department


def take_turn_on(user: User, stored: StoredEdition, state: State) -> Organization:
    """Also brings `stored` up to date, and refuses unless it is in that state."""
    department = take_turn(user, stored.regime)
    stored.refresh_from_db()
    if stored.state != state:
        raise RefusedError(
            _("This cannot be done now: the edition’s state is “%(state)s”.") % {"state": stored.get_state_display()}
        )
    return department
