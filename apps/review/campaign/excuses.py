from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts import audit
from apps.accounts.mail import notify
from apps.accounts.models import User
from apps.accounts.roles import members_of
from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.facilities.models import Establishment
from apps.facilities.selectors import operator_for
from apps.review.access import require_campaigns
from apps.review.models import Excuse
from apps.review.reasons import required_reason
from apps.review.staleness import standings_changed


@transaction.atomic
def excuse_lateness(user: User, establishment: Establishment, year: int, reason: str, now: datetime) -> Excuse:
    """The duty stays, and so does the time on the receipt."""
    require_campaigns(user)
    details = {"reason": required_reason(reason), "granted_by": user, "at": now}
    excuse, is_new = Excuse.objects.get_or_create(establishment=establishment, year=year, defaults=details)
    if not is_new:
        raise RefusedError(_("Lateness is already excused for this year."))
    operator = operator_for(establishment, year)
    organization = operator.organization if operator else None
    words = Text("Lateness excused for {year}", "Retard excusé pour {year}").format(year=year)
    audit.record(user, "review.excused", words, establishment, organization=organization, reason=reason)
    standings_changed([establishment.pk])
    if organization:
        notify(members_of(organization), "review/mail/excused", {"excuse": excuse})
    return excuse
