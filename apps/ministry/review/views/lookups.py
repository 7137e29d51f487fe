"""Finding the file that a page is about. Anyone who does not review its regime gets 404."""

from uuid import UUID

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.ministry.review.access import cases_of
from apps.ministry.review.models import Case
from apps.support.ui.slots import Link


def reviewed_case(request: HttpRequest, declaration_id: UUID) -> Case:
    return get_object_or_404(cases_of(request.user), pk=declaration_id)


def crumbs_of(case: Case) -> list[Link]:
    return [Link(_("Queue"), reverse("review:queue")), Link(case.name, case.get_absolute_url())]
