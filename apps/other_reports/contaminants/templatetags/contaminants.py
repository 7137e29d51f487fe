from django import template

from apps.protocols.contaminants.result import Contaminant, ContaminantsResult

register = template.Library()

ENOUGH_FOR_A_SUMMARY = 8


@register.filter
def nearest_to_threshold(result: ContaminantsResult) -> list[Contaminant]:
    """All that reach their threshold, then those that come nearest."""
    ranked = sorted(result.contaminants, key=lambda found: (not found.reached, -found.tonnes / (found.threshold or 1)))
    return ranked[: max(ENOUGH_FOR_A_SUMMARY, sum(found.reached for found in ranked))]


@register.filter
def main_source(found: Contaminant) -> str:
    return max(found.contributions, key=lambda part: part.tonnes).source if found.contributions else ""
