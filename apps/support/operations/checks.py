"""What `check --deploy` asks beyond Django's own list and the seal's key."""

from typing import Any

from django.conf import settings
from django.core import checks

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
