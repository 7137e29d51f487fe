"""Changing a draft's sources."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.carrying import lasting_inputs
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Declaration, Draft, DraftDocument, DraftSource
from apps.declarations.services.changes import recording
from apps.declarations.services.editing import Seen, advance, note_change, note_edit, open_draft, open_source, storable
from apps.declarations.states import are_same, state_of, values_of
from apps.facilities.models import Installation
from apps.protocols.declaration import MOST_SOURCES, TOO_MANY
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, find_method, method_in
from apps.protocols.engine.results import Proposal
from apps.protocols.engine.scope import Scope
from apps.protocols.files import file_references
from apps.protocols.greenhouse.sections import with_sources_renamed
from apps.support.accounts.models import User
from apps.support.method_forms.converting import Converted, convert

EDITABLE = {"name", "method", "inputs", "installation", "monitoring_system", "measured_by", "notes"}
ADDED = Text("Source added: {name}", "Source ajoutée : {name}")


@transaction.atomic
def add_source(
    user: User,
    declaration: Declaration,
    now: datetime,
    *,
    name: str,
    method: str,
    identity: UUID | None = None,
    **values: Any,
) -> DraftSource:
    """A page that gives the `identity` can be sent again: it then changes the source that it added."""
    draft = open_draft(user, declaration)
    if identity and (added := draft.sources.filter(identity=identity).first()):
        # Its method may have been changed since, and only its own page says what changing it back would lose.
        return save_source(user, added, None, now, name=name, method=added.method if added.inputs else method, **values)
    source = _create(draft, identity, {"name": name, "method": method, **values})
    note_edit(user, source, (None, state_of(source, [])), "source.added", ADDED.format(name=name), now)
    return source


@transaction.atomic
def duplicate_source(
    user: User, source: DraftSource, now: datetime, *, identity: UUID, with_figures: bool, **named: Any
) -> DraftSource:
    """`named` has the copy's name and installation. Sent again with the same `identity`, it only renames the copy."""
    source = open_source(user, source)
    draft = source.draft
    if copy := draft.sources.filter(identity=identity).first():
        return save_source(user, copy, None, now, **named)
    method = offered_method(source.method, edition_of(draft))
    inputs = source.inputs if with_figures else lasting_inputs(method.inputs, source.inputs, histories=False)
    alike = {name: getattr(source, name) for name in ("method", "installation", "monitoring_system", "measured_by")}
    copy = _create(draft, identity, alike | named | {"inputs": inputs}, entered_under=source.entered_under)
    tables = {str(reference.get("sha256")) for reference in file_references(inputs)}
    for document in {document.file_id: document for document in draft.documents.filter(file__in=tables)}.values():
        DraftDocument.objects.create(
            draft=draft, source=copy, file_id=document.file_id, name=document.name, original_of=document.original_of
        )
    note_edit(user, copy, (None, state_of(copy)), "source.added", ADDED.format(name=copy.name), now)
    return copy


@transaction.atomic
def save_source(user: User, source: DraftSource, seen: Seen | None, now: datetime, **values: Any) -> DraftSource:
    """Set any of `EDITABLE`. Inputs are kept however incomplete or wrong: their faults become findings."""
    source = open_source(user, source)
    before = state_of(source)
    _set(source, values, is_confirmed=not (seen and seen.is_automatic))
    if "inputs" in values:
        source.typing = storable(dict(seen.typing)) if seen else {}
    after = before | values_of(source)
    # A page that sends what is already there overwrites nothing, and must not outdate the other pages.
    if seen and seen.editor and are_same(before, after):
        if after != before and seen.is_current(source):
            source.save(update_fields=["entered_under", "typing"])
        return source
    advance(source, seen)
    source.save()
    description = Text("Source changed: {name}", "Source modifiée : {name}").format(name=source.name)
    note_edit(user, source, (before, after), "source.changed", description, now)
    return source


@transaction.atomic
def accept_proposal(user: User, source: DraftSource, proposal: Proposal, seen: Seen, now: datetime) -> DraftSource:
    source = open_source(user, source)
    if not isinstance(source.inputs.get(proposal.table) or [], list):
        raise RefusedError(_("This table comes from a file, so rows cannot be added to it."))
    return save_source(user, source, seen, now, inputs=proposal.applied_to(source.inputs))


@transaction.atomic
def remove_source(user: User, source: DraftSource, now: datetime) -> None:
    source = open_source(user, source)
    draft, identity = source.draft, str(source.identity)
    with recording(user, draft, now, Q(identity=identity) | Q(measured_by=identity)):
        draft.sources.filter(measured_by=identity).update(measured_by="")
        if (sections := with_sources_renamed(draft.sections, {identity: None})) != draft.sections:
            draft.sections = sections
            advance(draft, None)
            draft.save()
        source.delete()
    description = Text("Source removed: {name}", "Source retirée : {name}").format(name=source.name)
    note_change(user, draft.declaration, "source.removed", description, now)


def offered_method(key: str, edition: Edition) -> Method:
    method = method_in(edition, key)
    if method is None:
        raise RefusedError(_("“%(method)s” is not a method of this declaration.") % {"method": key[:80]})
    return method


def converted_for(source: DraftSource, method: Method, edition: Edition) -> Converted:
    former = method_in(edition, source.method) or find_method(source.method)
    return convert(former, method, source.inputs, Scope(edition, source.draft.declaration.year, {}))


def _create(
    draft: Draft, identity: UUID | None, values: dict[str, Any], entered_under: str | None = None
) -> DraftSource:
    if draft.sources.count() >= MOST_SOURCES:
        raise RefusedError(str(TOO_MANY))
    source = DraftSource(draft=draft, identity=identity or uuid4(), entered_under=entered_under or "")
    _set(source, values, is_confirmed=entered_under is None)
    source.save()
    return source


def _set(source: DraftSource, values: dict[str, Any], *, is_confirmed: bool) -> None:
    """Only inputs that someone has confirmed count as checked against a method that an edition has amended."""
    if not values.keys() <= EDITABLE:
        raise TypeError(f"A source has no such part: {sorted(values.keys() - EDITABLE)}")
    installation: Installation | None = values.get("installation")
    if installation and installation.establishment_id != source.draft.declaration.establishment_id:
        raise RefusedError(_("This installation belongs to another establishment."))
    edition = edition_of(source.draft)
    if values.get("method", source.method) != source.method:
        method = offered_method(values["method"], edition)
        if source.inputs and "inputs" not in values:
            source.inputs = converted_for(source, method, edition).kept
    if is_confirmed and values.keys() & {"method", "inputs"}:
        source.entered_under = edition.id
    for name, value in values.items():
        setattr(source, name, value if name == "installation" else storable(value))


def keep_results(draft: Draft, results: Mapping[str, tuple[str, str]]) -> None:
    """Each source's `result_key` and `result`, by identity. A result is used only while its key fits its source."""
    for identity, (key, result) in results.items():
        draft.sources.filter(identity=identity).update(result_key=key, result=result)
