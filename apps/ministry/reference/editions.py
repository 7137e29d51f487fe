"""The editions that the reference describes: those that ship, and those that were published."""

from apps.ministry.editions.governing import published_editions
from apps.protocols.calculate import GREENHOUSE
from apps.protocols.engine.edition import Edition
from apps.protocols.regimes import all_calculators


def all_editions() -> list[Edition]:
    """Greenhouse gases first, then in the order of publication."""
    calculators = sorted(all_calculators(), key=lambda calculator: calculator is not GREENHOUSE)
    shipped = [edition for calculator in calculators for edition in calculator.editions.all()]
    return [*shipped, *published_editions()]
