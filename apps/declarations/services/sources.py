"""Changing a draft's sources."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.draft_content import edition_of
from apps.declarations.models import Declaration, Draft, DraftSource
from apps.declarations.services.editing import Seen, advance, note_change, open_draft, open_source, storable
from apps.facilities.models import Installation
from apps.protocols.declaration import MOST_SOURCES, TOO_MANY
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.registry import Method, method_in
from apps.protocols.engine.results import Proposal
from apps.protocols.greenhouse.sections import with_sources_renamed
from apps.support.accounts.models import User

EDITABLE = {"name", "method", "inputs", "installation", "monitoring_system", "measured_by", "notes"}


@transaction.atomic
def add_source(
    user: User, declaration: Declaration, now: datetime, *, name: str, method: str, **values: Any
) -> DraftSource:
    draft = open_draft(user, declaration)
    if draft.sources.count() >= MOST_SOURCES:
        raise RefusedError(str(TOO_MANY))
    source = DraftSource(draft=draft)
    _set(source, {"name": name, "method": method, **values})
    note_change(
        user,
        declaration,
        "source.added",
        Text("Source added: {name}", "Source ajoutée : {name}").format(name=name),
        now,
    )
    return source


@transaction.atomic
def save_source(user: User, source: DraftSource, seen: Seen | None, now: datetime, **values: Any) -> DraftSource:
    """Set any of `EDITABLE`. Inputs are kept however incomplete or wrong: their faults become findings."""
    source = open_source(user, source)
    advance(source, seen)
    _set(source, values)
    description = Text("Source changed: {name}", "Source modifiée : {name}").format(name=source.name)
    note_change(user, source.draft.declaration, "source.changed", description, now)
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
    source.draft.sources.filter(measured_by=str(source.identity)).update(measured_by="")
    draft = source.draft
    if (sections := with_sources_renamed(draft.sections, {str(source.identity): None})) != draft.sections:
        draft.sections = sections
        advance(draft, None)
        draft.save()
    description = Text("Source removed: {name}", "Source retirée : {name}").format(name=source.name)
    note_change(user, source.draft.declaration, "source.removed", description, now)
    source.delete()


def offered_method(key: str, edition: Edition) -> Method:
    method = method_in(edition, key)
    if method is None:
        raise RefusedError(_("“%(method)s” is not a method of this declaration.") % {"method": key[:80]})
    return method


def _set(source: DraftSource, values: dict[str, Any]) -> None:
    if not values.keys() <= EDITABLE:
        raise TypeError(f"A source has no such part: {sorted(values.keys() - EDITABLE)}")
    installation: Installation | None = values.get("installation")
    if installation and installation.establishment_id != source.draft.declaration.establishment_id:
        raise RefusedError(_("This installation belongs to another establishment."))
    edition = edition_of(source.draft)
    if values.get("method", source.method) != source.method:
        fields = offered_method(values["method"], edition).inputs.fields()
        source.inputs = {name: value for name, value in source.inputs.items() if name in fields}
    if values.keys() & {"method", "inputs"}:
        source.entered_under = edition.id
    for name, value in values.items():
        setattr(source, name, value if name == "installation" else storable(value))
    source.save()


def keep_results(draft: Draft, results: Mapping[str, tuple[str, str]]) -> None:
    """Each source's `result_key` and `result`, by identity. A result is used only while its key fits its source."""
    for identity, (key, result) in results.items():
        draft.sources.filter(identity=identity).update(result_key=key, result=result)
