"""QC.1.3.2 (1): measured heat values, with the default factors."""

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.bill_inputs import AboutTheRows, meter_field
from apps.protocols.methods.qc1.biomass import BIOMASS_EQUATIONS, BiomassShare, emit_co2
from apps.protocols.methods.qc1.carbon_dioxide import EQ_1_2, WET_WOOD, co2_by_measured_heat_value
from apps.protocols.methods.qc1.consumption import CONSUMPTION_EQUATIONS, Metering, estimate_field
from apps.protocols.methods.qc1.emergency import OUTSIDE_QC1, Emergency, is_for_emergencies, note_emergency_use
from apps.protocols.methods.qc1.factors import FACTOR_INTERPRETATIONS, FACTOR_TABLES
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, NamedFuel, has_co2_factor
from apps.protocols.methods.qc1.limits import UNDER_SECTION_6_6, note_circumstances
from apps.protocols.methods.qc1.other_gases import EQ_1_12, EQ_1_13, NO_FACTOR, TABLE_FOR_1_13, OtherGases, OwnFactors
from apps.protocols.methods.qc1.period_inputs import Analyses, FuelPeriod, periods_table
from apps.protocols.methods.qc1.periods import (
    ENERGY_ALONE,
    EQ_1_16,
    PERIOD_EQUATIONS,
    annual_mean,
    read_periods,
    record_periods,
)
from apps.protocols.methods.qc1.safeguards import Flowmeter, InterimSampling, check_calibration, check_interim_methods


class HeatValuePeriod(FuelPeriod):
    estimate = estimate_field().optional()
    meter = meter_field().optional()


class HeatValuePeriods(Analyses):
    periods = periods_table(HeatValuePeriod)


class MeasuredHeatValue(
    NamedFuel, Metering, HeatValuePeriods, Flowmeter, AboutTheRows, Emergency, BiomassShare, OwnFactors, InterimSampling
):
    fuel = FuelChoice(has_co2_factor)


@QC1.method(
    "qc1.measured_heat_value",
    MeasuredHeatValue,
    title=Text("Fuel burnt, with its measured heat value", "Combustible brûlé, avec son pouvoir calorifique mesuré"),
    summary=Text(
        "You or your supplier measure the higher heat value. Always open for natural gas, biomass fuels and the "
        "fuels of "
        "table 1-2; for others, only if the declaration need not be verified.",
        "Vous ou votre fournisseur mesurez le pouvoir calorifique supérieur. Toujours permise pour le gaz naturel, les "
        "biocombustibles et les combustibles du tableau 1-2; pour les autres, seulement si la déclaration n’a pas à "
        "être vérifiée.",
    ),
    citation="QC.1.3.2 (1)",
    equations=(EQ_1_2, EQ_1_12, EQ_1_13, *PERIOD_EQUATIONS, *CONSUMPTION_EQUATIONS, *BIOMASS_EQUATIONS),
    tables=(*FACTOR_TABLES, "1-9", "1-10"),
    interpretations=(
        UNDER_SECTION_6_6,
        ENERGY_ALONE,
        WET_WOOD,
        OUTSIDE_QC1,
        TABLE_FOR_1_13,
        NO_FACTOR,
        *FACTOR_INTERPRETATIONS,
    ),
)
def by_measured_heat_value(calc: Calculation, x: MeasuredHeatValue) -> None:
    fuel, use = x.burnt(), x.use_key()
    periods = read_periods(calc, fuel, x.periods, ["heat_value"])
    account = record_periods(calc, fuel, periods)
    emit_co2(calc, x, fuel, co2_by_measured_heat_value(calc, fuel, use, periods), account)
    check_interim_methods(calc, x)
    mean = annual_mean(calc, EQ_1_16, fuel, periods, "heat_value")
    if mean is None:
        return

    OtherGases(calc, fuel, use, account, x).by_period(periods)
    if is_for_emergencies(x.scope):
        note_emergency_use(calc, x)
        return
    check_calibration(calc, x)
    note_circumstances(calc, x, mean)
