"""Who must be verified (sections 6.6 and 6.6.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from apps.protocols.declaration import PastYear
from apps.protocols.engine import Interpretation, Text, Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.duties import (
    BEFORE_OPTING_IN,
    IMPORTS_REACH,
    NEVER,
    REACHED,
    Duty,
    Reaching,
    coverage_in_words,
    distributes,
    duty_from_figures,
    figure_of_year,
    opting_in_after,
    outlasts_closure,
)
from apps.protocols.greenhouse.ledger import MAIN_LINE
from apps.protocols.greenhouse.market import COVERED, Recorded
from apps.protocols.greenhouse.result import FUEL_DISTRIBUTION, IMPORTED_ELECTRICITY

EXEMPT = Text("No verification is required for {year}.", "Aucune vérification n’est exigée pour {year}.")
PRESUMED = Text(
    "This is a presumption: section 6.6 could be read only in part, and a carbon-market status that the ministry "
    "records prevails.",
    "Il s’agit d’une présomption : l’article 6.6 n’a pu être lu qu’en partie, et le statut au marché du carbone que "
    "le ministère consigne l’emporte.",
)
EVERY_DISTRIBUTOR = Text(
    "Every such distributor is verified.", "Tout distributeur dans ce cas est soumis à la vérification."
)
OUTSIDE_SECTORS = Text(
    "The ministry has recorded that the establishment is outside the sectors that the carbon market covers.",
    "Le ministère a consigné que l’établissement est hors des secteurs visés par le marché du carbone.",
)
OUT_OF_MARKET = Text(
    "By the ministry’s record, emissions up to {year} no longer give this duty, and no later year reaches the "
    "threshold.",
    "D’après le statut que le ministère a consigné, les émissions jusqu’en {year} n’entraînent plus cette obligation, "
    "et aucune année suivante n’atteint le seuil.",
)
MAY_HAVE_ENDED = Text(
    "Its years below the threshold may have ended that coverage (r. 46.1, section 19): ask the ministry to record "
    "the end.",
    "Ses années sous le seuil ont pu mettre fin à cet assujettissement (r. 46.1, article 19) : demandez au ministère "
    "d’en consigner la fin.",
)
CEASED = Text("Activity ceased in {year}.", "Les activités ont cessé en {year}.")
TOO_SMALL_TO_OPT_IN = Text(
    "The establishment is recorded as opting in, which is open from {threshold} t CO₂e. This year’s figure "
    "is {tonnes} t.",
    "L’établissement est inscrit comme adhérent volontaire, ce qui est permis à partir de {threshold} t éq. CO₂. "
    "La quantité de cette année est de {tonnes} t.",
)

INTERPRETATIONS = (
    Interpretation(
        "6.6",
        Text(
            "From 2024, those whom the carbon market covers are verified. Its sectors, an importer’s threshold and "
            "the end of the duty are not held. The duty is presumed from 25,000 t, on an importer’s own line too, and "
            "for four years after, unless activity has ceased. A status that the ministry records prevails.",
            "À partir de 2024, les émetteurs visés par le marché du carbone sont soumis à la vérification. Ses "
            "secteurs, le seuil de l’importateur et la fin de l’obligation ne sont pas connus. L’obligation est "
            "présumée à partir de 25 000 t, y compris sur la ligne de l’importateur, et pendant quatre ans ensuite, "
            "sauf si les activités ont cessé. Le statut que le ministère consigne l’emporte.",
        ),
    ),
    Interpretation(
        "6.6.1",
        Text(
            "The year that is verified is the one before the year of registering, and its report is due on the day "
            "of registering. If section 6.6 also applies to that year, the earlier deadline holds.",
            "L’année vérifiée est celle qui précède l’année de l’inscription, et son rapport est exigible le jour de "
            "l’inscription. Si l’article 6.6 vise aussi cette année, la première des deux échéances s’applique.",
        ),
    ),
)


@dataclass(frozen=True)
class VerificationDuty(Duty):
    """`lines` are those for which the emitter is under section 6.6: none, if only section 6.6.1 calls for a report."""

    lines: tuple[str, ...] = ()
    presumed: bool = False


def verification_duty(year: int, figures: Sequence[PastYear], recorded: Recorded, edition: Edition) -> VerificationDuty:
    if str(year) in edition.listed("years_without_verification"):
        return VerificationDuty(False, EXEMPT.format(year=year))
    known = {past.report_year: past for past in figures if past.report_year <= year}
    if edition.applies("verification_follows_market"):
        return _by_market(year, known, recorded, edition)
    duty = _by_line(year, known, edition).get(MAIN_LINE) or _never(edition)
    if (coverage := recorded.coverage_of(year)) and (not duty.applies or duty.provisional):
        duty = Duty(True, coverage_in_words(coverage))
    return VerificationDuty(duty.applies, duty.reason, duty.provisional, (MAIN_LINE,) * duty.applies)


def verification_due_on(year: int, recorded: Recorded, edition: Edition, *, under_section_6_6: bool) -> date:
    """The year's deadline or the day of registering (section 6.6.1), and the earlier if both apply."""
    usual, opting_in = edition.deadlines["verification"].for_report_year(year), opting_in_after(year, recorded, edition)
    if opting_in is None or opting_in.registered_on is None:
        return usual
    return min(usual, opting_in.registered_on) if under_section_6_6 else opting_in.registered_on


def check_opting_in(workings: Workings, figures: PastYear, recorded: Recorded) -> None:
    year, threshold = workings.year, workings.edition.parameters.get("opt_in_threshold")
    is_joining = opting_in_after(year, recorded, workings.edition) and not recorded.coverage_of(year)
    if threshold and is_joining and figures.verification_co2e < threshold.value:
        message = TOO_SMALL_TO_OPT_IN.format(threshold=threshold.value, tonnes=Decimal(figures.verification_co2e))
        workings.warning("below_opt_in_threshold", message, threshold.citation)


def _by_market(year: int, known: Mapping[int, PastYear], recorded: Recorded, edition: Edition) -> VerificationDuty:
    if coverage := recorded.coverage_of(year):
        duties = _by_line(year, known, edition)
        lines = tuple(line for line, duty in duties.items() if duty.applies)
        is_stale = coverage.status == COVERED and coverage.last_year is None and bool(duties) and not lines
        reason = Text.join([coverage_in_words(coverage), *[MAY_HAVE_ENDED] * is_stale], " ")
        own = (MAIN_LINE,) if coverage.status != COVERED and MAIN_LINE not in lines else ()
        return VerificationDuty(True, reason, lines=own + lines or (MAIN_LINE, IMPORTED_ELECTRICITY, FUEL_DISTRIBUTION))

    is_outside, has_ceased = recorded.period_of(year) is not None, outlasts_closure(year, recorded, edition)
    after = year - 1 if is_outside or has_ceased else recorded.out_of_market_until(year)
    duties = _by_line(year, {y: past for y, past in known.items() if after is None or y > after}, edition)
    owed = {
        line: duty for line, duty in duties.items() if duty.applies and (line == FUEL_DISTRIBUTION or not is_outside)
    }
    if FUEL_DISTRIBUTION in owed and year in known and (volume := distributes(known[year], edition)):
        return VerificationDuty(True, Text.join([volume, EVERY_DISTRIBUTOR], " "), known[year].provisional, (*owed,))
    if duty := min(owed.values(), key=lambda duty: duty.provisional, default=None):
        opting_in = opting_in_after(year, recorded, edition)
        also = [BEFORE_OPTING_IN.format(year=opting_in.first_year)] if opting_in else []
        return VerificationDuty(True, Text.join([duty.reason, PRESUMED, *also], " "), duty.provisional, (*owed,), True)
    if opting_in := opting_in_after(year, recorded, edition):
        return VerificationDuty(True, BEFORE_OPTING_IN.format(year=opting_in.first_year))
    if is_outside:
        return VerificationDuty(False, OUTSIDE_SECTORS)
    if has_ceased:
        return VerificationDuty(
            False, Text.join([CEASED.format(year=recorded.closed_in), PRESUMED], " "), presumed=True
        )
    if duty := next(iter(duties.values()), None):
        return VerificationDuty(False, Text.join([duty.reason, PRESUMED], " "), duty.provisional, presumed=True)
    return VerificationDuty(False, _never(edition).reason if after is None else OUT_OF_MARKET.format(year=after))


def _by_line(year: int, known: Mapping[int, PastYear], edition: Edition) -> dict[str, Duty]:
    """For each line that has ever reached its threshold, what its figures alone would give."""

    def emits(past: PastYear) -> Text | None:
        threshold = figure_of_year(past, "verification_threshold", year, edition)
        is_reached = past.verification_co2e >= threshold
        return REACHED.format(year=past.report_year, threshold=threshold) if is_reached else None

    def imports(past: PastYear) -> Text | None:
        threshold = edition.parameter("importer_verification_threshold")
        is_reached = past.imported_electricity_co2e >= threshold
        return IMPORTS_REACH.format(year=past.report_year, threshold=threshold) if is_reached else None

    follows_market = edition.applies("verification_follows_market")

    def lasting(past_year: int) -> Decimal | None:
        """A duty that an earlier edition ended stays ended."""
        is_presumed = follows_market and past_year >= edition.first_year
        return edition.parameter("presumed_verification_years") if is_presumed else None

    tests: dict[str, Reaching] = {MAIN_LINE: emits}
    if follows_market:
        tests[IMPORTED_ELECTRICITY] = imports
    if follows_market and edition.applies("distributors_are_verified"):
        tests[FUEL_DISTRIBUTION] = lambda past: distributes(past, edition)
    duties = {line: duty_from_figures(year, known, edition, reached, lasting) for line, reached in tests.items()}
    return {line: duty for line, duty in duties.items() if duty}


def _never(edition: Edition) -> Duty:
    return Duty(False, NEVER.format(threshold=edition.parameter("verification_threshold")))
