"""The weight of sources, and of the errors found in them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from apps.declarations.content import Content, Entry, content_of_version
from apps.declarations.draft_content import initial_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Version
from apps.protocols.engine import ZERO
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.corrections import counts_on, error_base, error_percent, is_material, largest_line
from apps.protocols.greenhouse.ledger import in_total
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.values import ARITHMETIC
from apps.verification.content import Assessment, Found
from apps.verification.models import Mandate, Misstatement


@dataclass(frozen=True)
class SourceShare:
    """`share` is None for a source that is reported apart from the total."""

    entry: Entry
    share: Decimal | None


def largest_sources_first(content: Content) -> list[SourceShare]:
    def counts(entry: Entry) -> bool:
        return in_total(entry.result, content.edition)

    total = sum((entry.result.co2e for entry in content.entries if counts(entry)), ZERO)
    return [
        SourceShare(entry, entry.result.co2e / total * 100 if total and counts(entry) else None)
        for entry in sorted(content.entries, key=lambda entry: -entry.result.co2e)
    ]


def errors_of(mandate: Mandate) -> list[Found]:
    return [
        _found(error, mandate.version) for error in mandate.misstatements.select_related("found_in", "corrected_in")
    ]


def is_corrected(error: Misstatement, version: Version) -> bool:
    """A correction made in a later version does not mend an earlier one that is handed over again."""
    return error.corrected_in is not None and error.corrected_in.number <= version.number


def assess(errors: Sequence[Found], version: Version) -> Assessment:
    """Like a correction, errors are measured against the initial declaration."""
    edition = content_of_version(version).edition
    base = error_base(greenhouse_result(initial_version(version)), edition, _line_of(version))
    with localcontext(ARITHMETIC):
        found, remaining = _sum(errors), _sum(error for error in errors if not error.corrected_in)
        return Assessment(
            base=base,
            found_tonnes=found,
            found_percent=_percent(found, base),
            remaining_tonnes=remaining,
            remaining_percent=_percent(remaining, base),
            limit_percent=Decimal(edition.parameter("correction_error_percent")),
            limit_tonnes=_limit_in_tonnes(edition),
            limit_is_inclusive=edition.applies("correction_limit_is_inclusive"),
            material=is_material(remaining, base, edition),
        )


def _found(error: Misstatement, version: Version) -> Found:
    content = content_of_version(version)
    entry = content_of_version(error.found_in).entry(error.source_id) or content.entry(error.source_id)
    corrected_in = error.corrected_in if is_corrected(error, version) else None
    return Found(
        id=error.pk,
        source_id=error.source_id,
        source_name=error.source_name,
        description=error.description,
        tonnes=error.tonnes,
        counted=entry is None or counts_on(_line_of(version), entry.result, content.edition),
        found_in=error.found_in.number,
        corrected_in=corrected_in.number if corrected_in else None,
        correction=error.correction if corrected_in else "",
    )


def _line_of(version: Version) -> str:
    """An importer or a distributor is measured on its own line."""
    return largest_line(greenhouse_result(initial_version(version)), content_of_version(version).edition)


def _sum(errors: Iterable[Found]) -> Decimal:
    return sum((error.tonnes for error in errors if error.counted), ZERO)


def _percent(tonnes: Decimal, base: int) -> Decimal | None:
    percent = error_percent(tonnes, base)
    return None if percent is None else without_residue(percent)


def _limit_in_tonnes(edition: Edition) -> Decimal | None:
    name = "correction_error_tonnes"
    return Decimal(edition.parameter(name)) if name in edition.parameters else None
