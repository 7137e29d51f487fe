"""Who must report (sections 1 and 6.1), and how long a duty lasts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.protocols.declaration import MarketPeriod, PastYear
from apps.protocols.engine import Interpretation, Text
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS
from apps.protocols.greenhouse.market import OPTED_IN, Recorded

REACHED = Text(
    "Emissions for {year} are at or above the threshold of {threshold} t CO₂e.",
    "Les émissions de {year} atteignent le seuil de {threshold} t éq. CO₂.",
)
ENTERPRISE_REACHES = Text(
    "The whole enterprise’s emissions for {year} are at or above the threshold of {threshold} t CO₂e.",
    "Les émissions de toute l’entreprise en {year} atteignent le seuil de {threshold} t éq. CO₂.",
)
IMPORTS_REACH = Text(
    "The emissions of the electricity imported in {year} are at or above the threshold of {threshold} t CO₂e.",
    "Les émissions de l’électricité importée en {year} atteignent le seuil de {threshold} t éq. CO₂.",
)
DISTRIBUTES = Text(
    "More than {threshold} L of fuel was distributed in {year}.",
    "Plus de {threshold} L de carburants et de combustibles ont été distribués en {year}.",
)
HANDLES_GAS = Text(
    "A greenhouse gas was captured, stored, re-used, eliminated, transferred or received in {year}, which gives the "
    "duty whatever is emitted (section 1).",
    "Un gaz à effet de serre a été capté, stocké, valorisé, éliminé, transféré ou reçu en {year}, ce qui oblige à "
    "déclarer quelles que soient les émissions (article 1).",
)
STILL_HANDLES_GAS = Text("This is presumed to have gone on in {year}.", "Il est présumé qu’il en va de même en {year}.")
LASTS = Text(
    "The threshold was reached in {since}, and the duty lasts through {count} years in a row below it.",
    "Le seuil a été atteint en {since}, et l’obligation demeure jusqu’à la fin de {count} années consécutives sous "
    "ce seuil.",
)
AFTER_CLOSURE = Text(
    "It goes on though activity ceased in {year} (section 6.1).",
    "Elle demeure malgré la cessation des activités en {year} (article 6.1).",
)
COVERED_UNTIL = Text(
    "The establishment is covered by the cap-and-trade system until the end of {until}.",
    "L’établissement est assujetti au système de plafonnement et d’échange jusqu’à la fin de {until}.",
)
COVERED_SINCE = Text(
    "The establishment has been covered by the cap-and-trade system since {since}.",
    "L’établissement est assujetti au système de plafonnement et d’échange depuis {since}.",
)
OPTED_IN_SINCE = Text(
    "The establishment opted in to the cap-and-trade system from {since}.",
    "L’établissement a adhéré volontairement au système de plafonnement et d’échange à partir de {since}.",
)
BEFORE_OPTING_IN = Text(
    "The establishment opts in to the carbon market from {year}. On the day that it registers, it sends a verification "
    "report on its declaration for the year before (section 6.6.1).",
    "L’établissement adhère au marché du carbone à partir de {year}. Le jour de son inscription, il transmet un "
    "rapport de vérification de sa déclaration de l’année précédente (article 6.6.1).",
)
ENDED = Text(
    "The duty ended after {year}, with {count} years in a row below the threshold.",
    "L’obligation a pris fin après {year}, au terme de {count} années consécutives sous le seuil.",
)
LAPSED = Text(
    "The threshold was last reached in {since}, by an imported total, and none of the next {count} years is known "
    "to have reached it.",
    "Le seuil a été atteint pour la dernière fois en {since}, d’après un total importé, et rien n’indique qu’il l’ait "
    "été dans les {count} années suivantes.",
)
NEVER = Text(
    "No year on record reaches the threshold of {threshold} t CO₂e.",
    "Aucune année au dossier n’atteint le seuil de {threshold} t éq. CO₂.",
)

INTERPRETATIONS = (
    Interpretation(
        "6.1, 6.6",
        Text(
            "Thresholds are inclusive and are tested on the rounded figures. A year with no figure is not a year "
            "below the threshold, and restarts the count, unless only imported totals have been known since the "
            "threshold was reached: their sources leave out small emitters. The figure for 2011 starts a duty of "
            "verification for later years, though 2011 itself is not verified.",
            "Les seuils sont inclusifs et s’appliquent aux quantités arrondies. Une année sans donnée n’est pas une "
            "année sous le seuil et fait reprendre le décompte, sauf si seuls des totaux importés sont connus depuis "
            "que le seuil a été atteint : leurs sources omettent les petits émetteurs. La quantité de 2011 fait naître "
            "l’obligation de vérification des années suivantes, bien que 2011 ne soit pas vérifiée.",
        ),
    ),
)

# Why a year reaches a threshold, if it does.
Reaching = Callable[[PastYear], Text | None]


@dataclass(frozen=True)
class Duty:
    """`provisional` holds when it rests on a year that was imported, or is not declared yet."""

    applies: bool
    reason: Text
    provisional: bool = False


def reporting_duty(year: int, figures: Sequence[PastYear], recorded: Recorded, edition: Edition) -> Duty:
    """`figures` holds the earlier years, and `year` itself once it is known."""

    def reached(past: PastYear) -> Text | None:
        threshold = figure_of_year(past, "reporting_threshold", year, edition)
        tested = [
            (REACHED, past.total_co2e),
            (IMPORTS_REACH, past.imported_electricity_co2e),
            (ENTERPRISE_REACHES, max(past.total_co2e, past.imported_electricity_co2e) + past.rest_of_enterprise_co2e),
        ]
        reasons = (words for words, tonnes in tested if tonnes >= threshold)
        if words := next(reasons, None):
            return words.format(year=past.report_year, threshold=threshold)
        return distributes(past, edition)

    known = {past.report_year: past for past in figures if past.report_year <= year}
    closed_in = recorded.closed_in if outlasts_closure(year, recorded, edition) else None
    for idle in range(closed_in + 1, year) if closed_in else ():
        known.setdefault(idle, PastYear(report_year=idle, total_co2e=0, verification_co2e=0))
    is_extended = recorded.extended_duty and "extended_duty_years" in edition.parameters
    lasting = edition.parameter("extended_duty_years") if is_extended else None
    duty = duty_from_figures(year, known, edition, reached, lambda _: lasting)
    if duty and duty.applies and closed_in:
        duty = Duty(True, Text.join([duty.reason, AFTER_CLOSURE.format(year=closed_in)], " "), duty.provisional)
    if duty and duty.applies and not duty.provisional:
        return duty
    if coverage := recorded.coverage_of(year):
        return Duty(True, coverage_in_words(coverage))
    if opting_in := opting_in_after(year, recorded, edition):
        return Duty(True, BEFORE_OPTING_IN.format(year=opting_in.first_year))
    if _handles_gas(known.get(year), edition):
        return Duty(True, HANDLES_GAS.format(year=year))
    if not (year in known or closed_in or (duty and duty.applies)) and _handles_gas(known.get(year - 1), edition):
        return Duty(
            True, Text.join([HANDLES_GAS.format(year=year - 1), STILL_HANDLES_GAS.format(year=year)], " "), True
        )
    return duty or Duty(False, NEVER.format(threshold=edition.parameter("reporting_threshold")))


def opting_in_after(year: int, recorded: Recorded, edition: Edition) -> MarketPeriod | None:
    """The status for which section 6.6.1 has this year verified."""
    periods = recorded.periods if edition.applies("verified_before_opting_in") else ()
    return next((period for period in periods if period.year_before_opting_in == year), None)


def outlasts_closure(year: int, recorded: Recorded, edition: Edition) -> bool:
    """Whether activity ceased before `year`, under rules by which that ends no duty to report."""
    if recorded.closed_in is None or recorded.closed_in >= year or not edition.applies("duty_outlasts_closure"):
        return False
    return _edition_of_year(recorded.closed_in, edition).applies("duty_outlasts_closure")


def distributes(past: PastYear, edition: Edition) -> Text | None:
    litres = edition.parameters.get("distribution_threshold")
    if litres and past.distributed_litres > litres.value:
        return DISTRIBUTES.format(year=past.report_year, threshold=litres.value)
    return None


def coverage_in_words(period: MarketPeriod) -> Text:
    if period.status == OPTED_IN:
        return OPTED_IN_SINCE.format(since=period.first_year)
    words = COVERED_SINCE if period.last_year is None else COVERED_UNTIL
    return words.format(since=period.first_year, until=period.last_year)


def duty_from_figures(
    year: int,
    known: Mapping[int, PastYear],
    edition: Edition,
    reached: Reaching,
    lasting: Callable[[int], Decimal | None],
) -> Duty | None:
    """None if no year reaches the threshold. `lasting` gives a year's count of years below it, if not the usual one."""
    if year in known and (reason := reached(known[year])):
        return Duty(True, reason, known[year].provisional)
    since = max((past_year for past_year, past in known.items() if reached(past)), default=None)
    if since is None:
        return None
    provisional = any(past.provisional for past in known.values() if past.report_year >= since)
    below, only_imported = 0, known[since].provisional
    for past_year in range(since + 1, year):
        past = known.get(past_year)
        if past is None and not only_imported:
            below = 0
            continue
        below, only_imported = below + 1, only_imported and (past is None or past.provisional)
        counted = past or PastYear(report_year=past_year, total_co2e=0, verification_co2e=0)
        if below >= (lasting(past_year) or figure_of_year(counted, "years_below_threshold", year, edition)):
            words = ENDED if all(past_year - back in known for back in range(below)) else LAPSED
            return Duty(False, words.format(year=past_year, since=since, count=below), provisional)
    count = lasting(year) or edition.parameter("years_below_threshold")
    return Duty(True, LASTS.format(since=since, count=count), provisional)


def figure_of_year(past: PastYear, name: str, year: int, edition: Edition) -> Decimal:
    """A parameter as it stood in that year."""
    if getattr(past, name) is not None:
        return Decimal(getattr(past, name))
    return (edition_of_past(past, edition) if past.report_year < year else edition).parameter(name)


def edition_of_past(past: PastYear, present: Edition) -> Edition:
    """The present edition if it covers that year too, or else the one that ships for it."""
    return _edition_of_year(past.report_year, present)


def _edition_of_year(year: int, present: Edition) -> Edition:
    if present.covers(year):
        return present
    first = QUEBEC_EDITIONS.get(QUEBEC_EDITIONS.ids()[0])
    return QUEBEC_EDITIONS.for_year(max(year, first.first_year))


def _handles_gas(past: PastYear | None, edition: Edition) -> bool:
    return past is not None and not set(past.operations).isdisjoint(edition.listed("operations_with_a_duty"))
