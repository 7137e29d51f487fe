from decimal import ROUND_CEILING, Context, Decimal

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.results import FuelUse, Grid, Item, Result, Term

CO2E = "t CO₂e"
TOTAL = Text("Total emissions", "Émissions totales")
VERIFICATION_FIGURE = Text("Emissions that count toward verification", "Émissions comptant pour la vérification")
BIOMASS_CO2 = Text("CO₂ from biomass", "CO₂ de la biomasse")
FOSSIL_CO2 = Text("CO₂ other than from biomass", "CO₂ autre que de la biomasse")
MEMO_CO2 = Text("CO₂ reported apart", "CO₂ déclaré à part")
IMPORTS = Text("Imported electricity", "Électricité importée")
DISTRIBUTION = Text("Fuels distributed", "Carburants et combustibles distribués")
YES_OR_NO = {True: Text("Yes", "Oui"), False: Text("No", "Non")}

IMPORTED_ELECTRICITY = "imported_electricity"
FUEL_DISTRIBUTION = "fuel_distribution"
# The categories whose gases are emitted elsewhere, each with the name of its line.
OFF_SITE = {IMPORTED_ELECTRICITY: IMPORTS, FUEL_DISTRIBUTION: DISTRIBUTION}

_WIDE = Context(prec=60)


def without_residue(tonnes: Decimal) -> Decimal:
    """Nine decimals, so that what a division leaves over cannot add a tonne or cross a limit."""
    return tonnes.quantize(Decimal("1e-9"), context=_WIDE)


def whole_tonnes(tonnes: Decimal) -> int:
    """Section 6.2 (1): rounded up, once."""
    return int(without_residue(tonnes).to_integral_value(ROUND_CEILING))


class GasLine(Struct):
    gas: str
    label: Text
    tonnes: Decimal
    gwp: Decimal
    co2e: Decimal


class Subtotal(Struct, kw_only=True):
    """The sources of one protocol, method or installation, before captured CO₂ is taken off."""

    key: str
    gases: dict[str, Decimal]
    biomass_co2: Decimal
    co2e: Decimal


class GreenhouseResult(Result, kw_only=True):
    total_co2e: int
    verification_co2e: int
    gases: dict[str, Decimal]
    biomass_co2: Decimal
    imported_electricity_co2e: Decimal
    distributed_fuel_co2e: Decimal
    distributed_litres: Decimal
    captured_co2: dict[str, Decimal]
    fossil_captured_co2: dict[str, Decimal]
    minor_sources_co2e: Decimal
    must_report: bool
    must_verify: bool
    why_report: Text
    why_verify: Text
    by_gas: list[GasLine]
    by_protocol: list[Subtotal]
    by_method: list[Subtotal]
    reported_totals: list[Item]
    by_installation: list[Subtotal]
    fuels: list[FuelUse]
    factors: list[Term]
    # The part of the captured CO₂ that never reached a monitor, and so is not taken off.
    captured_upstream_co2: dict[str, Decimal] = {}
    fossil_captured_upstream_co2: dict[str, Decimal] = {}
    year_before: Grid | None = None

    def headline(self) -> list[Item]:
        apart = [
            Item(IMPORTS, self.imported_electricity_co2e, CO2E),
            Item(DISTRIBUTION, self.distributed_fuel_co2e, CO2E),
        ]
        return [
            Item(TOTAL, Decimal(self.total_co2e), CO2E, "6.2 (1)"),
            Item(VERIFICATION_FIGURE, Decimal(self.verification_co2e), CO2E, "6.6"),
            Item(BIOMASS_CO2, self.biomass_co2, "t", "6.2 (4)"),
            *(item for item in apart if item.value),
        ]

    def duties(self) -> list[Item]:
        return [
            Item(Text("Must report", "Déclaration obligatoire"), YES_OR_NO[self.must_report], citation="6.1"),
            Item(Text("Must be verified", "Vérification obligatoire"), YES_OR_NO[self.must_verify], citation="6.6"),
        ]

    def figures(self) -> list[Item]:
        return [*self.headline(), *(Item(line.label, line.tonnes, "t") for line in self.by_gas), *self.duties()]
