from collections.abc import Sequence
from typing import Any

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.core import checks
from django.core.exceptions import ImproperlyConfigured
from django.db import Error

from apps.support.privacy.stored_secrets import unreadable

SHORTEST_KEY = 32


@checks.register(checks.Tags.security, deploy=True)
def check_key_length(**options: Any) -> list[checks.CheckMessage]:
    if 0 < len(settings.SECOND_FACTOR_KEY) < SHORTEST_KEY:
        return [checks.Error(f"QC_SECOND_FACTOR_KEY must have {SHORTEST_KEY} characters or more.", id="privacy.E001")]
    return []


@checks.register(checks.Tags.security, deploy=True)
def check_secrets_open(databases: Sequence[str] | None = None, **options: Any) -> list[checks.CheckMessage]:
    """In production it reads the database unasked, since a plain `check --deploy` must not pass on a wrong key."""
    try:
        locked_out = unreadable(Authenticator.objects.all()) if databases or settings.PRODUCTION else set()
    except (Error, ImproperlyConfigured):
        # Other checks report a database that cannot be read, and a missing SECRET_KEY.
        return []
    words = (
        f"The second factor of {len(locked_out)} account(s) cannot be decrypted, so they could not sign in. "
        "Run `migrate` if that is still to do. If SECRET_KEY or QC_SECOND_FACTOR_KEY has changed, or the database "
        "comes from a backup, put the key of that time in QC_SECOND_FACTOR_FORMER_KEY and run "
        "`rotate_second_factor_key`. If that key is lost, run `rotate_second_factor_key --reset-unreadable`."
    )
    return [checks.Error(words, id="privacy.E002")] if locked_out else []
