"""QC.2.3.3: associated gas by QC.1.3.2."""

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.qc1.carbon_dioxide import EQ_1_2, co2_by_measured_heat_value
from apps.protocols.methods.qc1.other_gases import EQ_1_12
from apps.protocols.methods.qc1.periods import EQ_1_16
from apps.protocols.methods.qc2 import QC2
from apps.protocols.methods.qc2.supply import (
    ASSOCIATED_IS_NATURAL,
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
from apps.protocols.methods.shared.feedstocks import carbon_share_field


class MeasuredDay(GasDay):
    heat_value = gas_heat_value_field(
        Text("Higher heat value", "Pouvoir calorifique supérieur"), aliases=("HHV", "PCS"), needed=True
    ).optional()
    carbon_content = carbon_share_field("TC_{ij}", when=lambda scope: bool(scope["before_mixing"])).optional()


class AssociatedDay(MeasuredDay, EstimatedVolume):
    pass


class AssociatedDays(GasSupply):
    fuel = GasChoice("associated_gas")
    days = days_table(AssociatedDay)


class MeasuredHeatValue(AssociatedDays, Safeguards):
    pass


@QC2.method(
    "qc2.measured_heat_value",
    MeasuredHeatValue,
    title=Text("Associated gas, with its measured heat value", "Gaz associés, avec leur pouvoir calorifique mesuré"),
    summary=Text(
        "You measure each day’s volume and each month’s heat value. Only if the declaration need not be verified.",
        "Vous mesurez le volume de chaque jour et le pouvoir calorifique de chaque mois. Seulement si la déclaration "
        "n’a pas à être vérifiée.",
    ),
    citation="QC.2.3.3",
    equations=(EQ_1_2, EQ_1_12, EQ_1_16, *SUPPLY_EQUATIONS),
    tables=("1-4", "1-7"),
    interpretations=(ASSOCIATED_IS_NATURAL,),
)
def by_measured_heat_value(calc: Calculation, x: MeasuredHeatValue) -> None:
    fuel = x.burnt()
    periods = [day.period(day.analyses["heat_value"]) for day in read_days(calc, x, ["heat_value"])]
    emit_gases(calc, x, periods, co2_by_measured_heat_value(calc, fuel, x.use_key(), periods))
    check_stream_analyses(calc, x, x.days, "carbon_content")
