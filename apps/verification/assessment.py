"""The weight of the errors found."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal, localcontext
from uuid import UUID

import msgspec
from django.db.models import QuerySet

from apps.declarations.content import content_of_version
from apps.declarations.draft_content import initial_version
from apps.declarations.greenhouse import greenhouse_result
from apps.declarations.models import Version
from apps.protocols.engine import ZERO
from apps.protocols.engine.edition import Edition
from apps.protocols.greenhouse.corrections import error_base, error_percent, is_material, units_limit
from apps.protocols.greenhouse.reference_units.quantities import in_unit
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.values import ARITHMETIC
from apps.support.database.compiled import compiled
from apps.verification.content import Assessment, Found, InUnit, LineAssessment, UnitAssessment
from apps.verification.lines import line_counting, lines_measured, name_of_line
from apps.verification.models import Mandate, Misstatement


def errors_of(mandate: Mandate) -> list[Found]:
    lines = lines_measured(mandate.version)
    return [_found(error, mandate.version, lines) for error in _logged(mandate.pk)]


@compiled
def _logged(mandate_id: UUID) -> QuerySet[Misstatement]:
    return Misstatement.objects.filter(mandate=mandate_id).select_related("found_in", "corrected_in")


def is_corrected(error: Misstatement, version: Version) -> bool:
    """In the content that mends it, and in any later one but that in which it was found."""
    mended, faulty = error.corrected_in, error.found_in
    if mended is None:
        return False
    is_later = version.number > max(mended.number, faulty.number)
    return version.sha256 == mended.sha256 or (is_later and version.sha256 != faulty.sha256)


def assess(errors: Sequence[Found], version: Version) -> Assessment:
    """Like a correction, errors are measured against the initial declaration, each line on its own."""
    edition, (first, *others) = content_of_version(version).edition, lines_measured(version)
    on_line: dict[str, list[Found]] = defaultdict(list)
    for error in errors:
        if error.counted:
            on_line[first if error.line is None else error.line].append(error)
    with localcontext(ARITHMETIC):
        main = _assess_line(first, on_line[first], version)
        lines = [_assess_line(line, on_line[line], version) for line in others if on_line[line]]
        units = _assess_units(errors, version)
    return Assessment(
        base=main.base,
        found_tonnes=main.found_tonnes,
        found_percent=main.found_percent,
        remaining_tonnes=main.remaining_tonnes,
        remaining_percent=main.remaining_percent,
        limit_percent=Decimal(edition.parameter("correction_error_percent")),
        limit_tonnes=_limit_in_tonnes(edition),
        limit_is_inclusive=edition.applies("correction_limit_is_inclusive"),
        material=any(line.material for line in (main, *lines)) or any(unit.material for unit in units),
        reference_units=units,
        other_lines=lines,
        line=main.name if lines else None,
    )


def units_declared(version: Version) -> list[InUnit]:
    return [
        InUnit(each.key, each.name, each.unit, each.quantity) for each in greenhouse_result(version).reference_units
    ]


def units_in_error(error: Misstatement) -> list[InUnit]:
    return msgspec.convert(error.reference_units, list[InUnit])


def _assess_line(line: str, errors: Sequence[Found], version: Version) -> LineAssessment:
    edition = content_of_version(version).edition
    base = error_base(greenhouse_result(initial_version(version)), edition, line)
    found = sum((error.tonnes for error in errors), ZERO)
    remaining = sum((error.tonnes for error in errors if not error.corrected_in), ZERO)
    return LineAssessment(
        name=name_of_line(line),
        base=base,
        found_tonnes=found,
        found_percent=_percent(found, base),
        remaining_tonnes=remaining,
        remaining_percent=_percent(remaining, base),
        material=is_material(remaining, base, edition),
    )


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


def _found(error: Misstatement, version: Version, lines: list[str]) -> Found:
    content = content_of_version(version)
    entry = content_of_version(error.found_in).entry(error.source_id) or content.entry(error.source_id)
    line = line_counting(entry.result, lines, content.edition) if entry else lines[0]
    if line is None and error.recalculation and error.recalculation["source_id"] == error.source_id:
        # The error may be that the source was declared outside the figure.
        line = error.recalculation.get("line")
    corrected_in = error.corrected_in if is_corrected(error, version) else None
    return Found(
        id=error.pk,
        source_id=error.source_id,
        source_name=error.source_name,
        description=error.description,
        tonnes=error.tonnes,
        counted=line in lines,
        line=line if line in lines[1:] else None,
        found_in=error.found_in.number,
        corrected_in=corrected_in.number if corrected_in else None,
        correction=error.correction if corrected_in else "",
        reference_units=units_in_error(error),
    )


def _percent(tonnes: Decimal, base: int) -> Decimal | None:
    percent = error_percent(tonnes, base)
    return None if percent is None else without_residue(percent)


def _limit_in_tonnes(edition: Edition) -> Decimal | None:
    name = "correction_error_tonnes"
    return Decimal(edition.parameter(name)) if name in edition.parameters else None
