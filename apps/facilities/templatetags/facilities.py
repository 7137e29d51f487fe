"""Words for the keys that an identity holds."""

from django import template

from apps.facilities.choices import Region, Sector

register = template.Library()


@register.filter
def sector_label(key: str) -> str:
    return str(dict(Sector.choices).get(key, key))


@register.filter
def region_label(key: str) -> str:
    return str(dict(Region.choices).get(key, key))
