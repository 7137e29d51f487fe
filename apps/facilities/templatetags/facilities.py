"""Filters for showing establishments and identities."""

from django import template

from apps.facilities.identity import missing_from
from apps.facilities.models import Description, Region, Sector

register = template.Library()


@register.filter
def sector_label(key: str) -> str:
    return str(dict(Sector.choices).get(key, key))


@register.filter
def region_label(key: str) -> str:
    return str(dict(Region.choices).get(key, key))


@register.filter
def is_incomplete(described: Description) -> bool:
    return bool(missing_from(described))
