"""Which methods an emitter under section 6.6 may use (QC.1.3.1, QC.1.3.2)."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Interpretation, Text
from apps.protocols.greenhouse.result import without_residue
from apps.protocols.methods.qc1.fuels import Fuel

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
NOT_FOR_VERIFIED = Text(
    "An emitter whose declaration must be verified may not use this method for {fuel}. Use {instead}.",
    "L’émetteur dont la déclaration doit être vérifiée ne peut pas utiliser cette méthode pour « {fuel} ». Utilisez "
    "{instead}.",
)
GAS_OUT_OF_RANGE = Text(
    "The gas’s heat value, {value} GJ/m³, is outside {low} to {high}, so an emitter whose declaration must be "
    "verified must use its carbon content.",
    "Le pouvoir calorifique du gaz, {value} GJ/m³, sort de la plage de {low} à {high} : l’émetteur dont la "
    "déclaration doit être vérifiée doit utiliser sa teneur en carbone.",
)
BY_CARBON = Text("the fuel’s carbon content", "la teneur en carbone du combustible")
BY_HEAT_VALUE = Text(
    "its measured heat value, its carbon content or the steam produced",
    "son pouvoir calorifique mesuré, sa teneur en carbone ou la vapeur produite",
)
BY_STEAM = Text("the steam produced", "la vapeur produite")


def limit_default_factor(
    calc: Calculation, fuel: Fuel, heat_value: Decimal, citation: str, instead: Text = BY_CARBON
) -> None:
    """Default CO₂ factors stay open to a verified emitter for pipeline-quality gas and the fuels of table 1-2."""
    if fuel.key == "natural_gas":
        low, high = (calc.edition.parameter(f"qc1.gas_heat_value_{end}") for end in ("low", "high"))
        if not low <= without_residue(heat_value) <= high:
            calc.breach_if_verified(
                "method_not_allowed", GAS_OUT_OF_RANGE.format(value=heat_value, low=low, high=high), citation
            )
    elif not fuel.in_table_1_2:
        calc.breach_if_verified(
            "method_not_allowed", NOT_FOR_VERIFIED.format(fuel=fuel.label, instead=instead), citation
        )
