from typing import Any

from django import forms
from django.db.models import QuerySet

from apps.declarations.content import content_of_version
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import members_of
from apps.verification.models import Mandate


def text_field(label: Any, help_text: Any = "", *, required: bool = True, rows: int = 4) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=10_000, widget=widget)


def verifier_field(mandate: Mandate, label: Any) -> forms.ModelChoiceField:
    people: QuerySet[User] = members_of(mandate.body.organization, Role.VERIFIER)
    chosen = mandate.verifier or (people.first() if people.count() == 1 else None)
    return forms.ModelChoiceField(people, label=label, widget=forms.RadioSelect, initial=chosen)


def source_choices(mandate: Mandate) -> list[tuple[str, str]]:
    return [
        (entry.source.id, " · ".join(filter(None, (entry.source.name, entry.installation_name))))
        for entry in content_of_version(mandate.version).entries
    ]
