"""The edition that governs a year."""

from apps.protocols.editions.model import Edition
from apps.protocols.regimes import calculator_for


def governing_edition(regime: str, year: int, elected: str | None = None) -> Edition:
    """Raises `TextError` for a year that no edition covers."""
    return calculator_for(regime).editions.for_year(year, elected)


def electable_editions(regime: str, year: int) -> list[Edition]:
    return [edition for edition in calculator_for(regime).editions.all() if year in edition.electable_years]


def is_confirmed(edition: Edition, year: int) -> bool:
    """Whether the ministry has said that this edition holds every amendment in force for the year."""
    return False
