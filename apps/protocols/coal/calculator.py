"""The federal regime: SOR/2012-167 applied to one unit's year, or to a part of it."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from apps.protocols.coal import data_checks, emissions, limit
from apps.protocols.coal.days import calendar_year, in_words
from apps.protocols.coal.eligibility import check_heat_values
from apps.protocols.coal.methods import FEDERAL_COAL
from apps.protocols.coal.people import check_conversion
from apps.protocols.coal.result import CoalResult
from apps.protocols.coal.sections import Sections, schedule_4
from apps.protocols.coal.status import REPEALED, Effect, Life, days_under, is_repealed, must_report
from apps.protocols.declaration import DeclarationFile
from apps.protocols.engine import Equation, Text, Value, Workings
from apps.protocols.engine.results import Item, SourceResult
from apps.protocols.engine.shipped_editions import ShippedEditions
from apps.protocols.regimes import Calculator, register_calculator
from apps.protocols.values import bare

STORED_SHARE = Equation(
    "",
    "14 (1) (h)",
    Text("Share of the CO₂ that was stored", "Part du CO₂ séquestrée"),
    "p = if(E_scs = 0, 0, E_scs / (CO_2 + E_scs))",
    "",
)

NO_SOURCES = Text(
    "The unit produced electricity, and no fuel or monitored stack is entered.",
    "Le groupe a produit de l’électricité, et aucun combustible ni cheminée surveillée n’est saisi.",
)
NOT_COMMISSIONED = Text("The unit was commissioned after {year}.", "Le groupe a été mis en service après {year}.")
ENDS_FIRST = Text("It comes before the first day.", "Il précède le premier jour.")
TOO_LITTLE_STORED = Text(
    "The unit must store at least {share}% of its CO₂ each year.",
    "Le groupe doit séquestrer chaque année au moins {share} % de son CO₂.",
)
SUBSTITUTED_CAPACITY = Text(
    "Another unit was substituted for this one. Give its production capacity for the year.",
    "Un autre groupe a été substitué à celui-ci. Saisissez sa capacité de production pour l’année.",
)
RESTARTED = Text(
    "A shut-down unit must not produce electricity again. The deferral ends.",
    "Un groupe mis en arrêt ne doit pas recommencer à produire de l’électricité. L’application différée prend fin.",
)


def add_up(
    workings: Workings, declaration: DeclarationFile, sections: Sections, sources: list[SourceResult]
) -> CoalResult:
    unread = {found.field for found in workings.all() if found.severity == "error"}
    if is_repealed(workings.edition):
        workings.error("regulation_repealed", REPEALED, workings.edition.rules["coal.repealed"].citation)
    monitored = any(source.method == "coal.monitoring" for source in sources)
    stored = emissions.stored_co2([] if "captured" in unread else sections.captured)
    route = emissions.by_monitoring if monitored else emissions.by_fuel
    co2, items = route(workings, sources, stored, bool(sections.scope["gasification"]))
    result = CoalResult(
        regime=FEDERAL_COAL,
        report_year=workings.year,
        edition=workings.edition.id,
        sources=sources,
        findings=[],
        co2=bare(co2),
        stored_co2=bare(stored),
        route="monitoring" if monitored else "fuel",
        limit=Decimal(workings.edition.parameter("coal.limit")),
        reported=items,
        factors=list(dict.fromkeys(factor for source in sources for factor in source.factors)),
    )
    if "captured" not in unread and sections.captured:
        result.reported.append(
            Item(Sections.captured.label, Decimal(sections.captured.total("tonnes")), "t", schedule_4("3 (e)"))
        )
    if "other_units" not in unread and (others := set(sections.other_units.column("unit"))):
        result.reported.append(
            Item(
                Text("Other units at the plant", "Autres groupes de la centrale"),
                Decimal(len(others)),
                "",
                schedule_4("2 (d)"),
            )
        )
    if "devices" not in unread:
        data_checks.check_devices(workings, sections, sources)
    if monitored and not unread & {"audited", "auditor"}:
        data_checks.check_audit(workings, sections)
    if "replacements" not in unread:
        result.reported += data_checks.check_replacements(workings, sections, sources)
    if not unread & {"unit", "period", "authorizations"}:
        _apply_limit(workings, result, sections, co2, stored, has_electricity="electricity" not in unread)
    return result


def _apply_limit(
    workings: Workings, result: CoalResult, sections: Sections, co2: Value, stored: Value, *, has_electricity: bool
) -> None:
    unit, effects = sections.unit, _effects(workings, sections)
    check_conversion(workings, unit)
    if unit.commissioned.year > workings.year:
        workings.error("invalid_input", NOT_COMMISSIONED.format(year=workings.year), place=unit.at("commissioned"))
    life = Life(workings.edition, unit.commissioned, unit.converted)
    period = limit.period_of(workings, sections, life, effects)
    result.end_of_life, result.unit_status, result.period = life.end, life.status_on(max(period)), in_words(period)
    result.emergency = days_under(effects, period, "emergency") == period
    result.must_report = must_report(life, effects, calendar_year(workings.edition, workings.year))
    data_checks.check_days(workings, result.sources, period)
    if not has_electricity:
        return
    net = limit.net_electricity(workings, sections.electricity, unit.capacity_mw, period)
    result.net_gwh = bare(net)
    limit.settle_standby(workings, result, sections, net, period)
    limit.settle_limit(workings, result, life, effects, period)
    limit.judge(workings, result, co2, net, period)
    check_heat_values(workings, result, len(period))
    if sections.electricity.gross_gwh and not any(
        source.category in ("fuel", "stack") or not source.calculated for source in result.sources
    ):
        workings.error("no_sources", NO_SOURCES, "20 (1)")
    if sections.electricity.gross_gwh and days_under(effects, period, "shut_down") == period:
        workings.warning("shut_down_unit_restarted", RESTARTED, "6 (5), 6 (8)")
    if days_under(effects, period, "substitution") and sections.electricity.substituted_capacity_mw is None:
        place = sections.electricity.at("substituted_capacity_mw")
        workings.warning("detail_missing", SUBSTITUTED_CAPACITY, schedule_4("4 (b)"), place)
    _check_capture(workings, result, co2, stored, days_under(effects, period, "capturing"))


def _effects(workings: Workings, sections: Sections) -> list[Effect]:
    for row in sections.authorizations:
        if row.end and row.end < row.start:
            workings.error("invalid_input", ENDS_FIRST, place=row.at("end"))
    return [Effect(row.effect, row.start, row.end) for row in sections.authorizations]


def _check_capture(workings: Workings, result: CoalResult, co2: Value, stored: Value, capturing: set[date]) -> None:
    if not capturing:
        return
    least = workings.edition.parameter("coal.capture_share")
    share = workings.apply(STORED_SHARE, stored, co2)
    result.reported.append(Item(share.label, share * 100, "%", schedule_4("4 (e)")))
    if share < least:
        workings.breach("too_little_stored", TOO_LITTLE_STORED.format(share=least * 100), "14 (5)")


COAL = register_calculator(
    Calculator(FEDERAL_COAL, ShippedEditions(Path(__file__).parent / "editions"), Sections, CoalResult, add_up)
)
