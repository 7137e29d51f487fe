from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def page_of(request: HttpRequest, items: Any, size: int = 25, *, count: int | None = None) -> Page:
    """The page that `?page=` names, or the nearest one that exists. A known `count` spares the database."""
    paginator = Paginator(items, size)
    if count is not None:
        paginator.count = count
    return paginator.get_page(request.GET.get("page"))
