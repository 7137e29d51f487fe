"""What the web server, the worker and the scheduler each make sure of before they serve in production."""

import logging

from django.conf import settings
from django.core import checks
from django.db import connections

from apps.support.operations.presence import announce

logger = logging.getLogger(__name__)


def start_serving(role: str) -> None:
    announce(role)
    if settings.PRODUCTION and (reasons := reasons_to_refuse()):
        for reason in reasons:
            logger.critical("Refusing to start: %s", reason)
        raise SystemExit(1)
    # The process is about to fork, and a connection cannot be shared.
    connections.close_all()


def reasons_to_refuse() -> list[str]:
    messages = checks.run_checks(include_deployment_checks=True, tags=[checks.Tags.security], databases=["default"])
    return [f"{message.msg} ({message.id})" for message in messages if message.is_serious(checks.WARNING)]
