"""Whether the designated verifier must visit this year, and why (section 6.8)."""

from uuid import UUID

from django.db.models import QuerySet

from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.greenhouse import greenhouse_result
from apps.protocols.greenhouse.matching import match_sources
from apps.support.database.compiled import compiled
from apps.verification.content import content_of_report
from apps.verification.models import Conclusion, Mandate, Report

OWN_JUDGMENT = "verifier_finds_it_necessary"
REASONS = {
    "first_verification": Text(
        "This service holds no earlier verification of the establishment by this body.",
        "Ce service ne contient aucune vérification antérieure de l’établissement par cet organisme.",
    ),
    "long_absence": Text(
        "The body has not verified the establishment for {absence} years.",
        "L’organisme n’a pas vérifié l’établissement depuis {absence} ans.",
    ),
    "negative_conclusion": Text(
        "The last verification’s conclusion was negative.", "La conclusion de la dernière vérification était négative."
    ),
    "operator_changed": Text(
        "The operator has changed since the body’s last verification.",
        "L’exploitant a changé depuis la dernière vérification de l’organisme.",
    ),
    "sources_changed": Text(
        "The sources have changed since the body’s last verification.",
        "Les sources ont changé depuis la dernière vérification de l’organisme.",
    ),
    "reference_units_changed": Text(
        "The kinds of reference unit have changed since the body’s last verification.",
        "Les types d’unités étalons ont changé depuis la dernière vérification de l’organisme.",
    ),
    OWN_JUDGMENT: Text("The verifier finds it necessary: {own}", "Le vérificateur la juge nécessaire : {own}"),
    "closure": Text("The establishment closes.", "L’établissement ferme."),
}
NONE_LATELY = Text(
    "Without one, the designated verifier would have made no visit in {years} years in a row.",
    "Sans elle, le vérificateur désigné n’aurait fait aucune visite en {years} années consécutives.",
)


def visit_reasons(mandate: Mandate) -> list[Text] | None:
    """None under an edition that wants a visit for every verification. Empty if none is needed."""
    edition, year = content_of_version(mandate.version).edition, mandate.declaration.year
    if "verifier_visit_years" not in edition.parameters:
        return None
    years, absence = (int(edition.parameter(f"verifier_{name}_years")) for name in ("visit", "absence"))
    known = _known_reports(mandate)
    own = [report for report in known if report.mandate.body_id == mandate.body_id]
    closed_on = mandate.declaration.establishment.closed_on
    holds = {
        "first_verification": not own,
        "negative_conclusion": bool(known) and known[-1].conclusion == Conclusion.NEGATIVE,
        OWN_JUDGMENT: bool(mandate.draft.visit_reason),
        "closure": closed_on is not None and closed_on.year == year,
    } | (_since(own[-1], mandate, absence) if own else {})
    reasons = [
        words.format(absence=absence, own=mandate.draft.visit_reason)
        for key, words in REASONS.items()
        if holds.get(key) and key in edition.listed("visit_reasons")
    ]
    visited = any(_has_visit(report) for report in own if report.version.declaration.year > year - years)
    is_said = any(holds.get(key) for key in {"first_verification", "long_absence"} & {*edition.listed("visit_reasons")})
    return reasons if visited or is_said else [NONE_LATELY.format(years=years), *reasons]


def _known_reports(mandate: Mandate) -> list[Report]:
    """Oldest first. Another body's report counts only once it is transmitted."""
    return [
        report
        for report in _reports_until(mandate.declaration.establishment_id, mandate.declaration.year)
        if report.mandate_id != mandate.pk and (report.is_transmitted or report.mandate.body_id == mandate.body_id)
    ]


@compiled
def _reports_until(establishment_id: UUID, year: int) -> QuerySet[Report]:
    reports = Report.objects.filter(
        version__declaration__establishment=establishment_id, version__declaration__year__lte=year
    )
    related = reports.select_related("mandate", "transmission", "version__declaration", "document")
    return related.order_by("version__declaration__year", "number")


def _since(last: Report, mandate: Mandate, absence: int) -> dict[str, bool]:
    old, new = greenhouse_result(last.version), greenhouse_result(mandate.version)
    return {
        "long_absence": new.report_year - old.report_year > absence,
        "operator_changed": last.operator_id != mandate.operator_id,
        "sources_changed": not len(old.sources) == len(new.sources) == len(match_sources(old.sources, new.sources)),
        "reference_units_changed": {unit.key for unit in old.reference_units}
        != {unit.key for unit in new.reference_units},
    }


def _has_visit(report: Report) -> bool:
    content = content_of_report(report)
    return any(visit.visitor == content.verifier.name for visit in content.visits)
