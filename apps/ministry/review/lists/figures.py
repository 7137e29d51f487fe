"""A year's inventory added up by sector, region, fuel and gas, with the largest changes since the year before."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, NamedTuple
from uuid import UUID

from msgspec import Struct

from apps.common.text import Text
from apps.ministry.review.lists.lines import Line
from apps.protocols.greenhouse.gases import gas_name
from apps.protocols.greenhouse.result import BIOMASS_CO2, OFF_SITE
from apps.protocols.values import ZERO
from apps.standing.standing import Origin

Breakdown = Literal["origin", "sector", "region", "fuel", "gas", "apart"]

MOST_CHANGES = 10
NO_FUEL = Text(
    "No fuel: processes, monitored stacks and others", "Sans combustible : procédés, cheminées mesurées et autres"
)
UNLISTED_FUELS = Text("Fuels that the regulation does not list", "Combustibles que le règlement ne nomme pas")
IMPORTED = Text("Imported totals, with no detail", "Totaux importés, sans détail")
ROUNDING = Text("Rounding and differences", "Arrondis et écarts")
OTHER_LINES = {
    "capture": Text("Gas captured or transferred", "Gaz capté ou transféré"),
    "rounding": ROUNDING,
    "determination": Text("Determined by the Minister", "Déterminé par le ministre"),
}


class Group(Struct):
    """A sector, a region and an origin have no `name`: their keys have labels of their own."""

    name: Text | None = None
    establishments: int = 0
    co2e: Decimal = ZERO


class Total(NamedTuple):
    establishment_id: UUID
    name: str
    sector: str
    region: str
    co2e: int
    origin: str


class Change(Struct):
    establishment_id: UUID
    name: str
    before: int | None
    after: int | None
    origin_before: str
    origin_after: str

    @property
    def tonnes(self) -> int:
        return (self.after or 0) - (self.before or 0)

    @property
    def percent(self) -> Decimal | None:
        return percent_change(self.before, self.after)


class YearFigures(Struct, kw_only=True):
    year: int
    establishments: int
    total_co2e: int
    groups: dict[Breakdown, dict[str, Group]]
    # Those that were used, by gas.
    potentials: dict[str, set[Decimal]]
    # Of the establishments that have a figure in both years: how many, their tonnes before, and after.
    in_both_years: tuple[int, int, int]
    increases: list[Change]
    decreases: list[Change]
    new: list[Change]
    absent: list[Change]


def add_up(year: int, entries: Iterable[tuple[Total, list[Line]]], year_before: Iterable[Total]) -> YearFigures:
    groups: dict[Breakdown, dict[str, Group]] = defaultdict(dict)
    potentials: dict[str, set[Decimal]] = defaultdict(set)
    before, after = {total.establishment_id: total for total in year_before}, {}
    for total, lines in entries:
        after[total.establishment_id] = total
        for (breakdown, key, name), co2e in _shares_of(total, lines).items():
            group = groups[breakdown].setdefault(key, Group(name))
            group.establishments += 1
            group.co2e += co2e
        for line in lines:
            if line.gwp is not None:
                potentials[line.gas].add(line.gwp)
    changes = sorted(
        (_change(total, before.get(pk), after.get(pk)) for pk, total in (before | after).items()),
        key=lambda change: (-abs(change.tonnes), change.name, change.establishment_id),
    )
    both = [change for change in changes if change.before is not None and change.after is not None]
    return YearFigures(
        year=year,
        establishments=len(after),
        total_co2e=sum(total.co2e for total in after.values()),
        groups=groups,
        potentials=potentials,
        in_both_years=(len(both), sum(each.before or 0 for each in both), sum(each.after or 0 for each in both)),
        increases=[change for change in both if change.tonnes > 0][:MOST_CHANGES],
        decreases=[change for change in both if change.tonnes < 0][:MOST_CHANGES],
        new=[change for change in changes if change.before is None and before][:MOST_CHANGES],
        absent=[change for change in changes if change.after is None][:MOST_CHANGES],
    )


def percent_change(before: Decimal | int | None, after: Decimal | int | None) -> Decimal | None:
    return (after - before) * 100 / Decimal(before) if before and before > 0 and after is not None else None


def _shares_of(total: Total, lines: list[Line]) -> dict[tuple[Breakdown, str, Text | None], Decimal]:
    shares: dict[tuple[Breakdown, str, Text | None], Decimal] = defaultdict(Decimal)
    shares["origin", total.origin, None] = Decimal(total.co2e)
    shares["sector", total.sector, None] = shares["region", total.region, None] = Decimal(total.co2e)
    for line in lines:
        if line.in_total:
            fuel = ("imported", IMPORTED) if total.origin == Origin.IMPORTED else _fuel_of(line)
            shares["fuel", *fuel] += line.co2e
            if line.co2e:
                shares["gas", *_gas_of(line)] += line.co2e
        elif line.apart:
            shares["apart", line.apart, OFF_SITE.get(line.apart, Text.of(line.apart))] += line.co2e
    return shares


def _fuel_of(line: Line) -> tuple[str, Text]:
    if line.kind != "emission":
        return _other(line)
    if ":" in line.fuel:
        return "unlisted", UNLISTED_FUELS
    return (line.fuel, line.fuel_name) if line.fuel_name else ("none", NO_FUEL)


def _gas_of(line: Line) -> tuple[str, Text]:
    if not line.gas:
        return _other(line)
    return ("CO2_biomass", BIOMASS_CO2) if line.biomass else (line.gas, Text.of(gas_name(line.gas)))


def _other(line: Line) -> tuple[str, Text]:
    key = "rounding" if line.kind == "difference" else line.kind
    return key, OTHER_LINES[key]


def _change(latest: Total, before: Total | None, after: Total | None) -> Change:
    old, new = ((total.co2e, total.origin) if total else (None, "") for total in (before, after))
    return Change(latest.establishment_id, latest.name, old[0], new[0], old[1], new[1])
