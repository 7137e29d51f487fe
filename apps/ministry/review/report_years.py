from django.utils import timezone

from apps.protocols.calculate import GREENHOUSE


def first_year() -> int:
    return GREENHOUSE.editions.all()[0].first_year


def years_begun() -> range:
    """Latest first, so the first is not over."""
    return range(timezone.localdate().year, first_year() - 1, -1)


def years_over() -> range:
    return years_begun()[1:]
