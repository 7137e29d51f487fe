"""QC.1.3.2 (2) and QC.1.3.3 (2): solid biomass or municipal waste, from the steam produced."""

from apps.protocols.engine import (
    Calculation,
    Choice,
    Day,
    Equation,
    Inputs,
    Interpretation,
    Number,
    Text,
    Value,
    between,
)
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.results import SourceResult
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.biomass import BIOMASS_EQUATIONS, BiomassShare, emit_co2
from apps.protocols.methods.qc1.carbon_dioxide import CO2
from apps.protocols.methods.qc1.consumption import CONSUMED, DRY_TONNES, record_fuel
from apps.protocols.methods.qc1.doubtful_amounts import check_analyses
from apps.protocols.methods.qc1.factors import co2_factor
from apps.protocols.methods.qc1.fuel_inputs import FuelChoice, NamedFuel
from apps.protocols.methods.qc1.other_gases import EQ_1_14, OWN_FACTORS, OtherGases, OwnFactors, check_factor_age
from apps.protocols.methods.shared.doubts import check_scale

SAME_EQUATION = Interpretation(
    "QC.1.3.3",
    Text(
        "Equations 1-3 and 1-5 are the same. Equation 1-5 is cited for an emitter that must be verified, or that has "
        "its own factor.",
        "Les équations 1-3 et 1-5 sont identiques. L’équation 1-5 est citée pour l’émetteur soumis à la vérification "
        "ou qui a son propre facteur.",
    ),
)
FACTOR_PER_GIGAJOULE = Interpretation(
    "QC.1.5.3",
    Text(
        "A site’s own factor is established in kg/MJ, and enters the equation in kg/GJ.",
        "Le facteur propre au site est établi en kg/MJ et entre dans l’équation en kg/GJ.",
    ),
)
EQ_1_3 = Equation("1-3", "QC.1.3.2 (2)", CO2, "CO_2 = Vapeur * C * FE * 0.001", interpretations=(SAME_EQUATION,))
EQ_1_5 = Equation("1-5", "QC.1.3.3 (2)", CO2, "CO_2 = Vapeur * C * FE * 0.001", interpretations=(SAME_EQUATION,))


class Boiler(Inputs):
    steam = Number(
        Text("Steam produced in the year", "Vapeur produite dans l’année"), "Vapeur", "t", plausible=between("0", "2e7")
    )
    boiler_ratio = Number(
        Text(
            "Boiler’s rated heat input per tonne of rated steam output",
            "Capacité calorifique nominale de la chaudière par tonne de vapeur nominale",
        ),
        "C",
        "GJ/t",
        positive=True,
        plausible=between("2", "6"),
    )
    quantity = Number(
        CONSUMED,
        unit="t",
        expected="QC.1.2 (2)",
        help=Text("It is reported, and enters no equation.", "Elle est déclarée, mais n’entre dans aucune équation."),
    ).optional()


class OwnCo2Factor(Inputs):
    co2_factor = Number(
        Text("CO₂ emission factor", "Facteur d’émission de CO₂"),
        "FE",
        "kg/GJ",
        plausible=between("30", "160"),
        factor=True,
        of="CO2",
        section=OWN_FACTORS,
        help=Text(
            "For a factor in kg/MJ, type the unit after it.", "Pour un facteur en kg/MJ, saisissez l’unité à sa suite."
        ),
    ).optional()
    co2_factor_from = Choice(
        Text("Where the CO₂ factor comes from", "Provenance du facteur de CO₂"),
        {
            "source_test": Text("A measurement at the stack", "Une mesure à la cheminée"),
            "supplier": Text("The fuel’s supplier", "Le fournisseur du combustible"),
        },
        section=OWN_FACTORS,
    ).optional()
    co2_factor_measured_on = Day(
        Text("Date of the measurement at the stack", "Date de la mesure à la cheminée"),
        by_year_end=True,
        needed=lambda scope: scope["co2_factor"] is not None and scope["co2_factor_from"] != "supplier",
        section=OWN_FACTORS,
    ).optional()


class Steam(NamedFuel, Boiler, BiomassShare, OwnCo2Factor, OwnFactors):
    fuel = FuelChoice(lambda _, fuel: fuel.key == "municipal_solid_waste" or (fuel.biomass and fuel.state == "solid"))


@QC1.method(
    "qc1.steam",
    Steam,
    title=Text(
        "Biomass or municipal waste, from the steam produced",
        "Biomasse ou matières résiduelles, selon la vapeur produite",
    ),
    summary=Text(
        "A boiler burns solid biomass or municipal waste, and you know the year’s steam and the boiler’s rating.",
        "Une chaudière brûle un biocombustible solide ou des matières résiduelles municipales, et vous connaissez la "
        "vapeur de l’année et sa capacité nominale.",
    ),
    citation="QC.1.3.2 (2), QC.1.3.3 (2)",
    equations=(EQ_1_3, EQ_1_5, EQ_1_14, DRY_TONNES, *BIOMASS_EQUATIONS),
    tables=("1-3", "1-6"),
    interpretations=(FACTOR_PER_GIGAJOULE,),
)
def by_steam(calc: Calculation, x: Steam) -> None:
    check_scale(calc, x)
    if x.co2_factor is not None:
        check_analyses(calc, [x], "co2_factor", [x.co2_factor])
        _burn(calc, x, EQ_1_5)
        return
    _burn(calc, x, EQ_1_3)
    when_verified = in_force(EQ_1_5, calc.edition)
    if when_verified.expression == in_force(EQ_1_3, calc.edition).expression:
        calc.result.equations_if_verified[EQ_1_3.number] = (when_verified.number, when_verified.citation)
    else:
        other = Calculation(calc.edition, calc.year, SourceResult(method=calc.result.method, title=calc.result.title))
        _burn(other, x, EQ_1_5)
        other.result.trace = other.trace
        calc.result.figures_if_verified = other.result


def _burn(calc: Calculation, x: Steam, equation: Equation) -> None:
    fuel, own = x.burnt(), x.co2_factor is not None
    factor = x.need("co2_factor") if own else co2_factor(calc.edition, fuel, None) or x.need("co2_factor")
    account = record_fuel(calc, fuel, x.quantity)
    calc.report("QC.1.2 (5)", Value(x.steam * 1000, "Vapeur", x.steam.label, "kg"))
    co2 = calc.apply(equation, x.steam, x.boiler_ratio, factor, notes=[FACTOR_PER_GIGAJOULE] * own)
    emit_co2(calc, x, fuel, co2, account)
    OtherGases(calc, fuel, None, account, x).by_steam(x.steam, x.boiler_ratio)
    if own and x.co2_factor_from != "supplier":
        check_factor_age(calc, x, "co2_factor_measured_on", 3, "QC.1.5.3 (1)")
