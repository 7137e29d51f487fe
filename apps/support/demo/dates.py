"""The demo is dated from the day it is loaded, so that on any day its work is in progress and none is overdue."""

from datetime import datetime

from django.utils import timezone

from apps.support.ui.dates import day_in_quebec


def last_year(now: datetime) -> int:
    return day_in_quebec(now).year - 1


def year_in_progress(now: datetime) -> int:
    """The next to fall due: last year until 1 June, then the current year."""
    return last_year(now) + is_past_deadline(now)


def is_past_deadline(now: datetime) -> bool:
    today = day_in_quebec(now)
    return (today.month, today.day) > (6, 1)


def in_may_after(year: int, day: int = 20) -> datetime:
    return datetime(year + 1, 5, day, 10, 30, tzinfo=timezone.get_default_timezone())
