"""Changes to how a person signs in, written to the audit trail."""

from typing import Any

from allauth.account import signals as account
from allauth.mfa import signals as second_factor
from allauth.mfa.models import Authenticator
from allauth.socialaccount import signals as open_id
from django.dispatch import Signal, receiver
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.support.accounts import audit
from apps.support.accounts.models import User
from apps.support.accounts.provider_accounts import drop_password

EVENTS = {
    account.user_signed_up: ("user.created", _("Account created")),
    account.email_confirmed: ("user.email_confirmed", _("Email address confirmed")),
    account.password_set: ("user.password_set", _("Password set")),
    account.password_changed: ("user.password_changed", _("Password changed")),
    account.password_reset: ("user.password_reset", _("Password reset")),
    second_factor.authenticator_added: ("user.second_factor_added", _("Two-step verification turned on")),
    second_factor.authenticator_removed: ("user.second_factor_removed", _("Two-step verification turned off")),
    second_factor.authenticator_reset: ("user.recovery_codes_renewed", _("Recovery codes renewed")),
    open_id.social_account_added: ("user.provider_linked", _("Identity provider linked")),
}


@receiver(list(EVENTS))
def record_event(signal: Signal, request: HttpRequest, **details: Any) -> None:
    authenticator = details.get("authenticator")
    # Recovery codes come and go with the app, which is the event.
    is_recovery = authenticator and authenticator.type == Authenticator.Type.RECOVERY_CODES
    if is_recovery and signal is not second_factor.authenticator_reset:
        return
    holder = details.get("email_address") or details.get("sociallogin")
    user: User = holder.user if holder else details["user"]
    audit.record(user, *EVENTS[signal], user)


@receiver(open_id.social_account_added)
def drop_password_once_linked(request: HttpRequest, sociallogin: Any, **details: Any) -> None:
    drop_password(request, sociallogin.user)
