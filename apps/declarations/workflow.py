"""A declaration's lock, the log of what happens to it, and the access that later apps grant."""

from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet
from django_stubs_ext import StrOrPromise

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.declarations.filings import filing_of
from apps.declarations.loading import reload
from apps.declarations.models import Declaration, Event, Grant
from apps.declarations.regimes import regime_of
from apps.facilities.selectors import operator_for
from apps.support.accounts import audit
from apps.support.accounts.models import Organization, User
from apps.support.database.compiled import compiled
from apps.support.ui.languages import in_both_languages


def lock(declaration: Declaration) -> None:
    """Take turns with every other change to this declaration, and see what the last one did."""
    # Apart, since a statement that waited for a lock gives the joined rows as they were before the wait.
    if not _locked(declaration.pk):
        raise Declaration.DoesNotExist
    reload(declaration)


@compiled
def _locked(declaration_id: UUID) -> QuerySet[Declaration, UUID]:
    return Declaration.objects.select_for_update(no_key=True).filter(pk=declaration_id).values_list("pk", flat=True)


def settle(declaration: Declaration) -> None:
    """Derive its stored state from its record. The caller holds the lock."""
    filing = filing_of(declaration)
    declaration.status, declaration.in_force = filing.status, filing.in_force
    declaration.opinion = regime_of(declaration.regime).opinion_on(declaration)
    declaration.save(update_fields=["status", "in_force", "opinion"])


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
