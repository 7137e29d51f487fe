"""Reminders of a year's two deadlines, each sent once."""

from datetime import date, datetime, timedelta

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from apps.facilities.selectors import operator_for
from apps.ministry.review.campaign.upkeep import catch_up
from apps.ministry.review.models import Reminder, StoredStanding
from apps.support.accounts.mail import notify
from apps.support.accounts.roles import members_to_mail
from apps.support.ui.dates import day_in_quebec

# From the deadline; negative before it.
DAYS = (-30, -7, 1, 15)
# A reminder that could not go within this many days is dropped. It is less than the gap between two, so that after a
# stoppage or an import nobody gets more than one, or one that is no longer true.
DAYS_OF_GRACE = 5
DUTIES = {
    "declaration": ("due_on", Q(missing=True)),
    # Where both deadlines fall on one day, the declaration's reminder speaks for both until it is filed.
    "verification": (
        "verification_due_on",
        Q(owes_verification=True) & (Q(missing=False) | ~Q(verification_due_on=F("due_on"))),
    ),
}


def send_reminders(now: datetime) -> None:
    today = day_in_quebec(now)
    catch_up(today)
    for duty in DUTIES:
        for days in DAYS:
            for standing in _to_remind(duty, days, today):
                _remind(standing, duty, days, now)


def _to_remind(duty: str, days: int, today: date) -> QuerySet[StoredStanding]:
    deadline, owed = DUTIES[duty]
    latest = today - timedelta(days)
    sent = Reminder.objects.filter(establishment=OuterRef("establishment"), year=OuterRef("year"), duty=duty, days=days)
    standings = StoredStanding.objects.filter(
        owed,
        ~Exists(sent),
        establishment__operator__isnull=False,
        **{f"{deadline}__range": (latest - timedelta(DAYS_OF_GRACE), latest)},
    )
    return (standings.filter(excused=False) if days > 0 else standings).select_related("establishment__operator")


@transaction.atomic
def _remind(standing: StoredStanding, duty: str, days: int, now: datetime) -> None:
    key = {"establishment": standing.establishment, "year": standing.year, "duty": duty, "days": days}
    operator = operator_for(standing.establishment, standing.year)
    if operator and Reminder.objects.get_or_create(**key, defaults={"sent_at": now})[1]:
        context = {"standing": standing, "overdue": days > 0}
        notify(
            members_to_mail(operator.organization, standing.establishment_id), f"review/mail/{duty}_reminder", context
        )
