"""Several instances of a service, on one database, one broker and one store."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count
from threading import Event

import psutil
import pytest
import requests
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import Event as LogLine
from apps.declarations.models import SealedCopy
from apps.transfer.imports.models import Upload
from tests.declarations.factories import GAS, make_plant
from tests.faults.filer import Filer, Visitor
from tests.faults.receipts import (
    assert_sealed_once,
    pdfs_in_hand,
    receipt_from,
    sign_and_queue,
    wait_until_sealed,
    waiting_to_write,
)
from tests.imports.files import daily_readings

PDFS_AT_ONCE = 2
HIGHEST_NICENESS = 19


class Editor(Visitor):
    def __init__(self, stack):
        super().__init__(stack)
        plant = make_plant()
        self.source, self.saves = plant.add(plant.start()), 0
        self.sign_in(plant.preparer)
        self.form = reverse("declarations:edit_source", args=[self.source.draft_id, self.source.identity])

    def edit_until(self, done):
        try:
            for quantity in map(str, count(100_000)):
                typed = {f"inputs.{name}": value for name, value in (GAS | {"quantity": quantity}).items()}
                data = self.hidden_fields(self.form) | {"about-name": "Boiler"} | typed
                assert self.send("POST", self.form, data=data).status_code == 302
                self.source.refresh_from_db()
                assert self.source.inputs["quantity"] == quantity
                self.saves += 1
                if done.wait(0.5):
                    return
        finally:
            connection.close()


@pytest.fixture
def doubled(stack):
    added = [stack.add_instance("web"), stack.add_instance("worker")]
    stack.start(*added)
    yield stack
    for name in added:
        stack.kill(name)


@pytest.fixture
def sent_again(doubled, monkeypatch):
    """Whoever loses their web instance sends the same request again, and reaches the other. It lists those requests."""
    send, lost = Visitor.send, []

    def send_or_again(visitor, method, path, *arguments, **options):
        try:
            return send(visitor, method, path, *arguments, **options)
        except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            lost.append((method, path))
            visitor.port = doubled.other_web_port
            return send(visitor, method, path, *arguments, **options)

    monkeypatch.setattr(Visitor, "send", send_or_again)
    return lost


def sign_in_a_thread(filer):
    try:
        sent_at = timezone.now()
        return receipt_from(filer, filer.send_signature(), sent_at)
    finally:
        connection.close()


def test_a_web_instance_and_a_worker_are_killed_in_mid_rush(doubled, sent_again):
    stack, done = doubled, Event()
    editors, filers = [Editor(stack) for _ in range(4)], [Filer(stack) for _ in range(16)]
    for visitor in [*editors[::2], *filers[::2]]:
        visitor.port = stack.other_web_port
    early, caught, late = filers[:6], filers[6:10], filers[10:]
    with ThreadPoolExecutor(len(editors)) as editing, ThreadPoolExecutor(len(caught)) as signing:
        work = [editing.submit(editor.edit_until, done) for editor in editors]
        try:
            with stack.holding(SealedCopy):
                receipts = list(signing.map(sign_in_a_thread, early))
                stack.wait_for(lambda: pdfs_in_hand() == 2 * PDFS_AT_ONCE, "both workers to hold PDFs")
                with stack.holding(LogLine):
                    under_way = signing.map(sign_in_a_thread, caught)
                    stack.wait_for(lambda: waiting_to_write(LogLine) >= len(caught), "half-written signatures")
                    stack.kill("web")
                    stack.kill("worker")
            saves_before = [editor.saves for editor in editors]
            receipts += [*under_way, *signing.map(sign_in_a_thread, late)]
            stack.wait_for(lambda: all(map(int.__lt__, saves_before, (each.saves for each in editors))), "more saves")
        finally:
            done.set()
        for editor in work:
            editor.result()

    assert {("POST", filer.sign_page) for filer in caught[1::2]} <= set(sent_again)
    wait_until_sealed(stack, *receipts, hurry=False)
    for receipt in receipts:
        assert_sealed_once(receipt)
    assert len({receipt.number for receipt in receipts}) == len(filers)


def test_a_preview_does_not_wait_behind_the_pdfs(stack):
    plant, visitor = make_plant(), Visitor(stack)
    source = plant.add(plant.start(), "qc1.continuous_monitoring", {})
    visitor.sign_in(plant.preparer)
    page = reverse("imports:start", args=[source.draft_id, source.identity, "readings"])
    with stack.holding(SealedCopy):
        receipts = [sign_and_queue(stack, Filer(stack)) for _ in range(PDFS_AT_ONCE + 1)]
        stack.wait_for(lambda: pdfs_in_hand() == PDFS_AT_ONCE, "the worker to be taken up")
        stack.wait_for(lambda: waiting_to_write(SealedCopy), "a PDF to be ready, with all the locks that it takes")
        files = {"file": ("stack.csv", daily_readings(30))}
        assert visitor.send("POST", page, data=visitor.hidden_fields(page), files=files).status_code == 302
        upload = Upload.objects.filter(declaration=source.draft_id)
        stack.wait_for(upload.filter(progress=None).exists, "the preview")
        assert upload.get().failure is None
        stack.wait_for(lambda: "read_upload" in stack.running["reader"].log, "the reader to say that it read the file")
        assert stack.redis.llen("documents") > 0
    wait_until_sealed(stack, *receipts)


def test_only_the_worker_that_seals_yields_the_processor(stack):
    niceness = {name: set(process.of_each(psutil.Process.nice)) for name, process in stack.running.items()}
    [usual] = niceness["web"]
    assert niceness["reader"] == niceness["mailer"] == {usual}
    assert niceness["worker"] == {min(usual + 10, HIGHEST_NICENESS)}
