"""Taking personal information out of audit events, in a way that the chain itself records."""

from collections.abc import Iterable

import pgtrigger
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.support.accounts import audit
from apps.support.accounts.models import AuditEvent, User
from apps.support.operations.models import TrailLink
from apps.support.operations.trail.chaining import extend_chain, rows_of
from apps.support.operations.trail.links import WORDS, Row, hash_of_words, new_salt

REDACTED = "trail.redacted"


@transaction.atomic
def redact(actor: User | None, events: Iterable[AuditEvent]) -> None:
    """Store the `description`, `target_name`, `changes` and `reason` that the caller has changed on these events."""
    changed = {event.pk: event for event in events if event.action != REDACTED}
    if not changed:
        return
    extend_chain()
    links, before, vouched = TrailLink.objects.filter(event_id__in=changed), rows_of(changed), redacted_words()
    # An event that somebody had altered must not come out of this looking sound.
    sound = [link.event_id for link in links if has_its_words(before[link.event_id], link, vouched)]
    salts = {link.event_id: new_salt() for link in links}
    for link in links:
        link.salt = salts[link.event_id]
    with pgtrigger.ignore("accounts.AuditEvent:append_only", "operations.TrailLink:append_only"):
        AuditEvent.objects.bulk_update(changed.values(), WORDS, batch_size=500)
        TrailLink.objects.bulk_update(links, ["salt"], batch_size=500)
    hashes = {str(pk): (None, hash_of_words(row, salts[pk])) for pk, row in rows_of(sound).items()}
    words = _("Personal information removed from earlier entries")
    audit.record(actor, REDACTED, words, TrailLink.objects.latest("position"), changes=hashes, for_ministry=False)
    extend_chain()


def redacted_words() -> dict[int, str]:
    """By event, the hash that its latest redaction gives to its words."""
    redactions = AuditEvent.objects.filter(target_type=TrailLink._meta.label_lower, action=REDACTED)
    listed = redactions.order_by("pk").values_list("changes", flat=True)
    return {
        int(pk): hashes[-1]
        for changes in listed
        if isinstance(changes, dict)
        for pk, hashes in changes.items()
        if pk.isdecimal() and isinstance(hashes, list) and hashes
    }


def has_its_words(row: Row, link: TrailLink, redacted: dict[int, str]) -> bool:
    return hash_of_words(row, link.salt) == redacted.get(link.event_id, link.words)
