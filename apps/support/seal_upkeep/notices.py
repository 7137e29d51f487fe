"""What the ministry's administrators are told about the seal, on their home page and by mail."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Count, Min
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.common.text import current_language
from apps.support.sealing.certificates import fingerprint_of, is_valid_at
from apps.support.sealing.keys import WARNING_PERIOD, present_key
from apps.support.sealing.models import SealedFile
from apps.support.ui.dates import long_date

REMINDER_DAYS = (1, 7, 30, WARNING_PERIOD.days)


@dataclass(frozen=True)
class Notice:
    """In the active language. It is mailed once for each `key`."""

    key: str
    title: str
    words: str
    is_urgent: bool = False


def notices(now: datetime) -> list[Notice]:
    return [*_on_the_key(now), *_on_lapsing_files(now)]


def stopped(reason: str, now: datetime) -> Notice:
    words = _(
        "Filings are still received, but their PDFs cannot be sealed. They will be sealed without further action "
        "once whoever runs the service has corrected this: %(reason)s"
    )
    return Notice(f"stopped:{now:%F}", _("PDFs are not being sealed"), words % {"reason": reason}, is_urgent=True)


def _on_the_key(now: datetime) -> Iterator[Notice]:
    if (key := present_key()) is None:
        return
    certificate = key.certificate
    start, end, name = certificate.not_valid_before_utc, certificate.not_valid_after_utc, fingerprint_of(certificate)
    if not is_valid_at(certificate, now):
        words = _(
            "The seal’s certificate is valid only from %(start)s to %(end)s. Filings are still received, and their "
            "PDFs will be sealed once whoever runs the service has replaced the key."
        )
        dates = {"start": _day(start), "end": _day(end)}
        yield Notice(f"invalid:{name[:16]}:{now:%G-%V}", _("PDFs are not being sealed"), words % dates, is_urgent=True)
    elif days := _reminder(end, now):
        words = _(
            "The seal’s certificate expires on %(day)s. Ask whoever runs the service to replace the key before then. "
            "After that, filings are still received, but they wait for their sealed PDF."
        )
        title = _("The seal’s key must be replaced")
        yield Notice(f"expiring:{name[:16]}:{days}", title, words % {"day": _day(end)})


def _on_lapsing_files(now: datetime) -> Iterator[Notice]:
    lapsing = SealedFile.objects.about_to_lapse(now).aggregate(count=Count("pk"), first=Min("verifiable_until"))
    if count := lapsing["count"]:
        words = ngettext(
            "From %(day)s, PDF readers will no longer be able to validate %(count)s sealed PDF, unless it gets a new "
            "time stamp. Ask whoever runs the service to check the time-stamping authority.",
            "From %(day)s, PDF readers will no longer be able to validate %(count)s sealed PDFs, unless they get a new "
            "time stamp. Ask whoever runs the service to check the time-stamping authority.",
            count,
        )
        key = f"lapsing:{lapsing['first']:%F}:{_reminder(lapsing['first'], now)}"
        yield Notice(
            key, _("Some seals need a new time stamp"), words % {"day": _day(lapsing["first"]), "count": count}
        )


def _reminder(end: datetime, now: datetime) -> int | None:
    return next((days for days in REMINDER_DAYS if end < now + timedelta(days=days)), None)


def _day(moment: datetime) -> str:
    return long_date(moment, current_language())
