"""The verifier's working file: visits, errors, progress on earlier errors, and the report's draft."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.canonical import to_document
from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.content import content_of_version
from apps.declarations.models import Version
from apps.support.accounts.models import Role, User
from apps.support.accounts.roles import has_role
from apps.support.accounts.services.saving import save_values
from apps.support.ui.dates import day_in_quebec
from apps.verification.assessment import is_corrected
from apps.verification.content import InUnit
from apps.verification.earlier_errors import brought_forward
from apps.verification.models import FollowUp, Mandate, Misstatement, Visit
from apps.verification.on_file import DRAFT, Marks, draft_on_file, error_on_file, progress_on_file, refuse_if_changed
from apps.verification.recalculation import Recalculated
from apps.verification.services.common import join_team, log, open_file, record, store_pdf, tell_emitter

CORRECT_IT = Text(
    "Correct the declaration if need be, then hand the new version over to the verifier.",
    "Corrigez la déclaration s’il y a lieu, puis remettez la nouvelle version au vérificateur.",
)


@transaction.atomic
def record_visit(
    user: User, mandate: Mandate, now: datetime, *, visited_on: date, visitor: User, place: str, notes: str = ""
) -> Visit:
    open_file(user, mandate)
    if visited_on > day_in_quebec(now):
        raise ValidationError({"visited_on": _("Record a visit once it has taken place.")})
    if not has_role(visitor, mandate.body.organization, Role.VERIFIER):
        raise ValidationError({"visitor": _("Choose one of the body’s verifiers.")})
    try:
        join_team(visitor, mandate)
    except RefusedError as refusal:
        raise ValidationError({"visitor": str(refusal)}) from None
    visit = Visit(mandate=mandate, visited_on=visited_on, visitor=visitor, place=place, notes=notes)
    visit.full_clean()
    visit.save()
    log(mandate, user, "visit.recorded", Text("Site visit recorded", "Visite des lieux consignée"), now, public=False)
    return visit


@transaction.atomic
def remove_visit(user: User, visit: Visit, now: datetime) -> None:
    open_file(user, visit.mandate)
    if Visit.objects.filter(pk=visit.pk).delete()[0]:
        words = Text("Site visit removed", "Visite des lieux supprimée")
        log(visit.mandate, user, "visit.removed", words, now, public=False)


@transaction.atomic
def save_error(
    user: User,
    mandate: Mandate,
    now: datetime,
    *,
    error_id: UUID | None = None,
    source_id: str = "",
    source_name: str = "",
    description: str,
    tonnes: Decimal,
    reference_units: Sequence[InUnit] = (),
    found_in: Version | None = None,
    shared: bool = False,
    corrected: bool = False,
    correction: str = "",
    seen: Marks | None = None,
) -> Misstatement:
    """Log an error, or change `error_id`. With no `source_id`, `source_name` names a source that was omitted."""
    open_file(user, mandate)
    new = Misstatement(mandate=mandate, found_in=mandate.version, logged_at=now)
    error = mandate.misstatements.filter(pk=error_id).first() if error_id else new
    if error is None:
        raise RefusedError(_("This error was removed in the meantime."))
    refuse_if_changed(error_on_file(mandate, error if error_id else None), seen)
    if found_in and found_in.declaration_id != mandate.declaration_id:
        raise ValidationError({"found_in": _("Choose a version of this declaration.")})
    if tonnes < 0 or any(part.quantity < 0 for part in reference_units):
        raise ValidationError({"tonnes": _("Enter the amount without a sign: opposite errors do not cancel.")})
    newly_shared = shared and not error.shared
    error.found_in, error.description, error.tonnes = found_in or error.found_in, description, tonnes
    error.shared, error.correction = shared, correction
    error.reference_units = to_document([part for part in reference_units if part.quantity])
    _set_source(error, source_id, source_name)
    _set_corrected(error, corrected)
    error.full_clean()
    error.save()
    if error_id:
        record(mandate, user, "error.changed", Text("Error changed", "Erreur modifiée"))
    else:
        record(mandate, user, "error.logged", Text("Error logged", "Erreur consignée"))
    if newly_shared:
        words = Text("The verifier shared an error", "Le vérificateur a communiqué une erreur")
        log(mandate, user, "error.shared", words, now, public=False)
        tell_emitter(mandate, words, advice=CORRECT_IT)
    return error


@transaction.atomic
def log_recalculation(
    user: User, mandate: Mandate, recalculated: Recalculated, now: datetime, *, note: str = "", shared: bool = False
) -> Misstatement:
    open_file(user, mandate)
    if recalculated.version != mandate.version.number:
        handed_over = _("The emitter handed over version %(number)s after you opened this page.")
        raise RefusedError(handed_over % {"number": mandate.version.number})
    if not recalculated.values:
        raise RefusedError(_("Every value is as declared, so there is no error to log."))
    kept = to_document(recalculated)
    if mandate.misstatements.filter(recalculation=kept).exists():
        raise RefusedError(_("This very recalculation is already logged as an error."))
    error = save_error(
        user,
        mandate,
        now,
        source_id=recalculated.source_id or Misstatement.WHOLE,
        description="\n".join(filter(None, [note, recalculated.description])),
        tonnes=recalculated.tonnes,
        reference_units=recalculated.reference_units,
        shared=shared,
    )
    error.recalculation = kept
    error.save(update_fields=["recalculation"])
    return error


@transaction.atomic
def remove_error(user: User, error: Misstatement) -> None:
    open_file(user, error.mandate)
    if Misstatement.objects.filter(pk=error.pk).delete()[0]:
        record(error.mandate, user, "error.removed", Text("Error removed", "Erreur supprimée"))


@transaction.atomic
def follow_up(
    user: User, mandate: Mandate, error_id: UUID, *, progress: str, resolved: bool, seen: Marks | None = None
) -> None:
    open_file(user, mandate)
    if error_id not in {error.id for error in brought_forward(mandate)}:
        raise RefusedError(_("This error is no longer brought forward."))
    refuse_if_changed(progress_on_file(mandate, error_id), seen)
    FollowUp.objects.update_or_create(
        mandate=mandate, error_id=error_id, defaults={"progress": progress, "resolved": resolved}
    )
    words = Text("Progress on an earlier error recorded", "État d’avancement d’une erreur antérieure consigné")
    record(mandate, user, "error.followed_up", words)


@transaction.atomic
def save_draft(
    user: User,
    mandate: Mandate,
    values: Mapping[str, Any],
    *,
    seen: Marks | None = None,
    iso_report: File | None = None,
) -> None:
    """Set any of DRAFT, however incomplete."""
    open_file(user, mandate)
    draft = mandate.draft
    refuse_if_changed(draft_on_file(mandate), seen)
    if iso_report:
        draft.iso_report, draft.iso_report_name = store_pdf(iso_report, "iso_report", mandate.body_id)
    save_values(draft, values, DRAFT)
    record(mandate, user, "report.drafted", Text("Draft of the report saved", "Brouillon du rapport enregistré"))


def _set_source(error: Misstatement, source_id: str, omitted_name: str) -> None:
    if not source_id:
        if not omitted_name:
            raise ValidationError({"source_name": _("Name the source that was omitted.")})
        error.source_id, error.source_name = "", omitted_name
    elif source_id == Misstatement.WHOLE:
        error.source_id, error.source_name = source_id, pgettext("question", "The declaration as a whole")
    elif source_id != error.source_id:
        entries = (content_of_version(version).entry(source_id) for version in (error.mandate.version, error.found_in))
        if (entry := next(filter(None, entries), None)) is None:
            raise ValidationError({"source_id": _("This source is not in the version being verified.")})
        error.source_id, error.source_name = source_id, entry.source.name


def _set_corrected(error: Misstatement, corrected: bool) -> None:
    version = error.mandate.version
    if not corrected:
        # A correction in a later version stands while an earlier one is handed over again.
        if is_corrected(error, version):
            error.corrected_in = None
        return
    if not error.correction:
        raise ValidationError({"correction": _("Describe the correction that was made.")})
    if (error.tonnes or error.reference_units) and version.sha256 == error.found_in.sha256:
        raise ValidationError(
            {
                "corrected": _(
                    "The version being verified still holds this error. The emitter must hand over a newer one."
                )
            }
        )
    if not is_corrected(error, version):
        error.corrected_in = version
