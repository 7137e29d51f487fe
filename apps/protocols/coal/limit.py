"""Sections 3 and 19: the period, the electricity, and the intensity against the limit."""

from datetime import date
from decimal import Decimal

from apps.protocols.coal import interpretations
from apps.protocols.coal.days import calendar_year, date_of, days_from, in_words
from apps.protocols.coal.result import INTENSITY, NET, CoalResult
from apps.protocols.coal.sections import Electricity, Sections, schedule_4
from apps.protocols.coal.status import RELIEFS, REPEALED, Effect, Life, days_under, is_repealed, limit_days, main_period
from apps.protocols.engine import ZERO, Equation, Text, Value, Workings
from apps.protocols.engine.results import Item
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.values import bare

NET_ELECTRICITY = Equation("", "19 (1)", NET, "G = G_brute - G_aux", "GWh")
EMISSION_INTENSITY = Equation("", "3 (1)", INTENSITY, "I = CO_2 / G", "t/GWh")
CAPACITY_FACTOR = Equation(
    "",
    "2 (1)",
    Text("Capacity factor", "Facteur de capacité"),
    "F = ((G + G_r) * 1000) / (P * h)",
    "",
    (interpretations.CAPACITY_FACTOR,),
)

BAD_PERIOD = Text(
    "The period must run forward, within these days: {days}.",
    "La période doit être dans l’ordre et comprise dans ces jours : {days}.",
)
MIXED_PERIOD = Text(
    "The limit or an emergency exemption applies to only part of this period. Report each part apart.",
    "La limite ou une exemption d’urgence ne vise qu’une partie de cette période. Faites un rapport distinct pour "
    "chaque partie.",
)
AUXILIARY_TOO_HIGH = Text(
    "The unit cannot use more of its own electricity than it produced.",
    "Le groupe ne peut pas utiliser plus de sa propre électricité qu’il n’en a produit.",
)
BELOW_UNIT = Text(
    "The plant’s figure includes the unit’s, and cannot be lower.",
    "La valeur de la centrale comprend celle du groupe et ne peut pas lui être inférieure.",
)
TOO_MANY_HOURS = Text("The period has only {hours} hours.", "La période ne compte que {hours} heures.")
ABOVE_CAPACITY = Text(
    "This is more than the unit can produce at its capacity in the period. Check the value and its unit.",
    "C’est plus que ce que le groupe peut produire à sa capacité pendant la période. Vérifiez la valeur et son unité.",
)
REST_NEEDED = Text(
    "It is required, since this report covers only part of the year.",
    "Cette valeur est requise, car le rapport ne vise qu’une partie de l’année.",
)
EXCEEDED = Text(
    "The unit emitted more than the limit of {limit} t/GWh.", "Le groupe a émis plus que la limite de {limit} t/GWh."
)
APPLIES = Text(
    "The limit of {limit} t/GWh applies to this period.", "La limite de {limit} t/GWh s’applique à cette période."
)
NOT_IN_FORCE = Text("The limit came into force on {day}.", "La limite est entrée en vigueur le {day}.")
ON_STANDBY = Text(
    "The limit reaches a standby unit on {day}.", "La limite s’applique à un groupe de réserve à compter du {day}."
)
NOT_OLD = Text("The limit does not apply to an existing unit.", "La limite ne s’applique pas à un groupe existant.")


def period_of(workings: Workings, sections: Sections, life: Life, effects: list[Effect]) -> set[date]:
    year, given = calendar_year(workings.edition, workings.year), sections.period
    if not (given.start or given.end):
        return main_period(life, effects, year)
    days = days_from(given.start or min(year), given.end or max(year))
    if not days or not days <= year:
        workings.error("invalid_input", BAD_PERIOD.format(days=in_words(year)), "3 (6)", given.at("start"))
        return year
    if any(part and part != days for part in (limit_days(life, effects, days), days_under(effects, days, "emergency"))):
        workings.error("invalid_input", MIXED_PERIOD, "3 (6)", given.at("start"))
    return days


def net_electricity(workings: Workings, x: Electricity, capacity: Value, period: set[date]) -> Value:
    hours = Decimal(len(period) * 24)
    if x.auxiliary_gwh > x.gross_gwh and workings.edition.applies("coal.auxiliary_from_unit"):
        workings.error("invalid_input", AUXILIARY_TOO_HIGH, "19 (1)", x.at("auxiliary_gwh"))
    for name, own in (("plant_gross_gwh", x.gross_gwh), ("plant_auxiliary_gwh", x.auxiliary_gwh)):
        if getattr(x, name) is not None and getattr(x, name) < own:
            workings.error("invalid_input", BELOW_UNIT, schedule_4("3 (b)"), x.at(name))
    # The clocks' change can add an hour to part of a year.
    if x.hours and x.hours > hours + 1:
        workings.error("invalid_input", TOO_MANY_HOURS.format(hours=hours), schedule_4("4 (a)"), x.at("hours"))
    if (x.gross_gwh - x.auxiliary_gwh) * 1000 > capacity * hours:
        workings.warning("implausible_value", ABOVE_CAPACITY, place=x.at("gross_gwh"))
    return workings.apply(NET_ELECTRICITY, x.gross_gwh, x.auxiliary_gwh)


def settle_standby(workings: Workings, result: CoalResult, sections: Sections, net: Value, period: set[date]) -> None:
    year, rest = calendar_year(workings.edition, workings.year), sections.electricity.rest_of_year_gwh
    if period == year:
        rest = Electricity.rest_of_year_gwh.present(ZERO, sections.scope)
    if rest is not None:
        capacity, hours = (
            sections.unit.capacity_mw,
            Value(len(year) * 24, "h", Text("Hours in the year", "Heures de l’année"), "h"),
        )
        factor = workings.apply(CAPACITY_FACTOR, net, rest, capacity, hours)
        result.capacity_factor = Decimal(factor)
        result.reported.append(Item(factor.label, factor * 100, "%", schedule_4("4 (c)")))
    if result.unit_status != "old":
        result.standby = False
    elif result.capacity_factor is None:
        workings.error("invalid_input", REST_NEEDED, "2 (1)", sections.electricity.at("rest_of_year_gwh"))
    else:
        result.standby = result.capacity_factor <= workings.edition.parameter("coal.standby_factor")


def settle_limit(workings: Workings, result: CoalResult, life: Life, effects: list[Effect], period: set[date]) -> None:
    in_force, for_standby = (date_of(workings.edition, key) for key in ("in_force", "standby_in_force"))
    reliefs = [effect.label for effect in effects if effect.kind in RELIEFS and any(map(effect.covers, period))]
    reached = bool(limit_days(life, effects, period))
    result.limit_applies = reached and not (result.standby and max(period) < for_standby)
    if result.limit_applies:
        result.why_limit = APPLIES.format(limit=result.limit)
    elif is_repealed(workings.edition):
        result.why_limit = REPEALED
    elif reached:
        result.why_limit = ON_STANDBY.format(day=for_standby)
    elif max(period) < in_force:
        result.why_limit = NOT_IN_FORCE.format(day=in_force)
    else:
        result.why_limit = (
            Text("{reasons}.", "{reasons}.").format(reasons=Text.join(dict.fromkeys(reliefs), "; "))
            if reliefs
            else NOT_OLD
        )


def judge(workings: Workings, result: CoalResult, co2: Value, net: Value, period: set[date]) -> None:
    if net > 0:
        notes = [] if period == calendar_year(workings.edition, workings.year) else [interpretations.PARTIAL_YEAR]
        result.intensity = bare(workings.apply(EMISSION_INTENSITY, co2, net, notes=notes))
    if all(source.calculated for source in result.sources) and (result.sources or net <= 0):
        result.complies = not result.limit_applies or without_residue(co2) <= result.limit * max(net, ZERO)
    if result.complies is False:
        # It must be possible to report it, so it asks for no justification.
        workings.warning("limit_exceeded", EXCEEDED.format(limit=result.limit), "3 (1)")
