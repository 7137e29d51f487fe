from collections.abc import Iterable, Sequence
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.text import current_language
from apps.review.access import cases_of
from apps.review.models import Case
from apps.tabular.writing import Written, to_csv, to_xlsx
from apps.ui.downloads import attachment
from apps.ui.slots import Link


def reviewed_case(request: HttpRequest, declaration_id: UUID) -> Case:
    return get_object_or_404(cases_of(request.user), pk=declaration_id)


def crumbs_of(case: Case) -> list[Link]:
    return [Link(_("Queue"), reverse("review:queue")), Link(case.name, case.get_absolute_url())]


def ids_in(values: Iterable[str]) -> list[UUID]:
    try:
        return [UUID(value) for value in values]
    except ValueError:
        return []


def spreadsheet(rows: Iterable[Sequence[Written]], name: str, extension: str) -> HttpResponse:
    content = to_xlsx({name: rows}) if extension == "xlsx" else to_csv(rows, current_language())
    return attachment(content, name, extension)
