"""The audit trail. Every service that changes something records it here."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Model
from django_stubs_ext import StrOrPromise

from apps.common.canonical import to_document
from apps.common.text import Text
from apps.support.accounts.models import AuditEvent, Organization, User
from apps.support.ui.languages import in_both_languages


def record(
    actor: User | None,
    action: str,
    description: StrOrPromise | Text,
    target: Model,
    *,
    organization: Organization | None = None,
    changes: Mapping[str, tuple[Any, Any]] | None = None,
    reason: str = "",
    for_ministry: bool = True,
) -> AuditEvent:
    """Add an event, which `organization`'s administrators can read, and the ministry unless it is not `for_ministry`.

    `action` is a stable code, `description` a lazy translation, and `changes` maps a field to its old and new values.
    """
    return AuditEvent.objects.create(
        actor=actor,
        organization=organization,
        action=action,
        description=to_document(in_both_languages(description)),
        target_type=target._meta.label_lower,
        target_id=str(target.pk),
        target_name=str(target),
        changes=dict(changes or {}),
        reason=reason,
        for_ministry=for_ministry,
    )
