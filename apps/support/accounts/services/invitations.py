"""Inviting a person by email, and their answer."""

from collections.abc import Collection
from datetime import datetime, timedelta
from secrets import token_urlsafe

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.common.canonical import sha256
from apps.support.accounts import audit
from apps.support.accounts.limits import Limit, limit_in_words
from apps.support.accounts.models import Invitation, Organization, Role, User
from apps.support.accounts.roles import members_of
from apps.support.accounts.services import members, people
from apps.support.background.mail import queue_mail

LIFETIME = timedelta(days=7)


@transaction.atomic
def invite(
    actor: User,
    organization: Organization,
    email: str,
    roles: Collection[Role],
    *,
    establishments: Limit = None,
    language: str,
    now: datetime,
) -> Invitation:
    members.lock_as_administrator(actor, organization)
    if members_of(organization).filter(email__iexact=email).exists():
        raise ValidationError({"email": _("This person is already a member. Change their roles instead.")})
    return issue(actor, organization, email, roles, establishments=establishments, language=language, now=now)


@transaction.atomic
def resend(actor: User, invitation: Invitation, *, now: datetime) -> Invitation:
    members.lock_as_administrator(actor, invitation.organization)
    if (offer := Invitation.objects.filter(pk=invitation.pk, closed_at=None).first()) is None:
        raise ValidationError(_("This invitation is no longer open."))
    roles = [Role(role) for role in offer.roles]
    return issue(
        actor,
        offer.organization,
        offer.email,
        roles,
        establishments=offer.establishments,
        language=offer.language,
        now=now,
    )


@transaction.atomic
def revoke(actor: User, invitation: Invitation, *, now: datetime) -> None:
    members.lock_as_administrator(actor, invitation.organization)
    members.close_as_revoked(actor, invitation, now)


def issue(
    actor: User,
    organization: Organization,
    email: str,
    roles: Collection[Role],
    *,
    establishments: Limit = None,
    language: str,
    now: datetime,
    reason: str = "",
) -> Invitation:
    """Mail a link that replaces any earlier one. The caller has checked permission and locked the organization."""
    members.check_access(organization, roles, establishments)
    email, token = email.strip().lower(), token_urlsafe(32)
    account = people.confirmed_account(email)
    invitation, _is_new = Invitation.objects.update_or_create(
        organization=organization,
        email=email,
        closed_at=None,
        defaults={
            "roles": [role for role in Role if role in roles],
            "establishments": members.stored(establishments),
            "language": account.language if account else language,
            "invited_by": actor,
            "token_hash": sha256(token.encode()),
            "expires_at": now + LIFETIME,
        },
    )
    url = settings.SITE_URL + reverse("accounts:invitation", args=[token])
    context = {"invitation": invitation, "url": url, "limit": limit_in_words(organization, establishments)}
    queue_mail(to=email, language=invitation.language, template="accounts/mail/invitation", context=context)
    changes: dict[str, tuple[object, object]] = {"roles": (None, members.spelt(roles))}
    if establishments is not None:
        changes["establishments"] = (None, members.spelt_limit(organization, establishments))
    audit.record(
        actor,
        "invitation.sent",
        _("Invitation sent"),
        invitation,
        organization=organization,
        changes=changes,
        reason=reason,
    )
    return invitation


def find(token: str, now: datetime) -> Invitation | None:
    return _usable(token, now).select_related("organization", "invited_by").first()


@transaction.atomic
def accept(user: User, token: str, *, now: datetime) -> Invitation:
    invitation = _spend(token, now)
    if user.email.lower() != invitation.email:
        raise PermissionDenied
    _join(user, invitation, now)
    return invitation


@transaction.atomic
def accept_with_new_account(token: str, *, name: str, password: str, language: str, now: datetime) -> User:
    invitation = _spend(token, now)
    if people.confirmed_account(invitation.email):
        raise PermissionDenied
    user = people.open_confirmed_account(invitation.email, name=name, password=password, language=language)
    _join(user, invitation, now)
    return user


def _usable(token: str, now: datetime) -> QuerySet[Invitation]:
    return Invitation.objects.filter(token_hash=sha256(token.encode()), closed_at=None, expires_at__gt=now)


def _spend(token: str, now: datetime) -> Invitation:
    if invitation := find(token, now):
        members.lock(invitation.organization)
        if _usable(token, now).update(closed_at=now):
            return invitation
    raise ValidationError(_("This invitation is no longer open."))


def _join(user: User, invitation: Invitation, now: datetime) -> None:
    members.add_member(
        user,
        invitation.organization,
        user,
        *map(Role, invitation.roles),
        establishments=invitation.establishments,
        now=now,
    )
