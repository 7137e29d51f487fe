"""QC.10.3.1: the spent liquor burnt in recovery furnaces, with its CH₄ and N₂O by QC.1."""

from collections.abc import Sequence

from apps.protocols.engine import Calculation, Equation, Inputs, Interpretation, RowValues, Text, Value
from apps.protocols.engine.results import Proposal
from apps.protocols.methods.qc1.consumption import record_fuel
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, heat_value_field
from apps.protocols.methods.qc1.fuels import named_fuel
from apps.protocols.methods.qc1.other_gases import EQ_1_10, EQ_1_12, OtherGases, OwnFactors
from apps.protocols.methods.qc1.periods import Period
from apps.protocols.methods.qc10 import QC10
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import CARBON_CONTENT, tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    analysis_field,
    estimates_field,
    month_grid,
    read_months,
)
from apps.protocols.methods.shared.sampling import with_replacements

OTHER_GASES_BY_QC1 = Interpretation(
    "QC.10.2 (4)",
    Text(
        "QC.10 has no equation for the CH₄ and N₂O of spent liquor. They come from the QC.1 factors of the fuel that "
        "the emitter names.",
        "QC.10 n’a pas d’équation pour le CH₄ et le N₂O de la liqueur usée. Ils proviennent des facteurs de QC.1 du "
        "combustible que nomme l’émetteur.",
    ),
)
EQ_10_1 = Equation(
    "10-1",
    "QC.10.3.1",
    Text("CO₂ from biomass burnt in recovery furnaces", "CO₂ de la biomasse brûlée dans les fours de récupération"),
    "CO_{2,bio} = sum(i, LU_i * TC_i * 3.664)",
    interpretations=(OTHER_GASES_BY_QC1,),
)
NO_FUEL_NAMED = Text(
    "CH₄ and N₂O are not calculated until you name the fuel whose factors apply, usually spent pulping liquor.",
    "Le CH₄ et le N₂O ne sont pas calculés tant que vous ne nommez pas le combustible dont les facteurs "
    "s’appliquent, habituellement la liqueur usée de cuisson.",
)


class LiquorMonth(Monthly):
    quantity = tonnes_field(
        Text("Spent liquor produced, dry solids", "Liqueur usée produite, en solides secs"),
        "LU_i",
        "5e5",
        moisture="dry",
    )
    carbon_content = analysis_field(CARBON_CONTENT, "TC_i", "0.25", "0.5", of="C", moisture="dry")
    heat_value = heat_value_field(when=lambda scope: scope["fuel"] is not None).optional()


def _fuel_field() -> FuelChoice:
    field = FuelChoice(lambda _, fuel: fuel.key in ("spent_pulping_liquor", "other_solid_biomass"))
    field.needed = True
    field.label = Text(
        "Fuel whose factors give the CH₄ and N₂O", "Combustible dont les facteurs donnent le CH₄ et le N₂O"
    )
    return field


class Liquor(Inputs):
    fuel = _fuel_field().optional()
    months = month_grid(LiquorMonth, "quantity")
    estimate = estimates_field().optional()


class RecoveryFurnace(Liquor, OwnFactors):
    pass


@QC10.method(
    "qc10.spent_liquor",
    RecoveryFurnace,
    title=Text("Spent liquor in a recovery furnace", "Liqueur usée dans un four de récupération"),
    summary=Text(
        "The CO₂ of biomass, from the month’s liquor and its carbon by ASTM D5373, with its CH₄ and N₂O. Do not "
        "declare the liquor again under QC.1.",
        "Le CO₂ de la biomasse, selon la liqueur du mois et son carbone mesuré selon la norme ASTM D5373, avec son "
        "CH₄ et son N₂O. Ne déclarez pas de nouveau la liqueur selon QC.1.",
    ),
    citation="QC.10.3.1",
    equations=(EQ_10_1, EQ_1_10, EQ_1_12, *ANALYSIS_EQUATIONS),
    tables=("1-1", "1-3"),
)
def spent_liquor(calc: Calculation, x: RecoveryFurnace) -> None:
    check_scale(calc, x)
    rows = read_months(calc, x.months, {"quantity": ["carbon_content"]}, "QC.10.4 (2)")
    total = x.months.total("quantity")

    fuel = named_fuel(calc.edition, x.fuel or "spent_pulping_liquor")
    account = record_fuel(calc, fuel, total)
    co2 = calc.apply(EQ_10_1, i=[RowValues(row, row.quantity, row.carbon_content) for row in rows])
    calc.emit_biomass_co2(co2, account)
    calc.report("QC.10.2 (1)", co2)
    calc.report("QC.10.2 (6)", total)
    if x.fuel is None:
        calc.breach("gas_not_calculated", NO_FUEL_NAMED, "QC.10.2 (4)", x.at("fuel"))
        label = Text("Use the factors of spent pulping liquor", "Utiliser les facteurs de la liqueur usée de cuisson")
        calc.result.proposals.append(Proposal(code="gas_not_calculated", label=label, inputs={"fuel": fuel.key}))
        calc.not_calculated("CH4")
        calc.not_calculated("N2O")
        return
    heat_values: Sequence[Value | None] = [None] * len(rows)
    if any(x.months.column("heat_value")):
        heat_values = with_replacements(calc, rows, "heat_value", x.months)
    periods = [Period(row, row.quantity, heat_value) for row, heat_value in zip(rows, heat_values, strict=True)]
    OtherGases(calc, fuel, None, account, x).by_period(periods)
