"""What each form of the working file would overwrite. A page carries its marks, so a later save is noticed."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.db.models import Model
from django.utils.translation import gettext as _

from apps.common.canonical import fingerprint
from apps.common.errors import ConflictError
from apps.verification.assessment import is_corrected, units_in_error
from apps.verification.models import Mandate, Misstatement
from apps.verification.plan import Line

OMITTED = "omitted"
DRAFT = (
    *("started_on", "ended_on", "verifier_phone", "corrections", "initial_findings"),
    *("reasonable_assurance", "conclusion", "statement", "visit_reason"),
)
PLANNED = ("risk", "to_test", "procedure", "sample_size", "outcome")

Marks = Mapping[str, str]


def error_on_file(mandate: Mandate, error: Misstatement | None) -> dict[str, Any]:
    if error is None:
        return {"version": mandate.version}
    return {name: getattr(error, name) for name in ("description", "tonnes", "found_in", "shared", "correction")} | {
        "version": mandate.version,
        "source_id": error.source_id or OMITTED,
        "source_name": "" if error.source_id else error.source_name,
        "corrected": is_corrected(error, mandate.version),
        **{unit_field(part.key): part.quantity for part in units_in_error(error)},
    }


def unit_field(key: str) -> str:
    """A reference unit's key may be in the filer's own words."""
    return f"unit_{fingerprint(key)[:12]}"


def plan_on_file(mandate: Mandate, line: Line) -> dict[str, Any]:
    settled = {name: getattr(line.settled, name) for name in PLANNED}
    if line.settled.pk is None:
        # The proposal is in the reader's language, which may change before the save.
        del settled["procedure"]
    return settled | {"version": mandate.version, "tested": line.is_tested}


def progress_on_file(mandate: Mandate, error_id: UUID) -> dict[str, Any]:
    stated = mandate.follow_ups.filter(error_id=error_id).values("progress", "resolved").first()
    return dict(stated or {"progress": "", "resolved": False})


def draft_on_file(mandate: Mandate) -> dict[str, Any]:
    draft = mandate.draft
    return {name: getattr(draft, name) for name in DRAFT} | {
        "version": mandate.version,
        "iso_file": draft.iso_report_id,
    }


def marks_of(values: Mapping[str, Any]) -> Marks:
    return {name: mark_of(value) for name, value in values.items()}


def mark_of(value: Any) -> str:
    if isinstance(value, str):
        # A browser sends its own line ends.
        value = value.strip().splitlines()
    return fingerprint(value.pk if isinstance(value, Model) else value)[:16]


def refuse_if_changed(on_file: Mapping[str, Any], seen: Marks | None) -> None:
    """With no `seen`, the caller means to overwrite."""
    if seen is not None and seen != marks_of(on_file):
        raise ConflictError(_("This was saved by someone else, or in another tab, after you opened this page."))
