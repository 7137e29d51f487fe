"""Keeping a case in step with its declaration and its questions. The caller holds the declaration's lock."""

from datetime import datetime

from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.folding import fold
from apps.declarations.models import Declaration, Status, Version
from apps.facilities.models import Establishment
from apps.ministry.review.models import Case, Stage
from apps.protocols.engine.registry import GREENHOUSE_GASES


def follow_version(declaration: Declaration, now: datetime) -> None:
    """Another version is in force, or none. The flags of the last one go at once."""
    version = declaration.in_force
    values = {
        "regime": declaration.regime,
        "year": declaration.year,
        **_names(declaration.establishment),
        "stage": _stage(declaration),
        "checked": declaration.regime != GREENHOUSE_GASES,
        "risk": 0,
        "flags": [],
        "flag_kinds": [],
    }
    if version:
        values |= {"received_at": version.submission.received_at, "main_figure": version.main_figure or 0}
        Case.objects.update_or_create(declaration=declaration, defaults=values)
    else:
        close_questions(declaration, now)
        Case.objects.filter(pk=declaration.pk).update(**values)


def follow_names(establishment: Establishment) -> None:
    names = _names(establishment)
    Case.objects.filter(declaration__establishment=establishment).exclude(**names).update(**names)


def settle_stage(declaration: Declaration) -> None:
    Case.objects.filter(pk=declaration.pk).update(stage=_stage(declaration))


def close_questions(declaration: Declaration, now: datetime) -> None:
    declaration.questions.filter(sent_at__isnull=False, closed_at=None).update(closed_at=now)


def version_in_force(declaration: Declaration) -> Version:
    if declaration.in_force is None:
        raise RefusedError(_("This filing was voided, and no version is in force."))
    return declaration.in_force


def _names(establishment: Establishment) -> dict[str, str]:
    name, operator = establishment.name, establishment.operator.name if establishment.operator else ""
    return {"name": name, "folded_name": fold(name), "searched": fold(f"{name} {operator} {establishment.npri_id}")}


def _stage(declaration: Declaration) -> Stage:
    if declaration.in_force_id is None:
        return Stage.VOIDED
    questions = list(declaration.questions.filter(sent_at__isnull=False, closed_at=None))
    if any(question.answered_at for question in questions):
        return Stage.ANSWERED
    if declaration.status == Status.CORRECTION_REQUESTED:
        return Stage.CORRECTION_REQUESTED
    # A question on an earlier version must not hide a correction from its reviewers.
    if any(question.version_id == declaration.in_force_id for question in questions):
        return Stage.ASKED
    return Stage.ACCEPTED if declaration.status == Status.ACCEPTED else Stage.TO_REVIEW
