"""How large a correction is, and whether it must be verified (section 6.7)."""

from collections.abc import Sequence
from decimal import Decimal, localcontext

from msgspec import Struct

from apps.protocols.engine import ZERO, Equation, Interpretation, RowValues, Text, Value, Workings
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import SourceResult, Step
from apps.protocols.greenhouse.editions import consolidated_parameter, consolidated_rule
from apps.protocols.greenhouse.gases import gas_label, gas_name, in_schedule_order, warming_potential
from apps.protocols.greenhouse.ledger import MAIN_LINE, Entry, Ledger, in_verification, line_of
from apps.protocols.greenhouse.market import OUTSIDE
from apps.protocols.greenhouse.reference_units.comparing import UnitError, unit_errors
from apps.protocols.greenhouse.regrouping import SourceGroup, source_groups
from apps.protocols.greenhouse.result import (
    BIOMASS_CO2,
    CO2E,
    EXEMPT_ELECTRICITY,
    FUEL_DISTRIBUTION,
    IMPORTED_ELECTRICITY,
    OFF_SITE,
    GreenhouseResult,
    whole_tonnes,
    without_residue,
)
from apps.protocols.greenhouse.totals import TAKEN_OFF
from apps.protocols.values import ARITHMETIC

HOW_MEASURED = Interpretation(
    "6.5, 6.7",
    Text(
        "Errors are measured against the initial declaration, under its edition. The changes in each source and gas "
        "are added without their signs, so that opposite errors do not cancel. Before 2021 the base is the total; "
        "from 2021 it is the verification figure. An importer or a distributor that has a line of its own is measured "
        "on that line.",
        "Les erreurs se mesurent par rapport à la déclaration initiale, selon son édition. Les écarts de chaque "
        "source et de chaque gaz s’additionnent sans leur signe, pour que des erreurs opposées ne s’annulent pas. "
        "Avant 2021, la base est le total; à partir de 2021, c’est la quantité comptant pour la vérification. "
        "L’importateur ou le distributeur qui a sa propre ligne est mesuré sur celle-ci.",
    ),
)
NO_ERROR = Interpretation(
    "6.7",
    Text(
        "Sources split, merged or renamed are compared as one group: where the emitter says so, or where their sum "
        "is unchanged. A relabelling that moves no total is no error. Tonnes moved between fossil and biomass count "
        "once.",
        "Les sources scindées, fusionnées ou renommées se comparent en un seul groupe : si l’émetteur l’indique, ou "
        "si leur somme est inchangée. Un reclassement qui ne change aucun total n’est pas une erreur. Les tonnes "
        "déplacées entre le fossile et la biomasse comptent une fois.",
    ),
)
SECOND_CASE = Interpretation(
    "6.7 (2)",
    Text(
        "Paragraph 2 applies when the initial figure was under the threshold; otherwise paragraph 1 would have no "
        "purpose. That figure is the one which section 6.6 tests.",
        "Le paragraphe 2 s’applique lorsque la quantité initiale était sous le seuil; autrement, le paragraphe 1 "
        "serait sans objet. Cette quantité est celle que vise l’article 6.6.",
    ),
)
SUM_OF_ERRORS = Equation(
    "",
    "6.7 (1)",
    Text("Errors and omissions", "Erreurs et omissions"),
    "SEO = sum(i, abs(E_c - E_0))",
    CO2E,
    (HOW_MEASURED, NO_ERROR),
)
ERROR_PERCENT = Equation(
    "", "6.7 (1)", Text("Percentage of error", "Pourcentage d’erreur"), "PE = SEO / ETD * 100", "%"
)

INITIAL, CORRECTED = Text("Initial", "Initiale"), Text("Corrected", "Corrigée")
FIRST_DECLARED = Text("Emissions first declared", "Émissions déclarées initialement")
RECLASSIFIED = Text("CO₂ moved between fossil and biomass", "CO₂ déplacé entre le fossile et la biomasse")
MATERIAL = Text(
    "The errors are large enough that the corrected declaration must come with a verification report.",
    "Les erreurs sont assez importantes pour que la déclaration corrigée doive être accompagnée d’un rapport de "
    "vérification.",
)
NOW_ABOVE = Text(
    "Once corrected, emissions reach {threshold} t CO₂e. A verification report must cover both the corrected and the "
    "initial declaration.",
    "Une fois corrigées, les émissions atteignent {threshold} t éq. CO₂. Un rapport de vérification doit porter sur "
    "la déclaration corrigée et sur l’initiale.",
)
NOW_VERIFIED = Text(
    "Once corrected, what was imported or distributed calls for verification. A verification report must cover both "
    "the corrected and the initial declaration.",
    "Une fois corrigé, ce qui a été importé ou distribué exige une vérification. Un rapport de vérification doit "
    "porter sur la déclaration corrigée et sur l’initiale.",
)
UNITS_MATERIAL = Text(
    "The error in a reference unit reaches {limit}% of the quantity first declared ({names}), so the corrected "
    "declaration must come with a verification report.",
    "L’erreur sur une unité étalon atteint {limit} % de la quantité déclarée initialement ({names}) : la déclaration "
    "corrigée doit être accompagnée d’un rapport de vérification.",
)
BELOW_BOTH_LIMITS = Text(
    "I also attest that the errors and omissions corrected do not reach {percent}% of the emissions first "
    "declared{tonnes}, nor {units}% of any reference unit (section 6.7).",
    "J’atteste aussi que les erreurs et omissions corrigées n’atteignent ni {percent} % des émissions déclarées "
    "initialement{tonnes}, ni {units} % d’une unité étalon (article 6.7).",
)
OR_TONNES = Text(", nor {tonnes} t CO₂e", ", ni {tonnes} t éq. CO₂")
MORE_ALLOWANCES = Text(
    "This correction raises the year’s emissions by {rise} t CO₂e, and may call for more allowances. It does if it "
    "raises those of a closed compliance period by {percent}% or {tonnes} t (r. 46.1, section 23.1).",
    "Cette correction hausse les émissions de l’année de {rise} t éq. CO₂ et pourrait exiger d’autres droits "
    "d’émission. C’est le cas si elle hausse celles d’une période de conformité terminée de {percent} % ou de "
    "{tonnes} t (r. 46.1, article 23.1).",
)
NOT_REQUIRED = Text(
    "Section 6.7 does not call for this correction to be verified.",
    "L’article 6.7 n’exige pas la vérification de cette correction.",
)


class CorrectionSize(Struct, kw_only=True):
    error_co2e: Decimal
    error_percent: Decimal | None
    must_verify: bool
    verify_initial: bool
    why: Text
    trace: list[Step]
    reference_units: list[UnitError] = []
    # What the signatory attests besides, where the errors are below both limits.
    attestation: Text | None = None
    allowances: Text | None = None


def error_base(result: GreenhouseResult, edition: Edition, line: str = MAIN_LINE) -> int:
    """The figure that the errors of a line are a percentage of."""
    if line != MAIN_LINE:
        return whole_tonnes(sum((source.co2e for source in result.sources if source.category == line), ZERO))
    return result.verification_co2e if _is_narrow(edition) else result.total_co2e


def largest_line(result: GreenhouseResult, edition: Edition) -> str:
    return max(_lines(edition), key=lambda line: error_base(result, edition, line))


def counts_on(line: str, source: SourceResult, edition: Edition) -> bool:
    """Whether an error in the source is one of that line."""
    if line == MAIN_LINE and _is_narrow(edition):
        return in_verification(source, edition)
    return line_of(source, edition) == line


def error_percent(error_co2e: Decimal, base: int) -> Decimal | None:
    return ERROR_PERCENT.parsed.value(SEO=error_co2e, ETD=Decimal(base)) if base else None


def is_material(error_co2e: Decimal, base: int, edition: Edition) -> bool:
    error, limits = without_residue(error_co2e), [base * edition.parameter("correction_error_percent") / 100]
    if "correction_error_tonnes" in edition.parameters:
        limits.append(edition.parameter("correction_error_tonnes"))
    return error > 0 and (
        error >= min(limits) if edition.applies("correction_limit_is_inclusive") else error > min(limits)
    )


def units_limit(edition: Edition, year: int) -> Value | None:
    """The percentage from which an error in a reference unit is material. None before reference units."""
    return consolidated_parameter(edition, year, "correction_units_percent")


def measure_correction(
    initial: GreenhouseResult, corrected: GreenhouseResult, edition: Edition, stated: Sequence[Sequence[str]] = ()
) -> CorrectionSize:
    """`stated` are the emitter's own groups of sources. Of several lines, the percentage is the highest."""
    workings, threshold = Workings(edition, initial.report_year), edition.parameter("verification_threshold")
    verified, now_above = verified_lines(initial, corrected, edition), _now_above(initial, corrected, edition)
    total, percents, material = ZERO, [], False
    with localcontext(ARITHMETIC):
        before, after = Ledger.of(initial, edition), Ledger.of(corrected, edition)
        groups = source_groups(initial.sources, before, corrected.sources, after, stated)
        errors = {line: _errors(line, groups, before, after) for line in _lines(edition)}
        for line in [line for line in errors if errors[line]] or [largest_line(initial, edition)]:
            name = [OFF_SITE.get(line, line)] if line else []
            error = workings.apply(SUM_OF_ERRORS, i=errors[line], label=Text.join([SUM_OF_ERRORS.title, *name]))
            base, total = error_base(initial, edition, line), total + error
            if base:
                notes = [SECOND_CASE] if _tested(initial, edition, line) < threshold else []
                first = Value(base, "ETD", FIRST_DECLARED, CO2E)
                percents.append(Decimal(workings.apply(ERROR_PERCENT, error, first, notes=notes)))
            material = material or (line in verified and is_material(error, base, edition))
        limit = units_limit(edition, initial.report_year)
        units = unit_errors(workings, initial.reference_units, corrected.reference_units, limit) if limit else []
    names = [unit.name for unit in units if unit.is_material and verified]
    reasons = [
        *filter(None, [now_above or (material and MATERIAL)]),
        *[UNITS_MATERIAL.format(limit=limit, names=Text.join(names))] * bool(names),
    ]
    attests = verified and not reasons and consolidated_rule(edition, initial.report_year, "correction_attestation")
    return CorrectionSize(
        error_co2e=total,
        error_percent=max(percents, default=None),
        must_verify=bool(reasons),
        verify_initial=now_above is not None,
        why=Text.join(reasons or [NOT_REQUIRED], " "),
        trace=workings.trace,
        reference_units=units,
        attestation=_attestation(edition, limit) if limit and attests else None,
        allowances=_allowances(initial, corrected, edition, verified),
    )


def _tested(result: GreenhouseResult, edition: Edition, line: str) -> int:
    """The figure of that line which section 6.6 tests."""
    return error_base(result, edition, line) if line else result.verification_co2e


def verified_lines(initial: GreenhouseResult, corrected: GreenhouseResult, edition: Edition) -> list[str]:
    if str(initial.report_year) in edition.listed("years_without_verification"):
        return []
    if edition.applies("verification_follows_market"):
        # The ministry may have recorded a status since the initial declaration.
        first = [] if corrected.market_status == OUTSIDE and not corrected.must_verify else _lines_of(initial)
        return [line for line in _lines(edition) if line in (*first, *_lines_of(corrected))]
    threshold, by_history = edition.parameter("verification_threshold"), _is_narrow(edition) and initial.must_verify
    return [line for line in _lines(edition) if by_history or _tested(initial, edition, line) >= threshold]


def _lines_of(result: GreenhouseResult) -> list[str]:
    return result.verified_lines or [MAIN_LINE] * result.must_verify


def _now_above(initial: GreenhouseResult, corrected: GreenhouseResult, edition: Edition) -> Text | None:
    threshold = edition.parameter("verification_threshold")
    if MAIN_LINE in _lines_of(corrected) and initial.verification_co2e < threshold <= corrected.verification_co2e:
        # One that the market covered already has had its initial declaration verified.
        is_new = not (edition.applies("verification_follows_market") and MAIN_LINE in _lines_of(initial))
        return NOW_ABOVE.format(threshold=threshold) if is_new else None
    if initial.must_verify or not edition.applies("verification_follows_market"):
        return None
    rises = {
        IMPORTED_ELECTRICITY: corrected.imported_electricity_co2e > initial.imported_electricity_co2e,
        FUEL_DISTRIBUTION: corrected.distributed_litres > initial.distributed_litres,
    }
    return NOW_VERIFIED if any(map(rises.get, corrected.verified_lines)) and not corrected.market_status else None


def _attestation(edition: Edition, units_percent: Decimal) -> Text:
    tonnes = edition.parameters.get("correction_error_tonnes")
    return BELOW_BOTH_LIMITS.format(
        percent=edition.parameter("correction_error_percent"),
        tonnes=OR_TONNES.format(tonnes=tonnes.value) if tonnes else "",
        units=units_percent,
    )


def _allowances(
    initial: GreenhouseResult, corrected: GreenhouseResult, edition: Edition, lines: list[str]
) -> Text | None:
    percent, tonnes = (
        consolidated_parameter(edition, initial.report_year, f"allowances_increase_{name}")
        for name in ("percent", "tonnes")
    )
    first, now = (sum(_tested(result, edition, line) for line in lines) for result in (initial, corrected))
    if percent is None or tonnes is None or now <= first or now - first < min(tonnes, first * percent / 100):
        return None
    return MORE_ALLOWANCES.format(rise=Decimal(now - first), percent=percent, tonnes=tonnes)


def _is_narrow(edition: Edition) -> bool:
    return edition.applies("correction_on_verification_figure")


def _lines(edition: Edition) -> list[str]:
    return [MAIN_LINE, *(line for line in edition.listed("separate_lines") if line != EXEMPT_ELECTRICITY)]


def _errors(line: str, groups: list[SourceGroup], before: Ledger, after: Ledger) -> list[RowValues]:
    edition = before.edition
    narrow = line == MAIN_LINE and _is_narrow(edition)

    def tonnes(entries: list[Entry], gas: str, biomass: bool) -> Decimal:
        counted = (entry for entry in entries if entry.line == line and (entry.verified or not narrow))
        return sum((entry.tonnes for entry in counted if (entry.gas, entry.biomass) == (gas, biomass)), ZERO)

    changes: list[tuple[Text, Decimal, Decimal]] = []
    for group in groups:
        for gas in in_schedule_order({entry.gas for entry in group.old + group.new}):
            gwp = warming_potential(edition, gas)
            old, new, old_biomass, new_biomass = (
                tonnes(entries, gas, biomass) * gwp for biomass in (False, True) for entries in (group.old, group.new)
            )
            changes.append((Text.join([group.name, gas_label(edition, gas)]), old, new))
            changes.append((Text.join([group.name, BIOMASS_CO2]), old_biomass, new_biomass))
            if (new - old) * (new_biomass - old_biomass) < 0:
                # The larger change holds the tonnes that were moved, so the smaller would count them again.
                larger = max(changes.pop(), changes.pop(), key=lambda change: abs(change[2] - change[1]))
                changes.append((Text.join([group.name, RECLASSIFIED]), *larger[1:]))
    if line == MAIN_LINE:
        first, now = (
            ledger.removed("captured_out_of_total", lambda removal: removal.verified or not narrow)
            for ledger in (before, after)
        )
        for gas in in_schedule_order({*first, *now}):
            gwp, label = warming_potential(edition, gas), Text.join([TAKEN_OFF, gas_name(gas)])
            changes.append((label, first.get(gas, ZERO) * gwp, now.get(gas, ZERO) * gwp))
    return [
        RowValues(label, Value(old, "E_0", INITIAL, CO2E), Value(new, "E_c", CORRECTED, CO2E))
        for label, old, new in changes
        if without_residue(new - old)
    ]
