"""Starting from last year: each source's identity, method, choices and own factors, but no quantity or remark."""

from collections.abc import Mapping
from typing import Any

from apps.declarations.content import Entry, content_of_version
from apps.declarations.models import Declaration
from apps.declarations.regimes import regime_of
from apps.facilities.identity import identity_of
from apps.facilities.selectors import operator_for
from apps.ministry.editions.governing import governing_edition
from apps.protocols.declaration import DeclarationFile, Source
from apps.protocols.engine import Choice, Flag, Group, Inputs, Number, Table, Words
from apps.protocols.engine.edition import Edition
from apps.protocols.engine.fields import Field
from apps.protocols.engine.registry import GREENHOUSE_GASES, find_method, method_in

# What describes the equipment, or dates a factor that is carried, and so stays true from one year to the next.
_LASTING = {
    *("boiler_ratio", "crude_capacity", "opening_year", "closing_year", "system_installed_on"),
    *("calibrated_on", "calibration_interval", "tested_on", "changed_on"),
    *("factors_measured_on", "factor_measured_on", "co2_factor_measured_on"),
    *("potline", "kiln", "facility_name", "facility_address", "facility_id", "state", "npri_id", "contact"),
    *("name", "material", "activity_unit"),
}
# Answers that vouch for one year's rows. Carried, they would settle next year's doubts before anyone saw them.
_ABOUT_ITS_ROWS = {
    *("several_meters", "dates_are"),
    *("negative_readings", "zero_readings", "high_readings", "incomplete_hours", "fault_codes"),
}
# A landfill's methane comes from all that was ever buried, so each year's table repeats the one before.
_HISTORIES = {"deposits", "other_deposits"}


def previous_declaration(declaration: Declaration) -> Declaration | None:
    return Declaration.objects.filter(
        establishment=declaration.establishment,
        regime=declaration.regime,
        subject=declaration.subject,
        period="",
        year__lt=declaration.year,
        in_force__isnull=False,
    ).first()


def has_same_operator(one: Declaration, other: Declaration) -> bool:
    return operator_for(one.establishment, one.year) == operator_for(other.establishment, other.year)


def carry_from_last_year(declaration: Declaration) -> DeclarationFile:
    """From a former operator, only the names and methods pass."""
    carried = DeclarationFile(regime=declaration.regime, report_year=declaration.year)
    previous = previous_declaration(declaration)
    if previous is None or previous.in_force is None:
        return carried
    same_operator, file = has_same_operator(previous, declaration), content_of_version(previous.in_force).file
    # An installation that was retired since is no longer one to choose.
    in_service = {item["id"] for item in identity_of(declaration.establishment, declaration.year)["installations"]}
    edition = governing_edition(declaration.regime, declaration.year)
    for source in file.sources:
        method = method_in(edition, source.method) or find_method(source.method)
        carried.sources.append(
            Source(
                id=source.id,
                name=source.name,
                method=source.method,
                inputs=lasting_inputs(method.inputs, source.inputs) if method and same_operator else {},
                installation=source.installation if source.installation in in_service else "",
                monitoring_system=source.monitoring_system,
                measured_by=source.measured_by,
            )
        )
    if same_operator and declaration.regime == GREENHOUSE_GASES:
        carried.sections = lasting_inputs(regime_of(declaration.regime).sections_form(), file.sections)
    return carried


def lasting_inputs(kind: type[Inputs], inputs: Mapping[str, Any], *, histories: bool = True) -> dict[str, Any]:
    """Without `histories`, they suit another source like this one, rather than its next year."""
    kept: dict[str, Any] = {}
    for name, field in kind.fields().items():
        value = None if name in _ABOUT_ITS_ROWS else inputs.get(name)
        if isinstance(field, Table):
            is_wanted = isinstance(value, list) and (histories or name not in _HISTORIES)
            kept[name] = _lasting_rows(field, value or []) if is_wanted else None
        elif isinstance(field, Group):
            kept[name] = lasting_inputs(field.members, value) if isinstance(value, dict) else None
        elif _lasts(field, kind):
            kept[name] = value
    return {name: value for name, value in kept.items() if value not in (None, [], {})}


def awaits_figures(kind: type[Inputs], inputs: Mapping[str, Any]) -> bool:
    """Whether it holds nothing of its own year yet."""
    return lasting_inputs(kind, inputs) == {name: value for name, value in inputs.items() if value not in (None, [])}


def is_blank(entry: Entry, edition: Edition) -> bool:
    method = method_in(edition, entry.source.method)
    return not entry.result.calculated and method is not None and awaits_figures(method.inputs, entry.source.inputs)


def _lasts(field: Field[Any], kind: type[Inputs]) -> bool:
    if isinstance(field, Choice | Flag) or field.name in _LASTING:
        return True
    if isinstance(field, Words):
        is_unit_of_measure = field.name == "unit" and "quantity" in kind.fields()
        return not field.long and (field.required is True or is_unit_of_measure or field.name.endswith("_source"))
    is_share_of_a_source = field.name == "share" and "reference_unit" in kind.fields()
    return isinstance(field, Number) and (field.factor or is_share_of_a_source)


def _lasting_rows(table: Table[Any], rows: list[Any]) -> list[Any]:
    if table.name in _HISTORIES:
        return rows
    kept = [choices for row in rows if isinstance(row, dict) and (choices := lasting_inputs(table.row, row))]
    if table.monthly and (names := [name for name in table.unique if name != table.dated_by]):
        # One January row names each grid of months, such as a carbonate's, as the form stores an empty one.
        grids = {repr(grid): grid for row in kept if (grid := {name: row[name] for name in names if name in row})}
        return [{table.dated_by: 1} | grid for grid in grids.values()]
    return kept if _lists_things(table) else []


def _lists_things(table: Table[Any]) -> bool:
    """Fuels, materials or tanks, as against the periods and events of one year."""
    return all(isinstance(field, Choice | Flag | Words | Number) for field in table.row.fields().values())
