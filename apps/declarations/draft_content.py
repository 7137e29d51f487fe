"""Calculating a draft. Each source's result is kept under the hash of all that it depends on."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from uuid import UUID

import msgspec
from django.core.cache import caches
from django.db import connection
from django.db.models import QuerySet
from django.utils.text import capfirst

from apps.common.canonical import fingerprint, sha256
from apps.common.text import Text
from apps.declarations.amendments import note_amendments
from apps.declarations.content import Content, Correction, content_of_version, opener
from apps.declarations.interruptions import input_typed_in, interruption
from apps.declarations.models import Draft, DraftDocument, DraftSource, Version
from apps.declarations.regimes import regime_of
from apps.facilities.models import Establishment, Operator
from apps.ministry.editions.governing import governing_edition
from apps.protocols.calculate import calculate
from apps.protocols.changes import Change, changes_between, differing
from apps.protocols.declaration import DeclarationFile, Document, Source
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.results import Result, SourceResult
from apps.protocols.engine.sources import calculate_source
from apps.protocols.files import file_references
from apps.protocols.fingerprint import engine_fingerprint
from apps.support.database.compiled import compiled_together
from apps.support.database.reading_once import read_once
from apps.support.ui.languages import in_both_languages

# Each process remembers a few results, so they must be small.
MOST_SOURCES_REMEMBERED = 50
# A reader never waits for a writer, who will have calculated its own.
_KEEP_RESULTS = f"""
    UPDATE {DraftSource._meta.db_table} AS source SET result_key = fresh.key, result = fresh.result
    FROM unnest(%s::bigint[], %s::text[], %s::text[]) AS fresh (id, key, result)
    WHERE source.id = fresh.id AND source.id IN (
        SELECT id FROM {DraftSource._meta.db_table} WHERE id = ANY(%s::bigint[]) FOR UPDATE SKIP LOCKED
    )
"""


def edition_of(draft: Draft) -> Edition:
    """A correction keeps the edition that it corrects."""
    if draft.corrects:
        return content_of_version(draft.corrects).edition
    return governing_edition(draft.declaration.regime, draft.declaration.year, draft.elected_edition or None)


def content_of_draft(draft: Draft) -> Content:
    declaration, edition = draft.declaration, edition_of(draft)
    regime, (sources, documents) = regime_of(declaration.regime), _sources_and_documents(draft.pk)
    listed: dict[int | None, list[Document]] = defaultdict(list)
    for document in documents:
        listed[document.source_id].append(document.as_listed())
    file = DeclarationFile(
        regime=declaration.regime,
        report_year=declaration.year,
        elected_edition=draft.elected_edition or None,
        sources=[_source(source, listed[source.pk]) for source in sources],
        source_groups=draft.source_groups if draft.corrects_id else [],
        notes=draft.notes,
        justifications=draft.justifications,
        documents=listed[None],
        sections=dict(draft.sections),
    )
    regime.complete(file, declaration)
    result = _result(draft, sources, file, edition, {document.file_id for document in documents})
    content = Content(file, edition, result, regime.title_of(declaration), regime.attestation_of(result))
    if draft.corrects:
        content.correction = _correction(draft, draft.corrects, content)
        if below_limits := content.correction.size.get("attestation"):
            content.attestation = Text.join([content.attestation, Text(**below_limits)], " ")
    return content


@dataclass
class _Remembered:
    result: Result | None = None


@lru_cache(maxsize=64)
def _remembered(key: str) -> _Remembered:
    return _Remembered()


def _result(
    draft: Draft, sources: list[DraftSource], file: DeclarationFile, edition: Edition, attached: set[str]
) -> Result:
    """A save and the pages that follow it show one state, which is added up once. Callers must not change it."""
    if len(sources) > MOST_SOURCES_REMEMBERED:
        return _added_up(draft, sources, file, edition, attached)
    marks = [bool(draft.corrects_id), draft.typing, [[source.entered_under, source.typing] for source in sources]]
    kept = _remembered(sha256(msgspec.json.encode([file, edition.id, marks], enc_hook=str)))
    if kept.result is None:
        kept.result = _added_up(draft, sources, file, edition, attached)
    return kept.result


def _added_up(
    draft: Draft, sources: list[DraftSource], file: DeclarationFile, edition: Edition, attached: set[str]
) -> Result:
    results = _results_of(sources, edition, file.report_year, attached)
    if not draft.corrects_id:
        note_amendments(sources, results, edition, file.report_year)
    for source, found in zip(sources, results, strict=True):
        if source.typing:
            found.findings.insert(0, interruption(source.typing))
    result = calculate(file, edition, open_file=opener(attached), source_results=results)
    if draft.typing:
        result.findings.insert(0, interruption(draft.typing, input_typed_in(draft.typing)))
        result.can_submit = False
    return result


def sources_of(draft: Draft) -> list[DraftSource]:
    """For a page that also shows the draft's content, which reads the same rows."""
    return _sources_and_documents(draft.pk)[0]


@read_once
@compiled_together
def _sources_and_documents(draft_id: UUID) -> list[QuerySet[Any]]:
    return [DraftSource.objects.filter(draft=draft_id), DraftDocument.objects.filter(draft=draft_id)]


def _results_of(sources: list[DraftSource], edition: Edition, year: int, attached: set[str]) -> list[SourceResult]:
    known = [source.result_key for source in sources]
    results = [result_of(source, edition, year, attached) for source in sources]
    if outdated := [source for source, key in zip(sources, known, strict=True) if source.result_key != key]:
        columns = [[getattr(source, name) for source in outdated] for name in ("pk", "result_key", "result")]
        with connection.cursor() as cursor:
            cursor.execute(_KEEP_RESULTS, [*columns, columns[0]])
    return results


def result_of(source: DraftSource, edition: Edition, year: int, attached: set[str]) -> SourceResult:
    """It brings the source's `result_key` and `result` up to date, and does not save them."""
    present = [str(reference.get("sha256")) in attached for reference in file_references(source.inputs)]
    key = fingerprint([source.method, source.inputs, present, edition.id, year, engine_fingerprint()])
    if key != source.result_key:
        result = calculate_source(source.method, source.inputs, edition, year, opener(attached), caches["tables"])
        source.result_key, source.result = key, msgspec.json.encode(result, enc_hook=str).decode()
    return msgspec.json.decode(source.result, type=SourceResult)


def initial_version(version: Version) -> Version:
    while version.corrects:
        version = version.corrects
    return version


def changes_of(old: Content, new: Content) -> list[Change]:
    identity = differing(
        Text("Establishment", "Établissement"), _identity(old.file.identity), _identity(new.file.identity)
    )
    return changes_between(old.file, old.result, new.file, new.result) + identity


def _correction(draft: Draft, corrected: Version, content: Content) -> Correction:
    initial = initial_version(corrected)
    size = content.regime.measure_correction(
        content_of_version(initial).result, content.file, content.result, content.edition
    )
    return Correction(
        corrected.sha256, initial.sha256, draft.notice, size, changes_of(content_of_version(corrected), content)
    )


def _source(source: DraftSource, documents: list[Document]) -> Source:
    return Source(
        id=str(source.identity),
        name=source.name,
        method=source.method,
        inputs=source.inputs,
        installation=str(source.installation_id or ""),
        monitoring_system=source.monitoring_system,
        measured_by=source.measured_by,
        notes=source.notes,
        justifications=source.justifications,
        documents=documents,
    )


def _identity(identity: dict[str, Any]) -> dict[Text, Text]:
    """Section 6.4's items, under their models' labels."""
    values = {}
    parts = [
        ("establishment", Establishment, ""),
        ("operator", Operator, ""),
        *((role, Establishment, f"{role}_") for role in ("representative", "responsible")),
    ]
    for part, model, prefix in parts:
        labels = {field.name: field.verbose_name for field in model._meta.fields}
        for key, value in sorted((identity.get(part) or {}).items()):
            if value and isinstance(value, str) and key != "id":
                label = in_both_languages(capfirst(labels.get(prefix + key, key)) or key)
                values[Text.join([Text("Operator", "Exploitant"), label]) if model is Operator else label] = Text.of(
                    value
                )
    names = [installation["name"] for installation in identity.get("installations", [])]
    return values | ({Text("Installations", "Installations"): Text.join(names)} if names else {})
