"""Section 6.3: minor sources, the same method each year, and monitoring where there is a system."""

from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.declaration import DeclarationFile, PastYear, Source
from apps.protocols.engine import ZERO, Equation, Interpretation, RowValues, Text, Value, Workings
from apps.protocols.engine.findings import finding
from apps.protocols.engine.registry import find_method, method_in, original_key
from apps.protocols.engine.results import SourceResult
from apps.protocols.greenhouse.editions import consolidated_rule
from apps.protocols.greenhouse.matching import fuels_of, match_sources, vanished
from apps.protocols.greenhouse.result import CO2E, TOTAL, VERIFICATION_FIGURE, without_residue

MINOR_SOURCES = Equation(
    "",
    "6.3",
    Text("Minor sources", "Sources mineures"),
    "E_m = sum(s, E_s)",
    CO2E,
    (
        Interpretation(
            "6.3",
            Text(
                "The limits apply to the sum of the minor sources, as the 2015 order later made plain.",
                "Les limites visent la somme des sources mineures, comme l’arrêté de 2015 l’a ensuite précisé.",
            ),
        ),
    ),
)
OF_VERIFICATION_FIGURE = Interpretation(
    "6.3",
    Text(
        "From 2021, the share allowed to an emitter that is verified is taken of the verification figure.",
        "À partir de 2021, la part permise à l’émetteur soumis à la vérification se calcule sur la quantité comptant "
        "pour la vérification.",
    ),
)
OVER_LIMIT = Text(
    "Minor sources add up to {tonnes} t CO₂e. The limit is {limit} t: {share}% of {base} t, and at most {cap} t.",
    "Les sources mineures totalisent {tonnes} t éq. CO₂. La limite est de {limit} t : {share} % de {base} t, et au "
    "plus {cap} t.",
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


def check_minor_sources(
    workings: Workings, sources: Sequence[SourceResult], figures: PastYear, *, verified: bool
) -> Decimal:
    rows = [
        RowValues(Text.of(source.name), Value(source.co2e + source.subtracted_co2, "E_s", MINOR_SOURCES.title, CO2E))
        for source in sources
        if source.minor
    ]
    if not rows:
        return ZERO
    share, cap = workings.edition.parameter("minor_sources_share"), workings.edition.parameter("minor_sources_cap")
    base, notes = Value(figures.total_co2e, "", TOTAL, CO2E), []
    if verified and consolidated_rule(workings.edition, workings.year, "minor_sources_on_verification_figure"):
        base, notes = Value(figures.verification_co2e, "", VERIFICATION_FIGURE, CO2E), [OF_VERIFICATION_FIGURE]
    tonnes = workings.apply(MINOR_SOURCES, base, share, cap, s=rows, notes=notes)
    if without_residue(tonnes) > (limit := min(share * base, cap)):
        message = OVER_LIMIT.format(tonnes=tonnes, limit=limit, share=share * 100, base=base, cap=cap)
        workings.breach("minor_sources_over_limit", message, "6.3")
    return Decimal(tonnes)


def check_methods(workings: Workings, declaration: DeclarationFile, results: Sequence[SourceResult]) -> None:
    last_year = declaration.report_year - 1
    earlier = [source for past in declaration.history if past.report_year == last_year for source in past.sources]
    free_last_year = str(last_year) in workings.edition.listed("years_with_optional_protocols")
    matches = match_sources(earlier, results)
    gone = [earlier[index] for index in sorted(set(range(len(earlier))) - set(matches.values()))]
    for index, (source, result) in enumerate(zip(declaration.sources, results, strict=True)):
        method = method_in(workings.edition, source.method)
        # A monitoring system overrides the duty to keep a method.
        if method is None or method.monitored or (source.measured_by and not result.subtracted_co2):
            continue
        if source.monitoring_system and not source.measured_by and not _reports_its_monitoring(source):
            result.findings.append(finding("breach", "monitoring_required", MUST_MONITOR, "6.3"))
        # A new name does not make a new source of a fuel that another burnt last year.
        before = [earlier[matches[index]]] if index in matches else [p for p in gone if fuels_of(p) & fuels_of(result)]
        kept = {original_key(method.key), method.original.key} & {original_key(past.method) for past in before}
        # Nobody can keep a method that the edition withdraws.
        former = method_in(workings.edition, before[0].method) if before else None
        is_withdrawn = (
            before and not former and (find_method(before[0].method) or before[0].method in workings.edition.methods)
        )
        if before and not (kept or is_withdrawn or (free_last_year and before[0].method.startswith("other."))):
            message = CHANGED.format(year=last_year, method=former.title if former else before[0].method)
            result.findings.append(finding("breach", "method_changed", message, "6.3"))
    for past in vanished(earlier, results):
        workings.warning("source_absent", GONE.format(name=past.name, year=last_year), "6.3")


def _reports_its_monitoring(source: Source) -> bool:
    """Where Schedule A.2 has no method, the system's result is all that can be asked."""
    given = source.method, source.inputs.get("ground"), source.inputs.get("basis")
    return given == ("other.reported", "no_protocol", "continuous_monitoring")
