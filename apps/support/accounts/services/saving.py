"""Saving values so that the audit trail can show what changed."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import Model

from apps.support.accounts.models import Organization

Changes = dict[str, tuple[Any, Any]]


def save_values(row: Model, values: Mapping[str, Any], allowed: Iterable[str]) -> Changes:
    """Check, normalize and save `values`, and give the old and new value of each that differs."""
    if refused := set(values) - set(allowed):
        raise ValueError(f"These fields cannot be set here: {sorted(refused)}")
    before = {name: None if row._state.adding else getattr(row, name) for name in values}
    for name, value in values.items():
        setattr(row, name, value)
    row.full_clean()
    row.save()
    after = {name: getattr(row, name) for name in values}
    return {name: (old, after[name]) for name, old in before.items() if (old or None) != (after[name] or None)}


def save_with_name(
    organization: Organization, row: Model, details: Mapping[str, Any], allowed: Iterable[str]
) -> Changes:
    """`name` goes to the organization, and the other details to the row that describes it."""
    own = dict(details)
    changes = save_values(organization, {"name": own.pop("name")}, ["name"]) if "name" in own else {}
    return changes | save_values(row, own, allowed)
