"""Emissions for each unit produced, or else for each unit of fuel energy, against the sector's median."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from statistics import median

from apps.common.canonical import fingerprint
from apps.common.folding import fold
from apps.common.text import Text
from apps.ministry.review.checks.flags import Flag, Kind
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.reference_units.inputs import PRODUCTS
from apps.protocols.greenhouse.result import GreenhouseResult, ReferenceUnit, without_residue

FEWEST_PEERS = 5
LARGEST_USUAL_RATIO = Decimal("1.5")
HEAT_VALUE = "QC.1.2 (4)"
PER_PRODUCT = Text("t CO₂e per {unit} ({product})", "t éq. CO₂ par {unit} ({product})")
PER_ENERGY = Text("kg CO₂e per GJ of fuel", "kg éq. CO₂ par GJ de combustible")
FAR = Text(
    "The intensity is {own} {unit}, against a median of {median} for {count} other establishments of the sector.",
    "L’intensité est de {own} {unit}, contre une médiane de {median} pour {count} autres établissements du secteur.",
)
_SHOWN = Context(prec=3)


@dataclass(frozen=True)
class Intensity:
    measure: str
    value: Decimal
    unit: Text


def intensity_of(result: GreenhouseResult) -> Intensity | None:
    # A filer's own name for a unit is seldom its peers', so only a listed one comes before the other measures.
    units = [unit for unit in result.reference_units if unit.intensity is not None]
    main = max(units, key=lambda unit: unit.co2e, default=None)
    if main and main.listed:
        return _of_unit(main)
    for product, citation in PRODUCTS.values():
        items = [item for source in result.sources for item in source.reported if item.citation == citation]
        if produced := sum(item.value for item in items if isinstance(item.value, Decimal)):
            unit = PER_PRODUCT.format(unit=items[0].unit, product=product)
            return Intensity(citation, without_residue(Decimal(result.total_co2e) / produced), unit)
    burning = [(source.co2e, energy) for source in result.sources if source.co2e and (energy := _energy(source))]
    if not burning:
        return _of_unit(main) if main else None
    kilograms, gigajoules = sum(co2e for co2e, _ in burning) * Decimal(1000), sum(energy for _, energy in burning)
    return Intensity("fuel", without_residue(kilograms / gigajoules), PER_ENERGY)


def is_far(value: Decimal, peers: Sequence[Decimal]) -> bool:
    """`peers` leaves out the establishment itself."""
    if len(peers) < FEWEST_PEERS:
        return False
    middle = median(peers)
    return value > middle * LARGEST_USUAL_RATIO or value * LARGEST_USUAL_RATIO < middle


def against_peers(own: Intensity, peers: Sequence[Decimal]) -> list[Flag]:
    if not is_far(own.value, peers):
        return []
    words = FAR.format(own=_SHOWN.plus(own.value), unit=own.unit, median=_SHOWN.plus(median(peers)), count=len(peers))
    return [Flag(Kind.INTENSITY, words)]


def _of_unit(unit: ReferenceUnit) -> Intensity:
    measure = fingerprint([unit.key, fold(unit.unit)])[:16]
    words = PER_PRODUCT.format(unit=unit.unit, product=unit.name)
    return Intensity(measure, without_residue(unit.intensity or Decimal(0)), words)


def _energy(source: SourceResult) -> Decimal | None:
    """For a source of one fuel that reports its heat value, unless a monitored stack counts its CO₂."""
    if len(source.fuels) != 1 or not (fuel := source.fuels[0]).quantity or source.memo_co2:
        return None
    for item in source.reported:
        if item.citation == HEAT_VALUE and item.unit == f"GJ/{fuel.unit}" and isinstance(item.value, Decimal):
            return fuel.quantity * item.value
    return None
