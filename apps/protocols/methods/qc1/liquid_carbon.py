"""A liquid's carbon as laboratories give it, a share of the mass, brought to the t/kL of equation 1-6."""

from collections.abc import Sequence
from decimal import Decimal

from apps.protocols.engine import ZERO, Calculation, Choice, Equation, Inputs, RowValues, Text, Value
from apps.protocols.methods.qc1.fuel_inputs import fuel_is, with_values
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.shared.constants import THOUSANDTH

BY_VOLUME = Equation(
    "", "QC.1.3.3 (3)", Text("Carbon content, by volume", "Teneur en carbone, en volume"), "TC_i = TC_m * ρ", "t/kL"
)
NEEDS_DENSITY = Text(
    "A share of carbon needs the fuel’s density. Give this row’s, or the year’s mean.",
    "Une part de carbone exige la masse volumique du combustible. Donnez celle de la ligne, ou la moyenne annuelle.",
)
OVER_THE_WHOLE = Text("A share of the mass cannot exceed 100%.", "Une part de la masse ne peut pas dépasser 100 %.")


class CarbonBasis(Inputs):
    carbon_given_as = Choice(
        Text("The analyses give the carbon as", "Les analyses donnent le carbone en"),
        {
            "per_volume": Text("Tonnes per kilolitre", "Tonnes par kilolitre"),
            "share": Text("A share of the mass, with the density", "Part de la masse, avec la masse volumique"),
        },
        default="per_volume",
        when=fuel_is(lambda fuel: fuel.state == "liquid"),
    )


def carbon_by_volume(calc: Calculation, fuel: Fuel, rows: Sequence[Inputs], of_year: int) -> list[Inputs]:
    """The rows with their carbon in t/kL. Only the first `of_year` are shown in the trace, and checked."""
    found, shown = list(rows), dict[int, RowValues]()
    for index, row in enumerate(rows):
        if fuel.state != "liquid" or row.scope.values.get("carbon_content") is None:
            continue
        share = row.need("carbon_content")
        if share.unit != "kg/kg":
            continue
        density, by_volume = _density(row), None
        if density is not None and share <= 1 and index < of_year:
            shown[index] = RowValues(row, share.called("TC_m"), density)
        elif density is not None and share <= 1:
            by_volume = Value(calc.evaluate(BY_VOLUME, density, TC_m=share), share.symbol, share.label, "t/kL")
        elif index < of_year:
            message = NEEDS_DENSITY if share <= 1 else OVER_THE_WHOLE
            calc.error("invalid_input", message, BY_VOLUME.citation, row.at("carbon_content"))
            by_volume = Value(ZERO, share.symbol, share.label, "t/kL")
        found[index] = with_values(row, carbon_content=by_volume)
    label = Text("Analyses converted from a share of the mass", "Analyses converties d’une part de la masse")
    for index, carbon in zip(shown, calc.apply_each(BY_VOLUME, [*shown.values()], label=label), strict=True):
        found[index] = with_values(rows[index], carbon_content=carbon)
    return found


def _density(row: Inputs) -> Value | None:
    mean: Decimal | None = row.scope["mean_density"]
    density = row.scope.values.get("density") or (mean and mean * THOUSANDTH)
    return Value(density, "ρ", row.fields()["density"].label, "kg/L") if density else None
