"""Checks against the year before."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from apps.common.text import Text
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.choice_of_methods import match_sources
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order
from apps.protocols.greenhouse.result import GreenhouseResult
from apps.review.checks.flags import Flag, Kind, listed, percent

LARGEST_USUAL_CHANGE = Decimal("0.2")
# The one source of a filing recorded from its totals, which says nothing of the real ones.
TOTALS_ONLY = "Totaux par gaz / Totals by gas"

ROSE = Text(
    "Emissions rose by {percent}% from {year}: from {old} to {new} t CO₂e.",
    "Les émissions ont augmenté de {percent} % par rapport à {year} : de {old} à {new} t éq. CO₂.",
)
FELL = Text(
    "Emissions fell by {percent}% from {year}: from {old} to {new} t CO₂e.",
    "Les émissions ont diminué de {percent} % par rapport à {year} : de {old} à {new} t éq. CO₂.",
)
FROM_NOTHING = Text(
    "Emissions went from none in {year} to {new} t CO₂e.",
    "Nulles en {year}, les émissions sont passées à {new} t éq. CO₂.",
)
IMPORTED = Text("Last year’s figures were imported.", "Les données de l’année précédente ont été importées.")
GASES_GONE = Text("Gases emitted in {year} and no longer: {names}.", "Gaz émis en {year} et disparus depuis : {names}.")
SOURCES_GONE = Text(
    "Sources that emitted in {year} and no longer do: {names}.",
    "Sources qui émettaient en {year} et n’émettent plus : {names}.",
)
METHOD_CHANGED = Text(
    "“{name}” changed method since {year}: from “{old}” to “{new}”.",
    "« {name} » a changé de méthode depuis {year} : de « {old} » à « {new} ».",
)


@dataclass(frozen=True)
class YearBefore:
    year: int
    total_co2e: int
    # Tonnes, or CO₂ equivalent for the families HFC and PFC.
    gases: Mapping[str, Decimal]
    sources: list[SourceResult]
    imported: bool = False


def against_last_year(result: GreenhouseResult, before: YearBefore) -> Iterator[Flag]:
    for flag in (*_jump(result, before), *_gases_gone(result, before)):
        yield Flag(flag.kind, Text.join([flag.reason, IMPORTED], " ")) if before.imported else flag
    if all(source.name != TOTALS_ONLY for source in (*before.sources, *result.sources)):
        yield from _sources(result, before)


def family_of(gas: str) -> str:
    if gas.startswith("HFC"):
        return "HFC"
    return "PFC" if gas.removeprefix("c-").startswith("C") and "F" in gas else gas


def _jump(result: GreenhouseResult, before: YearBefore) -> Iterator[Flag]:
    old, new = Decimal(before.total_co2e), Decimal(result.total_co2e)
    if new and not old:
        yield Flag(Kind.JUMP, FROM_NOTHING.format(year=before.year, new=new))
    elif abs(new - old) > old * LARGEST_USUAL_CHANGE:
        words = ROSE if new > old else FELL
        yield Flag(Kind.JUMP, words.format(percent=percent(abs(new - old) / old), year=before.year, old=old, new=new))


def _gases_gone(result: GreenhouseResult, before: YearBefore) -> Iterator[Flag]:
    emitted = {name for gas, tonnes in result.gases.items() if tonnes for name in (gas, family_of(gas))}
    if gone := [gas_name(gas) for gas in in_schedule_order(before.gases) if before.gases[gas] and gas not in emitted]:
        yield Flag(Kind.VANISHED, GASES_GONE.format(year=before.year, names=listed(gone)))


def _sources(result: GreenhouseResult, before: YearBefore) -> Iterator[Flag]:
    successors = {old: result.sources[new] for new, old in match_sources(before.sources, result.sources).items()}
    gone = [
        source.name
        for index, source in enumerate(before.sources)
        if source.co2e and not (index in successors and (successors[index].co2e or successors[index].memo_co2))
    ]
    if gone:
        yield Flag(Kind.VANISHED, SOURCES_GONE.format(year=before.year, names=listed(gone)))
    for index, source in successors.items():
        if (old := before.sources[index]).method != source.method:
            words = METHOD_CHANGED.format(name=source.name, year=before.year, old=old.title, new=source.title)
            yield Flag(Kind.METHOD, words)
