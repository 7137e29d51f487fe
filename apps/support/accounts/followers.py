"""Saying that someone's roles changed, so that later apps take back what only those roles could hold."""

from collections.abc import Callable
from datetime import datetime

from apps.common.registry import Registry
from apps.support.accounts.models import User

Follower = Callable[[User | None, User, datetime], None]

_followers: Registry[Follower] = Registry("follower of roles")


def follows_roles(follower: Follower) -> Follower:
    """In an app's `followers` module."""
    _followers[f"{follower.__module__}.{follower.__name__}"] = follower
    return follower


def roles_changed(actor: User | None, member: User, now: datetime) -> None:
    for follower in _followers.values():
        follower(actor, member, now)
