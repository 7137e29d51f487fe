"""All that the service holds about one person, as one JSON file."""

import json
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.utils.translation import gettext_lazy as _

from apps.common.text import current_language, localize
from apps.support.accounts import audit
from apps.support.accounts.models import User
from apps.support.accounts.services.recovery import check_acting_for
from apps.support.privacy.holdings import HOLDINGS, Holding
from apps.support.privacy.identity import events_about
from apps.support.privacy.sessions import sessions_of

ACCOUNT = ("public_id", "name", "email", "language", "is_active", "last_login")


def export_data(actor: User, person: User, now: datetime, *, reason: str = "") -> str:
    """One's own or, for a ministry administrator with a reason, those of someone who cannot sign in to ask."""
    if actor != person:
        check_acting_for(actor, person, reason)
    audit.record(actor, "user.exported", _("Personal information downloaded"), person, reason=reason)
    about = events_about(person).values("at", "action", "description", "organization__name", "changes", "reason")
    document = {
        "held_by": settings.OPERATING_BODY_NAME,
        "exported_at": now,
        "account": {name: getattr(person, name) for name in ACCOUNT} | {"has_password": person.has_usable_password()},
        "sessions": [{"expires_at": session.expire_date} for session in sessions_of(person)],
        "events_about_the_account": list(about),
        "records": [section for holding in HOLDINGS if (section := _section(holding, person))["rows"]],
    }
    return json.dumps(localize(document, current_language()), cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)


def _section(holding: Holding, person: User) -> dict[str, Any]:
    rows = list(holding.rows(person).values(*holding.exported.split()))
    return {"title": str(holding.title), "table": holding.table, "named_as": holding.column, "rows": rows}
