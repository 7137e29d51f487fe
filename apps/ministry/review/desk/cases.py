"""Deriving a case from its declaration's record."""

from typing import Any

from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.folding import fold
from apps.declarations.filings import Filing, filing_of, open_questions_of
from apps.declarations.models import Declaration, Question, Version
from apps.facilities.models import Establishment
from apps.ministry.review.models import Case, StaleChecks
from apps.protocols.engine.registry import GREENHOUSE_GASES


def case_columns(filing: Filing, establishment: Establishment, open_questions: list[Question]) -> dict[str, Any]:
    """Empty if nothing was ever submitted. Once voided, a case is listed by its last submission."""
    if (stage := filing.stage(open_questions)) is None:
        return {}
    submitted = (version for version in filing.versions.values() if version.is_submitted)
    listed = filing.in_force or max(submitted, key=lambda version: version.submission.voiding.voided_at)
    name, operator = establishment.name, establishment.operator.name if establishment.operator else ""
    return {
        "regime": filing.declaration.regime,
        "year": filing.declaration.year,
        "stage": stage,
        "name": name,
        "folded_name": fold(name),
        "searched": fold(f"{name} {operator} {establishment.npri_id}"),
        "version_id": filing.in_force.pk if filing.in_force else None,
        "received_at": listed.submission.received_at,
        "main_figure": listed.main_figure or 0,
    }


def settle_case(declaration: Declaration) -> None:
    """The caller holds the declaration's lock. The flags of a version that is no longer in force go at once."""
    filing, is_checked = filing_of(declaration), declaration.regime == GREENHOUSE_GASES
    columns = case_columns(
        filing, filing.declaration.establishment, open_questions_of([declaration.pk])[declaration.pk]
    )
    if not columns:
        return
    if not Case.objects.filter(pk=declaration.pk, version=filing.in_force).exists():
        columns |= {"checked": not is_checked, "risk": 0, "flags": [], "flag_kinds": []}
    case = Case.objects.update_or_create(declaration_id=declaration.pk, defaults=columns)[0]
    if is_checked:
        StaleChecks.objects.create(case=case)


def version_in_force(declaration: Declaration) -> Version:
    if declaration.in_force is None:
        raise RefusedError(_("This filing was voided, and no version is in force."))
    return declaration.in_force
