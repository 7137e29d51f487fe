"""Fifty people edit while 300 declarations are signed, over HTTP, on the production processes.

pytest benchmarks/rush.py -s
"""

import os
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import Any

from django.db import connection
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import SealedCopy
from tests.declarations.factories import GAS, make_plant
from tests.faults.filer import Filer, Visitor
from tests.faults.receipts import Receipt, assert_sealed_once, receipt_from
from tests.faults.stack import Stack
from tests.queries.pages import signed_in
from tests.queries.province import found_province

EDITORS, FILERS, SIGNING_AT_ONCE = 50, 300, 10
# Seconds between one person's saves.
PAUSE = (5, 15)
LONGEST_DRAIN = 1200


class Stopwatch:
    def __init__(self) -> None:
        self.seconds = defaultdict(list)

    def time(self, label: str, action: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        started = time.perf_counter()
        answer = action(*arguments, **options)
        self.seconds[label].append(time.perf_counter() - started)
        return answer

    def report(self) -> None:
        for label, seconds in self.seconds.items():
            median, high = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
            print(f"{label}: {len(seconds)}, median {median:.2f} s, 95% {high:.2f} s, longest {max(seconds):.2f} s")


class Editor(Visitor):
    def __init__(self, stack: Stack) -> None:
        super().__init__(stack)
        plant = make_plant()
        self.source, self.saves = plant.add(plant.start()), 0
        self.cookies["sessionid"] = signed_in(plant.preparer)["Cookie"].partition("=")[2]
        self.form = reverse("declarations:edit_source", args=[self.source.draft_id, self.source.identity])

    def edit_until(self, done: Event, watch: Stopwatch) -> None:
        chance = random.Random(self.source.pk)
        while not done.wait(chance.uniform(*PAUSE)):
            hidden = watch.time("Open a form", self.hidden_fields, self.form)
            inputs = GAS | {"quantity": str(chance.randrange(100_000, 999_999))}
            data = hidden | {"about-name": "Boiler"} | {f"inputs.{name}": value for name, value in inputs.items()}
            response = watch.time("Save", self.send, "POST", self.form, data=data)
            assert response.status_code == 302
            assert watch.time("See the result", self.send, "GET", response.headers["Location"]).status_code == 200
            self.saves += 1
            self.source.refresh_from_db()
            connection.close()
            assert (self.source.inputs["quantity"], self.source.revision) == (inputs["quantity"], self.saves)


def sign(filer: Filer, watch: Stopwatch) -> Receipt:
    sent_at = timezone.now()
    try:
        return receipt_from(filer, watch.time("Sign", filer.send_signature), sent_at)
    finally:
        connection.close()


def test_no_error_and_nothing_lost(stack: Stack) -> None:
    found_province().grow_to(FILERS)
    editors, filers = [Editor(stack) for _ in range(EDITORS)], [Filer(stack) for _ in range(FILERS)]
    watch, done, earlier_seals = Stopwatch(), Event(), SealedCopy.objects.count()
    print(f"\nLoad average before: {os.getloadavg()[0]:.1f}")
    with ThreadPoolExecutor(EDITORS) as editing, ThreadPoolExecutor(SIGNING_AT_ONCE) as signing:
        work = [editing.submit(editor.edit_until, done, watch) for editor in editors]
        started = time.monotonic()
        try:
            receipts = list(signing.map(lambda filer: sign(filer, watch), filers))
            received = time.monotonic()
        finally:
            done.set()
        for editor in work:
            editor.result()
    watch.report()
    waiting = earlier_seals + FILERS - SealedCopy.objects.count()
    print(f"All received in {received - started:.0f} s, with {waiting} still to seal")
    while SealedCopy.objects.count() < earlier_seals + FILERS:
        assert time.monotonic() - received < LONGEST_DRAIN
        time.sleep(1)
    print(f"The queue drained {time.monotonic() - received:.0f} s after the last receipt")
    for receipt in receipts:
        assert_sealed_once(receipt)
    assert len({receipt.number for receipt in receipts}) == FILERS
    logged = [line for process in stack.running.values() for line in process.lines]
    assert [line for line in logged if '"ERROR"' in line or '"CRITICAL"' in line] == []
    print("Every saved value and every sealed PDF was checked, and no process logged an error")
