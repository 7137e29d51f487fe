"""What the edition's table of eligibility needs to know about a fuel (QC.1.3.1, QC.1.3.2)."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Interpretation, Text
from apps.protocols.engine.eligibility import check_eligibility
from apps.protocols.engine.results import FuelUse
from apps.protocols.methods.qc1.fuel_inputs import NamedFuel

UNDER_SECTION_6_6 = Interpretation(
    "QC.1.3.1, QC.1.3.2",
    Text(
        "The limits on an emitter “under section 6.6” apply when this year’s figure or its history calls for "
        "verification. "
        "A fuel that tables 1-1 and 1-2 both name counts as a fuel of table 1-2, whichever row is chosen. "
        "The heat value of natural gas is tested on its annual mean.",
        "Les limites visant l’émetteur « visé à l’article 6.6 » s’appliquent lorsque la quantité de l’année ou "
        "l’historique exige une vérification. "
        "Un combustible nommé aux tableaux 1-1 et 1-2 est tenu pour visé au tableau 1-2, quelle que soit la ligne "
        "choisie. "
        "Le pouvoir calorifique du gaz naturel s’apprécie sur sa moyenne annuelle.",
    ),
)


def note_circumstances(calc: Calculation, x: NamedFuel, heat_value: Decimal | None = None) -> None:
    """The use `power_plant` says that the fuel generates electricity (QC.16.1)."""
    calc.heat_value = heat_value
    if x.use_key() == "power_plant" and str(calc.year) not in calc.edition.listed("years_with_optional_protocols"):
        calc.circumstances.add("power_plant")


def limit_listed_fuel(calc: Calculation, row: NamedFuel, method: str, heat_value: Decimal | None) -> None:
    """A fuel listed at a stack is judged as if the method that works out its CO₂ had been chosen."""
    fuel, calc.heat_value = row.burnt(), heat_value
    calc.circumstances.add("listed_at_stack")
    check_eligibility(calc, [method], row, [FuelUse(fuel=fuel.key, label=fuel.label, quantity=None, unit=fuel.unit)])
