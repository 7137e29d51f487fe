"""QC.1.3.3: the fuel's carbon content."""

from apps.protocols.engine import Calculation, Flag, Interpretation, Text
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.bill_inputs import AboutTheRows, meter_field
from apps.protocols.methods.qc1.biomass import BIOMASS_EQUATIONS, BiomassShare, emit_co2
from apps.protocols.methods.qc1.carbon_by_mass import BY_MASS, Density, report_carbon_by_mass
from apps.protocols.methods.qc1.carbon_dioxide import EQ_1_4, EQ_1_6, EQ_1_7, co2_by_carbon_content
from apps.protocols.methods.qc1.consumption import CONSUMPTION_EQUATIONS, Metering, density_field, estimate_field
from apps.protocols.methods.qc1.emergency import OUTSIDE_QC1, Emergency, is_for_emergencies, note_emergency_use
from apps.protocols.methods.qc1.factors import FACTOR_INTERPRETATIONS
from apps.protocols.methods.qc1.fuel_inputs import (
    COKE_IS_SOLID,
    FuelChoice,
    NamedFuel,
    carbon_content_field,
    fuel_is,
    molecular_weight_field,
)
from apps.protocols.methods.qc1.limits import note_circumstances
from apps.protocols.methods.qc1.liquid_carbon import BY_VOLUME, CarbonBasis
from apps.protocols.methods.qc1.other_gases import (
    EQ_1_10,
    EQ_1_11,
    EQ_1_12,
    EQ_1_13,
    OTHER_GAS_INTERPRETATIONS,
    TABLE_FOR_1_13,
    OtherGases,
    OwnFactors,
)
from apps.protocols.methods.qc1.period_inputs import Analyses, FuelPeriod, periods_table
from apps.protocols.methods.qc1.periods import (
    EQ_1_16,
    EQ_1_18,
    PERIOD_EQUATIONS,
    annual_mean,
    read_periods,
    record_periods,
)
from apps.protocols.methods.qc1.safeguards import Flowmeter, InterimSampling, check_calibration, check_interim_methods

OPEN_TO_ALL = Interpretation(
    "QC.1.3.3",
    Text(
        "The carbon content method is open to every emitter, being the more exact one.",
        "La méthode de la teneur en carbone est ouverte à tout émetteur, puisqu’elle est la plus exacte.",
    ),
)
CONTINUOUS_FREQUENCY = Interpretation(
    "QC.1.5.5 (3)",
    Text(
        "The weekly or daily frequency applies to a gas analysed by a continuous system. Other analyses follow "
        "QC.1.5.1.",
        "La fréquence hebdomadaire ou quotidienne vise le gaz analysé par un système en continu. Les autres analyses "
        "suivent QC.1.5.1.",
    ),
)


class CarbonPeriod(FuelPeriod):
    density = density_field(when=fuel_is(lambda fuel: fuel.state == "liquid")).optional()
    carbon_content = carbon_content_field(liquid_as_share=True, needed=True).optional()
    molecular_weight = molecular_weight_field(needed=True).optional()
    estimate = estimate_field().optional()
    meter = meter_field().optional()


class CarbonPeriods(Analyses, CarbonBasis):
    continuous_analysis = Flag(
        Text(
            "The carbon content comes from a continuous system", "La teneur en carbone provient d’un système en continu"
        ),
        when=fuel_is(lambda fuel: fuel.state == "gas"),
    )
    periods = periods_table(CarbonPeriod)


class CarbonContent(
    NamedFuel,
    Metering,
    CarbonPeriods,
    Density,
    Flowmeter,
    AboutTheRows,
    Emergency,
    BiomassShare,
    OwnFactors,
    InterimSampling,
):
    fuel = FuelChoice(coke_by_mass=True)


@QC1.method(
    "qc1.carbon_content",
    CarbonContent,
    title=Text("Fuel burnt, with its carbon content", "Combustible brûlé, avec sa teneur en carbone"),
    summary=Text(
        "You or your supplier analyse the carbon content. Open to every emitter, for any fuel but municipal waste. "
        "Heat values are optional, and serve for CH₄ and N₂O.",
        "Vous ou votre fournisseur analysez la teneur en carbone. Ouverte à tout émetteur, pour tout combustible "
        "sauf les "
        "matières résiduelles municipales. Le pouvoir calorifique est facultatif et sert au CH₄ et au N₂O.",
    ),
    citation="QC.1.3.3",
    equations=(
        EQ_1_4,
        EQ_1_6,
        EQ_1_7,
        EQ_1_10,
        EQ_1_11,
        EQ_1_12,
        EQ_1_13,
        EQ_1_18,
        BY_MASS,
        BY_VOLUME,
        *PERIOD_EQUATIONS,
        *CONSUMPTION_EQUATIONS,
        *BIOMASS_EQUATIONS,
    ),
    tables=("1-1", "1-2", "1-3", "1-6", "1-7", "1-8", "1-9"),
    interpretations=(
        OPEN_TO_ALL,
        OUTSIDE_QC1,
        CONTINUOUS_FREQUENCY,
        COKE_IS_SOLID,
        TABLE_FOR_1_13,
        *FACTOR_INTERPRETATIONS,
        *OTHER_GAS_INTERPRETATIONS,
    ),
)
def by_carbon_content(calc: Calculation, x: CarbonContent) -> None:
    fuel = x.burnt()
    periods = read_periods(
        calc, fuel, x.periods, ["carbon_content", *(["molecular_weight"] if fuel.state == "gas" else [])]
    )
    account = record_periods(calc, fuel, periods)
    emit_co2(calc, x, fuel, co2_by_carbon_content(calc, fuel, periods), account)
    check_interim_methods(calc, x)
    if not periods:
        return

    annual_mean(calc, EQ_1_18, fuel, periods, "carbon_content")
    report_carbon_by_mass(calc, x)
    annual_mean(calc, EQ_1_16, fuel, periods, "heat_value")
    OtherGases(calc, fuel, x.use_key(), account, x).by_period(periods)
    if is_for_emergencies(x.scope):
        note_emergency_use(calc, x)
        return
    check_calibration(calc, x)
    note_circumstances(calc, x)
