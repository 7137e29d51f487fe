"""Which fuels may be quantified from their heating value (subsections 21 (1) and 24 (2))."""

from decimal import Decimal

from apps.protocols.coal import interpretations
from apps.protocols.coal.emissions import of_category
from apps.protocols.coal.methods.fuels import STATE_OF_UNIT
from apps.protocols.coal.result import CoalResult
from apps.protocols.coal.sections import schedule_4
from apps.protocols.engine import ZERO, Equation, Text, Value, Workings
from apps.protocols.engine.findings import finding
from apps.protocols.engine.results import FuelUse, Item, SourceResult

RATE = Equation(
    "",
    "24 (3)",
    Text("Average daily rate", "Taux quotidien moyen"),
    "q = Q / n",
    interpretations=(interpretations.DAILY_RATE,),
)
GROUNDS = Text(
    "Paragraphs of subsection 24 (2) that describe the fuel", "Alinéas du paragraphe 24 (2) qui visent le combustible"
)
NOT_ELIGIBLE = Text(
    "The heating value may be used only during an emergency exemption, in a standby unit, for a fuel of Table 4 of "
    "Schedule 5, or below {limit} {unit} a day. Use the measured carbon content.",
    "Le pouvoir calorifique ne peut servir que pendant une exemption d’urgence, dans un groupe de réserve, pour un "
    "combustible du tableau 4 de l’annexe 5 ou sous {limit} {unit} par jour. Utilisez le contenu en carbone mesuré.",
)
BIOMASS_NOT_ELIGIBLE = Text(
    "With a monitoring system, the heating value may be used only for solid biomass below {limit} t a day. Use the "
    "measured carbon content.",
    "Avec un système de mesure en continu, le pouvoir calorifique ne peut servir que pour la biomasse solide, sous "
    "{limit} t par jour. Utilisez le contenu en carbone mesuré.",
)


def check_heat_values(workings: Workings, result: CoalResult, days: int) -> None:
    uses = [source.fuels[0] for source in of_category(result.sources, "fuel")]
    for source in of_category(result.sources, "fuel"):
        if source.method != "coal.heat_value":
            continue
        use = source.fuels[0]
        if result.route == "fuel" and not use.biomass_co2:
            # A fuel split over several sources has one rate.
            _check_fossil(
                workings, result, source, _rate(workings, source, [u for u in uses if u.fuel == use.fuel], days)
            )
        elif result.route == "monitoring" and use.biomass_co2:
            limit = workings.edition.parameter("coal.small_biomass_rate")
            alike = [u for u in uses if u.biomass_co2 and u.unit == use.unit]
            if _rate(workings, source, alike, days) >= limit or STATE_OF_UNIT[use.unit] != "solid":
                source.findings.append(
                    finding("breach", "method_not_allowed", BIOMASS_NOT_ELIGIBLE.format(limit=limit), "21 (1)")
                )


def _check_fossil(workings: Workings, result: CoalResult, source: SourceResult, rate: Value) -> None:
    use = source.fuels[0]
    limit = workings.edition.parameter(f"coal.small_rate.{STATE_OF_UNIT[use.unit]}")
    holds = {
        "(a)": result.emergency,
        "(b)": rate < limit,
        "(c)": use.fuel in workings.edition.rows("5-4"),
        "(d)": result.standby,
    }
    if grounds := [paragraph for paragraph, held in holds.items() if held]:
        source.reported.append(Item(GROUNDS, Text.join(grounds), "", schedule_4("3 (c) (ii) (F)")))
    else:
        source.findings.append(
            finding("breach", "method_not_allowed", NOT_ELIGIBLE.format(limit=limit, unit=use.unit), "24 (2)")
        )


def _rate(workings: Workings, source: SourceResult, uses: list[FuelUse], days: int) -> Value:
    own, unit = Workings(workings.edition, workings.year), uses[0].unit
    quantity = Value(
        sum((use.quantity or ZERO for use in uses), ZERO), "Q", Text("Quantity burnt", "Quantité brûlée"), unit
    )
    rate = own.apply(RATE, quantity, Value(days, "n", Text("Days covered", "Jours visés")), unit=f"{unit}/day")
    source.trace += own.trace
    source.reported.append(Item(rate.label, Decimal(rate), rate.unit, schedule_4("3 (c) (ii) (F)")))
    return rate
