"""The inventory: establishment × protocol × fuel × gas."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.common.tabular.writing import Written
from apps.ministry.editions.governing import find_edition
from apps.ministry.review.lists.columns import identity_headings, identity_of, origin_of, status_of
from apps.ministry.review.lists.lines import Line, determined_lines, imported_lines, total_of
from apps.ministry.review.lists.potentials import Potentials, as_declared
from apps.ministry.review.lists.selecting import keys_where, standings_in_batches
from apps.ministry.review.lists.stored_lines import lines_of
from apps.protocols.greenhouse.result import OFF_SITE, OPERATIONS
from apps.standing.standing import Figures, Origin, Standing

HAS_FIGURES = Q(total_co2e__isnull=False)


@dataclass(frozen=True)
class Inventory:
    """Under the potentials declared, `total_co2e` is the standing's."""

    standing: Standing
    figures: Figures
    lines: list[Line]

    @property
    def total_co2e(self) -> Decimal:
        return total_of(self.lines)

    def set_used(self, line: Line, chosen: Potentials) -> str | None:
        """The name of the set that the line's potential comes from."""
        return None if line.gwp is None else chosen.key if chosen.covers(line) else self.figures.edition

    def counts_toward_verification(self, line: Line) -> bool | None:
        """An imported total does not say."""
        return None if self.figures.origin == Origin.IMPORTED else line.in_verification


def inventories(years: Iterable[int], today: date, potentials: Potentials | None = None) -> Iterator[Inventory]:
    for standings in standings_in_batches(keys_where(HAS_FIGURES, years, today), today):
        yield from inventories_of(standings, potentials or as_declared())


def inventories_of(standings: list[Standing], potentials: Potentials) -> list[Inventory]:
    counted = [(standing, standing.figures) for standing in standings if standing.figures]
    declared = lines_of([figures.version.pk for _standing, figures in counted if figures.version])
    edition_named = cache(find_edition)

    def lines(figures: Figures) -> list[Line]:
        if figures.origin == Origin.DETERMINED:
            return determined_lines(figures.total_co2e)
        if figures.version:
            return declared[figures.version.pk]
        edition = edition_named(figures.edition)
        assert edition is not None
        return imported_lines(figures.total_co2e, figures.gases, figures.co2e_only, figures.biomass_co2, edition)

    return [
        Inventory(standing, figures, [potentials.applied_to(line) for line in lines(figures)])
        for standing, figures in counted
    ]


def kind_names() -> dict[str, str]:
    return {
        "emission": _("Emissions"),
        "capture": _("Gas captured or transferred"),
        "rounding": _("Rounding of the total"),
        "difference": _("Difference from the total on record"),
        "determination": _("Determined by the Minister"),
    }


def inventory_table(entries: Iterable[Inventory], potentials: Potentials) -> Iterator[list[Written]]:
    yield [
        *identity_headings(),
        *(_("Origin"), _("Version"), _("Status"), _("Edition"), _("Kind of line"), _("Protocol")),
        *(_("Code of the fuel"), _("Fuel"), _("Quantity"), _("Unit"), _("Gas"), _("CO₂ from biomass")),
        *(_("Tonnes of the gas"), _("Warming potential"), _("Set of potentials")),
        *(_("In the total (t CO₂e)"), _("Outside the total (t CO₂e)"), _("Counts toward verification")),
    ]
    kinds = kind_names()
    for entry in entries:
        standing, figures = entry.standing, entry.figures
        shared = [
            *identity_of(standing),
            *(origin_of(standing), figures.version.number if figures.version else None),
            *(status_of(standing) if figures.version else None, figures.edition),
        ]
        for line in entry.lines:
            yield [
                *shared,
                _kind_of(line, kinds),
                *(line.protocol, line.fuel, line.fuel_name, line.quantity, line.unit, line.gas),
                *(line.biomass if line.gas == "CO2" else None, line.tonnes, line.gwp),
                entry.set_used(line, potentials),
                *((line.co2e, None) if line.in_total else (None, line.co2e)),
                entry.counts_toward_verification(line),
            ]


def _kind_of(line: Line, kinds: dict[str, str]) -> Written:
    if line.operation:
        return OPERATIONS.get(line.operation, line.operation)
    return OFF_SITE.get(line.apart, line.apart) if line.apart else kinds[line.kind]
