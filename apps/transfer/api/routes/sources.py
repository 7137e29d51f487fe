"""A draft's sources."""

from typing import Any
from uuid import UUID

import msgspec
from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from ninja import Query, Status

from apps.common.errors import RefusedError
from apps.common.text import current_language
from apps.declarations.draft_content import content_of_draft, edition_of
from apps.declarations.models import Draft, DraftSource
from apps.declarations.services import sources
from apps.declarations.services.editing import Seen, advance, open_source
from apps.protocols.calculate import result_document
from apps.support.accounts.acting import person
from apps.transfer.api.bodies import refuse_files
from apps.transfer.api.errors import invalid, not_found
from apps.transfer.api.models import Scope
from apps.transfer.api.paging import Paging, page_of, paged
from apps.transfer.api.routes.drafts import DRAFT, ONLY_WHAT_IS_GIVEN, draft_of, replace_justifications
from apps.transfer.api.routes.routers import Routes
from apps.transfer.api.schemas import filings as schemas

routes = Routes("sources", gettext_lazy("Sources"))

SOURCES = f"{DRAFT}/sources"
SOURCE = SOURCES + "/{source_id}"


@routes.get(SOURCES, gettext_lazy("List a draft’s sources"), page_of(schemas.SourceSummary), Scope.READ)
def list_sources(request: HttpRequest, declaration_id: UUID, query: Query[Paging]) -> Any:
    return paged(request, query, draft_of(request, declaration_id).sources.defer("inputs", "result"), _summary)


@routes.post(
    SOURCES,
    gettext_lazy("Add a source"),
    schemas.Source,
    Scope.WRITE,
    status=201,
    description=gettext_lazy("Inputs are kept even if they are wrong or incomplete: read the result’s findings."),
)
@transaction.atomic
def create_source(request: HttpRequest, declaration_id: UUID, body: schemas.NewSource) -> Any:
    draft = draft_of(request, declaration_id, editing=True)
    source = sources.add_source(person(request), draft.declaration, timezone.now(), **_values(body, draft, None))
    replace_justifications(request, source, body.justifications)
    return Status(201, _shown(draft, source.identity))


@routes.get(SOURCE, gettext_lazy("Read a source, with its result"), schemas.Source, Scope.READ)
def get_source(request: HttpRequest, declaration_id: UUID, source_id: UUID) -> Any:
    return _shown(draft_of(request, declaration_id), source_id)


@routes.patch(SOURCE, gettext_lazy("Change a source"), schemas.Source, Scope.WRITE, description=ONLY_WHAT_IS_GIVEN)
@transaction.atomic
def update_source(request: HttpRequest, declaration_id: UUID, source_id: UUID, body: schemas.SourceChange) -> Any:
    draft = draft_of(request, declaration_id, editing=True)
    source = get_object_or_404(draft.sources, identity=source_id)
    values = _values(body, draft, source)
    source = sources.save_source(person(request), source, Seen(body.revision), timezone.now(), **values)
    replace_justifications(request, source, body.given().get("justifications"))
    return _shown(draft, source_id)


@routes.delete(SOURCE, gettext_lazy("Remove a source"), None, Scope.WRITE, status=204)
@transaction.atomic
def delete_source(
    request: HttpRequest, declaration_id: UUID, source_id: UUID, revision: Query[schemas.Revision]
) -> Any:
    draft = draft_of(request, declaration_id, editing=True)
    source = open_source(person(request), get_object_or_404(draft.sources, identity=source_id))
    advance(source, Seen(revision))
    sources.remove_source(person(request), source, timezone.now())
    return Status(204, None)


def _values(body: schemas.SourceDetails, draft: Draft, source: DraftSource | None) -> dict[str, Any]:
    """What the services take, or every problem."""
    values = {name: value for name, value in body.given().items() if name in sources.EDITABLE}
    problems: list[tuple[str, object]] = []
    refuse_files(body.inputs, "body.inputs", source.inputs if source else None)
    if "method" in values:
        try:
            sources.offered_method(values["method"], edition_of(draft))
        except RefusedError as refusal:
            problems.append(("body.method", refusal))
    if body.installation:
        values["installation"] = draft.declaration.establishment.installations.filter(pk=body.installation).first()
        if values["installation"] is None:
            problems.append(("body.installation", _("This is not an installation of the establishment.")))
    if body.measured_by and not draft.sources.filter(identity=body.measured_by).exists():
        problems.append(("body.measured_by", _("This is not a source of the draft.")))
    if problems:
        raise invalid(*problems)
    return values | ({"measured_by": str(body.measured_by or "")} if "measured_by" in values else {})


def _summary(source: DraftSource) -> dict[str, Any]:
    described = {name: getattr(source, name) for name in ("revision", "name", "method")}
    return described | {"id": source.identity, "installation": source.installation_id}


def _shown(draft: Draft, source_id: UUID) -> dict[str, Any]:
    # The revision is read first, so that it is never later than the values that go with it.
    summary, content = _summary(get_object_or_404(draft.sources, identity=source_id)), content_of_draft(draft)
    if (entry := content.entry(source_id)) is None:
        raise not_found()
    alone = msgspec.structs.replace(content.result, sources=[entry.result], findings=[], trace=[])
    return (
        msgspec.structs.asdict(entry.source)
        | summary
        | {
            "measured_by": entry.source.measured_by or None,
            "documents": [msgspec.structs.asdict(document) for document in entry.source.documents],
            "result": result_document(alone, current_language())["sources"][0],
        }
    )
