"""A version never changes, so its lines are worked out once."""

from collections.abc import Collection
from uuid import UUID

import msgspec

from apps.declarations.content import content_of_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Version
from apps.ministry.review.lists.lines import Line, declared_lines
from apps.ministry.review.lists.models import StoredLines

_DECODER = msgspec.json.Decoder(list[Line])


def lines_of(version_ids: Collection[UUID]) -> dict[UUID, list[Line]]:
    texts = dict(StoredLines.objects.filter(pk__in=version_ids).values_list("pk", "text"))
    texts |= store_lines(set(version_ids) - texts.keys())
    return {pk: _DECODER.decode(text) for pk, text in texts.items()}


def lines_in_document(version: Version) -> list[Line]:
    return declared_lines(greenhouse_result(version), content_of_version(version).edition)


def store_lines(version_ids: Collection[UUID]) -> dict[UUID, str]:
    texts = {}
    # In order, so that two who store the same ones cannot each wait for the other.
    for version in Version.objects.filter(pk__in=version_ids).defer("summary").order_by("pk"):
        texts[version.pk] = msgspec.json.encode(lines_in_document(version)).decode()
    StoredLines.objects.bulk_create(
        (StoredLines(version_id=pk, text=text) for pk, text in texts.items()), ignore_conflicts=True
    )
    return texts
