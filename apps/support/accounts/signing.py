"""Authenticating again, in the request that signs."""

from typing import Any

from allauth.mfa.models import Authenticator
from django import forms
from django.conf import settings
from django.contrib.auth.hashers import check_password
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.support.accounts import attempts
from apps.support.accounts.models import User
from apps.support.accounts.second_factor import has_second_factor

FACTOR_NAMES = {
    "password": _("Password"),
    "totp": _("Authenticator app code"),
    "recovery_codes": _("Recovery code"),
}
CODE_HELP = _("The 6 digits that your authenticator app shows, or one of your recovery codes.")
TOO_MANY = _("Too many failed attempts. Wait 5 minutes, then try again.")
WRONG_CODE = _("The code is not correct, or was already used. Wait for the next one.")
WRONG_PASSWORD = _("The password is not correct.")


def may_sign(user: User) -> bool:
    """Whether the account is protected well enough. Which roles may sign is for the caller to check."""
    return settings.DEMO or has_second_factor(user)


class ReauthenticationForm(forms.Form):
    """Once valid, `factors` holds the keys of `FACTOR_NAMES` that were checked, for the signed record."""

    password = forms.CharField(
        label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )
    code = forms.CharField(
        label=_("Security code"),
        help_text=CODE_HELP,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.factors: list[str] = []
        if not user.has_usable_password():
            del self.fields["password"]
        if not has_second_factor(user):
            del self.fields["code"]

    def clean(self) -> dict[str, Any] | None:
        # A code works once, so it is not spent on a form that has another fault.
        if not self.errors:
            self._authenticate()
        return super().clean()

    @transaction.atomic
    def _authenticate(self) -> None:
        # One attempt at a time: parallel guesses must all be counted, and a recovery code spent only once.
        User.objects.select_for_update(no_key=True).get(pk=self.user.pk)
        now = timezone.now()
        if attempts.is_throttled(self.user, now):
            self.add_error(None, TOO_MANY)
            return
        factors = []
        if "password" in self.fields:
            # The user's own method would replace a hash of an earlier kind, which ends the session.
            if not check_password(self.cleaned_data["password"], self.user.password):
                attempts.count_failure(self.user, now)
                self.add_error("password", WRONG_PASSWORD)
                return
            factors.append("password")
        if "code" in self.fields:
            if not (factor := self._spend_code()):
                attempts.count_failure(self.user, now)
                self.add_error("code", WRONG_CODE)
                return
            factors.append(factor)
        attempts.forget_failures(self.user)
        self.factors = factors

    def _spend_code(self) -> str | None:
        code = "".join(self.cleaned_data["code"].split())
        kinds = [Authenticator.Type.TOTP, Authenticator.Type.RECOVERY_CODES]
        for authenticator in Authenticator.objects.filter(user_id=self.user.pk, type__in=kinds):
            if authenticator.wrap().validate_code(code):
                authenticator.record_usage()
                return str(authenticator.type)
        return None


class SignatureForm(ReauthenticationForm):
    attest = forms.BooleanField(
        label=_("I make this attestation and sign it electronically."),
        error_messages={"required": _("Check the box to make the attestation.")},
        widget=forms.CheckboxInput({"data-unkept": True}),
    )

    field_order = ["attest"]

    def __init__(self, *args: Any, attestation: StrOrPromise = "", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if attestation:
            self.fields["attest"].label = attestation

    def clean(self) -> dict[str, Any] | None:
        if not may_sign(self.user):
            raise forms.ValidationError(
                _("Set up two-step verification in your account before you sign."), code="no_second_factor"
            )
        return super().clean()
