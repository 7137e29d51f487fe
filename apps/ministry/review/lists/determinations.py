"""Section 6.11: the Minister determines an emitter's emissions. The product only records the decision."""

from datetime import date, datetime
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.text import Text
from apps.declarations.models import Determination
from apps.declarations.services import determinations
from apps.facilities.models import Establishment
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.reasons import required_reason
from apps.ministry.review.report_years import first_year
from apps.standing.derive import standing_of
from apps.standing.standing import Standing
from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User
from apps.support.accounts.roles import members_to_mail
from apps.support.ui.dates import day_in_quebec
from apps.verification.models import Conclusion

RECORDED = Text(
    "Emissions for {year} determined by the Minister: {tonnes} t CO₂e",
    "Émissions de {year} déterminées par le ministre : {tonnes} t éq. CO₂",
)
WITHDRAWN = Text("Determination for {year} withdrawn", "Détermination de {year} retirée")


def doubts_about(standing: Standing, today: date) -> list[str]:
    """Which conditions of section 6.11 the record does not show."""
    doubts = []
    if not (standing.establishment.is_covered(standing.year) or standing.must_verify):
        doubts.append(_("The record does not show that cap-and-trade covers this establishment for that year."))
    is_late = standing.filed_late or (standing.in_force is None and standing.owed.due_on < today)
    is_unsatisfactory = standing.opinion in (Conclusion.QUALIFIED, Conclusion.NEGATIVE) or (
        standing.unverified and standing.verification_due_on < today
    )
    if not ((is_late and not standing.excuse) or is_unsatisfactory):
        doubts.append(_("The record shows neither a late declaration nor one that could not be verified."))
    return doubts


@transaction.atomic
def determine(
    user: User,
    establishment: Establishment,
    year: int,
    now: datetime,
    *,
    co2e: int,
    reasons: str,
    determined_on: date,
    confirmed: bool = False,
) -> Determination:
    """It replaces an earlier determination. Where the record shows no ground, it must be `confirmed`."""
    require_campaigns(user)
    today = day_in_quebec(now)
    if not first_year() <= year < today.year:
        raise ValidationError(_("Choose a year that is over, from %(year)s on.") % {"year": first_year()})
    if not date(year, 12, 31) < determined_on <= today:
        raise ValidationError({"determined_on": _("Give a date after the report year, and no later than today.")})
    standing = standing_of(establishment, year, today)
    if not confirmed and not standing.determination and (doubts := doubts_about(standing, today)):
        raise ValidationError({"confirmed": doubts})
    determination = determinations.record_determination(
        user, establishment, year, co2e, required_reason(reasons), determined_on, now
    )
    _tell(user, standing, determination, "recorded", RECORDED.format(year=year, tonnes=Decimal(co2e)), reasons)
    return determination


@transaction.atomic
def withdraw(user: User, determination: Determination, reason: str, now: datetime) -> None:
    require_campaigns(user)
    determinations.withdraw_determination(user, determination, required_reason(reason), now)
    standing = standing_of(determination.establishment, determination.year, day_in_quebec(now))
    _tell(user, standing, determination, "withdrawn", WITHDRAWN.format(year=determination.year), reason)


def _tell(user: User, standing: Standing, determination: Determination, act: str, words: Text, reason: str) -> None:
    organization = standing.operator.organization if standing.operator else None
    audit.record(user, f"determination.{act}", words, standing.establishment, organization=organization, reason=reason)
    if organization:
        context = {"determination": determination, "reason": reason}
        notify(members_to_mail(organization, standing.establishment.pk), f"lists/mail/determination_{act}", context)
