"""What must hold of every filing, whatever failed around it."""

import time
from dataclasses import dataclass
from datetime import datetime

from django.db import connection
from django.urls import reverse
from django.utils import timezone

from apps.common.canonical import sha256
from apps.declarations.models import Draft, SealedCopy, Status, Submission
from apps.declarations.tasks import seal_submission, sweep_submissions
from apps.support.sealing.attachments import embedded_files
from apps.support.sealing.checking import check_seal
from tests.faults.filer import Filer


@dataclass
class Receipt:
    filer: Filer
    number: str
    received_at: datetime

    @property
    def copies(self):
        return SealedCopy.objects.filter(submission__receipt=self.number)

    @property
    def is_sealed(self):
        return self.copies.exists()


def sign(filer):
    before = timezone.now()
    return receipt_from(filer, filer.send_signature(), before)


def sign_and_queue(stack, filer):
    """The web process gives Redis one second, then leaves the task to a sweep, which a busy worker would never run."""
    receipt = sign(filer)
    stack.send_task(seal_submission, "documents", str(Submission.objects.get(receipt=receipt.number).pk))
    return receipt


def receipt_from(filer, response, sent_at):
    assert response.status_code == 302
    submission = Submission.objects.get(version__declaration=filer.declaration)
    assert sent_at <= submission.received_at <= timezone.now()
    assert submission.receipt in filer.send("GET", response.headers["Location"]).text
    return Receipt(filer, submission.receipt, submission.received_at)


def wait_until_sealed(stack, *receipts, hurry=True):
    """`hurry` sends the sweep every two seconds. Without it, the scheduler alone does."""
    last_sweep = time.monotonic()

    def all_sealed():
        nonlocal last_sweep
        if hurry and time.monotonic() - last_sweep > 2:
            stack.send_sweep(sweep_submissions)
            last_sweep = time.monotonic()
        return all(receipt.is_sealed for receipt in receipts)

    stack.wait_for(all_sealed, "the seals")


def assert_sealed_once(receipt):
    filer, declaration = receipt.filer, receipt.filer.declaration
    declaration.refresh_from_db()
    [version] = declaration.versions.all()
    assert (declaration.status, declaration.in_force) == (Status.SUBMITTED, version)
    assert not Draft.objects.filter(declaration=declaration).exists()
    assert (version.submission.receipt, version.submission.received_at) == (receipt.number, receipt.received_at)
    assert version.main_figure == 12000
    actions = list(declaration.events.values_list("action", flat=True))
    assert actions.count("declaration.submitted") == actions.count("declaration.sealed") == 1
    pdf = filer.send("GET", reverse("declarations:pdf", args=[version.pk])).content
    assert check_seal(pdf).trusted
    assert sha256(embedded_files(pdf)["declaration.json"]) == filer.signature["content"]


def assert_nothing_saved(filer):
    filer.declaration.refresh_from_db()
    assert (filer.declaration.status, filer.declaration.in_force) == (Status.DRAFT, None)
    assert not filer.declaration.versions.exists()
    assert Draft.objects.get(declaration=filer.declaration).sources.count() == 1


def is_rendering():
    return pdfs_in_hand() > 0


def pdfs_in_hand():
    """A worker locks a submission's row just before it renders, and keeps it until the PDF is recorded."""
    return _count_locks(Submission, "mode = 'RowShareLock'")


def waiting_to_write(model):
    """How many transactions are."""
    return _count_locks(model, "NOT granted")


def _count_locks(model, condition):
    with connection.cursor() as cursor:
        query = f"SELECT count(*) FROM pg_locks WHERE relation = %s::regclass AND {condition}"
        cursor.execute(query, [model._meta.db_table])
        return cursor.fetchone()[0]
