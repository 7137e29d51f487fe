"""Starting from last year's sources: their identity, method and choices, but none of their figures."""

from collections.abc import Mapping
from typing import Any

from apps.declarations.content import content_of_version
from apps.declarations.models import Declaration
from apps.facilities.identity import identity_of
from apps.facilities.selectors import operator_for
from apps.ministry.editions.governing import governing_edition
from apps.protocols.declaration import DeclarationFile, Source
from apps.protocols.engine import Choice, Flag, Inputs, Number, Table, Words
from apps.protocols.engine.registry import find_method, method_in


def previous_declaration(declaration: Declaration) -> Declaration | None:
    return Declaration.objects.filter(
        establishment=declaration.establishment,
        regime=declaration.regime,
        subject=declaration.subject,
        period="",
        year__lt=declaration.year,
        in_force__isnull=False,
    ).first()


def carry_from_last_year(declaration: Declaration) -> DeclarationFile:
    """From a former operator, only the names and methods pass."""
    carried = DeclarationFile(regime=declaration.regime, report_year=declaration.year)
    previous = previous_declaration(declaration)
    if previous is None or previous.in_force is None:
        return carried
    same_operator = operator_for(previous.establishment, previous.year) == operator_for(
        declaration.establishment, declaration.year
    )
    # An installation that was retired since is no longer one to choose.
    in_service = {item["id"] for item in identity_of(declaration.establishment, declaration.year)["installations"]}
    edition = governing_edition(declaration.regime, declaration.year)
    file = content_of_version(previous.in_force).file
    carried.sections = _reference_units(file.sections) if same_operator else {}
    for source in file.sources:
        method = method_in(edition, source.method) or find_method(source.method)
        carried.sources.append(
            Source(
                id=source.id,
                name=source.name,
                method=source.method,
                inputs=_choices(method.inputs, source.inputs) if method and same_operator else {},
                installation=source.installation if source.installation in in_service else "",
                monitoring_system=source.monitoring_system,
                measured_by=source.measured_by,
            )
        )
    return carried


def _reference_units(sections: Mapping[str, Any]) -> dict[str, Any]:
    """Their names and their sources, without the year's quantities."""
    return {
        table: [{name: value for name, value in row.items() if name != "quantity"} for row in sections[table] if row]
        for table in ("reference_units", "reference_unit_sources")
        if isinstance(sections.get(table), list)
    }


def _choices(kind: type[Inputs], inputs: Mapping[str, Any]) -> dict[str, Any]:
    kept: dict[str, Any] = {}
    for name, field in kind.fields().items():
        value = inputs.get(name)
        if isinstance(field, Choice | Flag) or (isinstance(field, Words) and field.required is True):
            kept[name] = value
        elif isinstance(field, Table) and isinstance(value, list) and _lists_things(field):
            kept[name] = [choices for row in value if isinstance(row, dict) and (choices := _choices(field.row, row))]
    return {name: value for name, value in kept.items() if value not in (None, [])}


def _lists_things(table: Table[Any]) -> bool:
    """Fuels, materials or tanks, as against the periods and events of one year."""
    return all(isinstance(field, Choice | Flag | Words | Number) for field in table.row.fields().values())
