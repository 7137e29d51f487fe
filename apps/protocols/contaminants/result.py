from decimal import Decimal

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.results import Grid, Item, Result

DECLARED = Text("Contaminants declared", "Contaminants déclarés")
REACHED = Text("Thresholds reached", "Seuils atteints")
AT_THRESHOLD = Text("{label}: threshold reached", "{label} : seuil atteint")


class Contribution(Struct, kw_only=True):
    """What one source gives of a contaminant."""

    installation: str
    source: str
    method: Text
    citation: str
    tonnes: Decimal


class Contaminant(Struct, kw_only=True):
    code: str
    label: Text
    reference: str
    tonnes: Decimal
    threshold: Decimal
    threshold_citation: str
    reached: bool
    contributions: list[Contribution]


class Notice(Struct):
    code: str
    label: Text
    reason: str


class ContaminantsResult(Result, kw_only=True):
    contaminants: list[Contaminant]
    # Those of the edition's list that no source gives. They are not zero.
    undeclared: list[Text]
    schedule_b_of_balances: list[Grid]
    notices: list[Notice] = []

    @property
    def has_factors(self) -> bool:
        return any(source.factors for source in self.sources)

    def headline(self) -> list[Item]:
        """Tonnes of different contaminants do not add up, so the main figure is a count."""
        count, reached = len(self.contaminants), [found for found in self.contaminants if found.reached]
        return [
            Item(DECLARED, Decimal(count), "contaminant" if count == 1 else "contaminants", "4"),
            Item(REACHED, Decimal(len(reached)), citation="4"),
            *(Item(AT_THRESHOLD.format(label=found.label), found.tonnes, "t", "4") for found in reached),
        ]

    def figures(self) -> list[Item]:
        return [*self.headline()[:2], *(item for found in self.contaminants for item in _figures(found))]


def _figures(found: Contaminant) -> list[Item]:
    answer = Text("Yes", "Oui") if found.reached else Text("No", "Non")
    return [Item(found.label, found.tonnes, "t"), Item(AT_THRESHOLD.format(label=found.label), answer)]
