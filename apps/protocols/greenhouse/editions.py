from pathlib import Path

from apps.protocols.engine.edition import Edition
from apps.protocols.engine.shipped_editions import ShippedEditions
from apps.protocols.values import Value

QUEBEC_EDITIONS = ShippedEditions(Path(__file__).parent.parent / "editions")

# Some rules were in the consolidated text by January 2021, but the editions released for those years have no key for
# them. Such an edition takes their figures from the first that has them.
CONSOLIDATED_FROM = 2021
_FIRST_WITH_THEM = "qc-2024"


def consolidated_parameter(edition: Edition, year: int, key: str) -> Value | None:
    """The edition's own or, from 2021, the one that ships. None for a year before the rule."""
    if key in edition.parameters:
        return edition.parameter(key)
    return QUEBEC_EDITIONS.get(_FIRST_WITH_THEM).parameter(key) if year >= CONSOLIDATED_FROM else None


def consolidated_rule(edition: Edition, year: int, key: str) -> bool:
    """As the edition has it or, if it has no such rule, from 2021."""
    return edition.applies(key) if key in edition.rules else year >= CONSOLIDATED_FROM
