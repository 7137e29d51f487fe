"""Fifty people edit while 300 declarations are signed, on release 1.0.0 and then on this checkout.

pytest benchmarks/rush.py -s
"""

import os
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from django.urls import reverse

from apps.common.canonical import sha256
from apps.support.sealing.attachments import embedded_files
from benchmarks.releases import EARLIER, Installation
from tests.accounts.factories import PASSWORD
from tests.faults.stack import PRODUCT

SIGNING_AT_ONCE = 10
# Seconds between one person's saves.
PAUSE = (5, 15)
LONGEST_DRAIN = 1200
MOST_OF_EARLIER = 1 / 4
SEALED = "SELECT count(*) FROM declarations_sealedcopy"


@dataclass
class Times:
    """In seconds. The last two count from the first signature."""

    requests: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    last_receipt: float = 0
    last_seal: float = 0

    def time(self, label: str, action: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        started = time.perf_counter()
        answer = action(*arguments, **options)
        self.requests[label].append(time.perf_counter() - started)
        return answer

    def high(self, label: str) -> float:
        """The 95th percentile."""
        return statistics.quantiles(self.requests[label], n=20, method="inclusive")[-1]

    def report(self, release: str) -> None:
        for label, seconds in sorted(self.requests.items()):
            figures = (statistics.median(seconds), self.high(label), max(seconds))
            print(f"| {label} | {release} | {len(seconds)} |", *(f"{figure:.2f} s |" for figure in figures))
        print(f"{release}: last receipt at {self.last_receipt:.0f} s, last PDF sealed at {self.last_seal:.0f} s")


class Editor:
    def __init__(self, stack: Installation, person: int, source: int, form: str, inputs: dict[str, str]) -> None:
        self.stack, self.visitor = stack, stack.visitor(person)
        self.source, self.form, self.inputs = source, form, inputs
        # They were at work before the rush.
        self.visitor.hidden_fields(form)

    def edit_until(self, done: Event, times: Times) -> None:
        chance, visitor = random.Random(self.source), self.visitor
        pause = chance.uniform(0, statistics.mean(PAUSE))
        while not done.wait(pause):
            hidden = times.time("Open a form", visitor.hidden_fields, self.form)
            inputs = self.inputs | {"quantity": str(chance.randrange(100_000, 999_999))}
            data = hidden | {"about-name": "Boiler"} | {f"inputs.{name}": value for name, value in inputs.items()}
            response = times.time("Save", visitor.send, "POST", self.form, data=data)
            assert response.status_code == 302
            assert not response.headers["Location"].startswith(self.form), "The source was not calculated"
            assert times.time("See the result", visitor.send, "GET", response.headers["Location"]).status_code == 200
            stored = self.stack.value("SELECT inputs FROM declarations_draftsource WHERE id = %s", self.source)
            assert stored["quantity"] == inputs["quantity"]
            pause = chance.uniform(*PAUSE)


class Signatory:
    def __init__(self, stack: Installation, person: int, declaration: str, code: str) -> None:
        self.stack, self.visitor, self.declaration = stack, stack.visitor(person), declaration
        self.page = reverse("declarations:sign", args=[declaration])
        self.signature = self.visitor.hidden_fields(self.page) | {"attest": "on", "password": PASSWORD, "code": code}

    def sign(self, times: Times) -> None:
        response = times.time("Sign", self.visitor.send, "POST", self.page, data=self.signature)
        assert response.status_code == 302
        receipt = self.stack.value("SELECT receipt FROM declarations_submission WHERE version_id = %s", self.version())
        assert receipt in self.visitor.send("GET", response.headers["Location"]).text

    def version(self) -> object:
        [version] = self.stack.value(
            "SELECT array_agg(id) FROM declarations_version WHERE declaration_id = %s", self.declaration
        )
        return version

    def check_pdf(self) -> None:
        pdf = self.visitor.send("GET", reverse("declarations:pdf", args=[self.version()])).content
        assert sha256(embedded_files(pdf)["declaration.json"]) == self.signature["content"]


def rush(stack: Installation) -> tuple[Times, list[Signatory]]:
    stack.start(*(name for name in PRODUCT if name in stack.services))
    with ThreadPoolExecutor(4) as arriving:
        editors = list(arriving.map(lambda part: Editor(stack, **part), stack.cast["editors"]))
        signatories = list(arriving.map(lambda part: Signatory(stack, **part), stack.cast["filers"]))
    times, done, to_seal = Times(), Event(), stack.value(SEALED) + len(signatories)
    print(f"\nLoad average before: {os.getloadavg()[0]:.1f}")
    with ThreadPoolExecutor(len(editors)) as editing, ThreadPoolExecutor(SIGNING_AT_ONCE) as signing:
        work = [editing.submit(editor.edit_until, done, times) for editor in editors]
        started = time.monotonic()
        try:
            list(signing.map(lambda signatory: signatory.sign(times), signatories))
            times.last_receipt = time.monotonic() - started
        finally:
            done.set()
        for editor in work:
            editor.result()
    while stack.value(SEALED) < to_seal:
        assert time.monotonic() - started < LONGEST_DRAIN
        time.sleep(0.5)
    times.last_seal = time.monotonic() - started
    logged = [line for process in stack.running.values() for line in process.lines]
    assert [line for line in logged if '"ERROR"' in line or '"CRITICAL"' in line] == []
    return times, signatories


def test_people_wait_a_quarter_as_long(installed: Callable) -> None:
    with installed(earlier=True) as stack:
        before, _ = rush(stack)
    before.report(EARLIER)
    with installed() as stack:
        now, signatories = rush(stack)
        now.report("now")
        for signatory in signatories:
            signatory.check_pdf()
    ratios = {label: now.high(label) / before.high(label) for label in ("Save", "Sign")}
    print(*(f"{label}: {ratio:.2f} of {EARLIER}'s 95th percentile." for label, ratio in ratios.items()))
    assert max(ratios.values()) <= MOST_OF_EARLIER
    assert now.last_seal <= before.last_seal
