import resource
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import timedelta

from django.db import connection
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import Draft, Event, SealedCopy, Submission
from apps.declarations.tasks import sweep_submissions
from apps.support.background.models import OutgoingMail
from apps.support.background.tasks import sweep_mail
from apps.support.operations.models import LastScheduledRun
from apps.support.operations.tasks import note_scheduled_run
from tests.accounts.factories import make_user
from tests.declarations.factories import make_plant
from tests.faults.filer import Filer, Visitor
from tests.faults.receipts import (
    assert_nothing_saved,
    assert_sealed_once,
    is_rendering,
    receipt_from,
    sign,
    sign_and_queue,
    wait_until_sealed,
    waiting_to_write,
)

FAILED_SEALS = 'qc_failures_total{kind="task",place="apps.declarations.tasks.seal_submission"}'


def test_the_same_submission_twenty_times_at_once(stack):
    filer, together, before = Filer(stack), threading.Barrier(20), timezone.now()

    def send(number):
        together.wait()
        # Half are exact repeats. The others differ, so that only the database can tell that they are the same filing.
        return filer.send_signature(**({"tab": number} if number % 2 else {}))

    with ThreadPoolExecutor(20) as pool:
        responses = list(pool.map(send, range(20)))
    assert len({(response.status_code, response.headers.get("Location")) for response in responses}) == 1
    receipt = receipt_from(filer, responses[0], before)
    wait_until_sealed(stack, receipt)
    assert_sealed_once(receipt)
    assert len(mail_once_sent(stack, receipt)) == 2


def test_the_worker_is_killed_in_mid_render(stack):
    filer = Filer(stack)
    with stack.holding(SealedCopy):
        receipt = sign(filer)
        stack.wait_for(is_rendering, "the rendering")
        stack.kill("worker")
    assert not receipt.is_sealed
    stack.start("worker")
    wait_until_sealed(stack, receipt)
    assert_sealed_once(receipt)


def test_redis_is_emptied_then_stopped(stack):
    first, second, third = Filer(stack), Filer(stack), Filer(stack)
    stack.kill("worker")
    emptied = sign_and_queue(stack, first)
    assert stack.redis.llen("documents")
    stack.redis.flushall()
    stack.start("worker")

    with stack.holding(SealedCopy):
        in_hand = sign(third)
        stack.wait_for(is_rendering, "the rendering")
        stack.kill("redis")
        stack.wait_for(lambda: "Cannot connect" in stack.running["worker"].log, "the worker to miss Redis")
    stopped = sign(second)
    stack.wait_for(lambda: stack.is_healthy("web"), "the health check, with Redis stopped")
    assert second.metrics()["qc_broker_up"] == 0
    assert second.metrics()['qc_pending{work="submission"}'] >= 1
    stack.start("redis")

    wait_until_sealed(stack, emptied, in_hand, stopped, hurry=False)
    for receipt in (emptied, in_hand, stopped):
        assert_sealed_once(receipt)
        assert len(mail_once_sent(stack, receipt)) == 2
    stack.wait_for(lambda: all(map(stack.is_healthy, stack.running)), "every health check", pause=1)


def test_postgresql_crashes_under_a_seal_and_under_a_signature(stack):
    first, second = Filer(stack), Filer(stack)
    with stack.holding(SealedCopy), ThreadPoolExecutor(1) as pool:
        received = sign(first)
        stack.wait_for(is_rendering, "the rendering")
        first_attempt_begun = timezone.now()
        # By the time that a signature writes to the log, it has written its version.
        with stack.holding(Event):
            under_way = pool.submit(second.send_signature)
            stack.wait_for(lambda: waiting_to_write(Event), "the signature to be half written")
            connection.close()
            stack.crash_and_restart_postgres()
    assert under_way.result().status_code == 500
    assert_nothing_saved(second)
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: second.send("GET", second.sign_page).status_code, range(24))) == {200}

    again = sign(second)
    wait_until_sealed(stack, received, again)
    assert received.copies.get().sealed_at > first_attempt_begun
    assert_sealed_once(received)
    assert_sealed_once(again)


def test_the_mail_server_fails(stack, monkeypatch):
    filer = Filer(stack)
    failures = filer.metrics()["qc_mail_failures_total"]
    with monkeypatch.context() as patch:
        patch.setattr(stack.mail, "is_failing", True)
        receipt = sign(filer)
        wait_until_sealed(stack, receipt)
        about_it = OutgoingMail.objects.filter(to=filer.user.email, body__contains=receipt.number)
        refused = about_it.filter(last_error__contains="Out of order")
        stack.wait_for(lambda: stack.send_sweep(sweep_mail) or refused.count() == 2, "both refusals", pause=0.5)
        assert mail_received(stack, receipt) == []
    assert_sealed_once(receipt)
    assert filer.metrics()["qc_mail_failures_total"] >= failures + 2
    # The minute before the next attempt is not waited out.
    OutgoingMail.objects.exclude(next_attempt_at=None).update(next_attempt_at=timezone.now())
    assert len(mail_once_sent(stack, receipt)) == 2


def test_the_file_store_is_full(stack):
    filer, uploader = Filer(stack), Filer(stack)
    failures = filer.metrics().get(FAILED_SEALS, 0)
    documents = reverse("declarations:documents", args=[uploader.declaration.pk])
    left_by_killed_workers = set(stack.data.rglob(".partial-*"))
    with no_room_beyond(16_000, stack):
        invoice = {"file": ("facture.txt", b"0123456789" * 5_000)}
        page = uploader.send("POST", documents, data=uploader.hidden_fields(documents), files=invoice)
        assert page.status_code == 200
        assert "Le fichier n’a pas été enregistré" in page.text
        receipt = sign(filer)
        stack.wait_for(lambda: filer.metrics().get(FAILED_SEALS, 0) > failures, "the seal to fail")
        stack.wait_for(lambda: "Could not store" in stack.running["worker"].log, "the reason in the log")
        assert not receipt.is_sealed
    assert not Draft.objects.get(declaration=uploader.declaration).documents.exists()
    wait_until_sealed(stack, receipt)
    assert_sealed_once(receipt)
    # A sweep may be writing the head of the audit trail.
    stack.wait_for(lambda: set(stack.data.rglob(".partial-*")) <= left_by_killed_workers, "no partial file")


def test_a_long_queue_neither_multiplies_nor_holds_back_mail(stack):
    plant, person, visitor = make_plant(), make_user(), Visitor(stack)
    with stack.holding(SealedCopy):
        long_ago = timezone.now() - timedelta(minutes=10)
        for year in range(2014, 2020):
            plant.file("12000", year=year, now=long_ago)
        stack.send_sweep(sweep_submissions)
        stack.wait_for(lambda: waiting_to_write(SealedCopy) and stack.redis.llen("documents"), "a line to form")

        reset = reverse("account_reset_password")
        assert (
            visitor.send("POST", reset, data=visitor.hidden_fields(reset) | {"email": person.email}).status_code == 302
        )
        [mail] = stack.wait_for(lambda: stack.mail.mail_to(person.email), "the password reset")
        assert f"https://{stack.site_host}/account/password/reset/key/" in mail.get_content()
        assert visitor.metrics()['qc_queue_age_seconds{queue="documents"}'] > 0
        assert visitor.metrics()['qc_pending_age_seconds{work="submission"}'] >= 600

        # With a worker that takes nothing but sweeps, whatever they send stays in the queue to be counted.
        stack.kill("worker")
    # Two sweeps that the former worker ran at once may each have sent a task.
    stack.redis.delete("documents")
    with stack.variant("worker", "--queues=sweeps", "--concurrency=1"):
        for _ in range(5):
            stack.send_sweep(sweep_submissions)
        stack.wait_for(lambda: not stack.redis.llen("sweeps"), "the sweeps to be taken")
        sent = timezone.now()
        stack.send_sweep(note_scheduled_run)
        stack.wait_for(LastScheduledRun.objects.filter(ran_at__gt=sent).exists, "the sweeps to end")
        assert stack.redis.llen("documents") == Submission.objects.filter(sealed=None).count() == 6
    stack.start("worker")
    stack.wait_for(lambda: not Submission.objects.filter(sealed=None).exists(), "the queue to drain")


def mail_once_sent(stack, receipt):
    waiting = OutgoingMail.objects.filter(to=receipt.filer.user.email, sent_at=None)
    stack.send_sweep(sweep_mail)
    stack.wait_for(lambda: not waiting.exists(), "the mail")
    return mail_received(stack, receipt)


def mail_received(stack, receipt):
    """About this filing: the receipt, then word of the seal. Near a deadline, the signatory gets reminders too."""
    return [mail for mail in stack.mail.mail_to(receipt.filer.user.email) if receipt.number in mail.get_content()]


@contextmanager
def no_room_beyond(size, stack):
    """The kernel cuts each write short, as a full disk does. Unlike a permission, this binds root too."""
    usual, hard = resource.getrlimit(resource.RLIMIT_FSIZE)

    def limit(most):
        for name in ("web", "worker"):
            stack.running[name].of_each(lambda process: process.rlimit(resource.RLIMIT_FSIZE, (most, hard)))

    limit(size)
    try:
        yield
    finally:
        limit(usual)
