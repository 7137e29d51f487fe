"""How large a correction is, and whether it must be verified (section 6.7)."""

from decimal import Decimal, localcontext

from msgspec import Struct

from apps.protocols.editions.model import Edition
from apps.protocols.engine import ZERO, Equation, Line, Notebook, Reading, Text, Value
from apps.protocols.engine.results import SourceResult, Step
from apps.protocols.greenhouse.captured import OPERATIONS
from apps.protocols.greenhouse.choice_of_methods import match_sources
from apps.protocols.greenhouse.gases import gas_label, in_schedule_order, warming_potential
from apps.protocols.greenhouse.result import BIOMASS_CO2, CO2E, GreenhouseResult, without_residue
from apps.protocols.greenhouse.totals import in_total, in_verification
from apps.protocols.values import ARITHMETIC

HOW_MEASURED = Reading(
    "6.5, 6.7",
    Text(
        "Errors are measured against the initial declaration, under its edition. The changes in each source and gas "
        "are added "
        "without their signs, so that opposite errors do not cancel. Before 2021 the base is the total; from 2021 it "
        "is the verification figure.",
        "Les erreurs se mesurent par rapport à la déclaration initiale, selon son édition. Les écarts de chaque "
        "source et de chaque gaz "
        "s’additionnent sans leur signe, pour que des erreurs opposées ne s’annulent pas. Avant 2021, la base est le "
        "total; à partir de 2021, "
        "c’est la quantité comptant pour la vérification.",
    ),
)
SECOND_CASE = Reading(
    "6.7 (2)",
    Text(
        "Paragraph 2 applies when the initial figure was under the threshold; otherwise paragraph 1 would have no "
        "purpose.",
        "Le paragraphe 2 s’applique lorsque la quantité initiale était sous le seuil; autrement, le paragraphe 1 "
        "serait sans objet.",
    ),
)
SUM_OF_ERRORS = Equation(
    "",
    "6.7 (1)",
    Text("Errors and omissions", "Erreurs et omissions"),
    r"SEO = \sum |E_c − E_0|",
    CO2E,
    (HOW_MEASURED,),
)
ERROR_PERCENT = Equation(
    "", "6.7 (1)", Text("Percentage of error", "Pourcentage d’erreur"), r"PE = \frac{SEO}{ETD} × 100", "%"
)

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


def error_base(result: GreenhouseResult, edition: Edition) -> int:
    """The figure that errors are a percentage of."""
    return result.verification_co2e if edition.applies("correction_on_verification_figure") else result.total_co2e


def error_percent(error_co2e: Decimal, base: int) -> Decimal | None:
    return error_co2e / base * 100 if base else None


def is_material(error_co2e: Decimal, base: int, edition: Edition) -> bool:
    error, limits = without_residue(error_co2e), [base * edition.parameter("correction_error_percent") / 100]
    if "correction_error_tonnes" in edition.parameters:
        limits.append(edition.parameter("correction_error_tonnes"))
    return error > 0 and (
        error >= min(limits) if edition.applies("correction_limit_is_inclusive") else error > min(limits)
    )


def measure_correction(initial: GreenhouseResult, corrected: GreenhouseResult, edition: Edition) -> CorrectionSize:
    notebook, base = Notebook(edition, initial.report_year), error_base(initial, edition)
    threshold = edition.parameter("verification_threshold")
    with localcontext(ARITHMETIC):
        error = notebook.sum(SUM_OF_ERRORS, _lines(initial, corrected, edition))
        percent = error_percent(error, base)
        if percent is not None:
            declared = Value(base, "ETD", Text("Emissions first declared", "Émissions déclarées initialement"), CO2E)
            notebook.step(ERROR_PERCENT, percent, error, declared, notes=[SECOND_CASE] if base < threshold else [])
        applies = str(initial.report_year) not in edition.listed("years_without_verification")
        was_verified = base >= threshold or (
            edition.applies("correction_on_verification_figure") and initial.must_verify
        )
        now_above = applies and base < threshold <= error_base(corrected, edition)
        material = applies and was_verified and is_material(error, base, edition)
    return CorrectionSize(
        error_co2e=Decimal(error),
        error_percent=percent,
        must_verify=now_above or material,
        verify_initial=now_above,
        why=NOW_ABOVE.format(threshold=threshold) if now_above else MATERIAL if material else NOT_REQUIRED,
        trace=notebook.trace,
    )


def _lines(initial: GreenhouseResult, corrected: GreenhouseResult, edition: Edition) -> list[Line]:
    matches = match_sources(initial.sources, corrected.sources)
    pairs: list[tuple[str, SourceResult | None, SourceResult | None]] = [
        *(
            (new.name, initial.sources[matches[i]] if i in matches else None, new)
            for i, new in enumerate(corrected.sources)
        ),
        *((old.name, old, None) for i, old in enumerate(initial.sources) if i not in matches.values()),
    ]
    changes = []
    for name, old, new in pairs:
        before, after = _counted(old, edition), _counted(new, edition)
        changes += [(Text.join([name, gas]), before.get(gas, ZERO), after.get(gas, ZERO)) for gas in before | after]
    for operation in edition.listed("captured_out_of_total"):
        was, is_now = (result.fossil_captured_co2.get(operation, ZERO) for result in (initial, corrected))
        changes.append((OPERATIONS[operation], was, is_now))
    first, last = Text("Initial", "Initiale"), Text("Corrected", "Corrigée")
    return [
        Line(label, abs(new - old), Value(old, "E_0", first, CO2E), Value(new, "E_c", last, CO2E))
        for label, old, new in changes
        if without_residue(new - old)
    ]


def _counted(source: SourceResult | None, edition: Edition) -> dict[Text, Decimal]:
    narrow = edition.applies("correction_on_verification_figure")
    if source is None or not (in_verification if narrow else in_total)(source, edition):
        return {}
    counted = {
        gas_label(edition, gas): source.gases[gas] * warming_potential(edition, gas)
        for gas in in_schedule_order(source.gases)
    }
    return counted if narrow else counted | {BIOMASS_CO2: source.biomass_co2}
