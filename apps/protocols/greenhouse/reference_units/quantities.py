"""Each reference unit's quantity: as typed, added up by month, or taken from a method's production."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from apps.common.folding import fold
from apps.common.text import TextError
from apps.protocols.engine import ZERO, Equation, RowValues, Text, Value, Workings
from apps.protocols.engine.fields import converted
from apps.protocols.engine.months import MONTHS
from apps.protocols.engine.results import Item, SourceResult
from apps.protocols.engine.units import is_unit, unit_factor
from apps.protocols.greenhouse.editions import consolidated_parameter
from apps.protocols.greenhouse.reference_units.inputs import (
    BY_MONTH,
    CITATION,
    PRODUCTS,
    QUANTITY,
    ReferenceUnits,
    Unit,
    label_of,
    listed_as,
    name_in,
    unit_in,
)

TOTAL_QUANTITY = Equation("", CITATION, QUANTITY, "Q = sum(i, Q_i)", "")
# The product's own limit. Only a quantity of next to nothing gives more.
HIGHEST_INTENSITY = 10**9

OF_UNIT = Text("{name}: {what}", "{name} : {what}")
REPEATED = Text(
    "Another row has this reference unit. Give the year’s total once.",
    "Une autre ligne porte cette unité étalon. Donnez une seule fois le total de l’année.",
)
NOT_PRODUCED = Text(
    "No source gives this production. Enter it in a source, or give the quantity here.",
    "Aucune source ne donne cette production. Saisissez-la dans une source, ou donnez la quantité ici.",
)
OTHER_UNIT = Text(
    "The sources give this production in {unit}. Write that unit, or leave it blank.",
    "Les sources donnent cette production en {unit}. Écrivez cette unité, ou laissez le champ vide.",
)
MONTHS_MISSING = Text(
    "“{name}” has no quantity for: {months}. Enter 0 for a month with no production.",
    "« {name} » n’a pas de quantité pour : {months}. Saisissez 0 pour un mois sans production.",
)
DIFFERS = Text(
    "{declared} {unit} is declared here, and the sources give {produced} {unit}. Check both.",
    "{declared} {unit} sont déclarées ici, et les sources donnent {produced} {unit}. Vérifiez les deux.",
)
NOT_THE_LISTED_UNIT = Text(
    "The ministry’s list measures this reference unit in {unit}.",
    "La liste du ministère mesure cette unité étalon en {unit}.",
)


@dataclass(frozen=True)
class Counted:
    """`names` are those under which the other tables refer to it."""

    key: str
    label: Text
    is_listed: bool
    quantity: Value
    names: list[str]


def count_units(workings: Workings, sections: ReferenceUnits, sources: Sequence[SourceResult]) -> list[Counted]:
    """A row with an error is left out."""
    errors = [found for found in workings.all() if found.severity == "error"]
    faulty = {found.row for found in errors if found.field == "reference_units"}
    months_are_sound = not any(found.field == "reference_unit_months" for found in errors)
    counted: dict[str, Counted] = {}
    for row in sections.scope["reference_units"] or ():
        if row.place.row in faulty or (row.quantity_from == BY_MONTH and not months_are_sound):
            continue
        name = name_in(row.scope)
        label, listed = label_of(workings.edition, name), listed_as(workings.edition, name)
        key = listed[0] if listed else fold(name) or name
        if key in counted:
            workings.error("duplicate_row", REPEATED, CITATION, row.place)
            counted[key].names.append(name)
        elif (quantity := _quantity(workings, sections, row, label, sources)) is not None:
            if listed and listed[1].reference and in_unit(ZERO, quantity.unit, listed[1].reference) is None:
                workings.warning(
                    "implausible_value", NOT_THE_LISTED_UNIT.format(unit=listed[1].reference), "", row.place
                )
            counted[key] = Counted(key, label, listed is not None, quantity, [name])
    return list(counted.values())


def gives_an_intensity(co2e: Decimal, quantity: Decimal) -> bool:
    return quantity > 0 and co2e <= quantity * HIGHEST_INTENSITY


def in_unit(quantity: Decimal, unit: str, target: str) -> Decimal | None:
    """None if the two units do not measure the same thing."""
    if is_unit(unit) and is_unit(target) and unit != target:
        try:
            return converted(quantity, unit, target)
        except TextError:
            return None
    return quantity if fold(unit) == fold(target) else None


def _quantity(
    workings: Workings, sections: ReferenceUnits, row: Unit, label: Text, sources: Sequence[SourceResult]
) -> Value | None:
    unit, title = unit_in(row.scope), OF_UNIT.format(name=label, what=Text("quantity", "quantité"))
    if row.quantity_from in PRODUCTS:
        return _from_production(workings, row, title, sources)
    if row.quantity_from == BY_MONTH:
        months = [month for month in sections.reference_unit_months if month.reference_unit == name_in(row.scope)]
        if missing := [MONTHS[n - 1] for n in range(1, 13) if n not in {month.month for month in months}]:
            message = MONTHS_MISSING.format(name=label, months=Text.join(missing))
            workings.breach("year_not_covered", message, CITATION, sections.at("reference_unit_months"))
        parts = [RowValues(MONTHS[month.month - 1], Value(month.quantity, "Q_i", QUANTITY, unit)) for month in months]
        quantity = workings.apply(TOTAL_QUANTITY, i=parts, label=title, unit=unit)
    else:
        quantity = Value(row.quantity, "Q", title, unit)
    _compare_with_production(workings, row, label, quantity, sources)
    return quantity


def _from_production(workings: Workings, row: Unit, title: Text, sources: Sequence[SourceResult]) -> Value | None:
    items = _produced(row.quantity_from, sources)
    if not items:
        # An incomplete source has its own error.
        if all(source.calculated for source in sources):
            workings.error("invalid_input", NOT_PRODUCED, CITATION, row.at("quantity_from"))
        return None
    unit = unit_in(row.scope) or items[0][1].unit
    if any(in_unit(ZERO, item.unit, unit) is None for _, item, _ in items):
        workings.error("invalid_input", OTHER_UNIT.format(unit=items[0][1].unit), CITATION, row.at("unit"))
        return None
    parts = [
        RowValues(
            Text.join(filter(None, [name, item.row])),
            Value(
                amount if fold(item.unit) == fold(unit) else amount * unit_factor(item.unit, unit),
                "Q_i",
                QUANTITY,
                unit,
            ),
        )
        for name, item, amount in items
    ]
    return workings.apply(TOTAL_QUANTITY, i=parts, label=title, unit=unit)


def _compare_with_production(
    workings: Workings, row: Unit, label: Text, quantity: Value, sources: Sequence[SourceResult]
) -> None:
    limit = consolidated_parameter(workings.edition, workings.year, "correction_units_percent")
    for product, (name, _) in PRODUCTS.items():
        if limit is None or not {fold(label.en), fold(label.fr)} & {fold(name.en), fold(name.fr)}:
            continue
        amounts = [in_unit(amount, item.unit, quantity.unit) for _, item, amount in _produced(product, sources)]
        produced = sum(filter(None, amounts), ZERO)
        if produced and abs(quantity - produced) * 100 >= limit * produced:
            message = DIFFERS.format(declared=Decimal(quantity), produced=Decimal(produced), unit=quantity.unit)
            workings.warning("reference_unit_differs", message, CITATION, row.place)


def _produced(product: str, sources: Sequence[SourceResult]) -> list[tuple[str, Item, Decimal]]:
    return [
        (source.name, item, item.value)
        for source in sources
        for item in source.reported
        if item.citation == PRODUCTS[product][1] and isinstance(item.value, Decimal)
    ]
