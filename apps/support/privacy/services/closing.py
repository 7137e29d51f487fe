"""Closing an account, and opening it again. Its roles stay on record, and count for nothing while it is closed."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.common.errors import RefusedError
from apps.support.accounts import audit
from apps.support.accounts.followers import roles_changed
from apps.support.accounts.mail import notify
from apps.support.accounts.models import Invitation, Organization, User
from apps.support.accounts.roles import administrators_of
from apps.support.accounts.services import members
from apps.support.accounts.services.recovery import check_acting_for
from apps.support.privacy.duties import duties_to_pass_on, organizations_joined, would_be_orphaned
from apps.support.privacy.models import Anonymization
from apps.support.privacy.sessions import end_sessions
from apps.transfer.api.models import Token


@transaction.atomic
def close_account(actor: User, person: User, now: datetime, *, reason: str = "") -> None:
    """One's own or, for a ministry administrator with a reason, anyone's."""
    if actor != person:
        check_acting_for(actor, person, reason)
    organizations = lock_account(person)
    if not person.is_active:
        raise RefusedError(_("This account is already closed."))
    if orphans := would_be_orphaned(person):
        words = _("This account is the only administrator of %(organizations)s. Someone else needs that role first.")
        raise RefusedError(words % {"organizations": ", ".join(map(str, orphans))})
    duties = {organization: duties_to_pass_on(person, organization) for organization in organizations}
    notify([person], "privacy/mail/closed", {})
    person.is_active = False
    person.save(update_fields=["is_active"])
    end_sessions(person)
    Token.objects.filter(user=person, revoked_at=None).update(revoked_at=now)
    for invitation in Invitation.objects.filter(invited_by=person, closed_at=None):
        members.close_as_revoked(actor, invitation, now)
    audit.record(actor, "user.closed", _("Account closed"), person, reason=reason)
    for organization in organizations:
        audit.record(actor, "member.closed", _("Member’s account closed"), person, organization=organization)
        _tell_administrators(organization, person, "member_closed", duties=duties[organization])
    roles_changed(actor, person, now)


@transaction.atomic
def reopen_account(actor: User, person: User, now: datetime, *, reason: str, with_roles: bool = True) -> None:
    """Sessions and API tokens stay ended."""
    check_acting_for(actor, person, reason)
    organizations = lock_account(person)
    if person.is_active:
        raise RefusedError(_("This account is already open."))
    if is_anonymized(person):
        raise RefusedError(_("This account was anonymized."))
    for organization in organizations:
        if with_roles:
            audit.record(actor, "member.reopened", _("Member’s account reopened"), person, organization=organization)
            _tell_administrators(organization, person, "member_reopened")
        else:
            members.end_roles(actor, organization, person, now=now, reason=reason)
    end_sessions(person)
    person.is_active = True
    person.save(update_fields=["is_active"])
    audit.record(actor, "user.reopened", _("Account reopened"), person, reason=reason)
    notify([person], "privacy/mail/reopened", {})
    roles_changed(actor, person, now)


def is_anonymized(person: User) -> bool:
    return Anonymization.objects.filter(user=person).exists()


def lock_account(person: User) -> list[Organization]:
    """With its organizations, so that their last two administrators cannot both leave at once."""
    organizations = list(organizations_joined(person).order_by("pk"))
    for organization in organizations:
        members.lock(organization)
    person.refresh_from_db(from_queryset=User.objects.select_for_update(no_key=True))
    return organizations


def _tell_administrators(organization: Organization, member: User, template: str, **context: object) -> None:
    context |= {"member": member, "organization": organization}
    notify(administrators_of(organization), f"privacy/mail/{template}", context)
