from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpRequest, JsonResponse
from django.utils import timezone

from apps.ministry.reference.catalogue import Chapter, chapter_of, editions_by_year, usual_year
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, find_method


@dataclass(frozen=True)
class Subject:
    """A method in a report year. `is_other_year` says that it does not exist in the year that was asked for."""

    method: Method
    chapter: Chapter
    year: int
    edition: Edition
    years: list[int]
    is_other_year: bool


def subject_of(request: HttpRequest, method_key: str) -> Subject:
    method, today = find_method(method_key), timezone.localdate()
    if method is None or not (editions := editions_by_year(method, today)):
        raise Http404
    asked = request.GET.get("year", "")
    year = next((year for year in editions if str(year) == asked), None) or usual_year(list(editions), today)
    return Subject(method, chapter_of(method), year, editions[year], list(editions), asked not in ("", str(year)))


def schema_response(schema: dict[str, Any]) -> JsonResponse:
    return JsonResponse(schema, json_dumps_params={"ensure_ascii": False, "indent": 1})
