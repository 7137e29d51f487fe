"""QC.16.3.2: which methods of QC.1 a power plant may use for each fuel, under whichever protocol it is entered."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Flag, Inputs, Interpretation, Text
from apps.protocols.methods.qc1.emergency import is_for_emergencies
from apps.protocols.methods.qc1.fuel_inputs import NamedFuel, fuel_is
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.qc1.limits import BY_CARBON, NOT_FOR_VERIFIED

OWN_LIMITS = Interpretation(
    "QC.16.3.2",
    Text(
        "The limits of QC.16 add to those of QC.1. A fuel that it does not name, and the fossil fuel that starts a "
        "biomass unit, have only the limits of QC.1. Every fossil liquid but petroleum coke is read as a fuel of "
        "paragraph 3. They also hold for a fuel entered under QC.1 with the use “power plant”.",
        "Les limites de QC.16 s’ajoutent à celles de QC.1. Un combustible qu’il ne nomme pas et le combustible "
        "fossile de démarrage d’un équipement à biomasse n’ont que les limites de QC.1. Tout liquide fossile, sauf "
        "le coke de pétrole, est tenu pour visé au paragraphe 3. Elles visent aussi un combustible saisi selon "
        "QC.1 avec l’utilisation « centrale électrique ».",
    ),
)
NO_DEFAULTS = Text(
    "To generate electricity from {fuel}, the default heat value may not be used. It is open only to the fossil fuel "
    "that starts a biomass unit.",
    "Pour produire de l’électricité avec « {fuel} », le pouvoir calorifique par défaut n’est pas permis. Il ne l’est "
    "que pour le combustible fossile de démarrage d’un équipement à biomasse.",
)
CARBON_ONLY = Text(
    "To generate electricity from {fuel}, its carbon content must be used.",
    "Pour produire de l’électricité avec « {fuel} », il faut utiliser sa teneur en carbone.",
)
GAS_OUT_OF_RANGE = Text(
    "The gas’s heat value, {value} GJ/m³, is outside {low} to {high}, so its carbon content must be used.",
    "Le pouvoir calorifique du gaz, {value} GJ/m³, sort de la plage de {low} à {high} : il faut utiliser sa teneur "
    "en carbone.",
)
BY_QC2 = Text(
    "Refinery gas must follow QC.2. Choose one of this protocol’s methods for fuel gas.",
    "Le gaz de raffinerie relève de QC.2. Choisissez l’une des méthodes de ce protocole pour les gaz combustibles.",
)


class StartUp(Inputs):
    startup_fuel = Flag(
        Text(
            "It is burnt only during the start-ups, shutdowns or malfunctions of a biomass or biogas unit",
            "Il n’est brûlé que lors des démarrages, des arrêts ou des problèmes de fonctionnement d’un équipement à "
            "biomasse ou à biogaz",
        ),
        when=fuel_is(lambda fuel: not fuel.biomass and not fuel.waste_derived),
    )


def _paragraph(fuel: Fuel) -> str | None:
    rules = [
        (fuel.key == "natural_gas", "1"),
        (fuel.is_coal or fuel.key.startswith("petroleum_coke"), "2"),
        (fuel.key.startswith("refinery_gas"), "4"),
        (fuel.biomass, "5"),
        (fuel.key == "municipal_solid_waste", "6"),
        (fuel.state == "liquid", "3"),
    ]
    return next((number for holds, number in rules if holds), None)


def limit_power_plant(calc: Calculation, x: NamedFuel, equation: str) -> None:
    """For a method of QC.1: the use `power_plant` says that the fuel generates electricity (QC.16.1)."""
    if x.use_key() == "power_plant" and str(calc.year) not in calc.edition.listed("years_with_optional_protocols"):
        limit_method(calc, x, equation)


def limit_method(calc: Calculation, x: NamedFuel, equation: str) -> None:
    """`equation` is 1-1 for the default heat value, 1-2 for a measured one, and any other for the carbon content."""
    fuel = x.burnt()
    paragraph = _paragraph(fuel)
    if paragraph is None or is_for_emergencies(x.scope) or not any(use.quantity for use in calc.result.fuels):
        return
    citation = f"QC.16.3.2 ({paragraph})"
    if paragraph == "4":
        _refuse(calc, BY_QC2, citation)
    elif equation not in ("1-1", "1-2"):
        return
    elif x.scope["startup_fuel"]:
        calc.result.starts_biomass_unit = True
    elif equation == "1-1":
        _refuse(calc, NO_DEFAULTS.format(fuel=fuel.label), citation)
    elif paragraph == "2":
        _refuse(calc, CARBON_ONLY.format(fuel=fuel.label), citation)
    elif paragraph == "1" and (message := _out_of_range(calc)):
        _refuse(calc, message, citation)
    else:
        _drop_limits_of_qc1(calc)
        calc.breach_if_verified(
            "method_not_allowed", NOT_FOR_VERIFIED.format(fuel=fuel.label, instead=BY_CARBON), citation
        )


def _out_of_range(calc: Calculation) -> Text | None:
    mean: Decimal = next(step.result.value for step in calc.trace if step.equation == "1-16")
    low, high = (calc.edition.parameter(f"qc16.gas_heat_value_{end}") for end in ("low", "high"))
    return None if low <= mean <= high else GAS_OUT_OF_RANGE.format(value=mean, low=low, high=high)


def _refuse(calc: Calculation, message: Text, citation: str) -> None:
    _drop_limits_of_qc1(calc)
    calc.breach("method_not_allowed", message, citation)


def _drop_limits_of_qc1(calc: Calculation) -> None:
    """They would repeat the finding, and might advise a method that QC.16 bars."""
    waiting = calc.result.findings_if_verified
    waiting[:] = [found for found in waiting if found.code != "method_not_allowed"]
