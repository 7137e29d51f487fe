"""Dates and times as they are written in Québec."""

from datetime import date, datetime

from babel.dates import format_date, format_time, get_timezone_name
from django.utils import timezone


def day_in_quebec(moment: datetime) -> date:
    return _in_quebec(moment).date()


def long_date(day: date, language: str) -> str:
    if isinstance(day, datetime):
        day = day_in_quebec(day)
    if language == "en":
        return format_date(day, "MMMM\N{NO-BREAK SPACE}d, y", "en_CA")
    ordinal = "d'er'" if day.day == 1 else "d"
    return format_date(day, f"{ordinal}\N{NO-BREAK SPACE}MMMM y", "fr_CA")


def long_moment(moment: datetime, language: str) -> str:
    local = _in_quebec(moment)
    pattern, locale, joint = ("h:mm a", "en_CA", "at") if language == "en" else ("H 'h' mm", "fr_CA", "à")
    time = f"{format_time(local.time(), pattern, locale=locale)} {get_timezone_name(local, 'short', locale=locale)}"
    unbroken = time.replace(" ", "\N{NO-BREAK SPACE}")
    return f"{long_date(local, language)} {joint} {unbroken}"


def _in_quebec(moment: datetime) -> datetime:
    return timezone.localtime(moment, timezone.get_default_timezone())
