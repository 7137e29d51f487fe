"""The regime is off until the ministry turns it on, and is then open for the years whose edition lists contaminants."""

from collections.abc import Iterable
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.declarations.access import require_regime_administrator
from apps.ministry.editions.governing import governing_editions
from apps.other_reports.contaminants.models import Switch
from apps.protocols.contaminants.calculator import CONTAMINANTS
from apps.protocols.contaminants.schedules import AIR_CONTAMINANTS, SCHEDULE_A
from apps.protocols.engine.edition import Edition
from apps.support.accounts.audit import record
from apps.support.accounts.models import User

CLOSED = Text(
    "The ministry is not taking air contaminants declarations for {year} through this service.",
    "Le ministère ne reçoit pas par ce service les déclarations de contaminants atmosphériques de {year}.",
)
TURNED_ON, TURNED_OFF = gettext_lazy("Declaration turned on"), gettext_lazy("Declaration turned off")


def is_on() -> bool:
    return Switch.objects.filter(is_on=True).exists()


def listing_editions(years: Iterable[int]) -> dict[int, Edition]:
    found = governing_editions(AIR_CONTAMINANTS, years)
    return {year: edition for year, edition in found.items() if edition.rows(SCHEDULE_A)}


def listing_editions_until(now: datetime) -> dict[int, Edition]:
    return listing_editions(range(CONTAMINANTS.editions.all()[0].first_year, timezone.localdate(now).year + 1))


def open_years(years: Iterable[int]) -> list[int]:
    return list(listing_editions(years)) if is_on() else []


@transaction.atomic
def set_open(user: User, now: datetime, *, on: bool) -> None:
    ministry = require_regime_administrator(user, AIR_CONTAMINANTS)
    if on and not listing_editions_until(now):
        raise RefusedError(_("First publish an edition that lists the contaminants and their thresholds."))
    switch = Switch.objects.select_for_update().get_or_create(pk=1)[0]
    if switch.is_on != on:
        switch.is_on = on
        switch.save()
        action, words = ("turned_on", TURNED_ON) if on else ("turned_off", TURNED_OFF)
        record(user, f"contaminants.{action}", words, switch, organization=ministry)
