"""Time the saving of one field, in a declaration that holds 20 stacks × 8,760 hours and in a small one.

pytest benchmarks/saving_speed.py -s
"""

import statistics
import time
from pathlib import Path
from typing import Any

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.declarations.models import DraftSource
from apps.transfer.imports import services
from apps.transfer.imports.examining import examine
from apps.transfer.imports.tables.kind import TABLE
from benchmarks.calculate_speed import STACKS, YEAR, respell, write_case
from tests.declarations.factories import Plant, make_plant

ROUNDS = 31
SMALL = f"start,co2\n{YEAR}-01-01 00:00,1\n{YEAR}-01-01 01:00,2".encode()
# What is saved: the source, the field, and its value in a round.
FIELDS = {
    "another source's quantity": ("boiler", "inputs.quantity", "{}000"),
    "the stack's name": ("stack", "about-name", "Stack {}"),
    "one of the stack's inputs": ("stack", "inputs.replacement_method", "Method {}"),
}


def declaration_with(readings: bytes) -> tuple[Plant, dict[str, DraftSource]]:
    plant, now = make_plant(), timezone.now()
    declaration = plant.start(YEAR)
    stack = plant.add(declaration, "qc1.continuous_monitoring", {}, name="Stack")
    place = {"source_identity": stack.identity, "table": "readings"}
    item = services.receive(plant.preparer, declaration, TABLE, "readings.csv", readings, now, **place)
    examine(str(item.pk), item.reading)
    item.refresh_from_db()
    services.confirm(plant.preparer, item, item.basis, now)
    return plant, {"stack": stack, "boiler": plant.add(declaration)}


def seconds_to_save(client: Client, source: DraftSource, field: str, value: str) -> float:
    """The request that saves, and the page that follows it."""
    source.refresh_from_db()
    data = {"about-name": source.name, "about-revision": source.revision, "about-editor": "benchmark", field: value}
    started = time.perf_counter()
    page = client.post(reverse("declarations:edit_source", args=[source.draft_id, source.identity]), data, follow=True)
    seconds = time.perf_counter() - started
    source.refresh_from_db()
    assert page.status_code == 200
    assert value in (source.name, *source.inputs.values())
    return seconds


@pytest.mark.django_db
@pytest.mark.parametrize("spelling", ["plain", "uneven decimals"])
def test_saving_takes_at_most_twice_as_long(tmp_path: Path, spelling: str) -> None:
    large = respell(write_case(tmp_path, STACKS)[0], spelling).with_suffix(".csv").read_bytes()
    cases: list[tuple[Client, Any]] = []
    for plant, sources in map(declaration_with, (SMALL, large)):
        (client := Client()).force_login(plant.preparer)
        cases.append((client, sources))
    ratios = []
    for label, (name, field, value) in FIELDS.items():
        rounds = []
        for number in range(1, ROUNDS + 1):
            rounds.append(
                [seconds_to_save(client, sources[name], field, value.format(number)) for client, sources in cases]
            )
        small, big = map(statistics.median, zip(*rounds, strict=True))
        print(
            f"\n{spelling}, {label}: {small * 1000:.0f} ms small, {big * 1000:.0f} ms large, {big / small:.2f} times",
            end="",
        )
        ratios.append(big / small)
    assert max(ratios) <= 2
