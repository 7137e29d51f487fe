"""Notices to those whose declaration or verification report is overdue: one for each thing owed, and no more."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date, datetime

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from apps.common.canonical import to_document
from apps.common.errors import RefusedError
from apps.common.text import Text
from apps.facilities.models import Establishment
from apps.ministry.review.access import require_campaigns
from apps.ministry.review.lists.late import LateEntry, late_entries_of, overdue
from apps.ministry.review.lists.models import Channel, Mailing, Notice, Subject
from apps.ministry.review.lists.selecting import Key, keys_where, standings_in_batches
from apps.ministry.review.lists.wording import paragraphs_of, title_of
from apps.ministry.review.models import StoredStanding
from apps.standing.standing import Standing
from apps.support.accounts import audit
from apps.support.accounts.mail import notify
from apps.support.accounts.models import User
from apps.support.accounts.roles import members_to_mail
from apps.support.ui.dates import day_in_quebec


def awaiting_notice(years: Iterable[int], today: date) -> QuerySet[StoredStanding, Key]:
    issued = Notice.objects.filter(establishment=OuterRef("establishment"), year=OuterRef("year"))
    of_declaration = issued.filter(subject=Subject.DECLARATION, due_on=OuterRef("due_on"))
    of_report = issued.filter(subject=Subject.VERIFICATION, due_on=OuterRef("verification_due_on"))
    untold = (Q(missing=True) & ~Exists(of_declaration)) | (Q(unverified=True) & ~Exists(of_report))
    return keys_where(overdue(today) & untold, years, today)


def entries_awaiting_notice(keys: Iterable[Key], today: date) -> Iterator[LateEntry]:
    for standings in standings_in_batches(keys, today):
        yield from (entry for entry in late_entries_of(standings, today) if entry.awaits_notice)


@transaction.atomic
def issue_notices(
    user: User, keys: Collection[Key], now: datetime, *, states_penalties: bool = False, message: str = ""
) -> Mailing:
    """Whoever has filed, been excused or had the notice since they were chosen is left out."""
    require_campaigns(user)
    chosen = Establishment.objects.filter(pk__in=[pk for pk, _year in keys]).order_by("pk")
    # Held, so that two people who send at once do not both send.
    list(chosen.select_for_update(no_key=True).values_list("pk"))
    today = day_in_quebec(now)
    if not (entries := list(entries_awaiting_notice(dict.fromkeys(keys), today))):
        raise RefusedError(_("None of these establishments is awaiting a notice any more. Nothing was sent."))
    mailing = Mailing.objects.create(issued_at=now, issued_by=user)
    for entry in entries:
        _issue(mailing, entry, paragraphs_of(entry, today, states_penalties=states_penalties, message=message))
    return mailing


def postal_address(standing: Standing) -> tuple[list[str], bool]:
    """The operator's for that year, or else the establishment's; and whether it has a street."""
    place = standing.establishment
    if operator := standing.operator:
        return [operator.name, operator.address, f"{operator.city} ({operator.province})  {operator.postal_code}"], True
    lines = [place.name, place.address, f"{place.city}  {place.postal_code}".strip()]
    return [line for line in lines if line], bool(place.address)


def _issue(mailing: Mailing, entry: LateEntry, paragraphs: list[Text]) -> None:
    standing, title = entry.standing, title_of(entry)
    organization = standing.operator.organization if standing.operator else None
    people = (
        list(members_to_mail(organization, standing.establishment.pk))
        if organization and entry.channel == Channel.EMAIL
        else []
    )
    addressed_to, has_address = ([person.email for person in people], True) if people else postal_address(standing)
    notice = Notice.objects.create(
        mailing=mailing,
        establishment=standing.establishment,
        year=standing.year,
        subject=entry.subject,
        due_on=entry.due_on,
        channel=entry.channel,
        name=standing.establishment.name,
        addressed_to=addressed_to,
        has_address=has_address,
        title=to_document(title),
        paragraphs=to_document(paragraphs),
    )
    notify(people, "lists/mail/notice", {"notice": notice})
    audit.record(mailing.issued_by, "notice.issued", title, standing.establishment, organization=organization)
