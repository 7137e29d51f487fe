"""QC.16.3.1 to QC.16.3.3 and QC.16.4: the methods of QC.1 and QC.2, within the limits of QC.16."""

from decimal import Decimal
from functools import partial

from apps.protocols.engine import Calculation, Interpretation, Text
from apps.protocols.methods.qc1.power_plants import OWN_LIMITS, StartUp, note_power_plant
from apps.protocols.methods.qc16 import QC16
from apps.protocols.methods.qc16.generation import FuelledGeneration, Generation, StackGeneration, report_generation
from apps.protocols.methods.shared.borrowing import borrow

BIOMASS_AT_STACK = Interpretation(
    "QC.16.3.2 (9) a",
    Text(
        "The paragraph of QC.1.3.4 that is cited leads to QC.1.3.5, which tells the CO₂ of biomass from the rest.",
        "Le paragraphe de QC.1.3.4 qui est cité renvoie à QC.1.3.5, qui distingue le CO₂ de la biomasse du reste.",
    ),
)
_ITEMS = {
    "QC.1.2 (2)": "QC.16.2 (2)",
    "QC.1.2 (2) d": "QC.16.2 (2) d",
    "QC.1.2 (3)": "QC.16.2 (3)",
    "QC.1.2 (4)": "QC.16.2 (4)",
    "QC.1.2 (6)": "QC.16.2 (12)",
}
_FUEL_GAS_ITEMS = {
    "QC.2.2 (2)": ("QC.16.2 (2)", "m³", 6),
    "QC.2.2 (3)": ("QC.16.2 (3)", "kg/kg", 0),
    "QC.2.2 (4)": ("QC.16.2 (4)", "GJ/m³", -3),
}
_borrow = partial(borrow, QC16, items=_ITEMS)


class GenerationWithStartUp(StartUp, FuelledGeneration):
    pass


def _within_limits(calc: Calculation, x: Generation) -> None:
    note_power_plant(calc, x)
    report_generation(calc, x)


def _report_fuel_gas(calc: Calculation, x: Generation) -> None:
    """QC.16.2 takes cubic metres and gigajoules, where QC.2.2 takes millions of cubic metres and megajoules."""
    for item in calc.result.reported:
        if item.citation in _FUEL_GAS_ITEMS and isinstance(item.value, Decimal):
            item.citation, item.unit, power = _FUEL_GAS_ITEMS[item.citation]
            item.value = item.value.scaleb(power)
    report_generation(calc, x)


_borrow(
    "qc16.continuous_monitoring",
    "qc1.continuous_monitoring",
    "QC.16.3.1",
    extra_inputs=StackGeneration,
    then=report_generation,
    interpretations=(BIOMASS_AT_STACK,),
)
_borrow(
    "qc16.carbon_content",
    "qc1.carbon_content",
    "QC.16.3.2",
    summary=Text(
        "You or your supplier analyse the carbon content. Open to every emitter, and required for coal and petroleum "
        "coke. Not for refinery gas or municipal waste.",
        "Vous ou votre fournisseur analysez la teneur en carbone. Ouverte à tout émetteur, et exigée pour le charbon "
        "et le coke de pétrole. Ne vise pas le gaz de raffinerie ni les matières résiduelles municipales.",
    ),
    extra_inputs=FuelledGeneration,
    then=_within_limits,
    interpretations=(OWN_LIMITS,),
)
_borrow(
    "qc16.measured_heat_value",
    "qc1.measured_heat_value",
    "QC.16.3.2",
    summary=Text(
        "You or your supplier measure the higher heat value. For natural gas, liquid fuels and biomass, and only if "
        "the declaration need not be verified.",
        "Vous ou votre fournisseur mesurez le pouvoir calorifique supérieur. Pour le gaz naturel, les combustibles "
        "liquides et la biomasse, et seulement si la déclaration n’a pas à être vérifiée.",
    ),
    extra_inputs=GenerationWithStartUp,
    then=_within_limits,
    interpretations=(OWN_LIMITS,),
)
_borrow(
    "qc16.default_heat_value",
    "qc1.default_heat_value",
    "QC.16.3.2 (7) a",
    title=Text("Start-up fuel, with default factors", "Combustible de démarrage, avec les facteurs par défaut"),
    summary=Text(
        "Only for the fossil fuel that a biomass or biogas unit burns during start-ups, shutdowns or malfunctions.",
        "Seulement pour le combustible fossile qu’un équipement à biomasse ou à biogaz brûle lors des démarrages, "
        "des arrêts ou des problèmes de fonctionnement.",
    ),
    extra_inputs=GenerationWithStartUp,
    then=_within_limits,
    interpretations=(OWN_LIMITS,),
)
_borrow("qc16.steam", "qc1.steam", "QC.16.3.2 (5), (6)", extra_inputs=FuelledGeneration, then=report_generation)
_borrow(
    "qc16.biomass_from_steam",
    "qc1.biomass_from_steam",
    "QC.16.3.2 (5)",
    extra_inputs=FuelledGeneration,
    then=_within_limits,
    interpretations=(OWN_LIMITS,),
)
for name in ("carbon_content", "heat_value", "measured_heat_value"):
    _borrow(
        f"qc16.fuel_gas_{name}", f"qc2.{name}", "QC.16.3.2 (4)", extra_inputs=FuelledGeneration, then=_report_fuel_gas
    )
_borrow("qc16.acid_gas_scrubbing", "qc1.acid_gas_scrubbing", "QC.16.3.3")
