"""How much fuel was burnt (QC.1.5.2): measured, or from purchases and stocks; by quantity, energy or mass."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Scope,
    Text,
    Value,
    Words,
    bare,
    between,
    is_one_of,
)
from apps.protocols.engine.fields import Range
from apps.protocols.engine.results import FuelUse
from apps.protocols.methods.qc1.fuel_inputs import fuel_in, fuel_unit
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.gas_volumes import AS_BILLED, VOLUME_AT_20, GasConditions

CONSUMED = Text("Quantity burnt", "Quantité brûlée")
FROM_STOCKS = Equation(
    "",
    "QC.1.5.2 (1)",
    Text("Consumption from purchases and stocks", "Consommation selon les achats et les inventaires"),
    "Combustible = A - V + I_d - I_f",
)
FROM_ENERGY = Equation(
    "", "QC.1.5.2 (2)", Text("Consumption from energy", "Consommation selon l’énergie"), "Combustible = E / PCS"
)
FROM_MASS = Equation("", "QC.1.5.2", Text("Volume from mass", "Volume selon la masse"), "Combustible = M / ρ", "kL")
DRY_TONNES = Equation(
    "",
    "QC.1.2 (2) d",
    Text("Annual consumption, in dry tonnes", "Consommation annuelle, en tonnes sèches"),
    "Q_s = Combustible * (1 - H_2O)",
    interpretations=(
        Interpretation(
            "QC.1.7",
            Text(
                "Wood waste is entered at the water content of the row chosen, as the table’s own figures imply. "
                "The dry tonnes that QC.1.2 asks for are derived from it.",
                "Les déchets ligneux sont saisis à la teneur en eau de la ligne choisie, comme l’impliquent les "
                "valeurs "
                "du tableau. Les tonnes sèches que demande QC.1.2 en sont déduites.",
            ),
        ),
    ),
)
ALREADY_DRY = Interpretation(
    "QC.1.7",
    Text(
        "The 18 GJ/t of table 1-1 is that of dry wood, so tonnes derived from energy with it are already dry.",
        "Les 18 GJ/t du tableau 1-1 sont ceux du bois sec : les tonnes qui en sont déduites à partir de l’énergie sont "
        "déjà sèches.",
    ),
)
DRY_FROM_ENERGY = Equation(
    "", DRY_TONNES.citation, DRY_TONNES.title, "Q_s = Q_e + Q_p * (1 - H_2O)", interpretations=(ALREADY_DRY,)
)
CONSUMPTION_EQUATIONS = (FROM_STOCKS, VOLUME_AT_20, FROM_ENERGY, FROM_MASS, DRY_TONNES, DRY_FROM_ENERGY)

NEGATIVE_CONSUMPTION = Text(
    "Sales and closing stock exceed purchases and opening stock, which gives a consumption of {amount}.",
    "Les ventes et l’inventaire final dépassent les achats et l’inventaire initial, d’où une consommation de {amount}.",
)
ESTIMATED = Text("The quantity is an estimate: {how}", "La quantité est une estimation : {how}")
NEEDS_HEAT_VALUE = Text(
    "An amount of energy needs a heat value to become a quantity of fuel.",
    "Une quantité d’énergie exige un pouvoir calorifique pour devenir une quantité de combustible.",
)
_USUAL_AMOUNTS = {
    "m³": between("0", "3e9"),
    "kL": between("0", "2e6"),
    "t": between("0", "1e7"),
    "GJ": between("0", "2e8"),
}
_METERED_UNITS = {"energy": "GJ", "mass": "t"}


def _is_liquid(scope: Scope) -> bool:
    return fuel_unit(scope) == "kL"


def _measures(scope: Scope) -> Mapping[str, Text]:
    own = {
        "t": Text("Tonnes", "Tonnes"),
        "kL": Text("Kilolitres", "Kilolitres"),
        "m³": Text("Cubic metres", "Mètres cubes"),
    }
    measures = {
        "fuel_unit": own.get(fuel_unit(scope), Text("The fuel’s own unit", "L’unité du combustible")),
        "energy": Text("Energy, as billed (GJ)", "Énergie, telle que facturée (GJ)"),
    }
    return measures | (
        {"mass": Text("Mass, from a mass flowmeter (t)", "Masse, selon un débitmètre massique (t)")}
        if _is_liquid(scope)
        else {}
    )


def _amount_unit(scope: Scope) -> str:
    return _METERED_UNITS.get(scope["measured_in"]) or fuel_unit(scope)


def _quantity_help(scope: Scope) -> Text | None:
    fuel = fuel_in(scope)
    if fuel is None or scope["measured_in"] == "energy":
        return None
    if fuel.key.startswith("wood_waste"):
        return Text(
            "Tonnes with their water, at the content chosen above. Dry tonnes are derived from them.",
            "Tonnes humides, à la teneur en eau choisie ci-dessus. Les tonnes sèches en sont déduites.",
        )
    if fuel.biomass and fuel.state == "solid":
        return Text("Dry tonnes.", "Tonnes sèches.")
    return None


def _moisture(scope: Scope) -> str:
    if (fuel := fuel_in(scope)) is None or not (fuel.biomass and fuel.state == "solid"):
        return ""
    return "wet" if fuel.key.startswith("wood_waste") else "dry"


def _usual_amounts(scope: Scope, *, signed: bool) -> Range | None:
    usual = _USUAL_AMOUNTS.get(_amount_unit(scope))
    return (-usual[1], usual[1]) if usual and signed else usual


def amount_field(label: Text, symbol: str, *, signed: bool = False, **options: Any) -> Number:
    """A `signed` amount is negative on a credit line."""
    return Number(
        label,
        symbol,
        _amount_unit,
        other_units=lambda scope: (fuel_unit(scope), "GJ", *(["t"] if _is_liquid(scope) else [])),
        minimum=None if signed else ZERO,
        plausible=lambda scope: _usual_amounts(scope, signed=signed),
        plausible_in_other_units={unit: (-most * signed, most) for unit, (_, most) in _USUAL_AMOUNTS.items()},
        moisture=_moisture,
        **AS_BILLED,
        **options,
    )


def quantity_field(**options: Any) -> Number:
    aliases = ("quantity", "quantité", "consumption", "consommation", "volume", "usage", "amount")
    return amount_field(CONSUMED, "Combustible", help=_quantity_help, aliases=aliases, **options)


class _Measurement(Inputs):
    consumption = Choice(
        Text("How consumption is known", "Mode de détermination de la consommation"),
        {
            "measured": Text("Measured directly", "Mesure directe"),
            "stocks": Text(
                "From purchases, sales and stocks, or tank levels",
                "Achats, ventes et inventaires, ou niveau du réservoir",
            ),
        },
        default="measured",
    )
    measured_in = Choice(Text("Amounts are given in", "Les quantités sont données en"), _measures, default="fuel_unit")


class Metering(_Measurement, GasConditions):
    pass


by_stocks = is_one_of("consumption", "stocks")


def is_measured(scope: Scope) -> bool:
    return not by_stocks(scope)


def density_field(**options: Any) -> Number:
    label = Text("Density", "Masse volumique")
    return Number(label, "ρ", "kg/L", positive=True, plausible=between("0.3", "1.3"), aliases=("densité",), **options)


class Amount(Inputs):
    """The fuel of a year or of a period."""

    quantity = quantity_field(when=is_measured)
    purchases = amount_field(Text("Purchases", "Achats"), "A", when=by_stocks)
    sales = amount_field(Text("Sales", "Ventes"), "V", when=by_stocks, default=ZERO)
    opening_stock = amount_field(Text("Opening stock", "Inventaire initial"), "I_d", when=by_stocks)
    closing_stock = amount_field(Text("Closing stock", "Inventaire final"), "I_f", when=by_stocks)
    density = density_field(when=is_one_of("measured_in", "mass")).optional()


def estimate_field(**options: Any) -> Words:
    return Words(
        Text("If the quantity is an estimate, how it was made", "Si la quantité est estimée, mode d’estimation"),
        **options,
    )


def net_amounts(calc: Calculation, rows: Sequence[Inputs]) -> list[Value]:
    """What each row burnt, in the unit in which it was metered."""
    amounts = []
    for row in rows:
        if how := row.scope.values.get("estimate"):
            calc.warning("value_substituted", ESTIMATED.format(how=how), "QC.1.6 (1) b", row.at("estimate"))
        if isinstance(row, Amount) and by_stocks(row.scope):
            amounts.append(_from_stocks(calc, row))
        else:
            is_energy_alone = row.scope.values.get("energy") is not None and not row.scope.values.get("quantity")
            amounts.append(row.need("energy" if is_energy_alone else "quantity"))
    return amounts


def _from_stocks(calc: Calculation, row: Amount) -> Value:
    terms = [row.purchases, row.opening_stock, row.closing_stock, *filter(None, [row.sales])]
    if len({term.unit for term in terms}) > 1:
        mixed = Text(
            "Give purchases, sales and stocks in units of one kind.",
            "Donnez les achats, les ventes et les inventaires dans des unités de même nature.",
        )
        calc.error("invalid_input", mixed, place=row.at("purchases"))
        return Value(ZERO, "Combustible", CONSUMED, row.purchases.unit)
    label = Text.join([FROM_STOCKS.title, row.row_name()]) if row.place.row else None
    net = calc.apply(
        FROM_STOCKS,
        row.purchases,
        row.sales,
        row.opening_stock,
        row.closing_stock,
        label=label,
        unit=row.purchases.unit,
    )
    if net < 0:
        calc.error("negative_consumption", NEGATIVE_CONSUMPTION.format(amount=net), "QC.1.5.2", row.at("closing_stock"))
    return Value(max(net, ZERO), net.symbol, CONSUMED, net.unit)


def in_fuel_unit(
    calc: Calculation,
    fuel: Fuel,
    rows: Sequence[Inputs],
    amounts: Sequence[Value],
    heat_values: Sequence[Value | None],
    *,
    default_density: bool = True,
) -> list[Value]:
    quantities: list[Decimal] = [*amounts]
    notes: dict[int, tuple[Interpretation, ...]] = {}
    to_convert: dict[Equation, dict[int, RowValues]] = {FROM_ENERGY: {}, FROM_MASS: {}}
    for index, (row, amount, heat_value) in enumerate(zip(rows, amounts, heat_values, strict=True)):
        name = row if row.place.row else Text.of(calc.year)
        if amount and amount.unit == "GJ":
            quantities[index], notes[index] = ZERO, dry_if_by_default(fuel, heat_value)
            if heat_value is None:
                calc.error("invalid_input", NEEDS_HEAT_VALUE, "QC.1.5.2 (2)", row.at("quantity"))
            elif heat_value:
                energy = amount.called("E", Text("Energy", "Énergie"))
                to_convert[FROM_ENERGY][index] = RowValues(name, energy, PCS=heat_value)
        elif amount and amount.unit != fuel.unit:
            quantities[index] = ZERO
            if density := _density(calc, fuel, row, default_density):
                to_convert[FROM_MASS][index] = RowValues(name, amount.called("M", Text("Mass", "Masse")), density)
    for equation, given in to_convert.items():
        converted = calc.apply_each(equation, [*given.values()], unit=fuel.unit, summed=True)
        for index, quantity in zip(given, converted, strict=True):
            quantities[index] = quantity
    symbols = ["Combustible_i" if row.place.row else "Combustible" for row in rows]
    return [
        Value(quantity, symbol, CONSUMED, fuel.unit, interpretations=notes.get(index, ()))
        for index, (quantity, symbol) in enumerate(zip(quantities, symbols, strict=True))
    ]


def dry_if_by_default(fuel: Fuel, heat_value: Value | None) -> tuple[Interpretation, ...]:
    """The note for tonnes that are derived from energy with `heat_value`. `record_fuel` looks for it."""
    is_default = heat_value is not None and heat_value.origin is not None
    return (ALREADY_DRY,) if is_default and fuel.key.startswith("wood_waste") else ()


def _density(calc: Calculation, fuel: Fuel, row: Inputs, default_allowed: bool) -> Value | None:
    if row.scope.values.get("density") is not None:
        return row.need("density")
    if default_allowed and (default := calc.edition.find("1-10", fuel.key, "density", "ρ")):
        return default
    needed = Text(
        "A mass of liquid fuel needs its measured density: table 1-10 gives none for this fuel and method.",
        "Une masse de combustible liquide exige sa masse volumique mesurée : le tableau 1-10 n’en donne pas pour ce "
        "combustible et cette méthode.",
    )
    calc.error("invalid_input", needed, "QC.1.5.2", row.at("density" if "density" in row.fields() else "quantity"))
    return None


def record_fuel(calc: Calculation, fuel: Fuel, quantity: Decimal | None, parts: Sequence[Value] = ()) -> FuelUse:
    """QC.1.2 (2). The answer is the account to which this fuel's gases go. `parts` are those of a sum of periods."""
    use = FuelUse(
        fuel=fuel.key, label=fuel.label, quantity=None if quantity is None else bare(quantity), unit=fuel.unit
    )
    calc.result.fuels.append(use)
    if quantity is not None:
        label = Text("Annual consumption: {fuel}", "Consommation annuelle : {fuel}").format(fuel=fuel.label)
        annual = Value(quantity, "Combustible", label, fuel.unit)
        calc.report("QC.1.2 (2)", annual)
        if water := calc.edition.find("1-3", fuel.key, "water", "H_2O"):
            amounts: Sequence[Decimal] = parts or (quantity,)
            dry = [part for part in amounts if isinstance(part, Value) and ALREADY_DRY in part.interpretations]
            calc.report(DRY_TONNES.citation, _dry_tonnes(calc, annual, sum(dry, ZERO), water))
    return use


def _dry_tonnes(calc: Calculation, annual: Value, already_dry: Decimal, water: Value) -> Value:
    if not already_dry:
        return calc.apply(DRY_TONNES, annual, water)
    dry = Value(already_dry, "Q_e", Text("Tonnes derived from energy", "Tonnes déduites de l’énergie"), "t")
    weighed = Value(annual - dry, "Q_p", Text("Tonnes weighed", "Tonnes pesées"), "t")
    return calc.apply(DRY_FROM_ENERGY, dry, weighed, water)
