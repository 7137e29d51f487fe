"""This year against the last. The filer and the ministry's checks see the same changes.

The regulation sets no limit on a change: those here are the product's own.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec import Struct

from apps.protocols.declaration import DeclarationFile, PastSource, PastYear
from apps.protocols.engine import ZERO, Text, Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import original_key
from apps.protocols.engine.results import CHANGE_UNEXPLAINED, Cell, Column, Grid, SourceResult
from apps.protocols.engine.units import unit_text
from apps.protocols.greenhouse.duties import edition_of_past
from apps.protocols.greenhouse.ledger import in_total, in_verification
from apps.protocols.greenhouse.matching import connected, fuels_of, match_sources
from apps.protocols.greenhouse.result import (
    CO2E,
    DISTRIBUTION,
    IMPORTED_ELECTRICITY,
    IMPORTS,
    TOTAL,
    VERIFICATION_FIGURE,
    without_residue,
)

NOTABLE = Decimal("0.2")
TO_EXPLAIN = 2
# A source matters from this share of the verification figure, and from this many tonnes.
SHARE_THAT_MATTERS = Decimal("0.1")
LEAST_THAT_MATTERS = 1000
MOST_NAMES = 3

ROSE = Text(
    "{what}: up {percent}% from {year}, from {old} to {new} {unit}.",
    "{what} : hausse de {percent} % par rapport à {year}, de {old} à {new} {unit}.",
)
FELL = Text(
    "{what}: down {percent}% from {year}, from {old} to {new} {unit}.",
    "{what} : baisse de {percent} % par rapport à {year}, de {old} à {new} {unit}.",
)
FROM_NOTHING = Text("{what}: from none in {year} to {new} {unit}.", "{what} : de zéro en {year} à {new} {unit}.")
NEAR_RATIO = Text(
    "The ratio is near {ratio}, that of {units}: check the units.",
    "Le rapport est proche de {ratio}, soit celui {units} : vérifiez les unités.",
)
MUST_EXPLAIN = Text(
    "From a doubling or a halving, the change must be explained. That limit is this service’s own, not the "
    "regulation’s.",
    "À partir du double ou de la moitié, l’écart doit être expliqué. Cette limite est propre à ce service, et non au "
    "règlement.",
)
WITH_IMPORTS = Text("Total emissions, with imported electricity", "Émissions totales, avec l’électricité importée")
QUOTED = Text("“{name}”", "« {name} »")
_WIDE, _CLOSE = Decimal("1.3"), Decimal("1.05")
# Each with how far from it a ratio is still near. The gas's is one over its heat value in table 1-1.
RATIOS_OF_UNITS = [
    (Decimal(10**6), _WIDE, Text("millions to units", "des millions aux unités")),
    (
        Decimal(1000),
        _WIDE,
        Text("thousands of m³ to m³, kL to L or t to kg", "des milliers de m³ aux m³, des kL aux L ou des t aux kg"),
    ),
    (Decimal(100), _WIDE, Text("a percentage to a fraction", "d’un pourcentage à une fraction")),
    (Decimal("35.3"), Decimal("1.16"), Text("cubic feet to cubic metres", "des pieds cubes aux mètres cubes")),
    (Decimal("26.1"), Decimal("1.16"), Text("m³ of natural gas to GJ", "des m³ de gaz naturel aux GJ")),
    (Decimal(12), _CLOSE, Text("a year to a month", "d’une année à un mois")),
    (Decimal(10), Decimal("1.1"), Text("a misplaced decimal mark", "d’une virgule déplacée")),
    (Decimal("4.55"), _CLOSE, Text("litres to imperial gallons", "des litres aux gallons impériaux")),
    (
        Decimal("3.7"),
        _CLOSE,
        Text("CO₂ to carbon, or litres to US gallons", "du CO₂ au carbone, ou des litres aux gallons US"),
    ),
    (Decimal("2.2"), Decimal("1.02"), Text("pounds to kilograms", "des livres aux kilogrammes")),
]


class Comparison(Struct, frozen=True):
    what: Text
    old: Decimal
    new: Decimal
    unit: str = CO2E

    @property
    def is_notable(self) -> bool:
        return self.new != self.old and abs(self.new - self.old) >= self.old * NOTABLE

    @property
    def needs_explaining(self) -> bool:
        return self.is_notable and max(self.old, self.new) >= min(self.old, self.new) * TO_EXPLAIN

    @property
    def percent(self) -> Decimal | None:
        return round((self.new - self.old) / self.old * 100, 1) if self.old else None

    def in_words(self, year: int) -> Text:
        words = FROM_NOTHING if not self.old else ROSE if self.new > self.old else FELL
        figures = {"old": _shown(self.old), "new": _shown(self.new), "unit": unit_text(self.unit)}
        said = words.format(what=self.what, percent=abs(self.percent or ZERO), year=year, **figures)
        low, high = sorted((self.old, self.new))
        for ratio, margin, units in RATIOS_OF_UNITS if low else []:
            if ratio / margin <= high / low <= ratio * margin:
                return Text.join([said, NEAR_RATIO.format(ratio=ratio, units=units)], " ")
        return said


def as_past(source: SourceResult) -> PastSource:
    return PastSource(
        id=source.id,
        name=source.name,
        method=source.method,
        co2e=without_residue(source.co2e),
        fuels=sorted(fuels_of(source)),
    )


def check_year_before(
    workings: Workings, declaration: DeclarationFile, figures: PastYear, sources: Sequence[SourceResult]
) -> Grid | None:
    past = next((past for past in declaration.history if past.report_year == figures.report_year - 1), None)
    # While a source is incomplete, a fall says nothing.
    if past is None or not all(source.calculated for source in sources):
        return None
    stacks = [source.measured_by for source in declaration.sources]
    comparisons = compare_years(past, figures, sources, stacks, workings.edition)
    changes = notable(comparisons)
    said = [change.in_words(past.report_year) for change in changes]
    if any(change.needs_explaining for change in changes):
        workings.breach(CHANGE_UNEXPLAINED, Text.join([*said, MUST_EXPLAIN], " "))
    elif changes:
        workings.warning(CHANGE_UNEXPLAINED, Text.join(said, " "))
    columns = [Column(Text.of(year), unit=CO2E) for year in (past.report_year, figures.report_year)]
    rows: list[list[Cell]] = [
        [line.what, _shown(line.old), _shown(line.new), line.percent] for line in comparisons if line.unit == CO2E
    ]
    return Grid(
        columns=[
            Column(Text("Figure or source", "Résultat ou source")),
            *columns,
            Column(Text("Change", "Écart"), unit="%"),
        ],
        rows=rows,
    )


def compare_years(
    past: PastYear, figures: PastYear, sources: Sequence[SourceResult], stacks: Sequence[str], edition: Edition
) -> list[Comparison]:
    """The totals, then the sources that matter. `stacks` gives each source's `measured_by`."""
    # Imports leave the total in some editions, and that is no change in emissions.
    former = edition_of_past(past, edition)
    moved = _counts_imports(edition) - _counts_imports(former)
    imports = past.imported_electricity_co2e * moved
    totals = [
        Comparison(TOTAL, Decimal(max(past.total_co2e + imports, 0)), Decimal(figures.total_co2e)),
        Comparison(
            VERIFICATION_FIGURE, Decimal(max(past.verification_co2e + imports, 0)), Decimal(figures.verification_co2e)
        ),
    ]
    base = max(totals[1].old, totals[1].new, Decimal(figures.imported_electricity_co2e))
    least = max(base * SHARE_THAT_MATTERS, Decimal(LEAST_THAT_MATTERS))
    is_redefined = any(
        source.co2e
        and in_total(source, edition)
        and in_verification(source, edition) != in_verification(source, former)
        for source in sources
    )
    if (totals[0].old, totals[0].new) == (totals[1].old, totals[1].new) or base < least or is_redefined:
        del totals[1]
    if moved < 0 and figures.imported_electricity_co2e and not imports:
        # Last year's total held its imports, and the history does not say how much they were.
        totals = [Comparison(WITH_IMPORTS, totals[0].old, totals[0].new + figures.imported_electricity_co2e)]
    apart = [
        Comparison(IMPORTS, Decimal(past.imported_electricity_co2e), Decimal(figures.imported_electricity_co2e)),
        Comparison(DISTRIBUTION, Decimal(past.distributed_litres), Decimal(figures.distributed_litres), "L"),
    ]
    known = past.sources and all(source.co2e is not None for source in past.sources)
    by_source = _by_source(past.sources, sources, stacks) if known else ()
    return [
        *totals,
        *(line for line in apart if line.old),
        *(line for line in by_source if max(line.old, line.new) >= least),
    ]


def notable(comparisons: Sequence[Comparison]) -> list[Comparison]:
    """A plant's only source says nothing that its total has not said."""
    found: list[Comparison] = []
    for line in comparisons:
        if line.is_notable and not any(abs(line.old - seen.old) + abs(line.new - seen.new) < 2 for seen in found):
            found.append(line)
    return found


def _by_source(old: Sequence[PastSource], new: Sequence[SourceResult], stacks: Sequence[str]) -> Iterator[Comparison]:
    """Sources of one fuel or process are taken together, so that a split, a merger or a shift among them is nothing."""
    both = [*old, *map(as_past, new)]
    pairs = {len(old) + index: earlier for index, earlier in match_sources(old, new).items()}
    kinds: dict[str, list[int]] = defaultdict(list)
    for index, source in enumerate(both):
        for kind in source.fuels or [original_key(source.method)]:
            kinds[kind].append(index)
    places = {key: len(old) + index for index, source in enumerate(new) for key in (source.name, source.id) if key}
    measured = [(len(old) + index, places[stack]) for index, stack in enumerate(stacks) if stack in places]

    def tonnes(indexes: Sequence[int]) -> Decimal:
        return sum((both[index].co2e or ZERO for index in indexes), ZERO)

    groups = connected(range(len(both)), [*pairs.items(), *kinds.values(), *measured])
    # What is new may stand in for what is gone, as after a change of fuel.
    one_sided = [index for group in groups if len({index < len(old) for index in group}) == 1 for index in group]
    for group in connected(range(len(both)), [*groups, one_sided]):
        earlier, later = [i for i in group if i < len(old)], [i for i in group if i >= len(old)]
        whole = Comparison(_names([both[i] for i in later or earlier]), tonnes(earlier), tonnes(later))
        each = [Comparison(_names([both[i]]), tonnes([pairs[i]]), tonnes([i])) for i in later if i in pairs]
        yield whole
        # One boiler among several stands out only if the others have not made up for it.
        change = whole.new - whole.old
        for line in each if len(earlier) == len(later) == len(each) > 1 else ():
            if line.is_notable and change / (line.new - line.old) >= Decimal("0.5"):
                yield line


def _counts_imports(edition: Edition) -> bool:
    return IMPORTED_ELECTRICITY not in edition.listed("separate_lines")


def _names(sources: Sequence[PastSource]) -> Text:
    names = [QUOTED.format(name=source.name) for source in sources[:MOST_NAMES]]
    return Text.join([*names, *["…"] * (len(sources) > MOST_NAMES)], " + ")


def _shown(amount: Decimal) -> Decimal:
    return round(amount, 0 if amount >= 100 else 1)
