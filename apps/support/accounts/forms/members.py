from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from apps.support.accounts.limits import establishments_of
from apps.support.accounts.models import Organization, Role
from apps.support.accounts.roles import administrators_of
from apps.support.ui.forms import ReasonForm

ROLE_DUTIES = {
    Role.ADMINISTRATOR: _("Manages the organization and its members, and reads its audit trail."),
    Role.PREPARER: _("Enters data and prepares declarations. The role for a consultant."),
    Role.SIGNATORY: _("Attests, signs and submits declarations."),
    Role.READER: _("Reads and downloads drafts and declarations. Changes nothing, and is not mailed."),
    Role.VERIFIER: _("Verifies declarations and signs verification reports."),
    Role.ANALYST: _("Reviews the declarations that the ministry receives."),
    Role.FEDERAL_REVIEWER: _("Reviews the reports filed under the federal regime."),
}


ALL, SOME = "all", "some"


class RolesForm(forms.Form):
    """Gives `roles` and `establishments`, which is None for all of them."""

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
        if names := establishments_of(organization):
            self._offer_limit(names)

    def _offer_limit(self, names: dict[UUID, str]) -> None:
        self.fields["access"] = forms.ChoiceField(
            label=_("Access"),
            help_text=_(
                "A person who is limited to some establishments, even an administrator, cannot manage members, read "
                "the audit trail, change the operator’s details, or add, take over or hand over an establishment."
            ),
            choices=[(ALL, _("All establishments, present and future")), (SOME, _("Only those checked below"))],
            initial=SOME if self.initial.get("establishments") else ALL,
            widget=forms.RadioSelect,
        )
        self.fields["establishments"] = forms.TypedMultipleChoiceField(
            label=_("Only these establishments"),
            choices=list(names.items()),
            coerce=UUID,
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        access, checked = values.pop("access", ALL), values.get("establishments")
        values["establishments"] = checked if access == SOME else None
        if access == SOME and checked == []:
            self.add_error("establishments", _("Check at least one establishment."))
        # Boxes left as they were do not contradict lifting a limit.
        elif access == ALL and checked and "establishments" in self.changed_data:
            self.add_error("access", _("Choose “Only those checked below”, or clear the establishments."))
        return values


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
        if administrators := administrators_of(organization):
            self.fields["departed"] = PersonField(
                administrators,
                label=_("Administrator who has left"),
                help_text=_("They lose all their roles in this organization at once."),
                to_field_name="public_id",
                widget=forms.RadioSelect,
            )
            self.order_fields(self.field_order)


class PersonField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.name} ({obj.email})"
