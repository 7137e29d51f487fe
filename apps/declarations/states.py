"""All that a source, or the rest of a draft, holds at one time, as plain JSON."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from apps.declarations.models import Draft, DraftDocument, DraftSource

State = dict[str, Any]
# By the identity of a source, or None for the rest of the draft.
States = dict[UUID | None, State]

OF_A_SOURCE = (
    *("name", "method", "inputs", "monitoring_system", "measured_by", "notes", "justifications"),
    *("entered_under", "typing"),
)
OF_A_DRAFT = ("sections", "notes", "notice", "source_groups", "justifications", "elected_edition", "typing")
OF_A_DOCUMENT = ("file_id", "name", "description", "original_of")
# They come back with the values that they qualify, and are no change by themselves.
_QUALIFIERS = {"entered_under": None, "typing": None}


def state_of(holder: Draft | DraftSource, documents: Iterable[DraftDocument] | None = None) -> State:
    if documents is None:
        documents = holder.documents.filter(source=None) if isinstance(holder, Draft) else holder.documents.all()
    listed = [{name: getattr(document, name) for name in OF_A_DOCUMENT} for document in documents]
    return values_of(holder) | {"documents": listed}


def values_of(holder: Draft | DraftSource) -> State:
    """Its state, less its documents."""
    if isinstance(holder, Draft):
        return {name: getattr(holder, name) for name in OF_A_DRAFT}
    return {name: getattr(holder, name) for name in OF_A_SOURCE} | {"installation": str(holder.installation_id or "")}


def states_of(draft: Draft, sources: Iterable[DraftSource]) -> States:
    """Of these sources and of the rest of the draft."""
    documents: dict[int | None, list[DraftDocument]] = defaultdict(list)
    for document in draft.documents.all():
        documents[document.source_id].append(document)
    states: States = {source.identity: state_of(source, documents[source.pk]) for source in sources}
    return states | {None: state_of(draft, documents[None])}


def are_same(one: State | None, other: State | None) -> bool:
    return (one and one | _QUALIFIERS) == (other and other | _QUALIFIERS)


def files_of(state: State | None) -> set[str]:
    return {document["file_id"] for document in state["documents"]} if state else set()
