"""What `check --deploy` asks beyond Django's own list and the seal's key."""

import ssl
from typing import Any

from django.conf import settings
from django.core import checks
from django.db import Error, connection

from apps.support.storage.checks import SERVICES

SHORTEST_TOKEN = 32


@checks.register(checks.Tags.security, deploy=True)
def check_deployment(**options: Any) -> list[checks.CheckMessage]:
    faults = [
        (settings.DEMO, "QC_DEMO is on: people could sign with no second factor, and no mail would be sent."),
        (not settings.SITE_URL.startswith("https://"), "QC_SITE_URL must be the site's address, with HTTPS."),
        (
            not settings.CELERY_BROKER_URL,
            "CELERY_BROKER_URL is not set, so tasks would wait in one machine's data folder.",
        ),
        (
            0 < len(settings.METRICS_TOKEN) < SHORTEST_TOKEN,
            f"QC_METRICS_TOKEN must have {SHORTEST_TOKEN} characters or more.",
        ),
    ]
    return [
        checks.Error(words, id=f"operations.E{number:03}") for number, (found, words) in enumerate(faults, 1) if found
    ]


@checks.register(checks.Tags.security, deploy=True)
def check_mail_authority(**options: Any) -> list[checks.CheckMessage]:
    try:
        if settings.MAIL_CA_FILE:
            ssl.create_default_context(cafile=settings.MAIL_CA_FILE)
    except OSError as error:
        return [checks.Error(f"QC_MAIL_CA_FILE gives no certificate in PEM: {error}", id="operations.E005")]
    return []


@checks.register(SERVICES, deploy=True)
def check_database_role(**options: Any) -> list[checks.CheckMessage]:
    if not settings.PRODUCTION:
        return []
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT current_user, bool_or(pg_has_role(oid, 'MEMBER')) FROM pg_roles WHERE rolsuper")
            role, is_superuser = cursor.fetchone()
    except Error as error:
        return [checks.Error(f"The database does not answer: {error}", id="operations.E006")]
    words = f"The service connects to PostgreSQL as {role}, which is or can become a superuser."
    hint = "Give it a role of its own, as docs/operations.md says."
    return [checks.Warning(words, hint, id="operations.W001")] if is_superuser else []
