"""QC.16.3.2: what the table of eligibility needs to know about a power plant."""

from apps.protocols.engine import Calculation, Flag, Inputs, Interpretation, Text
from apps.protocols.methods.qc1.emergency import is_for_emergencies
from apps.protocols.methods.qc1.fuel_inputs import fuel_is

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


class StartUp(Inputs):
    startup_fuel = Flag(
        Text(
            "It is burnt only during the start-ups, shutdowns or malfunctions of a biomass or biogas unit",
            "Il n’est brûlé que lors des démarrages, des arrêts ou des problèmes de fonctionnement d’un équipement à "
            "biomasse ou à biogaz",
        ),
        when=fuel_is(lambda fuel: not fuel.biomass and not fuel.waste_derived),
    )


def note_power_plant(calc: Calculation, x: Inputs) -> None:
    calc.circumstances.add("power_plant")
    is_simpler = any(step.equation in ("1-1", "1-2") for step in calc.trace)
    if x.scope["startup_fuel"] and is_simpler and not is_for_emergencies(x.scope):
        calc.result.starts_biomass_unit = any(use.quantity for use in calc.result.fuels)
