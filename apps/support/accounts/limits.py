"""The establishments to which an operator's member can be limited. A later app knows them, and lists them here."""

from collections.abc import Callable, Collection
from uuid import UUID

from apps.common.registry import Registry
from apps.support.accounts.models import Organization

# None is the whole organization.
Limit = Collection[UUID] | None
Lister = Callable[[Organization], dict[UUID, str]]

_listers: Registry[Lister] = Registry("lister of establishments")


def lists_establishments(lister: Lister) -> Lister:
    """In an app's `followers` module."""
    _listers[Organization.Kind.OPERATOR] = lister
    return lister


def establishments_of(organization: Organization) -> dict[UUID, str]:
    """Names by id, in the order to show them."""
    return _listers[organization.kind](organization) if organization.kind in _listers else {}


def names_in(limit: Limit, names: dict[UUID, str]) -> list[str]:
    return [name for key, name in names.items() if key in (limit or ())]


def limit_in_words(organization: Organization, limit: Limit) -> str:
    """Empty where there is no limit."""
    return ", ".join(names_in(limit, establishments_of(organization))) if limit else ""
