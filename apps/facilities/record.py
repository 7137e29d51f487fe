"""Saying that an establishment's record changed, so that later apps derive again what they keep of it."""

from collections.abc import Callable, Iterable
from uuid import UUID

from apps.common.registry import Registry

Follower = Callable[[list[UUID] | None, UUID | None], None]

_followers: Registry[Follower] = Registry("follower of the record")


def follows_record(follower: Follower) -> Follower:
    """In an app's `followers` module. A follower is not told what changed: it reads the record."""
    _followers[f"{follower.__module__}.{follower.__name__}"] = follower
    return follower


def record_changed(establishment_ids: Iterable[UUID] | None, declaration_id: UUID | None = None) -> None:
    """Call it in the transaction of the change. None is every establishment; a declaration named here is locked."""
    ids = None if establishment_ids is None else list(establishment_ids)
    for follower in _followers.values():
        follower(ids, declaration_id)
