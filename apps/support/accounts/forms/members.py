from typing import Any

from django import forms
from django.conf import settings
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import members_of
from apps.support.ui.forms import ReasonForm

ROLE_DUTIES = {
    Role.ADMINISTRATOR: _("Manages the organization and its members, and reads its audit trail."),
    Role.PREPARER: _("Enters data and prepares declarations. The role for a consultant."),
    Role.SIGNATORY: _("Attests, signs and submits declarations."),
    Role.VERIFIER: _("Verifies declarations and signs verification reports."),
    Role.ANALYST: _("Reviews the declarations that the ministry receives."),
    Role.FEDERAL_REVIEWER: _("Reviews the reports filed under the federal regime."),
}


class RolesForm(forms.Form):
    def __init__(self, *args: Any, organization: Organization, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["roles"] = forms.TypedMultipleChoiceField(
            label=_("Roles"),
            help_text=_("No role includes another: check each one that the person needs."),
            choices=[
                (
                    role.value,
                    format_html('<span>{} <span class="hint d-block">{}</span></span>', role.label, ROLE_DUTIES[role]),
                )
                for role in organization.roles
            ],
            coerce=Role,
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": _("Choose at least one role.")},
        )


class InvitationForm(RolesForm):
    email = forms.EmailField(label=_("Email address"), max_length=254, widget=forms.EmailInput({"autocomplete": "off"}))
    language = forms.ChoiceField(
        label=_("Language of the invitation"), choices=settings.LANGUAGES, widget=forms.RadioSelect
    )


class ReplacementForm(ReasonForm):
    email = forms.EmailField(
        label=_("Email address of the new administrator"),
        help_text=_("They get an invitation, and become administrator when they accept it."),
        max_length=254,
    )
    field_order = ["departed", "email", "reason"]

    def __init__(self, *args: Any, organization: Organization, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if administrators := members_of(organization, Role.ADMINISTRATOR):
            self.fields["departed"] = _PersonField(
                administrators,
                label=_("Administrator who has left"),
                help_text=_("They lose all their roles in this organization at once."),
                to_field_name="public_id",
                widget=forms.RadioSelect,
            )
            self.order_fields(self.field_order)


class _PersonField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.name} ({obj.email})"
