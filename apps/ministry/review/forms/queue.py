from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.declarations.models import Stage
from apps.declarations.regimes import regime_of
from apps.facilities.models import Sector
from apps.ministry.review.checks.flags import Kind
from apps.ministry.review.desk.queue import NOBODY, Selection
from apps.ministry.review.forms.fields import ANY
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.support.accounts.models import User
from apps.support.ui.forms import IntegerField

MAIN_FILTERS = ("search", "stage")
NOT_ASSIGNED = (NOBODY, _("Nobody"))


class QueueFilter(forms.Form):
    search = forms.CharField(label=_("Name, NPRI or receipt number"), required=False, max_length=200)
    stage = forms.ChoiceField(
        label=_("State"),
        required=False,
        choices=[
            ("open", _("All open files")),
            ("waiting", _("Waiting for a reviewer")),
            *Stage.choices,
            ("all", _("All files")),
        ],
    )
    year = IntegerField(label=_("Year"), required=False, min_value=1900, max_value=2200)
    assignee = forms.ChoiceField(label=_("Assigned to"), required=False)
    regime = forms.ChoiceField(label=_("Kind of filing"), required=False)
    flag = forms.ChoiceField(label=_("Automatic check"), required=False, choices=[ANY, *Kind.choices])
    sector = forms.ChoiceField(label=_("Sector"), required=False, choices=[ANY, *Sector.choices])
    order = forms.ChoiceField(
        label=_("Sort by"),
        required=False,
        choices=[
            ("risk", _("Highest risk")),
            ("oldest", pgettext_lazy("files", "Oldest")),
            ("newest", pgettext_lazy("files", "Newest")),
            ("name", _("Establishment")),
            ("largest", _("Largest result")),
        ],
    )

    def __init__(self, data: QueryDict, regimes: list[str], people: list[User]) -> None:
        super().__init__(data)
        fields: Any = self.fields
        fields["assignee"].choices = [ANY, NOT_ASSIGNED, *_named(people)]
        fields["regime"].choices = [ANY, *((key, str(regime_of(key).name)) for key in regimes)]
        if len(regimes) == 1:
            del fields["regime"]
        if GREENHOUSE_GASES not in regimes:
            del fields["flag"]

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in MAIN_FILTERS]

    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in MAIN_FILTERS]

    def uses_other_fields(self) -> bool:
        return any(field.value() and field.value() != getattr(Selection(), field.name) for field in self.other_fields())

    def selection(self) -> Selection:
        return Selection(**{name: value for name, value in self.cleaned_data.items() if value})


class AssignmentForm(forms.Form):
    assign_to = forms.ChoiceField(label=_("Assign to"))

    def __init__(self, data: QueryDict | None, people: list[User], current: User | None = None) -> None:
        super().__init__(data, initial={"assign_to": current.public_id if current else NOBODY})
        self.people = {str(person.public_id): person for person in people}
        field: Any = self.fields["assign_to"]
        field.choices = [NOT_ASSIGNED, *_named(people)]

    def assignee(self) -> User | None:
        return self.people.get(self.cleaned_data["assign_to"])


def _named(people: list[User]) -> list[tuple[str, str]]:
    return [(str(person.public_id), str(person)) for person in people]
