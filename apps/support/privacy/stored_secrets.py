"""The second-factor secrets in the database, taken together. The migration that encrypts them uses this too."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet

from apps.support.accounts.encryption import PREFIX, decrypt_or_none, encrypt

# Where allauth keeps an app's secret, and what recovery codes are derived from.
SECRET_KEYS = ("secret", "seed")


def secrets_in(data: dict[str, Any]) -> list[str]:
    return [data[key] for key in SECRET_KEYS if key in data]


def unreadable(authenticators: QuerySet) -> set[int]:
    """The ids of the people who have a secret that no key opens."""
    rows = authenticators.values_list("user_id", "data").iterator()
    return {user_id for user_id, data in rows if any(decrypt_or_none(stored) is None for stored in secrets_in(data))}


def encrypt_anew(authenticators: QuerySet) -> int:
    """Under the present key, whether a secret is plain or under another. One that no key opens is left as it is."""
    return _rewrite(authenticators, encrypt)


def decrypt_all(authenticators: QuerySet) -> int:
    return _rewrite(authenticators, str)


def _rewrite(authenticators: QuerySet, stored_form: Callable[[str], str]) -> int:
    count = 0
    # Locked, or a recovery code that is spent meanwhile would be good again.
    for row in authenticators.select_for_update().order_by("pk"):
        plain = {key: _plain(row.data[key]) for key in SECRET_KEYS if key in row.data}
        if readable := {key: stored_form(secret) for key, secret in plain.items() if secret is not None}:
            row.data |= readable
            row.save(update_fields=["data"])
            count += 1
    return count


def _plain(stored: str) -> str | None:
    return decrypt_or_none(stored) if stored.startswith(PREFIX) else stored
