from django.utils import timezone

from apps.ministry.review.campaign import reminders, upkeep
from apps.ministry.review.checks.recalculating import recalculate_some
from apps.ministry.review.checks.running import check_stale_cases
from apps.support.background.queue import enqueue
from apps.support.background.schedule import periodic


@periodic(10)
def refresh_standings() -> None:
    if upkeep.catch_up(timezone.localdate(), wait=False):
        enqueue(refresh_checks)


@periodic(20)
def refresh_checks() -> None:
    check_stale_cases()


@periodic(60)
def recalculate_filings() -> None:
    recalculate_some()


@periodic(600)
def rebuild_standings_daily() -> None:
    upkeep.rebuild_once_a_day(timezone.localdate())


@periodic(900)
def send_reminders() -> None:
    reminders.send_reminders(timezone.now())
