"""A published amount is no finer than a tonne of CO₂ equivalent, so that it does not give a consumption back."""

from decimal import ROUND_CEILING, Decimal
from functools import cache

from apps.ministry.editions.governing import find_edition, governing_edition
from apps.ministry.review.models import StoredStanding
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.greenhouse.gases import in_schedule_order, schedule_of
from apps.protocols.greenhouse.result import without_residue
from apps.standing.standing import Origin


class Rounded:
    """The amounts of the register's rows. One serves a whole list, and looks each edition up once."""

    def __init__(self) -> None:
        self._schedule = cache(_schedule_named)

    def potentials(self, row: StoredStanding) -> dict[str, Decimal]:
        """Those of the row's own gases."""
        return {gas: self._schedule(row.published_edition, row.year)[gas] for gas in in_schedule_order(row.gases)}

    def gases(self, row: StoredStanding) -> dict[str, Decimal]:
        return {gas: _rounded_up(Decimal(row.gases[gas]), gwp) for gas, gwp in self.potentials(row).items()}

    def families(self, row: StoredStanding) -> dict[str, Decimal]:
        return {family: _rounded_up(Decimal(co2e)) for family, co2e in sorted(row.co2e_only.items())}

    def biomass(self, row: StoredStanding) -> Decimal | None:
        """An imported or determined year that gives none may have had some."""
        return _rounded_up(row.biomass_co2) if row.published_origin == Origin.DECLARED or row.biomass_co2 else None

    def in_columns(self, row: StoredStanding, gases: list[str], families: list[str]) -> list[Decimal | None]:
        return [*map(self.gases(row).get, gases), *map(self.families(row).get, families)]


def _schedule_named(edition_id: str, year: int) -> dict[str, Decimal]:
    # A row of release 1.0.0 names none, until the worker has derived it again.
    edition = find_edition(edition_id) if edition_id else governing_edition(GREENHOUSE_GASES, year)
    assert edition is not None
    return schedule_of(edition)


def _rounded_up(amount: Decimal, potential: Decimal = Decimal(1)) -> Decimal:
    """Up, as the total is, so that a small amount never reads as none. A potential of 21 leaves one decimal."""
    return without_residue(amount).quantize(Decimal(1).scaleb(-max(potential.adjusted(), 0)), ROUND_CEILING)
