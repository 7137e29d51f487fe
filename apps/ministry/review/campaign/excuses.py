from datetime import datetime

from django.db import transaction

from apps.common.text import Text
from apps.declarations.models import Excuse
from apps.declarations.services.excuses import add_excuse
from apps.facilities.models import Establishment
from apps.facilities.selectors import operator_for
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.reasons import required_reason
from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User
from apps.support.accounts.roles import members_to_mail


@transaction.atomic
def excuse_lateness(user: User, establishment: Establishment, year: int, reason: str, now: datetime) -> Excuse:
    """The duty stays, and so does the time on the receipt."""
    require_campaigns(user)
    excuse = add_excuse(user, establishment, year, required_reason(reason), now)
    operator = operator_for(establishment, year)
    organization = operator.organization if operator else None
    words = Text("Lateness excused for {year}", "Retard excusé pour {year}").format(year=year)
    audit.record(user, "review.excused", words, establishment, organization=organization, reason=reason)
    if organization:
        notify(members_to_mail(organization, establishment.pk), "review/mail/excused", {"excuse": excuse})
    return excuse
