"""What tables and whole declarations share: the worker, its caps, the sweep and the confirmation."""

import json
import sys
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.declarations.services.drafts import discard_draft
from apps.transfer.exchange.kind import DECLARATION
from apps.transfer.imports import capped, examining, tasks
from apps.transfer.imports.models import Upload
from apps.transfer.imports.services import receive
from apps.transfer.imports.tables.kind import TABLE
from tests.declarations.factories import content_of
from tests.exchange.test_uploads import zip_of
from tests.protocols.helpers import reported

pytestmark = pytest.mark.django_db

FIVE_TONNES = json.dumps({"report_year": 2016, "sources": [reported(5)]}).encode()


@pytest.fixture(params=["table", "declaration"])
def waiting(request, plant):
    """A large file of 5 t of CO₂, whose task was never delivered. The ZIP is large only once unpacked."""
    declaration, now = plant.start(), timezone.now()
    if request.param == "declaration":
        content = zip_of({"declaration.json": FIVE_TONNES + b" " * 3_000_000})
        return receive(plant.preparer, declaration, DECLARATION, "a.zip", content, now)
    source = plant.add(declaration, "qc1.continuous_monitoring", {"interval": "day"})
    content = b"Date,CO2 (t)\n2016-01-01,5\n" + b"\n" * 300_000
    place = {"source_identity": source.identity, "table": "readings"}
    return receive(plant.preparer, declaration, TABLE, "a.csv", content, now, **place)


@pytest.fixture
def sweep(committed):
    def sweep(**later):
        Upload.objects.update(touched_at=timezone.now() - timedelta(**later))
        with committed():
            tasks.sweep_uploads()

    return sweep


def press(client, upload, button):
    upload.refresh_from_db()
    return client.post(reverse(f"imports:{button}", args=[upload.pk]), {"basis": upload.basis}, follow=True)


def test_the_sweep_reads_a_large_file_which_is_confirmed_once(client, waiting, sweep):
    assert "<progress" in client.get(waiting.get_absolute_url()).text
    assert "Check it again" in press(client, waiting, "confirm").text
    sweep(minutes=1)
    press(client, waiting, "confirm")
    before = content_of(waiting.declaration)
    assert before.result.gases["CO2"] == 5
    for page in (press(client, waiting, "confirm"), client.get(waiting.get_absolute_url(), follow=True)):
        assert "has already been imported" in page.text
    assert content_of(waiting.declaration).sha256 == before.sha256
    sweep(days=8)
    assert not Upload.objects.exists()


def test_a_file_whose_reader_keeps_dying_is_given_up_until_its_sender_asks(client, waiting, sweep, monkeypatch):
    opened = []
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "examine", lambda *arguments: opened.append(arguments))
        for _ in range(6):
            sweep(minutes=3)
    assert len(opened) == 3
    assert "fault in the service" in client.get(waiting.get_absolute_url()).text
    assert "nothing was imported" in press(client, waiting, "confirm").text
    press(client, waiting, "retry")
    sweep(minutes=1)
    assert 'name="basis"' in client.get(waiting.get_absolute_url()).text


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on a process's memory")
def test_a_file_that_exceeds_the_caps_is_not_tried_again(client, waiting, sweep, monkeypatch):
    monkeypatch.setattr(capped, "MOST_MEGABYTES", 1)
    tasks.read_upload.run(str(waiting.pk), waiting.reading, 0)
    sweep(minutes=30)
    assert Upload.objects.get().attempts == 1
    assert "more memory or time" in client.get(waiting.get_absolute_url()).text


def test_a_file_that_runs_out_of_memory_says_so(client, waiting, sweep, monkeypatch):
    monkeypatch.setattr(examining, "_examine", lambda _: bytes(2**60))
    sweep(minutes=1)
    assert "more memory or time" in client.get(waiting.get_absolute_url()).text


def test_a_small_file_of_many_cells_is_left_to_the_worker(plant):
    source = plant.add(plant.start(), "qc1.continuous_monitoring", {})
    place = {"source_identity": source.identity, "table": "readings"}
    content = b"a,b,c\n" + b"1,2,3\n" * 20_000
    assert (
        receive(plant.preparer, source.draft.declaration, TABLE, "a.csv", content, timezone.now(), **place).attempts
        == 0
    )


def test_an_upload_outlives_its_draft_only_to_say_so(client, plant, waiting, sweep):
    discard_draft(plant.preparer, waiting.declaration, timezone.now())
    sweep(minutes=1)
    assert "no draft any more" in client.get(waiting.get_absolute_url(), follow=True).text
    assert "no draft any more" in press(client, waiting, "confirm").text
