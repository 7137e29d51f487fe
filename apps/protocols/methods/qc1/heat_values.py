"""A row's heat value: as written, or from the volume and the energy that a bill gives."""

from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.engine import Calculation, Equation, Inputs, RowValues, Text, bare
from apps.protocols.engine.units import unit_text
from apps.protocols.methods.qc1.fuel_inputs import usual_heat_values, with_values
from apps.protocols.methods.shared.constants import THOUSANDTH

# The product's own limits. The first allows for a rounded heat value, or one at another temperature.
MOST_DISAGREEMENT = Decimal("0.05")
FAR_OUTSIDE = 2

FROM_THE_BILL = Equation(
    "",
    "QC.1.5.2 (2)",
    Text("Higher heat value, from the bill", "Pouvoir calorifique supérieur, selon la facture"),
    "PCS_i = E_i / Q_i",
)
DISAGREE = Text(
    "The energy divided by the quantity gives {found} {unit}, not the heat value written, {written}. Check the three "
    "values and their units.",
    "L’énergie divisée par la quantité donne {found} {unit}, et non le pouvoir calorifique saisi, {written}. "
    "Vérifiez les trois valeurs et leurs unités.",
)
NOT_THIS_FUEL = Text(
    "This row gives a heat value of {found} {unit}, where this fuel has {low} to {high}. Check its values and their "
    "units.",
    "Cette ligne donne un pouvoir calorifique de {found} {unit}, alors que celui de ce combustible va de {low} à "
    "{high}. Vérifiez ses valeurs et leurs unités.",
)
NOT_ALIKE = Text(
    "The quantity and the energy must both be positive, or both negative for a credit.",
    "La quantité et l’énergie doivent être toutes deux positives, ou toutes deux négatives pour un crédit.",
)
TWO_ENERGIES = Text(
    "The quantity is already an energy, and this is another. Keep one of them.",
    "La quantité est déjà une énergie, et celle-ci en est une autre. N’en gardez qu’une.",
)
READ_AS_MEGAJOULES = Text(
    "Natural gas cannot have {value} GJ/m³, so this is read as MJ/m³. Write the unit to confirm it.",
    "Le gaz naturel ne peut pas avoir {value} GJ/m³ : la valeur est lue en MJ/m³. Écrivez l’unité pour le confirmer.",
)


def in_megajoules(row: Inputs) -> bool:
    """Whether a bare heat value is a natural gas's in MJ/m³, which no other unit could be mistaken for."""
    value, usual = row.scope.values.get("heat_value"), usual_heat_values(row.scope)
    return bool(value and usual and row.scope["fuel"] == "natural_gas" and usual[0] <= value * THOUSANDTH <= usual[1])


def with_heat_values(calc: Calculation, rows: Sequence[Inputs], others: Sequence[Inputs]) -> list[Inputs]:
    """The rows, then the others, each with the heat value that it states or implies. Only `rows` are checked."""
    derived: dict[int, RowValues] = {}
    for index, row in enumerate(rows):
        if in_megajoules(row):
            message = READ_AS_MEGAJOULES.format(value=row.scope["heat_value"])
            calc.warning("implausible_value", message, place=row.at("heat_value"))
        _check(calc, row)
        if _written(row) is None and _implied(row):
            quantity = row.need("quantity").called("Q_i", Text("On the bill", "Sur la facture"))
            derived[index] = RowValues(row, quantity, E_i=row.need("energy"))
    values = [_written(row) or _implied(row) for row in [*rows, *others]]
    if derived:
        like = rows[0].fields()["heat_value"].present(Decimal(0), rows[0].scope)
        label = Text("Heat values derived from the bills", "Pouvoirs calorifiques déduits des factures")
        found = calc.apply_each(FROM_THE_BILL, [*derived.values()], label=label, each=like.label, unit=like.unit)
        for index, value in zip(derived, found, strict=True):
            values[index] = bare(value)
    return [with_values(row, heat_value=value) for row, value in zip([*rows, *others], values, strict=True)]


def _written(row: Inputs) -> Decimal | None:
    value: Decimal | None = row.scope.values.get("heat_value")
    return value * THOUSANDTH if value and in_megajoules(row) else value


def _implied(row: Inputs) -> Decimal | None:
    if not (row.scope.values.get("quantity") and row.scope.values.get("energy")):
        return None
    quantity, energy = row.need("quantity"), row.need("energy")
    if quantity.unit != row.scope["fuel"].fuel.unit or energy * quantity <= 0:
        return None
    return FROM_THE_BILL.parsed.value(E_i=energy, Q_i=quantity)


def _check(calc: Calculation, row: Inputs) -> None:
    quantity, energy = row.scope.values.get("quantity"), row.scope.values.get("energy")
    written, implied = _written(row), _implied(row)
    if quantity and energy and row.need("quantity").unit == "GJ":
        if abs(quantity / energy - 1) > MOST_DISAGREEMENT:
            calc.error("invalid_input", TWO_ENERGIES, place=row.at("energy"))
    elif quantity is not None and energy is not None and quantity * energy <= 0 and max(quantity, energy) > 0:
        calc.breach("heat_value_doubtful", NOT_ALIKE, "QC.1.5.2 (2)", row.at("energy"))
    if not (value := written or implied) or not (usual := usual_heat_values(row.scope)):
        return
    fuel_unit = row.scope["fuel"].fuel.unit
    scale, unit = (1000, "MJ/m³") if fuel_unit == "m³" else (1, f"GJ/{fuel_unit}")

    def shown(number: Decimal) -> Decimal:
        return Decimal(f"{number * scale:.4g}")

    words = {"unit": unit_text(unit), "low": shown(usual[0]), "high": shown(usual[1])}
    if written and implied and abs(implied / written - 1) > MOST_DISAGREEMENT:
        message = DISAGREE.format(found=shown(implied), written=shown(written), **words)
        calc.breach("heat_value_doubtful", message, "QC.1.5.2 (2)", row.at("energy"))
    elif not usual[0] <= value <= usual[1]:
        message, place = (
            NOT_THIS_FUEL.format(found=shown(value), **words),
            row.at("heat_value" if written else "energy"),
        )
        if not usual[0] / FAR_OUTSIDE <= value <= usual[1] * FAR_OUTSIDE:
            calc.breach("heat_value_doubtful", message, "QC.1.5.4", place)
        else:
            calc.warning("implausible_value", message, place=place)
