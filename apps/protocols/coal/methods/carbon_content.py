"""Section 23: CO₂ from the measured carbon content."""

from decimal import Decimal

from apps.protocols.coal import interpretations
from apps.protocols.coal.methods import COAL_UNITS, fuels
from apps.protocols.coal.methods.burning import FUEL_CO2, burn
from apps.protocols.coal.methods.samples import Samples, SamplingPeriod, periods_field
from apps.protocols.coal.sections import schedule_4
from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
    Number,
    RowValues,
    Text,
    Value,
    Words,
    between,
)

EQUATIONS = {
    "solid": Equation("", "23 (1) (a)", FUEL_CO2, "E_i = M_c * CC_M * 3.664"),
    "liquid": Equation("", "23 (1) (b)", FUEL_CO2, "E_i = V_c * CC_M * 3.664"),
    "gas": Equation("", "23 (1) (c)", FUEL_CO2, "E_i = V_c * CC_M * MM_M / MV_fc * 3.664 * 0.001"),
}
WEIGHTED = Equation(
    "",
    "23 (2)",
    Text("Weighted average carbon content", "Moyenne pondérée du contenu en carbone"),
    "CC_M = sum(i, Q_i * CC_i) / Q",
)
MEAN_MASS = Equation(
    "",
    "23 (1) (c)",
    Text("Average molecular mass", "Masse moléculaire moyenne"),
    "MM_M = sum(i, MM_i) / n",
    "kg/kmol",
    (interpretations.MOLECULAR_MASS,),
)


class CarbonPeriod(SamplingPeriod):
    carbon_content = Number(
        Text("Carbon content", "Contenu en carbone"),
        "CC_i",
        lambda scope: "t/kL" if scope["state"] == "liquid" else "kg/kg",
        maximum=lambda scope: Decimal(2) if scope["state"] == "liquid" else Decimal(1),
        plausible=between("0.1", "1"),
        of="C",
    ).optional()
    molecular_weight = Number(
        Text("Molecular mass", "Masse moléculaire"),
        "MM_i",
        "kg/kmol",
        when=fuels.is_gas,
        positive=True,
        plausible=between("2", "80"),
    ).optional()


class CarbonContent(Inputs):
    state = Choice(fuels.STATE, fuels.STATES)
    kind = Choice(fuels.KIND, fuels.kinds, default=lambda scope: "coal" if scope["state"] == "solid" else "other")
    name = Words(fuels.FUEL_TYPE, expected=schedule_4("3 (f)")).optional()
    why_biomass = Words(fuels.WHY_BIOMASS, when=fuels.is_biomass)
    standard = Words(
        Text(
            "Standard, method or device that measured the carbon content",
            "Norme, méthode ou instrument ayant mesuré le contenu en carbone",
        ),
        expected=schedule_4("3 (c) (ii) (E)"),
        help=Text(
            "For coal, biomass and solid waste, subsection 23 (2) requires ASTM D5373.",
            "Pour le charbon, la biomasse et les déchets solides, le paragraphe 23 (2) exige la norme ASTM D5373.",
        ),
    ).optional()
    temperature = fuels.temperature_field(fuels.is_gas)
    periods = periods_field(CarbonPeriod)


@COAL_UNITS.method(
    "coal.carbon_content",
    CarbonContent,
    title=Text("Fuel burnt, by measured carbon content", "Combustible brûlé, selon le contenu en carbone mesuré"),
    summary=Text(
        "The usual method for a unit with no monitoring system. Add one source for each type of fuel.",
        "La méthode habituelle d’un groupe sans système de mesure en continu. Ajoutez une source par type de "
        "combustible.",
    ),
    citation="23",
    equations=(*EQUATIONS.values(), WEIGHTED, MEAN_MASS, fuels.AT_STANDARD),
    interpretations=(interpretations.WEEKS,),
)
def carbon_content(calc: Calculation, x: CarbonContent) -> None:
    gas = x.state == "gas"
    samples = Samples(calc, x.periods, "carbon_content", *["molecular_weight"] * gas)
    quantity, co2 = x.periods.total("quantity").called("M_c" if x.state == "solid" else "V_c"), ZERO
    if quantity:
        carbon = samples.weighted(WEIGHTED, "carbon_content")
        calc.report(schedule_4("3 (c) (ii) (E)"), carbon)
        if gas:
            quantity = fuels.at_standard(calc, quantity, x.temperature)
            mass, volume = _mean_mass(calc, samples), calc.edition.parameter("coal.molar_volume", "MV_{fc}")
            co2 = calc.apply(EQUATIONS["gas"], quantity, carbon, mass, volume)
        else:
            co2 = calc.apply(EQUATIONS[x.state], quantity, carbon)
    burn(calc, x.scope, x.kind, Text.of(x.name) if x.name else x.option("kind"), quantity, co2)


def _mean_mass(calc: Calculation, samples: Samples) -> Value:
    masses = samples.values("molecular_weight")
    periods = [RowValues(span.row, mass) for span, mass in zip(samples.spans, masses, strict=True)]
    return calc.apply(MEAN_MASS, Value(len(periods), "n", Text("Periods", "Périodes")), i=periods)
