from django.db import connection
from django.utils.translation import gettext as _

from apps.accounts.models import Organization, User
from apps.common.errors import RefusedError
from apps.editions.access import require_keeper
from apps.editions.governing import find_edition
from apps.editions.models import State, StoredEdition
from apps.protocols.editions.model import Edition

_LOCK = int.from_bytes(b"editions")


def take_turn(user: User, regime: str) -> Organization:
    """Check the user's right. Changes to editions are rare, so they all wait for one lock."""
    department = require_keeper(user, regime)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
    return department


def open_edition(user: User, stored: StoredEdition, *states: State) -> Organization:
    """Also brings `stored` up to date."""
    department = take_turn(user, stored.regime)
    stored.refresh_from_db()
    if stored.state not in states:
        raise RefusedError(
            _("This cannot be done now: the edition’s state is “%(state)s”.") % {"state": stored.get_state_display()}
        )
    return department


def base_of(stored: StoredEdition) -> Edition:
    base = find_edition(stored.base)
    assert base is not None
    return base
