"""Section 6.3: minor sources, the same method each year, and monitoring where there is a system."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal

from apps.common.folding import fold
from apps.protocols.declaration import Declaration, PastSource, Source
from apps.protocols.engine import ZERO, Equation, Line, Notebook, Reading, Text, Value
from apps.protocols.engine.findings import finding
from apps.protocols.engine.registry import find_method
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.result import CO2E, TOTAL, without_residue

MINOR_SOURCES = Equation(
    "",
    "6.3",
    Text("Minor sources", "Sources mineures"),
    r"E_m = \sum_{s} E_s",
    CO2E,
    (
        Reading(
            "6.3",
            Text(
                "The limits apply to the sum of the minor sources, as the 2015 order later made plain.",
                "Les limites visent la somme des sources mineures, comme l’arrêté de 2015 l’a ensuite précisé.",
            ),
        ),
    ),
)
OVER_LIMIT = Text(
    "Minor sources add up to {tonnes} t CO₂e. The limit is {limit} t: {share}% of the total, and at most {cap} t.",
    "Les sources mineures totalisent {tonnes} t éq. CO₂. La limite est de {limit} t : {share} % du total, et au plus "
    "{cap} t.",
)
CHANGED = Text(
    "For {year} this source used another method: {method}. The same method must be used each year.",
    "Pour {year}, cette source utilisait une autre méthode : {method}. La même méthode doit servir chaque année.",
)
GONE = Text(
    "“{name}” was declared for {year} and is absent this year.",
    "« {name} » a été déclarée pour {year} et est absente cette année.",
)
MUST_MONITOR = Text(
    "This equipment has a continuous monitoring system, so its emissions must be calculated from that system’s data.",
    "Cet équipement est muni d’un système de mesure en continu : ses émissions doivent être calculées à partir de "
    "ses données.",
)


def check_minor_sources(notebook: Notebook, sources: Sequence[SourceResult], total: int) -> Decimal:
    lines = [Line(Text.of(source.name), source.co2e) for source in sources if source.minor]
    if not lines:
        return ZERO
    share, cap = notebook.edition.parameter("minor_sources_share"), notebook.edition.parameter("minor_sources_cap")
    tonnes = notebook.sum(MINOR_SOURCES, lines, Value(total, "", TOTAL, CO2E), share, cap)
    if without_residue(tonnes) > (limit := min(share * total, cap)):
        message = OVER_LIMIT.format(tonnes=tonnes, limit=limit, share=share * 100, cap=cap)
        notebook.breach("minor_sources_over_limit", message, "6.3")
    return Decimal(tonnes)


def check_methods(notebook: Notebook, declaration: Declaration, results: Sequence[SourceResult]) -> None:
    last_year = declaration.report_year - 1
    earlier = [source for past in declaration.history if past.report_year == last_year for source in past.sources]
    free_last_year = str(last_year) in notebook.edition.listed("years_with_optional_protocols")
    matches = match_sources(earlier, declaration.sources)
    for index, (source, result) in enumerate(zip(declaration.sources, results, strict=True)):
        method = find_method(source.method)
        # A monitoring system overrides the duty to keep a method.
        if method is None or method.monitored or source.measured_by:
            continue
        if source.monitoring_system and not _reports_its_monitoring(source):
            result.findings.append(finding("breach", "monitoring_required", MUST_MONITOR, "6.3"))
        before = earlier[matches[index]].method if index in matches else source.method
        if before != source.method and not (free_last_year and before.startswith("other.")):
            former = find_method(before)
            message = CHANGED.format(year=last_year, method=former.title if former else before)
            result.findings.append(finding("breach", "method_changed", message, "6.3"))
    for index in sorted(set(range(len(earlier))) - set(matches.values())):
        notebook.warning("source_absent", GONE.format(name=earlier[index].name, year=last_year), "6.3")


def _reports_its_monitoring(source: Source) -> bool:
    """Where Schedule A.2 has no method, the system's result is all that can be asked."""
    given = source.method, source.inputs.get("ground"), source.inputs.get("basis")
    return given == ("other.reported", "no_protocol", "continuous_monitoring")


def match_sources(
    old: Sequence[PastSource | Source | SourceResult], new: Sequence[Source | SourceResult]
) -> dict[int, int]:
    """For each new source that has one, the index of the old source with its id or, failing that, its name.

    Sources of one name, such as a boiler's two fuels, are told apart by method and fuel before their order counts.
    """
    matches: dict[int, int] = {}
    keys: list[Callable[[PastSource | Source | SourceResult], Hashable]] = [
        lambda source: source.id,
        lambda source: (_name(source), source.method, _fuels(source)),
        lambda source: (_name(source), _fuels(source)) if _fuels(source) else None,
        lambda source: (_name(source), source.method),
        _name,
    ]
    for key in keys:
        taken = set(matches.values())
        waiting: dict[Hashable, list[int]] = {}
        for index, source in enumerate(old):
            if index not in taken and key(source):
                waiting.setdefault(key(source), []).append(index)
        for index, source in enumerate(new):
            if index not in matches and waiting.get(key(source)):
                matches[index] = waiting[key(source)].pop(0)
    return matches


def _name(source: PastSource | Source | SourceResult) -> str:
    return fold(source.name) or source.name


def _fuels(source: PastSource | Source | SourceResult) -> frozenset[str]:
    if isinstance(source, SourceResult):
        return frozenset(use.fuel for use in source.fuels)
    fuel = source.inputs.get("fuel") if isinstance(source, Source) else None
    return frozenset([fuel] if isinstance(fuel, str) else [])
