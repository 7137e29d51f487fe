"""The greenhouse gas regime: sections 6.1 to 6.6 applied to a declaration's sources."""

from collections.abc import Sequence
from copy import deepcopy
from decimal import Decimal

from apps.common.reading_numbers import LARGEST
from apps.common.text import TextError
from apps.protocols.declaration import DeclarationFile, PastYear
from apps.protocols.engine import ZERO, Text, Workings, bare
from apps.protocols.engine.registry import GREENHOUSE_GASES
from apps.protocols.engine.results import SourceResult
from apps.protocols.engine.sources import ABSURD, MOST_TONNES
from apps.protocols.greenhouse import totals
from apps.protocols.greenhouse.captured import (
    by_operation,
    read_captured,
    removals_of,
    within_emissions,
)
from apps.protocols.greenhouse.captured_other_gases import settle_other_gases
from apps.protocols.greenhouse.choice_of_methods import check_methods, check_minor_sources
from apps.protocols.greenhouse.duties import reporting_duty
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from apps.protocols.greenhouse.electricity import set_apart_by_origin
from apps.protocols.greenhouse.ledger import MAIN_LINE, Ledger, in_total, other_removals
from apps.protocols.greenhouse.limits_on_methods import settle_limits
from apps.protocols.greenhouse.market import Recorded
from apps.protocols.greenhouse.received import operations_of, transfers_of
from apps.protocols.greenhouse.reference_units.comparing import add_earlier_years, check_intensities
from apps.protocols.greenhouse.reference_units.emissions import reference_units_of
from apps.protocols.greenhouse.result import (
    EXEMPT_ELECTRICITY,
    FUEL_DISTRIBUTION,
    IMPORTED_ELECTRICITY,
    GreenhouseResult,
    whole_tonnes,
)
from apps.protocols.greenhouse.sections import GreenhouseSections, check_whole_enterprise, known_to_sections
from apps.protocols.greenhouse.sectors import check_usual_sources
from apps.protocols.greenhouse.stacks.reconciliation import check_duty_in_doubt
from apps.protocols.greenhouse.stacks.settling import settle_stacks
from apps.protocols.greenhouse.verification_duty import check_opting_in, verification_duty
from apps.protocols.greenhouse.year_before import check_year_before
from apps.protocols.regimes import Calculator, register_calculator

NO_SOURCES = Text("The declaration has no source of emissions.", "La déclaration ne compte aucune source d’émission.")
BAD_HISTORY = Text(
    "The history must give each earlier year once, and {year} is repeated or is not earlier.",
    "L’historique doit donner chaque année antérieure une seule fois; {year} est répétée ou n’est pas antérieure.",
)
CO2_EQUIVALENT = Text("CO₂ equivalent", "CO₂ équivalent")
TOO_MUCH_FUEL = Text(
    "The fuels distributed add up to more than 10¹⁵ L. Check the volumes and their units.",
    "Les produits distribués totalisent plus de 10¹⁵ L. Vérifiez les volumes et leurs unités.",
)
NO_LITRES = Text(
    "“{source}” gives the tonnes of fuel distributed and no litres, so it counts for nothing toward the distributor’s "
    "duties, which depend on the volume.",
    "« {source} » donne les tonnes de carburants et combustibles distribués, mais aucun litre : elle ne compte donc "
    "pas pour les obligations du distributeur, qui dépendent du volume.",
)
USUAL_MOST = Decimal("1e7")
VERY_LARGE = Text(
    "This source gives {tonnes} t CO₂e, which is more than a whole plant usually emits. Check the values and their "
    "units.",
    "Cette source donne {tonnes} t éq. CO₂, soit plus que n’en émet d’ordinaire une usine entière. Vérifiez les "
    "valeurs et leurs unités.",
)


def add_up(
    workings: Workings, declaration: DeclarationFile, sections: GreenhouseSections, sources: list[SourceResult]
) -> GreenhouseResult:
    if any(source.figures_if_verified for source in sources):
        trial = _add_up(Workings(workings.edition, workings.year), declaration, sections, deepcopy(sources))
        for source in sources:
            if trial.verified_lines and (other := source.figures_if_verified):
                source.gases, source.biomass_co2 = other.gases, other.biomass_co2
                source.fuels, source.trace = other.fuels, other.trace
            source.figures_if_verified = None
    return _add_up(workings, declaration, sections, sources)


def _add_up(
    workings: Workings, declaration: DeclarationFile, sections: GreenhouseSections, sources: list[SourceResult]
) -> GreenhouseResult:
    edition, year = workings.edition, declaration.report_year
    if not sources:
        workings.warning("no_sources", NO_SOURCES, "6.2")
    rows = read_captured(workings, sections)
    transfers = transfers_of(workings, sections, rows)
    operations = operations_of([row.operation for row in rows if row.tonnes], transfers)
    captured = [row for row in rows if row.gas == "CO2"]
    set_apart_by_origin(edition, declaration.sources, sources)
    settle_stacks(workings, declaration.sources, sources, captured)
    for source in sources:
        _weigh(workings, source)

    captured = within_emissions(workings, captured, sources)
    upstream = [row for row in captured if row.upstream_of_monitor]
    other_gases = settle_other_gases(workings, [row for row in rows if row.gas != "CO2"], sources)
    ledger = Ledger(edition, sources, [*removals_of(captured), *other_removals(other_gases)])
    total, verification = totals.total_and_verification(workings, ledger)
    by_gas = totals.by_gas(ledger)
    counted = [source for source in sources if source.calculated and in_total(source, edition)]
    imported = _line(sources, IMPORTED_ELECTRICITY)
    litres = _litres_distributed(workings, sources)

    rest_of_enterprise = whole_tonnes(min(sections.rest_of_enterprise or ZERO, MOST_TONNES))
    this_year = PastYear(
        report_year=year,
        total_co2e=total,
        verification_co2e=verification,
        imported_electricity_co2e=whole_tonnes(imported),
        distributed_litres=whole_tonnes(litres),
        rest_of_enterprise_co2e=rest_of_enterprise,
        operations=operations,
    )
    history, recorded = _earlier_years(workings, declaration), Recorded.in_file(declaration)
    report = reporting_duty(year, [*history, this_year], recorded, edition)
    verify = verification_duty(year, [*history, this_year], recorded, edition)
    for source in sources:
        _settle(source, verified=bool(verify.lines))
    if not report.applies:
        check_whole_enterprise(workings, sections)
    if not verify.applies and not (recorded.period_of(year) and edition.applies("verification_follows_market")):
        check_duty_in_doubt(workings, sources, verification)
    check_opting_in(workings, this_year, recorded)
    units = reference_units_of(
        workings, sections, sources, ledger, required=MAIN_LINE in verify.lines and verification > 0
    )
    add_earlier_years(workings, units, history)
    if all(source.calculated for source in sources):
        check_intensities(workings, units, history)
    called_for = settle_limits(workings, declaration, sources, ledger.biomass_co2(), verified=bool(verify.lines))
    check_methods(workings, declaration, sources)
    check_usual_sources(workings, declaration, called_for)

    return GreenhouseResult(
        regime=GREENHOUSE_GASES,
        report_year=year,
        edition=edition.id,
        sources=sources,
        findings=[],
        total_co2e=total,
        verification_co2e=verification,
        gases={line.gas: line.tonnes for line in by_gas},
        biomass_co2=ledger.biomass_co2(),
        imported_electricity_co2e=imported,
        distributed_fuel_co2e=_line(sources, FUEL_DISTRIBUTION),
        distributed_litres=litres,
        captured_co2=by_operation(captured),
        fossil_captured_co2=by_operation(row for row in captured if not row.biomass),
        captured_upstream_co2=by_operation(upstream),
        fossil_captured_upstream_co2=by_operation(row for row in upstream if not row.biomass),
        captured_other_gases=other_gases,
        minor_sources_co2e=check_minor_sources(workings, sources, this_year, verified=bool(verify.lines)),
        year_before=check_year_before(workings, declaration, this_year, sources),
        must_report=report.applies,
        must_verify=verify.applies,
        why_report=report.reason,
        why_verify=verify.reason,
        market_status=period.status if (period := recorded.period_of(year)) else "",
        verification_presumed=verify.presumed,
        verified_lines=list(verify.lines),
        reference_units=units,
        transfers=transfers,
        exempt_electricity_co2e=_line(sources, EXEMPT_ELECTRICITY),
        rest_of_enterprise_co2e=rest_of_enterprise,
        by_gas=by_gas,
        by_protocol=totals.subtotals(counted, lambda source: source.protocol),
        by_method=totals.subtotals(counted, lambda source: source.method),
        reported_totals=totals.reported_totals(sources),
        by_installation=totals.subtotals(counted, lambda source: source.installation),
        fuels=totals.by_fuel(counted),
        factors=list(dict.fromkeys(factor for source in sources for factor in source.factors)),
    )


def _weigh(workings: Workings, source: SourceResult) -> None:
    """End a source's trace with its CO₂ equivalent."""
    if not (source.gases or source.biomass_co2):
        return
    own = Workings(workings.edition, workings.year)
    try:
        source.co2e = bare(totals.equivalent(own, source.gases, source.biomass_co2))
        # A thousand sources must still add up to figures that the history can hold.
        if source.co2e > MOST_TONNES:
            raise TextError(ABSURD.format(gas=CO2_EQUIVALENT))
    except TextError as problem:
        own.error("invalid_input", problem.message)
        source.calculated, source.gases, source.biomass_co2 = False, {}, ZERO
        source.co2e = ZERO
    if source.co2e > USUAL_MOST and source.category != FUEL_DISTRIBUTION:
        own.warning("implausible_value", VERY_LARGE.format(tonnes=Decimal(whole_tonnes(source.co2e))))
    own.add_to(source)


def _litres_distributed(workings: Workings, sources: Sequence[SourceResult]) -> Decimal:
    for source in sources if "distribution_threshold" in workings.edition.parameters else ():
        if source.category == FUEL_DISTRIBUTION and source.gases and not source.distributed_litres:
            workings.warning("detail_missing", NO_LITRES.format(source=source.name or source.title), "6.1")
    if (litres := sum((source.distributed_litres for source in sources), ZERO)) > LARGEST:
        workings.error("invalid_input", TOO_MUCH_FUEL, "6.1")
    return litres


def _line(sources: Sequence[SourceResult], category: str) -> Decimal:
    return sum((source.co2e for source in sources if source.category == category), ZERO)


def _earlier_years(workings: Workings, declaration: DeclarationFile) -> list[PastYear]:
    earlier: dict[int, PastYear] = {}
    for past in declaration.history:
        if past.report_year >= declaration.report_year or earlier.setdefault(past.report_year, past) is not past:
            workings.error("invalid_input", BAD_HISTORY.format(year=past.report_year))
    return list(earlier.values())


def _settle(source: SourceResult, *, verified: bool) -> None:
    """Apply what depended on whether the emitter is under section 6.6."""
    if verified:
        source.findings += source.findings_if_verified
        for step in source.trace:
            step.equation, step.citation = source.equations_if_verified.get(
                step.equation, (step.equation, step.citation)
            )
    source.findings_if_verified, source.equations_if_verified = [], {}


GREENHOUSE = register_calculator(
    Calculator(GREENHOUSE_GASES, QUEBEC_EDITIONS, GreenhouseSections, GreenhouseResult, add_up, known_to_sections)
)
