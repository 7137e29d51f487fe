"""Time the worker's whole step for a submission, against the part of it that WeasyPrint takes.

pytest benchmarks/sealing_speed.py -s
"""

import statistics
import time
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from typing import Any

import pytest
import weasyprint
from django.db import transaction
from django.utils import timezone
from pypdf import PdfReader

from apps.declarations import content
from apps.declarations.models import SealedCopy, Version
from apps.declarations.sealed_copies import make_sealed_copy
from apps.support.sealing.attachments import embedded_files
from apps.support.storage.files import read
from benchmarks.calculate_speed import STACKS, write_case
from benchmarks.saving_speed import declaration_with
from tests.declarations.factories import make_plant

ROUNDS = 5
MOST_PAGES = 12


def time_sealing(version: Version, monkeypatch: pytest.MonkeyPatch) -> tuple[float, int, bytes]:
    """The medians of the whole step and of WeasyPrint's part of it, after a round that loads fonts, and the PDF."""
    rendering, rounds = [], []

    def timed(function: Callable[..., Any]) -> Callable[..., Any]:
        def run(*arguments: Any, **options: Any) -> Any:
            started = time.perf_counter()
            answer = function(*arguments, **options)
            rendering.append(time.perf_counter() - started)
            return answer

        return run

    for owner, name in ((weasyprint.HTML, "__init__"), (weasyprint.HTML, "render"), (weasyprint.Document, "write_pdf")):
        monkeypatch.setattr(owner, name, timed(getattr(owner, name)))
    for _ in range(ROUNDS + 1):
        # A worker has not seen the version.
        content.frozen_content.cache_clear()
        rendering.clear()
        with transaction.atomic():
            started = time.perf_counter()
            make_sealed_copy(version.pk, timezone.now())
            rounds.append((time.perf_counter() - started, sum(rendering)))
            pdf = read(SealedCopy.objects.get(pk=version.pk).pdf)
            transaction.set_rollback(True)
    whole, alone = map(statistics.median, zip(*rounds[1:], strict=True))
    pages = len(PdfReader(BytesIO(pdf)).pages)
    print(f"\n{pages} pages: {whole:.2f} s in all, {alone:.2f} s in WeasyPrint, {whole / alone:.2f} times")
    return whole / alone, pages, pdf


@pytest.mark.django_db
@pytest.mark.parametrize("sources", [1, 10])
def test_an_ordinary_declaration(sources: int, monkeypatch: pytest.MonkeyPatch) -> None:
    plant = make_plant()
    declaration = plant.start()
    for number in range(sources):
        plant.add(declaration, name=f"Chaudière {number}")
    ratio, _, _ = time_sealing(plant.sign(declaration), monkeypatch)
    assert ratio <= 1.5


@pytest.mark.django_db
def test_a_long_table_is_summarized_and_attached(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    readings = write_case(tmp_path, STACKS)[0].with_suffix(".csv").read_bytes()
    plant, sources = declaration_with(readings)
    ratio, pages, pdf = time_sealing(plant.sign(sources["stack"].draft.declaration), monkeypatch)
    assert pages <= MOST_PAGES
    assert readings in embedded_files(pdf).values()
    assert ratio <= 1.5
