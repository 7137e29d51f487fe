"""QC.2.3.2 (1), QC.2.3.3 and QC.2.3.4: a fuel gas's carbon content and molecular weight."""

from apps.protocols.engine import Calculation, Equation, Inputs, RowValues, Text
from apps.protocols.methods.qc1.carbon_dioxide import CO2, CVM, EQ_1_7, co2_by_carbon_content
from apps.protocols.methods.qc1.other_gases import EQ_1_10, EQ_1_12, NO_FACTOR
from apps.protocols.methods.qc1.periods import EQ_1_16, EQ_1_18
from apps.protocols.methods.qc2 import QC2
from apps.protocols.methods.qc2.composition import report_composition
from apps.protocols.methods.qc2.supply import (
    ASSOCIATED_IS_NATURAL,
    FUEL_GASES,
    SUPPLY_EQUATIONS,
    EstimatedVolume,
    GasChoice,
    GasDay,
    GasSupply,
    Safeguards,
    check_stream_analyses,
    days_table,
    emit_gases,
    gas_heat_value_field,
    read_days,
)
from apps.protocols.methods.shared.feedstocks import carbon_share_field, gas_weight_field

EQ_2_1 = Equation(
    "2-1",
    "QC.2.3.2 (1)",
    CO2,
    "CO_2 = sum(ij, GRF_{ij} * TC_{ij} * MM_{ij} / CVM * 3.664 * 0.001)",
)


class AnalysedDay(GasDay):
    carbon_content = carbon_share_field("TC_{ij}", needed=True).optional()
    molecular_weight = gas_weight_field("MM_{ij}", needed=True).optional()


class OptionalHeatValue(Inputs):
    heat_value = gas_heat_value_field(
        Text("Higher heat value", "Pouvoir calorifique supérieur"),
        aliases=("HHV", "PCS"),
        help=Text("Optional: it serves for CH₄ and N₂O.", "Facultatif : il sert au CH₄ et au N₂O."),
    ).optional()


class CarbonDay(AnalysedDay, OptionalHeatValue, EstimatedVolume):
    pass


class CarbonDays(GasSupply):
    fuel = GasChoice(*FUEL_GASES)
    days = days_table(CarbonDay)


class CarbonContent(CarbonDays, Safeguards):
    pass


@QC2.method(
    "qc2.carbon_content",
    CarbonContent,
    title=Text("Fuel gas, with its carbon content", "Gaz combustible, avec sa teneur en carbone"),
    summary=Text(
        "You measure each day’s volume, and analyse the carbon content and molecular weight. It suits any fuel gas "
        "of a refinery, and each stream of a mixture.",
        "Vous mesurez le volume de chaque jour et analysez la teneur en carbone et la masse moléculaire. Elle "
        "convient à tout gaz combustible d’une raffinerie et à chaque flux d’un mélange.",
    ),
    citation="QC.2.3.2 (1)",
    equations=(EQ_2_1, EQ_1_7, EQ_1_10, EQ_1_12, EQ_1_16, EQ_1_18, *SUPPLY_EQUATIONS),
    tables=("1-1", "1-3", "1-7"),
    interpretations=(ASSOCIATED_IS_NATURAL, NO_FACTOR),
)
def by_carbon_content(calc: Calculation, x: CarbonContent) -> None:
    burnt = read_days(calc, x, ["carbon_content", "molecular_weight"], if_given=["heat_value"])
    periods = [day.period(day.analyses.get("heat_value")) for day in burnt]
    if x.fuel in ("associated_gas", "low_heat_gas"):
        co2 = co2_by_carbon_content(calc, x.burnt(), periods)
    else:
        rows = [
            RowValues(day.row, day.row.volume, day.analyses["carbon_content"], day.analyses["molecular_weight"])
            for day in burnt
        ]
        co2 = calc.apply(EQ_2_1, CVM, ij=rows)
    emit_gases(calc, x, periods, co2)
    report_composition(calc, x.burnt(), burnt, len(x.days))
    check_stream_analyses(calc, x, x.days, "heat_value")
