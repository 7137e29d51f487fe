from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.forms.name import NameForm
from apps.support.accounts.models import User


class ProfileForm(NameForm):
    language = forms.ChoiceField(
        label=_("Language of pages and email"), choices=settings.LANGUAGES, widget=forms.RadioSelect
    )


class NewAccountForm(NameForm):
    """For an invited person, whose address the invitation proves."""

    password1 = forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}))
    password2 = forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}))

    def __init__(self, *args: Any, email: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.email = email

    def clean_password1(self) -> str:
        password = self.cleaned_data["password1"]
        validate_password(password, User(email=self.email, name=self.cleaned_data.get("name", "")))
        return password

    def clean_password2(self) -> str:
        again = self.cleaned_data["password2"]
        if again != self.cleaned_data.get("password1", again):
            raise forms.ValidationError(_("The two passwords are not the same."))
        return again


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Name, email address or organization"), required=False, max_length=200)
