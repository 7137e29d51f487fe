"""Who must report (section 6.1) and who must be verified (section 6.6)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.protocols.declaration import PastYear
from apps.protocols.engine import Interpretation, Text
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.editions import QUEBEC_EDITIONS

REACHED = Text(
    "Emissions for {year} are at or above the threshold of {threshold} t CO₂e.",
    "Les émissions de {year} atteignent le seuil de {threshold} t éq. CO₂.",
)
IMPORTS_REACH = Text(
    "The emissions of the electricity imported in {year} are at or above the threshold of {threshold} t CO₂e.",
    "Les émissions de l’électricité importée en {year} atteignent le seuil de {threshold} t éq. CO₂.",
)
DISTRIBUTES = Text(
    "More than {threshold} L of fuel was distributed in {year}.",
    "Plus de {threshold} L de carburants et de combustibles ont été distribués en {year}.",
)
LASTS = Text(
    "The threshold was reached in {since}, and the duty lasts through {count} years in a row below it.",
    "Le seuil a été atteint en {since}, et l’obligation demeure jusqu’à la fin de {count} années consécutives sous "
    "ce seuil.",
)
COVERED = Text(
    "The establishment is covered by the cap-and-trade system until the end of {until}.",
    "L’établissement est assujetti au système de plafonnement et d’échange jusqu’à la fin de {until}.",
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
EXEMPT = Text("No verification is required for {year}.", "Aucune vérification n’est exigée pour {year}.")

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


@dataclass(frozen=True)
class Duty:
    """`provisional` holds when it rests on a year that was imported rather than declared."""

    applies: bool
    reason: Text
    provisional: bool = False


def reporting_duty(year: int, figures: Sequence[PastYear], covered_until: int | None, edition: Edition) -> Duty:
    """`figures` holds the earlier years, and `year` itself once it is known."""

    def reached(past: PastYear) -> Text | None:
        threshold = _figure(past, "reporting_threshold", year, edition)
        if past.total_co2e >= threshold:
            return REACHED.format(year=past.report_year, threshold=threshold)
        if past.imported_electricity_co2e >= threshold:
            return IMPORTS_REACH.format(year=past.report_year, threshold=threshold)
        litres = edition.parameters.get("distribution_threshold")
        if litres and past.distributed_litres > litres.value:
            return DISTRIBUTES.format(year=past.report_year, threshold=litres.value)
        return None

    return _duty(year, figures, covered_until, edition, reached, "reporting_threshold")


def verification_duty(year: int, figures: Sequence[PastYear], covered_until: int | None, edition: Edition) -> Duty:
    def reached(past: PastYear) -> Text | None:
        threshold = _figure(past, "verification_threshold", year, edition)
        return (
            REACHED.format(year=past.report_year, threshold=threshold) if past.verification_co2e >= threshold else None
        )

    if str(year) in edition.listed("years_without_verification"):
        return Duty(False, EXEMPT.format(year=year))
    return _duty(year, figures, covered_until, edition, reached, "verification_threshold")


def _duty(
    year: int,
    figures: Sequence[PastYear],
    covered_until: int | None,
    edition: Edition,
    reached: Callable[[PastYear], Text | None],
    threshold: str,
) -> Duty:
    known = {past.report_year: past for past in figures if past.report_year <= year}
    latest = max((past_year for past_year, past in known.items() if reached(past)), default=None)
    if year in known and (reason := reached(known[year])):
        return Duty(True, reason, known[year].provisional)
    duty = Duty(False, NEVER.format(threshold=edition.parameter(threshold)))
    if latest is not None:
        provisional = any(past.provisional for past in known.values() if past.report_year >= latest)
        duty = Duty(True, LASTS.format(since=latest, count=edition.parameter("years_below_threshold")), provisional)
        if ended := _end_of_duty(latest, year, known, edition):
            duty = Duty(False, ended, provisional)
    if covered_until is not None and covered_until >= year and (not duty.applies or duty.provisional):
        return Duty(True, COVERED.format(until=covered_until))
    return duty


def _end_of_duty(reached_in: int, year: int, known: Mapping[int, PastYear], edition: Edition) -> Text | None:
    """Why a duty no longer holds in `year`, if enough years in a row were below the threshold before it."""
    below, only_imported = 0, known[reached_in].provisional
    for past_year in range(reached_in + 1, year):
        past = known.get(past_year)
        if past is None and not only_imported:
            below = 0
            continue
        below, only_imported = below + 1, only_imported and (past is None or past.provisional)
        counted = past or PastYear(report_year=past_year, total_co2e=0, verification_co2e=0)
        if below >= _figure(counted, "years_below_threshold", year, edition):
            if all(past_year - back in known for back in range(below)):
                return ENDED.format(year=past_year, count=below)
            return LAPSED.format(since=reached_in, count=below)
    return None


def _figure(past: PastYear, name: str, year: int, edition: Edition) -> Decimal:
    """A parameter as it stood in that year."""
    if getattr(past, name) is not None:
        return Decimal(getattr(past, name))
    return (edition_of_past(past, edition) if past.report_year < year else edition).parameter(name)


def edition_of_past(past: PastYear, present: Edition) -> Edition:
    """The present edition if it covers that year too, or else the one that ships for it."""
    if present.covers(past.report_year):
        return present
    first = QUEBEC_EDITIONS.get(QUEBEC_EDITIONS.ids()[0])
    return QUEBEC_EDITIONS.for_year(max(past.report_year, first.first_year))
