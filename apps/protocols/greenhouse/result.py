from decimal import ROUND_CEILING, Context, Decimal
from typing import Literal

from msgspec import Struct

from apps.common.text import Text
from apps.protocols.engine.results import FuelUse, Grid, Item, Result, Term
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order

CO2E = "t CO₂e"
TOTAL = Text("Total emissions", "Émissions totales")
VERIFICATION_FIGURE = Text("Emissions that count toward verification", "Émissions comptant pour la vérification")
BIOMASS_CO2 = Text("CO₂ from biomass", "CO₂ de la biomasse")
FOSSIL_CO2 = Text("CO₂ other than from biomass", "CO₂ autre que de la biomasse")
MEMO_CO2 = Text("CO₂ reported apart", "CO₂ déclaré à part")
IMPORTS = Text("Imported electricity", "Électricité importée")
EXEMPT_IMPORTS = Text("Electricity from Canada or a partner", "Électricité du Canada ou d’une entité partenaire")
DISTRIBUTION = Text("Fuels distributed", "Carburants et combustibles distribués")
YES_OR_NO = {True: Text("Yes", "Oui"), False: Text("No", "Non")}
OPERATIONS = {
    "captured": Text("Captured", "Captage"),
    "stored": Text("Stored", "Stockage"),
    "eliminated": Text("Eliminated", "Élimination"),
    "reused": Text("Re-used", "Valorisation"),
    "transferred": Text("Transferred out of the establishment", "Transfert hors de l’établissement"),
}

IMPORTED_ELECTRICITY = "imported_electricity"
EXEMPT_ELECTRICITY = "exempt_electricity"
FUEL_DISTRIBUTION = "fuel_distribution"
# The categories whose gases are emitted elsewhere, each with the name of its line.
OFF_SITE = {IMPORTED_ELECTRICITY: IMPORTS, EXEMPT_ELECTRICITY: EXEMPT_IMPORTS, FUEL_DISTRIBUTION: DISTRIBUTION}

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


class Transfer(Struct, kw_only=True):
    """`site` and `npri_id` are the other establishment's, as the filer wrote them."""

    direction: Literal["sent", "received"]
    site: str
    npri_id: str
    gas: str
    tonnes: Decimal


class CapturedGas(Struct, kw_only=True):
    """A row of `captured` that is not CO₂. `verified` says whether its source counts toward verification."""

    operation: str
    gas: str
    tonnes: Decimal
    already_deducted: bool
    verified: bool


class UnitEmissions(Struct, kw_only=True):
    """`kind` is combustion, fixed_process, other or not_split. `fuel` is empty for what no one fuel gave."""

    kind: str
    fuel: str
    label: Text
    co2e: Decimal


class UnitYear(Struct, kw_only=True):
    report_year: int
    quantity: Decimal
    co2e: Decimal | None
    intensity: Decimal | None


class ReferenceUnit(Struct, kw_only=True):
    """`key` is its code in the ministry's list, or else its folded name. `intensity` is in t CO₂e for each `unit`."""

    key: str
    name: Text
    listed: bool
    unit: str
    quantity: Decimal
    co2e: Decimal
    intensity: Decimal | None
    emissions: list[UnitEmissions]
    earlier: list[UnitYear] = []

    def figures(self) -> list[Item]:
        def named(en: str, fr: str) -> Text:
            return Text.join([Text("Reference unit", "Unité étalon"), self.name, Text(en, fr)])

        return [
            Item(named("quantity", "quantité"), self.quantity, self.unit, "6.2 (8) a"),
            Item(named("emissions", "émissions"), self.co2e, CO2E, "QC.1.2 (1.1)"),
            *([Item(named("intensity", "intensité"), self.intensity, f"{CO2E}/{self.unit}")] if self.intensity else []),
        ]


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
    captured_other_gases: list[CapturedGas] = []
    year_before: Grid | None = None
    reference_units: list[ReferenceUnit] = []
    transfers: list[Transfer] = []
    exempt_electricity_co2e: Decimal = Decimal(0)
    rest_of_enterprise_co2e: int = 0
    # The status that the ministry recorded for the year. Without one, `must_verify` may be a presumption.
    market_status: str = ""
    verification_presumed: bool = False
    # The lines for which the emitter is under section 6.6: "" for its own emissions, or a category.
    verified_lines: list[str] = []

    def captured_lines(self) -> list[Item]:
        """Section 6.2 (5): by gas, then by operation, with a total where there are several."""
        tonnes = {(operation, "CO2"): amount for operation, amount in self.captured_co2.items()}
        for row in self.captured_other_gases:
            tonnes[row.operation, row.gas] = tonnes.get((row.operation, row.gas), Decimal(0)) + row.tonnes
        lines: list[Item] = []
        for gas in in_schedule_order({gas for _, gas in tonnes}):
            done = [(label, tonnes[key, gas]) for key, label in OPERATIONS.items() if (key, gas) in tonnes]
            done += [(Text("Total", "Total"), sum((amount for _, amount in done), Decimal(0)))] * (len(done) > 1)
            lines += [Item(label, amount, f"t {gas_name(gas)}") for label, amount in done]
        return lines

    def headline(self) -> list[Item]:
        apart = [
            Item(IMPORTS, self.imported_electricity_co2e, CO2E),
            Item(EXEMPT_IMPORTS, self.exempt_electricity_co2e, CO2E),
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
        gases = [Item(line.label, line.tonnes, "t") for line in self.by_gas]
        units = [item for unit in self.reference_units for item in unit.figures()]
        return [*self.headline(), *gases, *units, *self.duties()]
