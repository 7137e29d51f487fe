from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, JsonResponse
from django.utils import timezone

from apps.ministry.reference.catalogue import Chapter, editions_by_year, usual_year
from apps.ministry.reference.editions import all_editions
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, method_in


@dataclass(frozen=True)
class Subject:
    """A method in a report year. `is_other_year` says that it does not exist in the year that was asked for."""

    method: Method
    chapter: Chapter
    year: int
    edition: Edition
    years: list[int]
    is_other_year: bool
    # The part of an address that names this year, and this edition if another governs the year.
    query: str


def subject_of(request: HttpRequest, method_key: str) -> Subject:
    today, asked = timezone.localdate(), request.GET.get("year", "")
    if not (editions := editions_by_year(method_key, today)):
        raise Http404
    year = next((year for year in editions if str(year) == asked), None) or usual_year(list(editions), today)
    # An edition that a later one replaced keeps its own pages.
    named = (each for each in all_editions() if each.id == request.GET["edition"] and method_in(each, method_key))
    edition = next(named, editions[year]) if "edition" in request.GET else editions[year]
    year = year if edition.covers(year) else edition.first_year
    method = method_in(edition, method_key)
    assert method is not None
    years = sorted({*editions, year}, reverse=True)
    query = urlencode({"year": str(year)} | ({} if editions.get(year) == edition else {"edition": edition.id}))
    return Subject(
        method, Chapter(method.protocol, [method]), year, edition, years, asked not in ("", str(year)), query
    )


def schema_response(schema: dict[str, Any]) -> JsonResponse:
    return JsonResponse(schema, json_dumps_params={"ensure_ascii": False, "indent": 1})
