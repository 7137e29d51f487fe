"""What a ministry administrator does when someone is locked out or gone."""

from datetime import datetime

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import Organization, Role, User
from apps.support.accounts.roles import administrators_of, has_role, is_ministry, members_of
from apps.support.accounts.services import invitations, members


@transaction.atomic
def reset_second_factor(actor: User, person: User, *, reason: str) -> None:
    check_acting_for(actor, person, reason)
    remove_second_factor(actor, person, reason=reason)


def remove_second_factor(actor: User | None, person: User, *, reason: str) -> None:
    """The caller has established the right to."""
    removed, _by_model = Authenticator.objects.filter(user_id=person.pk).delete()
    if not removed:
        raise ValidationError(_("This person has no two-step verification to reset."))
    audit.record(actor, "user.second_factor_reset", _("Two-step verification reset"), person, reason=reason)
    change = _("The ministry reset your two-step verification. Sign in, then set it up again.")
    notify([person], "accounts/mail/security_change", {"change": change})


@transaction.atomic
def unlink_provider(actor: User, person: User, *, reason: str) -> None:
    """For someone whom the identity provider no longer knows. They can then choose a password by the reset form."""
    check_acting_for(actor, person, reason)
    removed, _by_model = SocialAccount.objects.filter(user=person).delete()
    if not removed:
        raise ValidationError(_("This account is not linked to the identity provider."))
    person.set_unusable_password()
    person.save(update_fields=["password"])
    audit.record(actor, "user.provider_unlinked", _("Identity provider unlinked"), person, reason=reason)
    notify([person], "accounts/mail/provider_unlinked", {})


@transaction.atomic
def replace_administrator(
    actor: User, organization: Organization, *, departed: User | None, email: str, reason: str, now: datetime
) -> None:
    """End the departed person's roles, and invite their successor. `departed` is None where nobody is left."""
    _check(actor, reason)
    members.lock(organization)
    if actor == departed or email.lower() == actor.email.lower():
        raise ValidationError(_("Another administrator must do this for you."))
    if departed and email.lower() == departed.email.lower():
        raise ValidationError({"email": _("Enter the address of someone other than the person who has left.")})
    if not (has_role(departed, organization, Role.ADMINISTRATOR) if departed else _has_no_administrator(organization)):
        raise ValidationError(_("Choose the administrator who has left."))
    told = list(members_of(organization))
    if departed:
        members.end_roles(actor, organization, departed, now=now, reason=reason)
    else:
        # An earlier replacement went to the wrong address, or was never answered.
        for invitation in organization.invitations.filter(closed_at=None, roles__contains=[Role.ADMINISTRATOR]):
            members.close_as_revoked(actor, invitation, now)
    invitations.issue(actor, organization, email, [Role.ADMINISTRATOR], language=actor.language, now=now, reason=reason)
    notify(told, "accounts/mail/administrator_replaced", {"organization": organization, "email": email})


def _has_no_administrator(organization: Organization) -> bool:
    return not administrators_of(organization).exists()


def check_acting_for(actor: User, person: User, reason: str) -> None:
    """A ministry administrator acts on someone else's account, and says why."""
    _check(actor, reason)
    if actor == person:
        raise ValidationError(_("Another administrator must do this for you."))


def _check(actor: User, reason: str) -> None:
    if not is_ministry(actor, Role.ADMINISTRATOR):
        raise PermissionDenied
    if not reason.strip():
        raise ValidationError({"reason": _("Give a reason.")})
