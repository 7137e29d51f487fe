"""Whether the audit trail still has every entry, as it was written, and no other."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db import connection, transaction
from django.db.models import Exists, OuterRef

from apps.support.accounts.models import AuditEvent
from apps.support.operations.audit.findings import Finding, Kind
from apps.support.operations.models import TrailLink, UnchainedEvent
from apps.support.operations.trail.anchor import read_anchor
from apps.support.operations.trail.chaining import AT_ONCE, chain_holds, head_of_chain, rows_of
from apps.support.operations.trail.links import Head, hash_of_facts
from apps.support.operations.trail.redaction import has_its_words, redacted_words


@dataclass(frozen=True)
class TrailCheck:
    findings: list[Finding]
    entries: int
    redacted: int
    head: Head


def check_trail(known_heads: list[Head]) -> TrailCheck:
    findings, heads = [], list(known_heads)
    # Before the snapshot, which a later anchor would be ahead of.
    try:
        heads += filter(None, [read_anchor()])
    except Exception:  # Each backend has exceptions of its own.
        findings.append(Finding(Kind.TRAIL, "its head", "the file store failed to give it"))
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        redacted = redacted_words()
        findings += [*_check_links(redacted), *_check_unchained()]
        words = "the chain no longer holds it: its last entries were removed, or it was rewritten"
        findings += [Finding(Kind.TRAIL, f"head {head}", words) for head in heads if not chain_holds(head)]
        return TrailCheck(findings, AuditEvent.objects.count(), len(redacted), head_of_chain())


def _check_links(redacted: dict[int, str]) -> Iterator[Finding]:
    head = Head()
    while links := list(TrailLink.objects.filter(position__gt=head.position).order_by("position")[:AT_ONCE]):
        rows = rows_of([link.event_id for link in links])
        for link in links:
            subject, before, head = f"entry {link.event_id}", head, Head(link.position, link.chain)
            if link.position != before.position + 1:
                yield Finding(Kind.TRAIL, subject, f"entries removed before it: {link.position - before.position - 1}")
            elif head != before.followed_by(link.event_id, link.facts, link.words):
                yield Finding(Kind.TRAIL, subject, "its link does not follow from the one before")
            if (row := rows.get(link.event_id)) is None:
                yield Finding(Kind.TRAIL, subject, "it was removed")
            elif hash_of_facts(row) != link.facts or not has_its_words(row, link, redacted):
                yield Finding(Kind.TRAIL, subject, "it was altered")


def _check_unchained() -> Iterator[Finding]:
    for pk in UnchainedEvent.objects.filter(~Exists(AuditEvent.objects.filter(pk=OuterRef("pk")))).values_list("pk"):
        yield Finding(Kind.TRAIL, f"entry {pk[0]}", "it was removed")
    known = (model.objects.filter(event_id=OuterRef("pk")) for model in (TrailLink, UnchainedEvent))
    for pk in AuditEvent.objects.filter(*(~Exists(rows) for rows in known)).values_list("pk"):
        yield Finding(Kind.TRAIL, f"entry {pk[0]}", "it has no link: it was slipped in, or its link was removed")
