import io
from contextlib import contextmanager

import pytest
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction

from apps.support.accounts.audit import record
from apps.support.accounts.models import AuditEvent
from apps.support.operations.audit.trail import check_trail
from apps.support.operations.audit.triggers import check_triggers
from apps.support.operations.models import TrailLink
from apps.support.operations.permanence import permanent_tables
from apps.support.operations.tasks import chain_trail
from apps.support.operations.trail.anchor import NAME, BrokenTrailError, advance_anchor, read_anchor
from apps.support.operations.trail.chaining import extend_chain, head_of_chain, rows_of
from apps.support.operations.trail.links import Head, hash_of_words, links_after
from apps.support.operations.trail.redaction import redact
from tests.accounts.factories import make_user
from tests.meanwhile import meanwhile

pytestmark = pytest.mark.django_db


def note(user):
    return record(user, "user.renamed", "Renamed", user, changes={"name": ("Aimée", 1.50)}, reason="Côté")


@pytest.fixture
def events():
    user = make_user(name="Aimée Fictive")
    recorded = [note(user) for _ in range(3)]
    chain_trail()
    return recorded


@contextmanager
def triggers_off():
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        yield
        cursor.execute("SET LOCAL session_replication_role = origin")


def remove(event, *, with_link=False):
    with triggers_off():
        AuditEvent.objects.filter(pk=event.pk).delete()
        if with_link:
            TrailLink.objects.filter(event_id=event.pk).delete()


def faults(*heads):
    return [f"{each.subject}: {each.words}" for each in check_trail(list(heads)).findings]


def test_a_sound_trail_passes_with_entries_still_waiting(events, audit):
    note(events[0].actor)
    status, output = audit()
    assert status == 0
    assert f"Audit entries checked: 4. Redacted: 0. Head: 3:{TrailLink.objects.get(pk=3).chain}\n" in output


def test_every_column_is_covered(events):
    changed = {"at": "2020-01-01T00:00Z", "actor": None, "for_ministry": False, "changes": {}, "description": {}}
    changed |= dict.fromkeys(["action", "target_type", "target_id", "target_name", "reason"], "other")
    changed["organization"] = "00000000-0000-0000-0000-000000000001"
    assert {*changed, "id"} == {field.name for field in AuditEvent._meta.fields}
    for name, value in changed.items():
        with transaction.atomic():
            with triggers_off():
                AuditEvent.objects.filter(pk=events[1].pk).update(**{name: value})
            assert faults() == [f"entry {events[1].pk}: it was altered"]
            transaction.set_rollback(True)


def test_a_removed_entry_fails_the_audit(events, audit):
    remove(events[0])
    status, output = audit()
    assert status == 1
    assert f"FAULT audit trail: entry {events[0].pk}: it was removed" in output


def test_an_entry_removed_with_its_link(events):
    remove(events[1], with_link=True)
    assert faults() == [f"entry {events[2].pk}: entries removed before it: 1"]


def test_an_entry_removed_before_it_was_chained(events):
    remove(late := note(events[0].actor))
    assert faults() == [f"entry {late.pk}: it was removed"]
    chain_trail()
    assert faults() == [f"entry {late.pk}: it was removed"]


def test_an_entry_slipped_in(events):
    with triggers_off():
        forged = note(events[0].actor)
    assert [fault.partition(":")[0] for fault in faults()] == [f"entry {forged.pk}"]


def test_the_last_entry_removed_with_its_link_shows_until_it_is_explained(events):
    head = head_of_chain()
    remove(events[2], with_link=True)
    note(events[0].actor)
    note(events[0].actor)
    with pytest.raises(BrokenTrailError):
        advance_anchor(extend_chain())
    assert [fault.startswith(f"head {head}") for fault in faults()] == [True]
    call_command("anchor_trail", "Recovered to 14:00", stdout=io.StringIO())
    assert faults() == []
    assert AuditEvent.objects.get(action="trail.anchored").reason == "Recovered to 14:00"


def test_a_rewritten_chain_shows_against_the_store_or_a_head_kept_elsewhere(events, settings):
    head = read_anchor()
    remove(events[0])
    with triggers_off():
        TrailLink.objects.all().delete()
    rows = rows_of([event.pk for event in events])
    TrailLink.objects.bulk_create(TrailLink(**link) for link in links_after(Head(), sorted(rows.items())))
    assert len(faults()) == 1
    (settings.MEDIA_ROOT / NAME).unlink()
    assert (len(faults()), len(faults(head))) == (0, 1)


def test_redaction_keeps_the_chain_and_leaves_no_way_to_confirm_a_name(events):
    event, head = events[0], head_of_chain()
    former = rows_of([event.pk])[event.pk]
    for name in ("A former member", "Nobody"):
        event.target_name, event.changes = name, {}
        redact(None, [event])
        assert faults(head) == []
    assert AuditEvent.objects.get(pk=event.pk).target_name == "Nobody"
    link = TrailLink.objects.get(event_id=event.pk)
    assert hash_of_words(former, link.salt) != link.words
    with pytest.raises(DatabaseError, match="Cannot update"), transaction.atomic():
        AuditEvent.objects.update(reason="")


def test_redaction_does_not_hide_an_alteration(events):
    with triggers_off():
        AuditEvent.objects.filter(pk=events[0].pk).update(reason="Forged")
    redact(None, [AuditEvent.objects.get(pk=events[0].pk)])
    assert faults() == [f"entry {events[0].pk}: it was altered"]


@pytest.mark.exhaustive
def test_nobody_waits_for_the_chain_and_a_late_commit_is_not_missed(transactional_db):
    user = make_user()

    @contextmanager
    def uncommitted(act):
        with transaction.atomic():
            act()
            yield

    with connection.cursor() as cursor:
        cursor.execute("SET lock_timeout = '5s'")
    with meanwhile(lambda: uncommitted(lambda: note(user))):
        first = note(user)
        extend_chain()
        note(user)
        with meanwhile(lambda: uncommitted(extend_chain)):
            note(user)
    assert extend_chain().position == 4
    assert TrailLink.objects.get(pk=1).event_id == first.pk
    assert faults() == []
    connection.close()


def test_no_permanent_table_can_be_truncated():
    tables = permanent_tables()
    assert {"accounts_auditevent", "declarations_submission", "storage_storedfile", "review_question"} <= tables
    for table in [*tables, "accounts_user"]:
        with pytest.raises(DatabaseError, match="Cannot truncate"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(f"TRUNCATE {table} CASCADE")


def test_a_disabled_trigger_is_a_fault():
    with connection.cursor() as cursor:
        cursor.execute("ALTER TABLE declarations_submission DISABLE TRIGGER never_truncated")
    assert [str(finding) for findings in check_triggers() for finding in findings] == [
        "FAULT trigger: declarations_submission: never_truncated is missing or disabled"
    ]
