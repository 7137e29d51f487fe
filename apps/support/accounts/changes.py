"""An audit event's old and new values, in words."""

from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db.models import Field
from django.utils.translation import gettext as _

from apps.common.text import current_language, localize
from apps.support.accounts.models import AuditEvent


@dataclass(frozen=True)
class Change:
    label: str
    old: str
    new: str


def readable_changes(event: AuditEvent) -> list[Change]:
    """A key that names a field of the event's target gets that field's label, and its choices' labels."""
    changes, labels = [], {"roles": _("Roles"), "establishments": _("Establishments")}
    for key, values in event.changes.items():
        field = _field(event.target_type, key)
        label = labels.get(key) or (str(field.verbose_name) if field else _(key.replace("_", " ")))
        choices = {str(value): name for value, name in field.flatchoices} if field else {}
        old, new = (_spelt(localize(value, current_language()), choices) for value in values)
        changes.append(Change(label[:1].upper() + label[1:], old, new))
    return changes


def _field(model: str, name: str) -> Field | None:
    try:
        field = apps.get_model(model)._meta.get_field(name)
    except (LookupError, FieldDoesNotExist):
        return None
    return field if isinstance(field, Field) else None


def _spelt(value: Any, choices: dict[str, Any]) -> str:
    if value in (None, "", [], {}):
        return "—"
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, list):
        return ", ".join(_spelt(item, choices) for item in value)
    if isinstance(value, dict):
        return "; ".join(f"{key} = {_spelt(item, {})}" for key, item in value.items())
    return str(choices.get(str(value), value))
