"""allauth's forms, in this service's words."""

from typing import Any

from allauth.account import forms as account
from allauth.mfa.base import forms as second_factor
from allauth.mfa.totp import forms as totp
from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.support.accounts.signing import CODE_HELP

PASSWORD_HELP = _("At least 12 characters. A few unrelated words make a good password.")
WORDS: dict[str, tuple[StrOrPromise, StrOrPromise]] = {
    "login": (_("Email address"), ""),
    "email": (_("Email address"), ""),
    "password": (_("Password"), ""),
    "oldpassword": (_("Current password"), ""),
    "password1": (_("Password"), PASSWORD_HELP),
    "password2": (_("Confirm the password"), ""),
    "code": (_("Security code"), CODE_HELP),
}


class Reworded(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs.pop("placeholder", None)
            if name in WORDS:
                field.label, field.help_text = WORDS[name]
            if name == "password1" and "name" not in self.fields:
                field.label = _("New password")
            if name == "code":
                field.widget.attrs["inputmode"] = "numeric"


class LoginForm(Reworded, account.LoginForm):
    pass


class SignupForm(Reworded, account.SignupForm):
    field_order = ["name", "email"]


class ChangePasswordForm(Reworded, account.ChangePasswordForm):
    pass


class SetPasswordForm(Reworded, account.SetPasswordForm):
    pass


class ResetPasswordForm(Reworded, account.ResetPasswordForm):
    pass


class ResetPasswordKeyForm(Reworded, account.ResetPasswordKeyForm):
    pass


class ReauthenticateForm(Reworded, account.ReauthenticateForm):
    pass


class CodeForm(Reworded, second_factor.AuthenticateForm):
    pass


class CodeAgainForm(Reworded, second_factor.ReauthenticateForm):
    pass


class ActivateCodeForm(Reworded, totp.ActivateTOTPForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"].help_text = _("The 6 digits that the app now shows.")
