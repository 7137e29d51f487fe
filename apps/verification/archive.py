"""A mandate's working papers as one archive, for the body's accreditor."""

from collections.abc import Iterator
from datetime import datetime
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec
from django.template.loader import render_to_string

from apps.common.canonical import canonical_json, sha256
from apps.common.text import current_language
from apps.declarations.content import content_of_version
from apps.declarations.models import AnswerFile
from apps.protocols.files import carried_name
from apps.support.sealing.record import latest_copy
from apps.support.storage.files import read, safe_filename
from apps.verification.assessment import units_in_error
from apps.verification.draft_content import content_of_mandate
from apps.verification.long_tables import sample_as_csv, samples_of
from apps.verification.models import Mandate
from apps.verification.plan import plan_of
from apps.verification.recalculation import Recalculated

Files = Iterator[tuple[str, bytes]]


def write_archive(mandate: Mandate, now: datetime) -> IO[bytes]:
    """The caller closes it. Once the body has lost its access, it holds nothing more of the declaration."""
    parts = [_papers(mandate), _reports(mandate), *[_declaration(mandate)] * mandate.is_accepted, _index(mandate, now)]
    output, sums = TemporaryFile(), []  # noqa: SIM115
    try:
        with ZipFile(output, "w", ZIP_DEFLATED) as archive:
            for name, content in (file for part in parts for file in part):
                archive.writestr(name, content)
                sums.append(f"{sha256(content)}  {name}\n")
            archive.writestr("SHA256SUMS", "".join(sums))
    except BaseException:
        output.close()
        raise
    output.seek(0)
    return output


def _papers(mandate: Mandate) -> Files:
    for paper in mandate.papers.select_related("file"):
        if paper.file:
            yield f"papers/{paper.pk}/{paper.file_name}", read(paper.file)
    for attached in AnswerFile.objects.filter(answer__question__in=mandate.requests.values("pk")):
        yield f"answers/{attached.pk}/{attached.name}", read(attached.file)
    for error in mandate.misstatements.exclude(recalculation=None):
        yield f"recalculations/{error.pk}.json", canonical_json(error.recalculation)
    if mandate.draft.iso_report:
        yield "draft/iso-14064-3.pdf", read(mandate.draft.iso_report)


def _reports(mandate: Mandate) -> Files:
    for report in mandate.reports.all():
        yield f"reports/{report.number}/verification-report.json", report.document.text.encode()
        yield f"reports/{report.number}/iso-14064-3.pdf", read(report.iso_report)
        if report.is_sealed:
            yield f"reports/{report.number}/sealed.pdf", read(latest_copy(report.sealed.pdf))


def _declaration(mandate: Mandate) -> Files:
    content = content_of_version(mandate.version)
    yield "declaration/declaration.json", content.text
    tables = content.table_files()
    yield from ((f"declaration/{safe_filename(name)}", data) for name, data in tables.items())
    for attached in mandate.version.files.select_related("file"):
        if (name := carried_name({"sha256": attached.file_id, "file": attached.name})) not in tables:
            yield f"declaration/documents/{safe_filename(name)}", read(attached.file)
    for line in plan_of(mandate).lines:
        for sample in samples_of(mandate, line) if line.settled.to_test or line.is_tested else ():
            yield f"samples/{line.entry.source.id}/{sample.table}.csv", sample_as_csv(sample)


def _index(mandate: Mandate, now: datetime) -> Files:
    errors = [
        (error, units_in_error(error), msgspec.convert(error.recalculation, Recalculated | None))
        for error in mandate.misstatements.select_related("found_in", "corrected_in")
    ]
    context: dict[str, Any] = {"mandate": mandate, "now": now, "errors": errors, "plan": None, "content": None}
    unlisted = mandate.planned_sources.select_related("tested_by")
    if mandate.is_accepted:
        context |= {"plan": (plan := plan_of(mandate)), "content": content_of_mandate(mandate, now)}
        # The tests of a source that the emitter has since removed are part of the work too.
        unlisted = unlisted.exclude(source_id__in=[line.entry.source.id for line in plan.lines])
    context |= {"unlisted": unlisted, "language": current_language()}
    yield "index.html", render_to_string("verification/archive.html", context).encode()
