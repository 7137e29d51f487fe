"""Where allauth asks the project what to do."""

import logging
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.common.text import current_language
from apps.support.accounts import encryption
from apps.support.accounts.models import User
from apps.support.accounts.provider_accounts import NO_PASSWORD, drop_password, uses_provider
from apps.support.accounts.provider_client import ProviderError, ProviderSession
from apps.support.accounts.signing import TOO_MANY, WRONG_CODE, WRONG_PASSWORD
from apps.support.background.mail import queue_mail

logger = logging.getLogger(__name__)

# allauth's name for a message: our template, and the key of the address that it links to.
LINK_MAILS = {
    "email_confirmation": ("confirm_address", "activate_url"),
    "email_confirmation_signup": ("confirm_address", "activate_url"),
    "password_reset_key": ("reset_password", "password_reset_url"),
    "account_already_exists": ("account_exists", "password_reset_url"),
    "unknown_account": ("unknown_account", "signup_url"),
}
# These lead to a new password or a new account, which not everyone may have.
PASSWORD_MAILS = {"password_reset_key", "account_already_exists", "unknown_account"}
# What the page says after a change. allauth's other messages say nothing that the page does not.
CONFIRMATIONS = {
    "email_confirmed": _("Your email address is confirmed."),
    "password_changed": _("Your password was changed."),
    "password_reset": _("Your password was changed."),
    "password_set": _("Your password was changed."),
    "totp_activated": _("Two-step verification is on."),
    "totp_deactivated": _("Two-step verification is off."),
    "recovery_codes_generated": _("You have new recovery codes. The old ones no longer work."),
    "logged_out": _("You are signed out."),
}


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": _("The email address or the password is not correct."),
        "enter_current_password": WRONG_PASSWORD,
        "incorrect_code": _("The code is not correct."),
        "incorrect_password": WRONG_PASSWORD,
        "too_many_login_attempts": TOO_MANY,
        "rate_limited": TOO_MANY,
    }

    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> User:
        user.language = current_language()
        return super().save_user(request, user, form, commit)

    def authenticate(self, request: HttpRequest, **credentials: Any) -> User | None:
        user = super().authenticate(request, **credentials)
        # Release 1.0.0 let the provider's users have a password.
        if user and uses_provider(user):
            raise ValidationError(NO_PASSWORD)
        return user

    def set_password(self, user: User, password: str) -> None:
        if uses_provider(user):
            raise PermissionDenied
        super().set_password(user, password)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        name = template_prefix.rpartition("/")[2]
        user = User.objects.filter(email__iexact=email).first()
        values: dict[str, Any]
        if name in PASSWORD_MAILS and user and not user.is_active:
            template, values = "account_closed", {}
        elif name in PASSWORD_MAILS and user and uses_provider(user):
            template, values = "provider_account", {}
        elif name in LINK_MAILS:
            template, link = LINK_MAILS[name]
            # The site's own address, never the one that the request named.
            values = {"url": settings.SITE_URL + urlsplit(context[link]).path}
        elif "code" in context:
            template, values = "emailed_code", {"code": context["code"]}
        else:
            template, values = "security_change", {"change": CONFIRMATIONS.get(name, "")}
        language = user.language if user else current_language()
        queue_mail(to=email, language=language, template=f"accounts/mail/{template}", context=values)

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        if confirmation := CONFIRMATIONS.get(message_template.rpartition("/")[2].removesuffix(".txt")):
            messages.add_message(request, level, confirmation)
        elif level >= messages.WARNING:
            super().add_message(request, level, message_template, *args, **kwargs)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")


class SecondFactorAdapter(DefaultMFAAdapter):
    error_messages = DefaultMFAAdapter.error_messages | {"incorrect_code": WRONG_CODE}

    def get_totp_issuer(self) -> str:
        return settings.OPERATING_BODY_NAME

    def encrypt(self, text: str) -> str:
        return encryption.encrypt(text)

    def decrypt(self, encrypted_text: str) -> str:
        return encryption.decrypt(encrypted_text)


class OpenIdAdapter(DefaultSocialAccountAdapter):
    error_messages = DefaultSocialAccountAdapter.error_messages | dict.fromkeys(
        ("no_password", "disconnect_last"), _("Only the ministry can unlink the identity provider from your account.")
    )

    def get_requests_session(self) -> ProviderSession:
        return ProviderSession()

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        # OpenID Connect Core, section 5.3.2, which allauth does not check.
        if str(sociallogin.account.extra_data["id_token"]["sub"]) != sociallogin.account.uid:
            raise OAuth2Error("The ID token and the user information name different people.")
        if sociallogin.is_existing:
            drop_password(request, sociallogin.user)

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, extra_context: Any = None
    ) -> None:
        if exception:
            logger.warning("Signing in through the identity provider failed: %s", exception)
        extra_context["provider_failed"] = isinstance(exception, ProviderError)

    def validate_disconnect(self, account: Any, accounts: Any) -> None:
        raise self.validation_error("disconnect_last")

    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> User:
        user = super().populate_user(request, sociallogin, data)
        name = data.get("name") or " ".join(filter(None, [data.get("first_name"), data.get("last_name")]))
        user.name, user.email, user.language = name[:200], user.email.lower(), current_language()
        return user
