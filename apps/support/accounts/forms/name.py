"""On its own, because allauth imports it while building its sign-up forms."""

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import User


class NameForm(forms.Form):
    name = forms.CharField(
        label=_("Full name"),
        help_text=_("As it should appear on what you sign."),
        max_length=200,
        widget=forms.TextInput({"autocomplete": "name"}),
    )
    field_order = ["name", "email"]

    def signup(self, request: HttpRequest, user: User) -> None:
        user.name = self.cleaned_data["name"]
        user.save(update_fields=["name"])
