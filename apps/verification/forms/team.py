from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.declarations.content import content_of_version
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import members_of
from apps.verification.forms.fields import text_field
from apps.verification.models import Mandate
from apps.verification.team import names_the_team, roster_of


class TeamForm(forms.Form):
    members = forms.ModelMultipleChoiceField(
        User.objects.none(),
        label=_("Other members of the team"),
        help_text=_("The designated verifier leads it. A colleague who works on the file joins it, and stays."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    reviewer = forms.ModelChoiceField(
        User.objects.none(),
        label=_("Independent reviewer"),
        help_text=_(
            "A verifier who takes no part in the work, and approves the report before it is signed. To choose someone "
            "who is not listed, first give them the verifier’s role under Members, on the body’s page."
        ),
        required=False,
        empty_label="—",
    )
    representative = forms.ModelChoiceField(User.objects.none(), label=_("The body’s representative"), empty_label=None)

    def __init__(self, data: QueryDict | None, *, mandate: Mandate) -> None:
        roster, organization = roster_of(mandate), mandate.body.organization
        staying = [each.user_id for each in roster.members if each.has_worked or each.user == mandate.verifier]
        free = members_of(organization, Role.VERIFIER).exclude(pk__in=staying)
        initial = {
            "members": [each.user for each in roster.members],
            "reviewer": roster.reviewer and roster.reviewer.user,
            "representative": mandate.representative or mandate.accepted_by,
        }
        super().__init__(data, initial=initial)
        fields: Any = self.fields
        fields["members"].queryset = fields["reviewer"].queryset = free
        fields["representative"].queryset = members_of(organization)
        if not free:
            fields["members"].widget = forms.MultipleHiddenInput()
        # The team can be saved before a reviewer is found, so from here on `required` only decides the label.
        self.full_clean()
        fields["reviewer"].required = names_the_team(content_of_version(mandate.version).edition)


class DeclarationForm(forms.Form):
    declares = forms.BooleanField(
        label=_("I declare that each of these points is true."),
        error_messages={"required": _("Tick the box if every point is true. Otherwise you cannot take part.")},
        widget=forms.CheckboxInput({"data-unkept": True}),
    )


class ReviewForm(forms.Form):
    decision = forms.ChoiceField(
        label=_("Decision"),
        choices=[("approve", _("Approve this very report")), ("return", _("Send it back to the team"))],
        widget=forms.RadioSelect,
    )
    comments = text_field(_("Comments"), _("Needed to send it back. Only the body reads them."), required=False)
