"""An establishment's year as lines by protocol, fuel and gas, which add up to its total."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Context, Decimal, localcontext
from itertools import zip_longest
from typing import Literal, NamedTuple

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.gases import in_schedule_order, warming_potential
from apps.protocols.greenhouse.ledger import MAIN_LINE, Ledger, in_verification, line_of
from apps.protocols.greenhouse.result import GreenhouseResult, without_residue
from apps.protocols.values import ARITHMETIC, ZERO

Kind = Literal["emission", "capture", "rounding", "difference", "determination"]

# A spreadsheet keeps fifteen digits, and would not add up a longer number.
_SPREADSHEET = Context(prec=15)
_GRAM = Decimal("1e-6")


class Line(Struct, kw_only=True, frozen=True, omit_defaults=True):
    """`apart` names the category of a line declared apart from the total. A capture's tonnes are negative."""

    kind: Kind = "emission"
    protocol: str = ""
    fuel: str = ""
    fuel_name: Text | None = None
    # On the fuel's first line only, so that the column can be added up.
    quantity: Decimal | None = None
    unit: str = ""
    operation: str = ""
    gas: str = ""
    biomass: bool = False
    # None where only the CO₂ equivalent is known.
    tonnes: Decimal | None = None
    gwp: Decimal | None = None
    co2e: Decimal = ZERO
    apart: str = MAIN_LINE
    in_total: bool = True
    in_verification: bool = False


class _Group(NamedTuple):
    protocol: str
    fuel: str
    fuel_name: Text | None
    apart: str
    verified: bool


def declared_lines(result: GreenhouseResult, edition: Edition) -> list[Line]:
    with localcontext(ARITHMETIC):
        ledger = Ledger.of(result, edition)
        return _made_up_to([*_emissions(ledger, result.sources), *_captures(ledger)], result.total_co2e)


def imported_lines(
    total: int, gases: dict[str, str], co2e_only: dict[str, str], biomass_co2: Decimal, edition: Edition
) -> list[Line]:
    lines = [Line(**_weighed(edition, gas, Decimal(gases[gas]))) for gas in in_schedule_order(gases)]
    lines += [Line(biomass=True, **_weighed(edition, "CO2", biomass_co2))] if biomass_co2 else []
    lines += [Line(gas=family, co2e=to_the_gram(Decimal(co2e))) for family, co2e in sorted(co2e_only.items())]
    return _made_up_to(lines, total)


def determined_lines(total: int) -> list[Line]:
    return [Line(kind="determination", co2e=Decimal(total), in_verification=True)]


def total_of(lines: Iterable[Line]) -> Decimal:
    return sum((line.co2e for line in lines if line.in_total), ZERO)


def to_the_gram(tonnes: Decimal) -> Decimal:
    return tonnes.quantize(_GRAM, context=ARITHMETIC)


def _emissions(ledger: Ledger, sources: list[SourceResult]) -> Iterator[Line]:
    def group_of(source: SourceResult, fuel: str) -> _Group:
        name = next((use.label for use in source.fuels if use.fuel == fuel), None)
        return _Group(
            source.protocol, fuel, name, line_of(source, ledger.edition), in_verification(source, ledger.edition)
        )

    tonnes: dict[_Group, dict[tuple[str, bool], Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    burnt: dict[_Group, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for entry in ledger.entries:
        tonnes[group_of(sources[entry.source], entry.fuel)][entry.gas, entry.biomass] += entry.tonnes
    for source in sources:
        for use in source.fuels:
            if use.quantity:
                burnt[group_of(source, use.fuel)][use.unit] += use.quantity
    for group in dict.fromkeys([*tonnes, *burnt]):
        order = in_schedule_order({gas for gas, _biomass in tonnes[group]})
        gases = sorted(tonnes[group], key=lambda key: (order.index(key[0]), key[1]))
        for key, unit in zip_longest(gases, burnt[group]):
            gas, biomass = key or ("", False)
            yield Line(
                protocol=group.protocol,
                fuel=group.fuel,
                fuel_name=group.fuel_name,
                quantity=None if unit is None else _shortened(burnt[group][unit]),
                unit=unit or "",
                biomass=biomass,
                apart=group.apart,
                in_total=group.apart == MAIN_LINE,
                in_verification=group.verified and not biomass,
                **(_weighed(ledger.edition, gas, tonnes[group][key]) if key else {}),
            )


def _captures(ledger: Ledger) -> Iterator[Line]:
    for removal in ledger.removals:
        if removal.tonnes:
            taken_off = removal.operation in ledger.edition.listed("captured_out_of_total")
            yield Line(
                kind="capture",
                operation=removal.operation,
                biomass=removal.biomass,
                in_total=taken_off,
                in_verification=taken_off and removal.verified,
                **_weighed(ledger.edition, removal.gas, -removal.tonnes),
            )


def _weighed(edition: Edition, gas: str, tonnes: Decimal) -> dict:
    gwp = Decimal(warming_potential(edition, gas))
    return {"gas": gas, "tonnes": _shortened(tonnes), "gwp": gwp, "co2e": to_the_gram(tonnes * gwp)}


def _made_up_to(lines: list[Line], total: int) -> list[Line]:
    """A total is rounded up. More than that is named apart: an imported total may predate its year's edition."""
    rest = total - total_of(lines)
    is_rounding = -_GRAM * len(lines) <= rest <= 1
    return [*lines, Line(kind="rounding" if is_rounding else "difference", co2e=rest)] if rest else lines


def _shortened(amount: Decimal) -> Decimal:
    return _SPREADSHEET.create_decimal(without_residue(amount))
