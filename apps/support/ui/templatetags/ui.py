"""`{% load ui %}`: see docs/pages.md."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import template
from django.core.paginator import Page
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from apps.common.numbers import format_number
from apps.common.text import current_language, localize
from apps.support.ui import dates, slots
from apps.support.ui.charts import Chart

register = template.Library()

NOTHING = "—"


@register.filter
def number(value: Decimal | int | str | None, places: int | None = None) -> str:
    if value is None or value == "":
        return NOTHING
    if isinstance(value, float):
        raise TypeError(f"A float has no place on a page: {value!r}")
    return format_number(Decimal(value), current_language(), places)


@register.filter
def localized(value: Mapping[str, str] | object) -> Any:
    return localize(value, current_language())


@register.filter
def day(value: date | str | None) -> str:
    if not value:
        return NOTHING
    if isinstance(value, str):
        value = datetime.fromisoformat(value) if ":" in value else date.fromisoformat(value)
    return dates.long_date(value, current_language())


@register.filter
def moment(value: datetime | str | None) -> str:
    if not value:
        return NOTHING
    return dates.long_moment(datetime.fromisoformat(value) if isinstance(value, str) else value, current_language())


@register.simple_block_tag
def capture(content: SafeString) -> SafeString:
    """`{% capture as name %}…{% endcapture %}`, since a template cannot show a block twice."""
    return content


@register.simple_tag
def badge(label: object, tone: str = "neutral") -> SafeString:
    return format_html('<span class="status status-{}">{}</span>', tone, label)


@register.simple_tag
def crumb(label: object, url: str = "") -> SafeString:
    if url:
        return format_html('<li class="breadcrumb-item"><a href="{}">{}</a></li>', url, label)
    return format_html('<li class="breadcrumb-item active" aria-current="page">{}</li>', label)


@register.simple_tag(takes_context=True)
def slot(context: template.RequestContext, name: str, /, **arguments: Any) -> SafeString:
    return show(context, slots.contents(name, context.request, **arguments))


@register.simple_tag(takes_context=True)
def footer_links(context: template.RequestContext) -> SafeString:
    return show(context, slots.contents("footer"))


@register.simple_tag(takes_context=True)
def show(context: template.RequestContext, contents: Iterable[slots.Link | slots.Panel]) -> SafeString:
    """Panels in their order, then the links as one list."""
    panels = [item for item in contents if isinstance(item, slots.Panel)]
    links = [(item.url, item.label) for item in contents if isinstance(item, slots.Link)]
    html = format_html_join("", "{}", ([render_to_string(p.template, p.context, context.request)] for p in panels))
    if not links:
        return html
    return format_html(
        '{}<ul class="link-list">{}</ul>', html, format_html_join("", '<li><a href="{}">{}</a></li>', links)
    )


@register.inclusion_tag("ui/navigation.html", takes_context=True)
def navigation(context: template.RequestContext) -> dict[str, Any]:
    request = context.request
    links = slots.contents("navigation", request) if request.user.is_authenticated else []
    above = [link.url for link in links if link.url != "/" and request.path.startswith(link.url.partition("?")[0])]
    return {"links": tuple(links), "current": max(above, key=len, default="/" if request.path == "/" else "")}


@register.inclusion_tag("ui/pagination.html", takes_context=True)
def pagination(context: template.RequestContext, page: Page) -> dict[str, Any]:
    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
    return {"page": page, "numbers": list(numbers), "query": context.request.GET}


@register.inclusion_tag("ui/chart.html")
def chart(drawing: Chart, table: str = "folded") -> dict[str, Any]:
    return {"chart": drawing, "table": table}
