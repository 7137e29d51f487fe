"""Starting and changing an edition. It is checked at each change: only a method may be stored unfinished."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.ministry.editions.governing import base_of, find_edition, governing_edition
from apps.ministry.editions.models import State, StoredEdition
from apps.ministry.review.editions.services.locking import lock_edition, lock_editions
from apps.protocols.declaration import read_json
from apps.protocols.editions.changing import without_stale_notes
from apps.protocols.editions.checks import check_edition
from apps.protocols.editions.differences import Statement, differences
from apps.protocols.editions.files import UNKNOWN_BASE, derived, extended
from apps.protocols.editions.model import read_edition
from apps.protocols.editions.shape import EditionError, Problem
from apps.protocols.engine.edition import Edition
from apps.support.accounts.audit import record
from apps.support.accounts.models import User

# From the edition and the one that it was started from, to the edition as changed.
Edit = Callable[[Edition, Edition], Edition]


@transaction.atomic
def start_edition(user: User, base: Edition, edition: Edition, now: datetime) -> StoredEdition:
    """`edition` is `base` with any first changes. It gets an id of its own."""
    department = lock_editions(user, base.regime)
    edition_id = f"{base.id.partition('-')[0]}-edition-{StoredEdition.objects.count() + 1}"
    stored = StoredEdition(id=edition_id, regime=base.regime, base=base.id, started_at=now)
    stored.set_edition(derived(replace(edition, id=edition_id), base))
    stored.save(force_insert=True)
    changes = {"base": (None, base.id)} | _changes(base, stored.edition)
    record(user, "edition.started", _("Edition started"), stored, organization=department, changes=changes)
    return stored


def start_from_file(user: User, content: bytes, now: datetime) -> StoredEdition:
    """A whole edition starts from the one whose id it bears, or else from the one that governs its first year."""
    document = read_json(content)
    if isinstance(document, dict) and "extends" in document:
        if (base := find_edition(str(document["extends"]))) is None:
            raise EditionError([Problem(("extends",), UNKNOWN_BASE.format(id=str(document["extends"])[:60]))])
        return start_edition(user, base, extended(base, document), now)
    edition = read_edition(document)
    base = find_edition(edition.id) or governing_edition(edition.regime, edition.first_year)
    return start_edition(user, base, edition, now)


@transaction.atomic
def change_edition(user: User, stored: StoredEdition, edit: Edit) -> None:
    """Raises `EditionError` if the result is not sound."""
    department = lock_edition(user, stored, State.DRAFT)
    old, base = stored.edition, base_of(stored)
    new = fit_to_store(replace(edit(old, base), id=stored.id), base)
    if new != old:
        stored.set_edition(new)
        stored.save()
        changes = _changes(old, new)
        record(user, "edition.changed", _("Edition changed"), stored, organization=department, changes=changes)


def fit_to_store(edition: Edition, base: Edition) -> Edition:
    """A method takes many forms to write, so its mistakes stand in the way of proposing and not of saving."""
    if problems := [problem for problem in check_edition(edition, base) if problem.path[:1] != ("methods",)]:
        raise EditionError(problems)
    return without_stale_notes(edition, base)


@transaction.atomic
def discard_edition(user: User, stored: StoredEdition) -> None:
    department = lock_edition(user, stored, State.DRAFT)
    stored.state = State.DISCARDED
    stored.save()
    record(user, "edition.discarded", _("Edition discarded"), stored, organization=department)


def _changes(old: Edition, new: Edition) -> dict[str, tuple[Any, Any]]:
    def words(statement: Statement | None) -> Any:
        if statement is None:
            return None
        return to_document(Text.join([statement.value, *[f"({statement.citation})"] * bool(statement.citation)], " "))

    changes: dict[str, tuple[Any, Any]] = {}
    for found in differences(old, new):
        label = str(found.label)
        changes[f"{label} ({'/'.join(found.path)})" if label in changes else label] = words(found.old), words(found.new)
    return changes
