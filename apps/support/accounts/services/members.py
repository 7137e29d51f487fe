"""Giving and ending roles."""

from collections.abc import Collection, Iterable
from datetime import datetime
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.common.canonical import to_document
from apps.support.accounts import audit
from apps.support.accounts.followers import roles_changed
from apps.support.accounts.held_roles import read_roles_afresh
from apps.support.accounts.limits import Limit, establishments_of, limit_in_words
from apps.support.accounts.models import Invitation, Membership, Organization, Role, User
from apps.support.accounts.roles import administrators_of, has_role, is_member
from apps.support.ui.languages import in_both_languages


@transaction.atomic
def add_member(
    actor: User | None,
    organization: Organization,
    user: User,
    *roles: Role,
    establishments: Limit = None,
    now: datetime | None = None,
    reason: str = "",
) -> None:
    """Add roles to those that `user` holds. All of them are then for `establishments`.

    For a caller that has established the right to: a registration, an accepted invitation, a command.
    """
    lock(organization)
    check_access(organization, roles, establishments)
    wanted, now = {*roles_held(organization, user), *roles}, now or timezone.now()
    _set_access(actor, organization, user, wanted, establishments, now, "member.added", _("Member added"), reason)


@transaction.atomic
def change_roles(
    actor: User,
    organization: Organization,
    user: User,
    roles: Collection[Role],
    *,
    establishments: Limit,
    now: datetime,
) -> None:
    lock_as_administrator(actor, organization)
    check_access(organization, roles, establishments)
    if not is_member(user, organization):
        raise ValidationError(_("This person is no longer a member."))
    if not _administers(roles, establishments):
        _keep_an_administrator(organization, user)
    _set_access(actor, organization, user, roles, establishments, now, "member.roles_changed", _("Roles changed"))


@transaction.atomic
def remove_member(actor: User, organization: Organization, user: User, *, now: datetime) -> None:
    lock_as_administrator(actor, organization)
    _keep_an_administrator(organization, user)
    end_roles(actor, organization, user, now=now)


def end_roles(actor: User, organization: Organization, user: User, *, now: datetime, reason: str = "") -> None:
    _set_access(
        actor, organization, user, [], limit_of(organization, user), now, "member.removed", _("Member removed"), reason
    )


def lock(organization: Organization) -> None:
    """One change of members at a time, or two administrators could remove each other."""
    Organization.objects.select_for_update(no_key=True).get(pk=organization.pk)
    read_roles_afresh()


def lock_as_administrator(actor: User, organization: Organization) -> None:
    """One who is limited to some establishments is refused, and so can widen nobody's access."""
    lock(organization)
    if not has_role(actor, organization, Role.ADMINISTRATOR):
        raise PermissionDenied


def check_access(organization: Organization, roles: Collection[Role], establishments: Limit) -> None:
    if not roles or not set(roles) <= set(organization.roles):
        raise ValidationError(_("Choose at least one role, among those of this kind of organization."))
    if establishments is not None and not (establishments and {*establishments} <= {*establishments_of(organization)}):
        raise ValidationError(_("Choose at least one establishment, among those of this operator."))


def roles_held(organization: Organization, user: User) -> list[Role]:
    held = Membership.objects.filter(organization=organization, user=user, ended_at=None)
    return [Role(role) for role in held.values_list("role", flat=True)]


def limit_of(organization: Organization, user: User) -> list[UUID] | None:
    held = Membership.objects.filter(organization=organization, user=user, ended_at=None)
    return held.values_list("establishments", flat=True).first()


def stored(establishments: Limit) -> list[UUID] | None:
    return None if establishments is None else sorted(set(establishments))


def spelt_limit(organization: Organization, establishments: Limit) -> object:
    """As the audit trail stores it."""
    return limit_in_words(organization, establishments) or to_document(in_both_languages(_("All establishments")))


def spelt(roles: Collection[str]) -> list[dict[str, str]]:
    """Roles as the audit trail stores them."""
    return [to_document(in_both_languages(role.label)) for role in Role if role in roles]


def _administers(roles: Collection[Role], establishments: Limit) -> bool:
    return Role.ADMINISTRATOR in roles and establishments is None


def _keep_an_administrator(organization: Organization, leaving: User) -> None:
    if administrators_of(organization).exclude(pk=leaving.pk).exists():
        return
    if organization.kind == Organization.Kind.OPERATOR:
        raise ValidationError(
            _("An operator needs an administrator of all its establishments. Give that role to someone else first.")
        )
    raise ValidationError(_("An organization needs an administrator. Give that role to someone else first."))


def _set_access(
    actor: User | None,
    organization: Organization,
    user: User,
    roles: Collection[Role],
    establishments: Limit,
    now: datetime,
    action: str,
    description: StrOrPromise,
    reason: str = "",
) -> None:
    held, limit = roles_held(organization, user), limit_of(organization, user)
    changes: dict[str, tuple[object, object]] = {}
    if set(held) != set(roles):
        changes["roles"] = (spelt(held), spelt(roles))
    if stored(limit) != stored(establishments):
        before = spelt_limit(organization, limit) if held else None
        changes["establishments"] = (before, spelt_limit(organization, establishments))
    if not changes:
        return
    memberships = Membership.objects.filter(organization=organization, user=user, ended_at=None)
    memberships.exclude(role__in=roles).update(ended_at=now)
    memberships.update(establishments=stored(establishments))
    add_roles(organization, user, set(roles) - set(held), now, establishments)
    if not _administers(roles, establishments):
        _withdraw_invitations(actor, organization, user, now)
    audit.record(actor, action, description, user, organization=organization, changes=changes, reason=reason)
    roles_changed(actor, user, now)


def _withdraw_invitations(actor: User | None, organization: Organization, sender: User, now: datetime) -> None:
    """A former administrator must not come back in through an invitation sent beforehand."""
    for invitation in organization.invitations.filter(invited_by=sender, closed_at=None):
        close_as_revoked(actor, invitation, now)


def close_as_revoked(actor: User | None, invitation: Invitation, now: datetime) -> None:
    if Invitation.objects.filter(pk=invitation.pk, closed_at=None).update(closed_at=now):
        audit.record(
            actor, "invitation.revoked", _("Invitation revoked"), invitation, organization=invitation.organization
        )


def add_roles(
    organization: Organization, user: User, roles: Iterable[str], now: datetime, establishments: Limit = None
) -> None:
    """The caller has checked the right to give them, and records that it did."""
    Membership.objects.bulk_create(
        Membership(
            organization=organization, user=user, role=role, establishments=stored(establishments), started_at=now
        )
        for role in roles
    )
