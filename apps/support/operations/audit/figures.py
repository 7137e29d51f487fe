"""Whether the ministry's page of figures, which is stored, says what the frozen documents give."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import msgspec
from django.db import transaction

from apps.ministry.review.lists.figures import YearFigures
from apps.ministry.review.lists.lines import Line
from apps.ministry.review.lists.models import StoredFigures, StoredLines
from apps.ministry.review.lists.stored_figures import added_up, is_being_counted
from apps.ministry.review.lists.stored_lines import lines_in_document
from apps.support.background.locks import Lock
from apps.support.operations.audit.findings import Finding, Kind


def check_lines() -> Iterator[list[Finding]]:
    for stored in StoredLines.objects.select_related("version").iterator(chunk_size=100):
        derive = partial(lines_in_document, stored.version)
        yield _compare(f"inventory lines of {stored.version}", stored.text, list[Line], derive)


def check_figures() -> Iterator[list[Finding]]:
    """The findings on each year, except those that the worker is still to add up."""
    for year in StoredFigures.objects.order_by("year").values_list("year", flat=True):
        with transaction.atomic():
            Lock.STANDINGS.take()
            if is_being_counted(year):
                continue
            text = StoredFigures.objects.get(year=year).text
            findings = _compare(f"figures of {year}", text, YearFigures, partial(added_up, year))
            # Adding up stores the lines that are lacking, and an audit changes nothing.
            transaction.set_rollback(True)
        yield findings


def _compare(subject: str, text: str, shape: Any, derive: Callable[[], object]) -> list[Finding]:
    # One record that cannot be read, in whatever way, must not end the audit of the others.
    try:
        if msgspec.json.decode(text, type=shape) == msgspec.json.decode(msgspec.json.encode(derive()), type=shape):
            return []
    except Exception as error:
        return [Finding(Kind.COPY, subject, f"they cannot be compared with the record: {error!r}")]
    return [Finding(Kind.COPY, subject, "they differ from what the record gives. Run rebuild_review")]
