from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from apps.support.accounts.changes import readable_changes
from apps.support.accounts.forms.trail import TrailFilter
from apps.support.accounts.models import AuditEvent, Organization, Role
from apps.support.accounts.roles import has_role, is_ministry, organizations_administered_by
from apps.support.accounts.selectors import count_for_ministry, events
from apps.support.ui.paging import page_of


def organization_trail(request: HttpRequest, organization_id: UUID) -> HttpResponse:
    visible = Organization.objects.all() if is_ministry(request.user) else organizations_administered_by(request.user)
    organization = get_object_or_404(visible, pk=organization_id)
    own = has_role(request.user, organization, Role.ADMINISTRATOR)
    return _trail(
        request,
        (events() if own else events().filter(for_ministry=True)).filter(organization=organization),
        organization,
    )


def whole_trail(request: HttpRequest) -> HttpResponse:
    if not is_ministry(request.user):
        raise PermissionDenied
    return _trail(request, events().filter(for_ministry=True), None)


def paged_events(request: HttpRequest, found: QuerySet[AuditEvent], count: int | None = None) -> dict[str, Any]:
    page = page_of(request, found, count=count)
    return {"page": page, "entries": [(event, readable_changes(event)) for event in page]}


def _trail(request: HttpRequest, visible: QuerySet[AuditEvent], organization: Organization | None) -> HttpResponse:
    form = TrailFilter(request.GET)
    is_whole = organization is None and form.is_valid() and not any(form.cleaned_data.values())
    count = count_for_ministry(timezone.now()) if is_whole else None
    context = {"form": form, "organization": organization} | paged_events(request, form.apply(visible), count)
    return render(request, "accounts/trail.html", context)
