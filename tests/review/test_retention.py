"""Section 7: nothing that a submitted version or a report refers to can be deleted, even by SQL."""

from django.db import DatabaseError, connection, transaction
from django.utils import timezone

from apps.declarations.models import AnswerFile
from apps.declarations.sealed_copies import make_sealed_copy
from apps.declarations.services.documents import attach_document
from apps.ministry.review.campaign.excuses import excuse_lateness
from apps.ministry.review.desk import decisions, internal, questions
from apps.ministry.review.models import Note
from apps.support.storage.files import store
from tests.facilities.factories import make_installation
from tests.review.helpers import accept, ask
from tests.verification.factories import make_report


def with_all_they_refer_to(rows):
    found = set()
    while rows:
        row = rows.pop()
        if row is not None and row not in found:
            found.add(row)
            rows += [getattr(row, field.name) for field in row._meta.concrete_fields if field.is_relation]
    return found


def can_delete(row):
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        try:
            with transaction.atomic():
                cursor.execute(f'DELETE FROM {row._meta.db_table} WHERE "{row._meta.pk.column}" = %s', [row.pk])
                transaction.set_rollback(True)
        except DatabaseError:
            return False
    return True


def test_no_table_lets_go_of_a_submitted_record(plant, analyst):
    now, installation = timezone.now(), make_installation(plant.establishment)
    declaration = plant.draft(30000)
    attach_document(plant.preparer, declaration, store(b"invoice"), "invoice.pdf", now)
    first = plant.sign(declaration)
    make_sealed_copy(first.pk, now)
    report = make_report(first)
    questions.answer_question(plant.preparer, ask(analyst, first), "Here", now, [(store(b"log"), "log.txt")])
    internal.add_note(analyst, declaration, "A note", now)
    decision = accept(analyst, first)
    second = plant.sign(plant.correct(declaration, 30100))
    decisions.void(analyst, declaration, second.pk, "In error", now)
    excuse = excuse_lateness(analyst, plant.establishment, 2016, "Flood", now)

    first, second = declaration.versions.order_by("number")
    rows = with_all_they_refer_to(
        [
            *(first.submission.sealed, second.submission.voiding, *first.files.all(), *declaration.events.all()),
            *(installation, report.transmission, AnswerFile.objects.get(), Note.objects.get(), decision, excuse),
        ]
    )
    assert {type(row).__name__ for row in rows} >= {
        "FrozenDocument", "Version", "VersionFile", "Submission", "StoredFile", "Declaration", "Establishment",
        "Operator", "Organization", "User", "Report", "Mandate", "Body", "Question", "Answer",
    }  # fmt: skip
    assert [row for row in rows if can_delete(row)] == []
    assert can_delete(questions.write_question(analyst, declaration, "Never sent", now))
