"""A declaration's draft."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from ninja import Status

from apps.common.canonical import to_document
from apps.common.errors import RefusedError
from apps.common.text import Text, TextError
from apps.declarations.access import EDITORS
from apps.declarations.draft_content import content_of_draft
from apps.declarations.earlier_release import content_to_sign
from apps.declarations.models import Draft, DraftSource
from apps.declarations.readiness import blockers
from apps.declarations.regimes import regime_of
from apps.declarations.services import drafts
from apps.declarations.services.editing import Seen
from apps.declarations.views.lookups import own_declaration
from apps.ministry.editions.governing import governing_edition
from apps.support.accounts.acting import person
from apps.transfer.api.bodies import refuse_files, result_response
from apps.transfer.api.errors import invalid
from apps.transfer.api.models import Scope
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.schemas import filings as schemas
from apps.transfer.api.schemas.common import Result
from apps.transfer.api.schemas.rules import DeclarationFile

routes = Routes("drafts", gettext_lazy("Drafts"))

DRAFT = "/declarations/{declaration_id}/draft"
ONLY_WHAT_IS_GIVEN = gettext_lazy(
    "Each key given replaces its value whole; the others stay. The revision must be the one last read."
)


@routes.get(DRAFT, gettext_lazy("Read a draft, and what stands before its signature"), schemas.Draft, Scope.READ)
def get_draft(request: HttpRequest, declaration_id: UUID) -> Any:
    return _shown(draft_of(request, declaration_id))


@routes.post(
    DRAFT,
    gettext_lazy("Start a correction, or a new draft after one was discarded"),
    schemas.Draft,
    Scope.WRITE,
    status=201,
)
def create_draft(request: HttpRequest, declaration_id: UUID) -> Any:
    user, old, now = person(request), own_declaration(request, declaration_id, *EDITORS), timezone.now()
    if hasattr(old, "draft"):
        raise RefusedError(_("This declaration already has a draft."))
    if old.in_force_id:
        drafts.start_correction(user, old, now)
    else:
        drafts.start_declaration(
            user, old.establishment, old.regime, old.year, now, subject=old.subject, period=old.period
        )
    return Status(201, _shown(draft_of(request, declaration_id)))


@routes.patch(DRAFT, gettext_lazy("Change a draft"), schemas.Draft, Scope.WRITE, description=ONLY_WHAT_IS_GIVEN)
@transaction.atomic
def update_draft(request: HttpRequest, declaration_id: UUID, body: schemas.DraftChange) -> Any:
    draft, values = draft_of(request, declaration_id, editing=True), body.given()
    declaration, seen = draft.declaration, Seen(values.pop("revision"))
    if unknown := body.sections.keys() - set(regime_of(declaration.regime).typed_sections()):
        raise invalid(*((f"body.sections.{name[:60]}", _("This key is not known.")) for name in sorted(unknown)))
    refuse_files(body.sections, "body.sections", draft.sections)
    if body.source_groups and draft.corrects_id is None:
        raise invalid(("body.source_groups", _("Only a correction has groups of sources.")))
    if "notice" in values:
        if draft.corrects_id is None:
            raise invalid(("body.notice", _("Only a correction has a notice.")))
        values["notice"] = body.notice.model_dump()
    if "elected_edition" in values:
        try:
            governing_edition(declaration.regime, declaration.year, body.elected_edition)
        except TextError as problem:
            raise invalid(("body.elected_edition", problem.message)) from None
        values["elected_edition"] = body.elected_edition or ""
    justifications = values.pop("justifications", None)
    draft = drafts.save_draft(person(request), declaration, seen, timezone.now(), **values)
    replace_justifications(request, draft, justifications)
    return _shown(draft_of(request, declaration_id))


@routes.delete(DRAFT, gettext_lazy("Discard a draft"), None, Scope.WRITE, status=204)
def delete_draft(request: HttpRequest, declaration_id: UUID) -> Any:
    drafts.discard_draft(person(request), draft_of(request, declaration_id, editing=True).declaration, timezone.now())
    return Status(204, None)


@routes.get(f"{DRAFT}/file", gettext_lazy("Get a draft as a declaration file"), DeclarationFile, Scope.READ)
def get_draft_file(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    return JsonResponse(content_of_draft(draft_of(request, declaration_id)).file.to_document())


@routes.get(f"{DRAFT}/result", gettext_lazy("Get a draft’s result"), Result, Scope.READ)
def get_draft_result(request: HttpRequest, declaration_id: UUID) -> HttpResponse:
    return result_response(content_to_sign(draft_of(request, declaration_id)).result)


def draft_of(request: HttpRequest, declaration_id: UUID, *, editing: bool = False) -> Draft:
    declaration = own_declaration(request, declaration_id, *(EDITORS if editing else ()))
    draft = get_object_or_404(Draft, declaration=declaration)
    draft.declaration = declaration
    return draft


def replace_justifications(request: HttpRequest, holder: Draft | DraftSource, texts: dict[str, str] | None) -> None:
    if texts is None or texts == holder.justifications:
        return
    draft, key = (holder, None) if isinstance(holder, Draft) else (holder.draft, str(holder.identity))
    changes = {(key, code): text for code, text in (dict.fromkeys(holder.justifications, "") | texts).items()}
    drafts.justify(person(request), draft.declaration, changes, timezone.now())


def _shown(draft: Draft) -> schemas.Draft:
    content = content_to_sign(draft)
    return schemas.Draft(
        declaration_id=draft.pk,
        revision=draft.revision,
        edition=content.edition.id,
        elected_edition=draft.elected_edition or None,
        corrects_version_id=draft.corrects_id,
        sections=draft.sections,
        notes=draft.notes,
        justifications=draft.justifications,
        notice=draft.notice,
        source_groups=draft.source_groups,
        figures=[
            schemas.Figure(
                label=str(item.label),
                value=str(item.value) if isinstance(item.value, Text) else to_document(item.value),
                unit=item.unit,
            )
            for item in content.result.headline()
        ],
        blockers=[blocker.message for blocker in blockers(draft.declaration, content)],
    )
