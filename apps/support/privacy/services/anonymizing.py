"""Taking a person's name and address out of the service, for good. The account stays, since records point to it."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.common.errors import RefusedError
from apps.support.accounts import audit
from apps.support.accounts.models import AuditEvent, User
from apps.support.accounts.services import members
from apps.support.accounts.services.recovery import check_acting_for
from apps.support.background.models import OutgoingMail
from apps.support.operations.trail.redaction import redact
from apps.support.privacy.holdings import HOLDINGS, Fate
from apps.support.privacy.identity import Identity, events_about
from apps.support.privacy.mentions import Mention, mentions_of
from apps.support.privacy.models import Anonymization
from apps.support.privacy.obstacles import REWORDED, obstacles_among
from apps.support.privacy.services.closing import is_anonymized, lock_account
from apps.support.privacy.services.purging import forget_recipients
from apps.support.privacy.sessions import end_sessions
from apps.verification.models import ReportDraft

TRAIL_WORDS = ("description", "target_name", "changes", "reason")


@transaction.atomic
def anonymize(actor: User, person: User, now: datetime, *, reason: str) -> None:
    check_acting_for(actor, person, reason)
    organizations = lock_account(person)
    if person.is_active:
        raise RefusedError(_("Close this account first."))
    if is_anonymized(person):
        raise RefusedError(_("This account was anonymized."))
    forget_recipients(OutgoingMail.objects.filter(to=person.email.lower()))
    # These come before the search, since they too write the name in the trail.
    for organization in organizations:
        members.end_roles(actor, organization, person, now=now)
    audit.record(actor, "user.anonymized", _("Account anonymized"), person, reason=reason)
    identity = Identity.of(person)
    mentions = list(mentions_of(person, identity))
    if obstacles_among(person, mentions):
        raise RefusedError(_("Records still name this person, so the account cannot be anonymized."))

    # One word for both languages. The number lets the trail tell two such people apart.
    label = f"Anonyme {person.pk}"
    redact(actor, _trail_without(person, identity, mentions, label))
    _reword_rows(identity, mentions, label)
    ReportDraft.objects.filter(mandate__verifier=person).update(verifier_phone="")
    for holding in HOLDINGS:
        if holding.fate is Fate.DELETED:
            holding.rows(person).delete()
    end_sessions(person)
    person.name, person.email, person.last_login = label, f"{person.public_id.hex}@anonymous.invalid", None
    person.set_unusable_password()
    person.save()
    Anonymization.objects.create(user=person, at=now)


def _trail_without(person: User, identity: Identity, mentions: list[Mention], label: str) -> list[AuditEvent]:
    events: dict[int, AuditEvent] = {}
    for mention in mentions:
        if isinstance(event := mention.row, AuditEvent):
            # An event about another account gives that person's name, which may be the same.
            theirs = {"target_name", "changes"} if event.target_type == User._meta.label_lower else set()
            for column in TRAIL_WORDS:
                names = mention.by_name and column not in theirs
                setattr(event, column, identity.removed_from(getattr(event, column), label, names=names))
            events[event.pk] = event
    for event in events_about(person):
        event.target_name = label
        if "name" in event.changes:
            event.changes["name"] = [label, label]
        # A reason that was given about a person tends to describe them.
        is_this_act = event.action == "user.anonymized"
        event.reason = identity.removed_from(event.reason, label, names=True) if is_this_act else ""
        events[event.pk] = event
    return list(events.values())


def _reword_rows(identity: Identity, mentions: list[Mention], label: str) -> None:
    for mention in mentions:
        if (row := mention.row)._meta.label in REWORDED:
            words = {
                column: identity.removed_from(getattr(row, column), label, names=True) for column in mention.columns
            }
            type(row)._default_manager.filter(pk=row.pk).update(**words)
