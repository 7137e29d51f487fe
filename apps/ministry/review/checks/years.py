"""Checks against the year before."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from msgspec.structs import replace

from apps.common.text import Text
from apps.declarations.content import Content
from apps.declarations.greenhouse import figures_of
from apps.declarations.history import is_totals_only
from apps.ministry.review.checks.flags import Flag, Kind, listed
from apps.protocols.declaration import PastYear
from apps.protocols.engine.registry import original_key
from apps.protocols.engine.results import CHANGE_UNEXPLAINED, SourceResult
from apps.protocols.greenhouse.gases import gas_name, in_schedule_order
from apps.protocols.greenhouse.matching import match_sources, vanished
from apps.protocols.greenhouse.reference_units.comparing import intensity_changes
from apps.protocols.greenhouse.result import GreenhouseResult
from apps.protocols.greenhouse.year_before import as_past, compare_years, notable

EXPLAINED = Text("The emitter’s explanation: “{words}”", "Explication de l’émetteur : « {words} »")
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
    figures: PastYear
    # Tonnes, or CO₂ equivalent for the families HFC and PFC.
    gases: Mapping[str, Decimal]
    sources: list[SourceResult]

    @property
    def year(self) -> int:
        return self.figures.report_year


def against_last_year(content: Content, result: GreenhouseResult, before: YearBefore) -> Iterator[Flag]:
    """Against that year as it now stands, which may not be what the filer was shown."""
    by_source = not is_totals_only([*before.sources, *result.sources])
    for flag in (*_large_change(content, result, before, by_source), *_gases_gone(result, before)):
        yield Flag(flag.kind, Text.join([flag.reason, IMPORTED], " ")) if before.figures.provisional else flag
    for change in intensity_changes(result.reference_units, before.figures):
        yield Flag(Kind.INTENSITY_CHANGE, change.in_words(before.year))
    if by_source:
        yield from _sources(result, before)


def family_of(gas: str) -> str:
    if gas.startswith("HFC"):
        return "HFC"
    return "PFC" if gas.removeprefix("c-").startswith("C") and "F" in gas else gas


def _large_change(content: Content, result: GreenhouseResult, before: YearBefore, by_source: bool) -> Iterator[Flag]:
    past = replace(before.figures, sources=[as_past(source) for source in before.sources if by_source])
    stacks = [source.measured_by for source in content.file.sources]
    if changes := notable(compare_years(past, figures_of(result), result.sources, stacks, content.edition)):
        words = content.file.justifications.get(CHANGE_UNEXPLAINED)
        said = [
            *(change.in_words(before.year) for change in changes),
            *([EXPLAINED.format(words=words)] if words else []),
        ]
        yield Flag(Kind.JUMP, Text.join(said, " "))


def _gases_gone(result: GreenhouseResult, before: YearBefore) -> Iterator[Flag]:
    emitted = {name for gas, tonnes in result.gases.items() if tonnes for name in (gas, family_of(gas))}
    if gone := [gas_name(gas) for gas in in_schedule_order(before.gases) if before.gases[gas] and gas not in emitted]:
        yield Flag(Kind.VANISHED, GASES_GONE.format(year=before.year, names=listed(gone)))


def _sources(result: GreenhouseResult, before: YearBefore) -> Iterator[Flag]:
    successors = {old: result.sources[new] for new, old in match_sources(before.sources, result.sources).items()}
    stopped = [before.sources[old] for old, source in successors.items() if not (source.co2e or source.memo_co2)]
    absent = vanished([as_past(source) for source in before.sources], result.sources)
    gone = [source.name for source in (*map(as_past, stopped), *absent) if source.co2e]
    if gone:
        yield Flag(Kind.VANISHED, SOURCES_GONE.format(year=before.year, names=listed(gone)))
    for index, source in successors.items():
        if original_key((old := before.sources[index]).method) != original_key(source.method):
            words = METHOD_CHANGED.format(name=source.name, year=before.year, old=old.title, new=source.title)
            yield Flag(Kind.METHOD, words)
