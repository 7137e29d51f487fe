"""Whether an emitter may use a method, by the edition's table."""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from fnmatch import fnmatchcase

from apps.common.text import Text
from apps.protocols.engine.calculation import Calculation
from apps.protocols.engine.fields import Choice, Flag
from apps.protocols.engine.findings import finding
from apps.protocols.engine.inputs import Inputs
from apps.protocols.engine.law import START_UP_ABOVE_BIOMASS, Restriction
from apps.protocols.engine.results import FuelUse, UnsettledLimit

CODE = "method_not_allowed"
# Fewer than a calculation's, so that a mean which is exactly on a limit stays on it.
_DECIMALS_COMPARED = 20


def check_eligibility(calc: Calculation, keys: Collection[str], x: Inputs, fuels: Iterable[FuelUse | None]) -> None:
    """`keys` are the method's and those that it borrows. A source with no fuel is judged once, with None."""
    rows = [row for row in calc.edition.restrictions() if any(is_among(key, row.methods) for key in keys)]
    if not rows:
        return
    circumstances = _circumstances(calc, x)
    for fuel in fuels:
        key = fuel.fuel.partition(":")[0] if fuel else None
        spec = calc.edition.all_fuels().get(key) if key else None
        holding, is_barred = circumstances | (spec.traits() if spec else set()), False
        for row in rows:
            if not _fits(calc, row, key, holding):
                continue
            figures = {"fuel": fuel.label if fuel else "", **calc.figures, **_heat_values(calc, row)}
            message = filled(row.message, figures)
            place = x.at(row.field) if row.field in x.fields() else None
            if row.depends_on_declaration:
                found = finding("breach", CODE, message, row.citation, place)
                calc.result.unsettled_limits.append(UnsettledLimit(row, found))
                continue
            if row.barred_to == "everyone":
                calc.breach(CODE, message, row.citation, place)
                is_barred = True
                continue
            if row.barred_to == "verified" and not is_barred:
                calc.breach_if_verified(CODE, message, row.citation, place)
            break


def filled(message: Text, values: Mapping[str, object]) -> Text:
    """Unlike `Text.format`, it leaves other braces as they are: an edition's words are only text."""
    for name, value in values.items():
        words = Text.of(value)
        message = Text(message.en.replace(f"{{{name}}}", words.en), message.fr.replace(f"{{{name}}}", words.fr))
    return message


def _circumstances(calc: Calculation, x: Inputs) -> set[str]:
    given = [(name, field, x.scope.values.get(name)) for name, field in x.fields().items()]
    return {
        *calc.circumstances,
        *["optional_protocols"] * (str(calc.year) in calc.edition.listed("years_with_optional_protocols")),
        *(name for name, field, value in given if isinstance(field, Flag) and value),
        *(f"{name}={value}" for name, field, value in given if isinstance(field, Choice) and value),
        *(f"equation={step.equation}" for step in calc.trace),
        *(f"rule={key}" for key in calc.edition.rules if calc.edition.applies(key)),
    }


def _fits(calc: Calculation, row: Restriction, fuel: str | None, holding: set[str]) -> bool:
    if not holding.issuperset({*row.when} - {START_UP_ABOVE_BIOMASS}) or not holding.isdisjoint(row.unless):
        return False
    if (row.fuels and not is_among(fuel, row.fuels)) or is_among(fuel, row.except_fuels):
        return False
    if not row.heat_value_outside:
        return True
    found = _heat_values(calc, row)
    return bool(found) and not found["low"] <= round(found["value"], _DECIMALS_COMPARED) <= found["high"]


def _heat_values(calc: Calculation, row: Restriction) -> dict[str, Decimal]:
    if not row.heat_value_outside or calc.heat_value is None:
        return {}
    limits = {end: calc.edition.parameter(f"{row.heat_value_outside}_{end}") for end in ("low", "high")}
    return {"value": calc.heat_value, **limits}


def is_among(key: str | None, patterns: list[str]) -> bool:
    return key is not None and any(fnmatchcase(key, pattern) for pattern in patterns)
