"""The weight of the errors found."""

from collections.abc import Iterable, Sequence
from decimal import Decimal, localcontext

import msgspec

from apps.declarations.content import content_of_version
from apps.declarations.draft_content import initial_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Version
from apps.protocols.engine import ZERO
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.corrections import (
    counts_on,
    error_base,
    error_percent,
    is_material,
    largest_line,
    units_limit,
)
from apps.protocols.greenhouse.reference_units.quantities import in_unit
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.values import ARITHMETIC
from apps.verification.content import Assessment, Found, InUnit, UnitAssessment
from apps.verification.models import Mandate, Misstatement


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
    base = error_base(greenhouse_result(initial_version(version)), edition, line_measured(version))
    with localcontext(ARITHMETIC):
        found, remaining = _sum(errors), _sum(error for error in errors if not error.corrected_in)
        units = _assess_units(errors, version)
        return Assessment(
            base=base,
            found_tonnes=found,
            found_percent=_percent(found, base),
            remaining_tonnes=remaining,
            remaining_percent=_percent(remaining, base),
            limit_percent=Decimal(edition.parameter("correction_error_percent")),
            limit_tonnes=_limit_in_tonnes(edition),
            limit_is_inclusive=edition.applies("correction_limit_is_inclusive"),
            material=is_material(remaining, base, edition) or any(unit.material for unit in units),
            reference_units=units,
        )


def units_declared(version: Version) -> list[InUnit]:
    return [
        InUnit(each.key, each.name, each.unit, each.quantity) for each in greenhouse_result(version).reference_units
    ]


def units_in_error(error: Misstatement) -> list[InUnit]:
    return msgspec.convert(error.reference_units, list[InUnit])


def _assess_units(errors: Sequence[Found], version: Version) -> list[UnitAssessment]:
    """Each unit on its own. One that no version declares is wholly in error."""
    limit = units_limit(content_of_version(version).edition, version.declaration.year)
    if limit is None:
        return []
    declared = {unit.key: unit for each in (version, initial_version(version)) for unit in units_declared(each)}
    wrong = [(part, bool(error.corrected_in)) for error in errors for part in error.reference_units]
    assessments = []
    for key, unit in (declared | {part.key: part for part, _ in wrong if part.key not in declared}).items():
        amounts = [
            (in_unit(part.quantity, part.unit, unit.unit) or part.quantity, is_mended)
            for part, is_mended in wrong
            if part.key == key
        ]
        base = unit.quantity if key in declared else ZERO
        remaining = sum((amount for amount, is_mended in amounts if not is_mended), ZERO)
        assessments.append(
            UnitAssessment(
                name=unit.name,
                unit=unit.unit,
                base=base,
                found=sum((amount for amount, _ in amounts), ZERO),
                remaining=remaining,
                remaining_percent=without_residue(remaining / base * 100) if base else None,
                limit_percent=Decimal(limit),
                material=remaining > 0 and remaining * 100 >= base * limit,
            )
        )
    return assessments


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
        counted=entry is None or counts_on(line_measured(version), entry.result, content.edition),
        found_in=error.found_in.number,
        corrected_in=corrected_in.number if corrected_in else None,
        correction=error.correction if corrected_in else "",
        reference_units=units_in_error(error),
    )


def line_measured(version: Version) -> str:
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
