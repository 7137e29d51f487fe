"""`{% load report %}`: a declaration's summary and the parts of its detail."""

from decimal import Decimal

from django import template

from apps.declarations import report_parts, summary
from apps.declarations.content import Content
from apps.protocols.greenhouse.result import GreenhouseResult

register = template.Library()
register.filter(report_parts.parts_of)
register.filter(report_parts.printed_entries)
register.filter(summary.breaches)
register.filter(summary.last_year)
register.filter(summary.percent_since_last_year)
register.filter(summary.total_without_biomass)
register.filter(summary.warnings)


@register.filter
def sources_by_co2e(content: Content) -> summary.MainSources:
    assert isinstance(content.result, GreenhouseResult)
    return summary.main_sources(content, lambda source: source.co2e, Decimal(content.result.total_co2e))


@register.filter
def sources_by_co2(content: Content, total: Decimal) -> summary.MainSources:
    return summary.main_sources(content, lambda source: source.gases.get("CO2", Decimal(0)), total)
