"""The editions that the reference describes: those that ship, and those that a later app publishes."""

from collections.abc import Callable, Iterable

from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine.edition import Edition
from apps.protocols.regimes import all_calculators

Publisher = Callable[[], Iterable[Edition]]

_publishers: list[Publisher] = []


def publishes_editions(publisher: Publisher) -> Publisher:
    """Register a function that gives published editions, oldest first."""
    _publishers.append(publisher)
    return publisher


def all_editions() -> list[Edition]:
    """Greenhouse gases first, then in the order of publication."""
    calculators = sorted(all_calculators(), key=lambda calculator: calculator is not GREENHOUSE)
    shipped = [edition for calculator in calculators for edition in calculator.editions.all()]
    return [*shipped, *(edition for publisher in _publishers for edition in publisher())]
