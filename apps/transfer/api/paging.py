"""Every list is given a page at a time."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Schema
from pydantic import BaseModel, create_model

LARGEST_PAGE = 200


class Paging(Schema):
    page: int = Field(1, ge=1, le=1_000_000)
    page_size: int = Field(50, ge=1, le=LARGEST_PAGE)


@cache
def page_of(item: type[BaseModel]) -> Any:
    items: Any = list[item]  # type: ignore[valid-type]
    return create_model(f"{item.__name__}Page", count=(int, ...), next=(str | None, ...), items=(items, ...))


def paged(
    request: HttpRequest, paging: Paging, rows: QuerySet[Any] | list[Any], shown: Callable[[Any], object]
) -> dict[str, Any]:
    count, end = rows.count() if isinstance(rows, QuerySet) else len(rows), paging.page * paging.page_size
    query = request.GET.copy()
    query["page"] = str(paging.page + 1)
    return {
        "count": count,
        "next": f"{request.path}?{query.urlencode()}" if end < count else None,
        "items": [shown(row) for row in rows[end - paging.page_size : end]],
    }
