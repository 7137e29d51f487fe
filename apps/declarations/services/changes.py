"""A draft's history. Whoever writes to it holds the declaration's lock."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet

from apps.declarations.access import is_filer
from apps.declarations.models import Draft, DraftChange, DraftSource, Way
from apps.declarations.states import State, are_same, files_of, states_of
from apps.facilities.selectors import operator_for
from apps.support.accounts.models import User
from apps.support.accounts.roles import Visitor
from apps.support.storage.models import StoredFile

# One person's saves make one change until they pause this long, or have gone on this long.
LONGEST_PAUSE, LONGEST_CHANGE = timedelta(minutes=5), timedelta(minutes=30)
# A save that takes away more begins a new change, so that what it took away can be brought back.
MOST_VALUES_LOST, MOST_CHARACTERS_LOST = 3, 80

_TYPED = (Way.PAGE, Way.SHEET, Way.API)
_way: ContextVar[Way] = ContextVar("way", default=Way.PAGE)


def changes_visible_to(user: Visitor, draft: Draft) -> QuerySet[DraftChange]:
    operator = operator_for(draft.declaration.establishment, draft.declaration.year)
    if operator is None or not is_filer(user, draft.declaration):
        return draft.changes.none()
    return draft.changes.filter(organization=operator.organization_id)


@contextmanager
def through(way: Way) -> Iterator[None]:
    """Say how the changes made meanwhile came."""
    token = _way.set(way)
    try:
        yield
    finally:
        _way.reset(token)


def record(user: User, holder: Draft | DraftSource, before: State | None, after: State | None, now: datetime) -> bool:
    """Gives whether this is a new line of the history, rather than nothing or more of the last."""
    if are_same(before, after):
        return False
    draft, identity, position = _place_of(holder)
    is_open = _way.get() in _TYPED and _is_edit(before, after)
    if is_open or _way.get() == Way.IMPORT:
        # Saves to other sources may come between, as when a row of the sheet is typed.
        last = draft.changes.filter(Q(source=identity) | Q(is_open=False)).first()
        if last and (last.source, last.actor_id, last.way) == (identity, user.pk, _way.get()):
            is_same_import = last.way == Way.IMPORT and last.began_at == now
            if is_same_import or (is_open and _is_continued(last, after, now)):
                _extend(last, after, now)
                # An import's documents have their own lines in the audit trail.
                return is_same_import
    _add(user, draft, [DraftChange(source=identity, position=position, before=before, after=after)], now, is_open)
    return True


@contextmanager
def recording(user: User, draft: Draft, now: datetime, only: Q | None = None) -> Iterator[None]:
    """Record as one act all that changes meanwhile in the draft and its sources, or in `only` some of them."""
    sources = list(draft.sources.filter(only or Q()).defer("result"))
    before = states_of(draft, sources)
    yield
    again = Q(identity__in=[source.identity for source in sources]) | only if only else Q()
    present = list(draft.sources.filter(again).defer("result"))
    after, positions = states_of(draft, present), {source.identity: source.pk for source in [*present, *sources]}
    changes = [
        DraftChange(source=key, position=positions[key] if key else None, before=before.get(key), after=after.get(key))
        for key in reversed(before | after)
        if not are_same(before.get(key), after.get(key))
    ]
    # The latest is read first, and a removal explains the changes that follow from it.
    _add(user, draft, sorted(changes, key=lambda change: change.after is None), now, is_open=False)


def _place_of(holder: Draft | DraftSource) -> tuple[Draft, UUID | None, int | None]:
    return (holder, None, None) if isinstance(holder, Draft) else (holder.draft, holder.identity, holder.pk)


def _is_edit(before: State | None, after: State | None) -> bool:
    if before is None or after is None:
        return False
    return all(before.get(name) == after.get(name) for name in ("method", "documents", "elected_edition"))


def _is_continued(last: DraftChange, after: State | None, now: datetime) -> bool:
    if not last.is_open or now - last.at > LONGEST_PAUSE or now - last.began_at > LONGEST_CHANGE:
        return False
    old, new = Counter(_texts(last.after)), Counter(_texts(after))
    shrinkage = sum(map(len, old.elements())) - sum(map(len, new.elements()))
    return (old - new).total() <= MOST_VALUES_LOST and shrinkage <= MOST_CHARACTERS_LOST


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _texts(item) if name != "typing" else ()
    elif isinstance(value, list):
        for item in value:
            yield from _texts(item)
    elif value not in (None, ""):
        yield str(value)


def _extend(change: DraftChange, after: State | None, now: datetime) -> None:
    if are_same(change.before, after):
        change.delete()
        return
    change.after, change.at = after, now
    change.save(update_fields=["after", "at"])
    _keep_files(change)


def _add(user: User, draft: Draft, changes: list[DraftChange], now: datetime, is_open: bool) -> None:
    operator = operator_for(draft.declaration.establishment, draft.declaration.year)
    assert operator is not None
    for change in changes:
        change.draft, change.organization_id, change.actor = draft, operator.organization_id, user
        change.way, change.began_at, change.at, change.is_open = _way.get(), now, now, is_open
    for change in DraftChange.objects.bulk_create(changes, batch_size=200):
        _keep_files(change)


def _keep_files(change: DraftChange) -> None:
    if removed := files_of(change.before) - files_of(change.after):
        change.files.add(*StoredFile.objects.filter(pk__in=removed))
