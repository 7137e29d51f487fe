"""The late and the unverified, as the campaign counts them, with what each still owes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext, pgettext_lazy

from apps.common.tabular.writing import Written
from apps.ministry.review.campaign.lists import COUNTED
from apps.ministry.review.lists.columns import Column, table_of
from apps.ministry.review.lists.models import Channel, Notice, Subject
from apps.ministry.review.lists.selecting import keys_where, standings_in_batches
from apps.standing.standing import Standing
from apps.support.accounts.models import Membership
from apps.support.ui.dates import day_in_quebec


class Delay(models.TextChoices):
    OVERDUE = "overdue", pgettext_lazy("delay", "Overdue")
    RECEIVED_LATE = "received_late", pgettext_lazy("delay", "Received late")
    NOT_YET_DUE = "not_yet_due", pgettext_lazy("delay", "Not yet due")
    EXCUSED = "excused", pgettext_lazy("delay", "Excused")


@dataclass(frozen=True)
class LateEntry:
    """One thing that is late or still owed. `channel` is how a notice would reach the establishment today."""

    standing: Standing
    subject: Subject
    delay: Delay
    due_on: date
    received_on: date | None
    days_late: int
    channel: Channel
    notice: Notice | None

    @property
    def awaits_notice(self) -> bool:
        return self.delay == Delay.OVERDUE and self.notice is None and self.standing.excuse is None

    @property
    def tone(self) -> str:
        return {"overdue": "danger", "received_late": "warning"}.get(self.delay, "neutral")


def late_or_unverified(today: date) -> Q:
    return (COUNTED["late"] & (COUNTED["filed_late"] | Q(due_on__lt=today))) | COUNTED["unverified"]


def overdue(today: date) -> Q:
    return Q(excused=False) & (Q(missing=True, due_on__lt=today) | Q(unverified=True, verification_due_on__lt=today))


def late_entries(years: Iterable[int], today: date) -> Iterator[LateEntry]:
    for standings in standings_in_batches(keys_where(late_or_unverified(today), years, today), today):
        yield from late_entries_of(standings, today)


def late_entries_of(standings: list[Standing], today: date) -> list[LateEntry]:
    issued = Notice.objects.filter(
        establishment__in={standing.establishment.pk for standing in standings},
        year__in={standing.year for standing in standings},
    ).select_related("mailing")
    notices = {(each.establishment_id, each.year, each.subject, each.due_on): each for each in issued}
    operators = {standing.operator.pk for standing in standings if standing.operator}
    members: dict[UUID, list[Membership]] = defaultdict(list)
    for member in Membership.objects.mailed().filter(organization__in=operators):
        members[member.organization_id].append(member)
    entries = []
    for standing in standings:
        own = members[standing.operator.pk] if standing.operator else []
        channel = Channel.EMAIL if any(member.covers(standing.establishment.pk) for member in own) else Channel.LETTER
        for subject, delay, due_on in _delays(standing, today):
            initial = standing.initial if delay == Delay.RECEIVED_LATE else None
            received_on = day_in_quebec(initial.submission.received_at) if initial else None
            days = max(((received_on or today) - due_on).days, 0)
            notice = notices.get((standing.establishment.pk, standing.year, subject, due_on))
            entries.append(LateEntry(standing, subject, delay, due_on, received_on, days, channel, notice))
    return entries


def late_table(entries: Iterable[LateEntry]) -> Iterator[list[Written]]:
    columns: list[Column] = [
        (_("Municipality"), lambda entry: entry.standing.establishment.city),
        (_("Document"), lambda entry: str(entry.subject.label)),
        (_("State"), lambda entry: str(entry.delay.label)),
        (_("Deadline"), lambda entry: entry.due_on),
        (_("Received on"), lambda entry: entry.received_on),
        (_("Days late"), lambda entry: entry.days_late),
        (_("Duty to report"), lambda entry: entry.standing.owed.report.reason),
        (_("Provisional duty"), lambda entry: entry.standing.owed.report.provisional),
        (_("Determined by the Minister"), lambda entry: entry.standing.determination is not None),
        (_("Has an account"), lambda entry: entry.channel == Channel.EMAIL),
        (pgettext("to an emitter", "Notice"), lambda entry: entry.notice and entry.notice.get_channel_display()),
        (_("Date of the notice"), lambda entry: entry.notice and day_in_quebec(entry.notice.mailing.issued_at)),
    ]
    return table_of(columns, entries)


def _delays(standing: Standing, today: date) -> Iterator[tuple[Subject, Delay, date]]:
    if not standing.excuse:
        if standing.filed_late and standing.initial:
            yield Subject.DECLARATION, Delay.RECEIVED_LATE, standing.initial.submission.due_on or standing.owed.due_on
        elif standing.is_overdue(today):
            yield Subject.DECLARATION, Delay.OVERDUE, standing.owed.due_on
    if standing.verification and standing.unverified:
        due_on, is_excused = standing.verification_due_on, standing.verification.is_excused
        delay = Delay.NOT_YET_DUE if today <= due_on else Delay.EXCUSED if is_excused else Delay.OVERDUE
        yield Subject.VERIFICATION, delay, due_on
