from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.common.text import current_language
from apps.support.accounts.models import AuditEvent
from apps.support.ui.forms import DateField


class TrailFilter(forms.Form):
    q = forms.CharField(label=_("Person, subject or action"), required=False, max_length=200)
    since = DateField(label=pgettext_lazy("first day of a search", "From"), required=False)
    until = DateField(label=pgettext_lazy("last day of a search", "To"), required=False)

    def apply(self, events: QuerySet[AuditEvent]) -> QuerySet[AuditEvent]:
        if not self.is_valid():
            return events.none()
        if words := self.cleaned_data["q"]:
            description = f"description__{current_language()}"
            places = ["actor__name", "actor__email", "organization__name", "target_name", "reason", description]
            events = events.filter(Q(*((f"{place}__icontains", words) for place in places), _connector=Q.OR))
        if since := self.cleaned_data["since"]:
            events = events.filter(at__date__gte=since)
        if until := self.cleaned_data["until"]:
            events = events.filter(at__date__lte=until)
        return events
