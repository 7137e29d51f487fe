from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import User
from apps.support.accounts.signing import ReauthenticationForm
from apps.transfer.api.tokens import LIFETIMES, scopes_open_to


class TokenForm(ReauthenticationForm):
    """A token outlives the session, so its owner authenticates again, as for a signature."""

    name = forms.CharField(
        label=_("Name of the token"), help_text=_("The program or system that will use it."), max_length=100
    )
    scopes = forms.MultipleChoiceField(label=_("What it may do"), widget=forms.CheckboxSelectMultiple)
    days = forms.TypedChoiceField(label=_("It expires in"), coerce=int, initial=90, widget=forms.RadioSelect)

    field_order = ["name", "scopes", "days"]

    def __init__(self, *args: Any, user: User) -> None:
        super().__init__(*args, user=user)
        scopes = [(scope.value, f"{scope.label} ({scope.value})") for scope in scopes_open_to(user)]
        lifetimes = [(days, _("%(count)s days") % {"count": days}) for days in LIFETIMES]
        self.fields["scopes"].choices = scopes  # type: ignore[attr-defined]
        self.fields["days"].choices = lifetimes  # type: ignore[attr-defined]
