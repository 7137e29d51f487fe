"""What the web server, the worker and the scheduler each make sure of before they serve in production."""

import logging

from django.conf import settings
from django.core import checks
from django.db import Error, connections

logger = logging.getLogger(__name__)


def refuse_unless_safe() -> None:
    if settings.PRODUCTION and (reasons := reasons_to_refuse()):
        for reason in reasons:
            logger.critical("Refusing to start: %s", reason)
        raise SystemExit(1)
    # The process is about to fork, and a connection cannot be shared.
    connections.close_all()


def reasons_to_refuse() -> list[str]:
    messages = checks.run_checks(include_deployment_checks=True, tags=[checks.Tags.security])
    reasons = [f"{message.msg} ({message.id})" for message in messages if message.is_serious(checks.WARNING)]
    try:
        if found := _demo_accounts():
            reasons.append(f"The database holds demo accounts, whose password is public: {', '.join(found)}.")
    except Error as error:
        reasons.append(f"The database cannot be read. Check DATABASE_URL, and run `migrate`. {error}")
    return reasons


def _demo_accounts() -> list[str]:
    from apps.accounts.models import User
    from apps.demo.accounts import ACCOUNTS

    return sorted(User.objects.filter(email__in=[each.email for each in ACCOUNTS]).values_list("email", flat=True))
