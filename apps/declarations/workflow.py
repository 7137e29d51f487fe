"""The states of a declaration, the log of what happens to it, and the access that later apps grant."""

from datetime import datetime

from django.dispatch import Signal
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.common.canonical import to_document
from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.models import Declaration, Event, Grant, Status
from apps.declarations.regimes import regime_of
from apps.facilities.selectors import operator_for
from apps.support.accounts import audit
from apps.support.accounts.models import Organization, User
from apps.support.ui.languages import in_both_languages

# Sent with `declaration` and `now`, inside the transaction in which another version comes into force, or none remains.
version_in_force_changed = Signal()

_FILED = {Status.SUBMITTED, Status.CORRECTION_REQUESTED, Status.ACCEPTED}
# For each state, those that it can be reached from.
TRANSITIONS = {
    Status.SUBMITTED: {Status.DRAFT, *_FILED},
    Status.ACCEPTED: {Status.SUBMITTED, Status.CORRECTION_REQUESTED},
    Status.CORRECTION_REQUESTED: {Status.SUBMITTED, Status.ACCEPTED},
    Status.DRAFT: _FILED,
}


def lock(declaration: Declaration) -> None:
    """Take turns with every other change to this declaration, and see what the last one did."""
    declaration.refresh_from_db(from_queryset=Declaration.objects.select_for_update(no_key=True))


def move(declaration: Declaration, status: Status) -> None:
    """The caller holds the lock, and then logs what it did."""
    if declaration.status not in TRANSITIONS[status]:
        raise RefusedError(
            _("This cannot be done to a declaration whose state is “%(state)s”.")
            % {"state": declaration.get_status_display()}
        )
    declaration.status = status
    declaration.save(update_fields=["status", "in_force"])


def log(
    declaration: Declaration,
    actor: User | None,
    action: str,
    description: StrOrPromise | Text,
    now: datetime,
    *,
    detail: str = "",
    audience: Event.Audience = Event.Audience.ALL,
) -> Event:
    """Add to the workflow log and to the audit trail. `detail` is someone's own words."""
    words = in_both_languages(description)
    record(declaration, actor, action, words, reason=detail, audience=audience)
    return Event.objects.create(
        declaration=declaration,
        at=now,
        actor=actor,
        action=action,
        description=to_document(words),
        detail=detail,
        status=declaration.status,
        audience=audience,
    )


def record(
    declaration: Declaration,
    actor: User | None,
    action: str,
    description: Text,
    *,
    reason: str = "",
    audience: Event.Audience = Event.Audience.ALL,
) -> None:
    """Add to the audit trail alone. The ministry reads neither the filer's own lines nor another government's."""
    operator = (
        None if audience == Event.Audience.REVIEWERS else operator_for(declaration.establishment, declaration.year)
    )
    organization = operator.organization if operator else None
    for_ministry = (
        audience != Event.Audience.FILER and regime_of(declaration.regime).reviewers == Organization.Kind.MINISTRY
    )
    audit.record(
        actor, action, description, declaration, organization=organization, reason=reason, for_ministry=for_ministry
    )


def grant_access(declaration: Declaration, organization: Organization, now: datetime) -> None:
    Grant.objects.get_or_create(
        declaration=declaration, organization=organization, revoked_at=None, defaults={"granted_at": now}
    )


def revoke_access(declaration: Declaration, organization: Organization, now: datetime) -> None:
    declaration.grants.filter(organization=organization, revoked_at__isnull=True).update(revoked_at=now)
