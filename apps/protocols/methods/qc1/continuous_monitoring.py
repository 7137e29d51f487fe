"""QC.1.3.4 and QC.1.3.5: CO₂ from a monitored stack, and the CH₄ and N₂O of its fuels."""

from apps.protocols.engine import ZERO, Calculation, Equation, Inputs, Number, Reading, Table, Text, Value, between
from apps.protocols.greenhouse.stacks import BIOMASS_BY_DIFFERENCE, MORE_FOSSIL_THAN_MEASURED
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.biomass import (
    BIOMASS_EQUATIONS,
    BIOMASS_PART,
    FOSSIL_PART,
    NO_FRACTION,
    BiomassShare,
    emit_split,
    measured_fraction,
)
from apps.protocols.methods.qc1.carbon_dioxide import (
    EQ_1_1,
    EQ_1_2,
    EQ_1_4,
    EQ_1_6,
    EQ_1_7,
    co2_by_carbon_content,
    co2_by_default_heat_value,
    co2_by_measured_heat_value,
)
from apps.protocols.methods.qc1.consumption import in_fuel_unit, quantity_field, record_fuel
from apps.protocols.methods.qc1.factors import FACTOR_READINGS, FACTOR_TABLES, default_heat_value
from apps.protocols.methods.qc1.fuel_inputs import (
    FuelChoice,
    NamedFuel,
    carbon_content_field,
    fuel_is,
    has_co2_factor,
    has_defaults,
    heat_value_field,
    molecular_weight_field,
)
from apps.protocols.methods.qc1.other_gases import COAL_BY_MASS, EQ_1_10, EQ_1_12, EQ_1_15, NO_FACTOR, OtherGases
from apps.protocols.methods.qc1.periods import Period
from apps.protocols.methods.qc1.safeguards import InterimSampling, check_interim_methods
from apps.protocols.methods.shared.stack import STACK_EQUATIONS, Stack, measure_stack

WHICH_PARAGRAPH = Reading(
    "QC.1.3.5",
    Text(
        "A monitored stack with a measured biomass fraction follows paragraph 2. With none, and biomass among its "
        "fuels, it follows paragraph 1 (b).",
        "Une cheminée surveillée dont la fraction de biomasse est mesurée suit le paragraphe 2. Sans cette fraction, "
        "si elle brûle de la biomasse, elle suit le sous-paragraphe 1 b).",
    ),
)
BY_DIFFERENCE = Equation(
    "", BIOMASS_BY_DIFFERENCE, BIOMASS_PART.title, "CO_{2,bio} = CO_2 − CO_{2,f}", readings=(WHICH_PARAGRAPH,)
)
FUEL_EQUATIONS = (EQ_1_15, EQ_1_10, EQ_1_12, BY_DIFFERENCE, EQ_1_1, EQ_1_2, EQ_1_4, EQ_1_6, EQ_1_7, *BIOMASS_EQUATIONS)

NO_FUELS = Text(
    "List the fuels burnt. Their consumption must be reported, and gives the CH₄ and N₂O.",
    "Inscrivez les combustibles brûlés. Leur consommation doit être déclarée et donne le CH₄ et le N₂O.",
)
FRACTION_REQUIRED = Text(
    "With municipal waste in the mix, the biomass fraction must be measured. Without it, the waste counts as fossil.",
    "Lorsque le mélange contient des matières résiduelles municipales, la fraction de biomasse doit être mesurée. "
    "Sans elle, ces matières comptent comme fossiles.",
)


class StackFuel(NamedFuel):
    fuel = FuelChoice(coke_by_mass=True)
    quantity = quantity_field(expected="QC.1.2 (2)").optional(unless=fuel_is(lambda fuel: fuel.is_coal))
    heat_input = Number(
        Text("Heat input, from the system", "Apport énergétique, selon le système"),
        "E",
        "GJ",
        plausible=between("0", "2e8"),
    ).optional(unless=lambda row: row["quantity"] is None and not fuel_is(lambda fuel: fuel.is_coal)(row))
    heat_value = heat_value_field().optional()
    carbon_content = carbon_content_field().optional()
    molecular_weight = molecular_weight_field().optional()


class StackFuels(Inputs):
    fuels = Table(
        Text("Fuels burnt", "Combustibles brûlés"),
        StackFuel,
        required=False,
        help=Text(
            "They give the CH₄ and N₂O; their CO₂ is in the readings. Analyses serve only to tell fossil CO₂ from "
            "that of biomass, when no fraction is measured.",
            "Ils donnent le CH₄ et le N₂O; leur CO₂ est compris dans les mesures. Les analyses servent seulement à "
            "distinguer le CO₂ fossile de celui de la biomasse, faute de fraction mesurée.",
        ),
    )


class ContinuousMonitoring(Stack, StackFuels, BiomassShare, InterimSampling):
    pass


@QC1.method(
    "qc1.continuous_monitoring",
    ContinuousMonitoring,
    title=Text("Stack with continuous monitoring", "Cheminée avec mesure en continu"),
    summary=Text(
        "A system measures the stack’s CO₂ by the hour. It must be used where there is one, and covers every fuel of "
        "the equipment.",
        "Un système mesure le CO₂ de la cheminée à l’heure. Il doit être utilisé là où il existe et couvre tous les "
        "combustibles de l’équipement.",
    ),
    citation="QC.1.3.4",
    equations=(*STACK_EQUATIONS, *FUEL_EQUATIONS),
    tables=FACTOR_TABLES,
    readings=(COAL_BY_MASS, NO_FACTOR, *FACTOR_READINGS),
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: ContinuousMonitoring) -> None:
    if not x.fuels:
        calc.warning("fuels_missing", NO_FUELS, "QC.1.3.4", x.at("fuels"))
        calc.not_calculated("CH4")
        calc.not_calculated("N2O")
    emit_stack(calc, x)


def emit_stack(calc: Calculation, x: ContinuousMonitoring) -> None:
    """A stack's CO₂, told apart by origin, and its fuels' other gases. Other protocols borrow it."""
    co2 = measure_stack(calc, x)
    burnt = [(row, _emit_other_gases(calc, row)) for row in x.fuels]
    with_waste = any(row.fuel == "municipal_solid_waste" for row, _ in burnt)
    if (fraction := measured_fraction(calc, x)) is not None:
        emit_split(calc, co2, fraction)
    elif any(row.burnt().biomass and (quantity or row.heat_input) for row, quantity in burnt):
        parts = [_fossil_co2(calc, row, quantity) for row, quantity in burnt if not row.burnt().biomass]
        fossil = Value(sum(parts, ZERO), FOSSIL_PART.symbol, FOSSIL_PART.title, "t")
        calc.emit("CO2", fossil)
        calc.emit_biomass_co2(calc.step(BY_DIFFERENCE, co2 - fossil, co2, fossil))
        if fossil > co2:
            message = MORE_FOSSIL_THAN_MEASURED.format(excess=fossil - co2)
            calc.error("negative_emissions", message, BIOMASS_BY_DIFFERENCE, x.at("biomass_fraction"))
        if with_waste:
            calc.breach("biomass_share_unknown", FRACTION_REQUIRED, "QC.1.3.5 (2)", x.at("biomass_fraction"))
    else:
        calc.emit("CO2", co2)
        if with_waste:
            calc.warning("biomass_share_unknown", NO_FRACTION, "QC.1.3.5 (2)", x.at("biomass_fraction"))
    check_interim_methods(calc, x)


def _emit_other_gases(calc: Calculation, row: StackFuel) -> Value | None:
    """Gives the quantity burnt, where it is known."""
    fuel, quantity = row.burnt(), row.quantity
    if quantity is not None:
        [quantity] = in_fuel_unit(
            calc, fuel, [row], [quantity], [row.heat_value or default_heat_value(calc.edition, fuel)]
        )
    gases = OtherGases(calc, fuel, row.use_key(), record_fuel(calc, fuel, quantity))
    if quantity is not None and fuel.is_coal:
        gases.by_heat_input(quantity)
    elif quantity is not None and row.heat_input is None:
        gases.by_period([Period(row, quantity, row.heat_value)])
    else:
        gases.by_heat_input(row.need("heat_input"))
    return quantity


def _fossil_co2(calc: Calculation, row: StackFuel, known_quantity: Value | None) -> Value:
    fuel = row.burnt()
    quantity = row.need("quantity") if known_quantity is None else known_quantity
    label = Text("Fossil CO₂: {fuel}", "CO₂ fossile : {fuel}").format(fuel=fuel.label)
    if row.carbon_content is not None or not has_co2_factor(calc.edition, fuel):
        return co2_by_carbon_content(calc, fuel, [Period(row, quantity)], label)
    if row.heat_value is not None or not has_defaults(calc.edition, fuel):
        return co2_by_measured_heat_value(calc, fuel, row.use_key(), [Period(row, quantity)], label)
    return co2_by_default_heat_value(calc, fuel, row.use_key(), quantity.called("Combustible"), label)
