"""Bringing back a source, or a whole draft, as it was before a change. That is a change too, and can be undone."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Min, Q, QuerySet
from django.utils.translation import gettext as _

from apps.common.errors import RefusedError
from apps.common.text import Text, TextError
from apps.declarations.models import Draft, DraftChange, DraftDocument, DraftSource, Way
from apps.declarations.services.changes import changes_visible_to, recording, through
from apps.declarations.services.editing import advance, first_revision, note_change, open_draft
from apps.declarations.states import OF_A_DRAFT, OF_A_SOURCE, State, States, are_same, states_of
from apps.ministry.editions.governing import governing_edition
from apps.protocols.declaration import MOST_SOURCES, TOO_MANY
from apps.protocols.greenhouse.sections import with_sources_renamed
from apps.support.accounts.models import User

# What each source, or the rest of the draft, holds now and would hold. None is for a source that is not there.
Plan = dict[UUID | None, tuple[State | None, State | None]]


def plan_of(draft: Draft, change: DraftChange, *, whole: bool) -> Plan:
    """What would differ, were the change's own source or the `whole` draft as it was before."""
    if whole:
        wanted = dict(_first_since(change).values_list("source", "before"))
        present = states_of(draft, draft.sources.filter(identity__in=[key for key in wanted if key]).defer("result"))
    else:
        wanted = {change.source: change.before}
        linked = list(_act_of(change).filter(Q(source=None) | Q(before__measured_by=str(change.source))))
        named = [each.source for each in (change, *linked) if each.source]
        present = states_of(draft, draft.sources.filter(identity__in=named).defer("result"))
        if change.source and change.source not in present:
            wanted = _with_links(str(change.source), linked, present) | wanted
    return {key: (present.get(key), state) for key, state in wanted.items() if not are_same(present.get(key), state)}


@transaction.atomic
def restore(user: User, change: DraftChange, now: datetime, *, whole: bool) -> None:
    draft = open_draft(user, change.draft.declaration)
    if not changes_visible_to(user, draft).filter(pk=change.pk).exists():
        raise RefusedError(_("This change is no longer in the draft’s history."))
    if not whole and change.before is None:
        raise RefusedError(_("This source did not exist before this change."))
    if not (plan := plan_of(draft, change, whole=whole)):
        return
    with through(Way.RESTORE), recording(user, draft, now, Q(identity__in=plan.keys() - {None})):
        advance(draft, None)
        if None in plan:
            _put_draft(draft, plan.pop(None)[1] or {})
        draft.save()
        places = dict(_first_since(change).values_list("source", "position")) if whole else {}
        _put_sources(draft, {key: state for key, (_present, state) in plan.items() if key}, places)
    if draft.sources.count() > MOST_SOURCES:
        raise RefusedError(str(TOO_MANY))
    words = Text("Draft restored from its history", "Brouillon rétabli à partir de son historique")
    note_change(user, draft.declaration, "draft.restored", words, now)


def _act_of(change: DraftChange) -> QuerySet[DraftChange]:
    return DraftChange.objects.filter(draft=change.draft_id, began_at=change.began_at, actor=change.actor_id)


def _first_since(change: DraftChange) -> QuerySet[DraftChange]:
    """Each source's first change, from the start of this one's act."""
    since = DraftChange.objects.filter(draft=change.draft_id, pk__gte=_act_of(change).aggregate(at=Min("pk"))["at"])
    return since.order_by("source", "pk").distinct("source")


def _with_links(source: str, linked: list[DraftChange], present: States) -> States:
    """A stack that came back without the sources that it measures would count them twice."""
    wanted: States = {}
    for other in linked:
        if (state := present.get(other.source)) is None or other.before is None:
            continue
        if other.source is None:
            wanted[other.source] = state | {"sections": _with_rows(source, other.before["sections"], state["sections"])}
        elif not state["measured_by"]:
            wanted[other.source] = state | {"measured_by": source}
    return wanted


def _with_rows(source: str, before: dict[str, Any], present: dict[str, Any]) -> dict[str, Any]:
    """The present sections, with the rows that named the source before it was removed."""
    sections = dict(present)
    for table, rows in before.items():
        for row in rows if isinstance(rows, list) else ():
            left, current = with_sources_renamed({table: [row]}, {source: None})[table], sections.get(table, [])
            if left == [row] or not isinstance(current, list) or row in current:
                continue
            if not left:
                sections[table] = [*current, row]
            elif left[0] in current:
                at = current.index(left[0])
                sections[table] = [*current[:at], row, *current[at + 1 :]]
    return sections


def _put_draft(draft: Draft, state: State) -> None:
    elected = draft.elected_edition
    for name in OF_A_DRAFT:
        setattr(draft, name, state[name])
    if draft.elected_edition != elected and not _may_elect(draft):
        draft.elected_edition = elected
    draft.documents.filter(source=None).delete()
    DraftDocument.objects.bulk_create(DraftDocument(draft=draft, **document) for document in state["documents"])


def _may_elect(draft: Draft) -> bool:
    try:
        governing_edition(draft.declaration.regime, draft.declaration.year, draft.elected_edition or None)
    except TextError:
        return False
    return not draft.corrects_id


def _put_sources(draft: Draft, states: dict[UUID, State | None], places: dict[Any, Any]) -> None:
    """Each is made anew at its place in `places`, or else at the one that it has or last had."""
    replaced = draft.sources.filter(identity__in=states)
    earlier = draft.changes.filter(source__in=states).order_by("pk").values_list("source", "position")
    present = {identity: rest for identity, *rest in replaced.values_list("identity", "pk", "revision")}
    positions = dict(earlier) | {identity: pk for identity, (pk, _revision) in present.items()} | places
    installations = {str(pk): pk for pk in draft.declaration.establishment.installations.values_list("pk", flat=True)}
    replaced.delete()
    kept = {identity: state for identity, state in states.items() if state}
    sources = DraftSource.objects.bulk_create(
        DraftSource(
            pk=positions[identity],
            draft=draft,
            identity=identity,
            revision=present[identity][1] + 1 if identity in present else first_revision(draft),
            installation_id=installations.get(state["installation"]),
            **{name: state[name] for name in OF_A_SOURCE},
        )
        for identity, state in kept.items()
    )
    DraftDocument.objects.bulk_create(
        DraftDocument(draft=draft, source=source, **document)
        for source in sources
        for document in kept[source.identity]["documents"]
    )
