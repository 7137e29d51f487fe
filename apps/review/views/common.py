from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from apps.common.text import current_language
from apps.declarations.errors import RefusedError
from apps.review.access import cases_of
from apps.review.models import Case
from apps.storage.errors import StorageError
from apps.tabular.writing import Written, to_csv, to_xlsx
from apps.ui.slots import Link

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def reviewed_case(request: HttpRequest, declaration_id: UUID) -> Case:
    return get_object_or_404(cases_of(request.user), pk=declaration_id)


def crumbs_of(case: Case) -> list[Link]:
    return [Link(_("Queue"), reverse("review:queue")), Link(case.name, case.get_absolute_url())]


def posted(request: HttpRequest) -> list:
    """A form's first two arguments."""
    return [request.POST, request.FILES] if request.method == "POST" else [None, None]


@contextmanager
def refusal_shown(place: forms.BaseForm | HttpRequest) -> Iterator[None]:
    """Says why an act was refused: in its form, which keeps what was typed, or else on the next page."""
    try:
        yield
    except (RefusedError, StorageError) as refusal:
        if isinstance(place, HttpRequest):
            messages.error(place, str(refusal))
        else:
            place.add_error(None, str(refusal))


def ids_in(values: Iterable[str]) -> list[UUID]:
    try:
        return [UUID(value) for value in values]
    except ValueError:
        return []


def spreadsheet(rows: Iterable[Sequence[Written]], name: str, extension: str) -> HttpResponse:
    if extension == "xlsx":
        content, kind = to_xlsx({name: rows}), XLSX
    else:
        content, kind = to_csv(rows, current_language()), "text/csv; charset=utf-8"
    disposition = content_disposition_header(True, f"{name}.{extension}")
    return HttpResponse(content, content_type=kind, headers={"Content-Disposition": disposition})
