"""The words for what an edition's rules list."""

from apps.common.text import Text
from apps.protocols.greenhouse.result import OFF_SITE, OPERATIONS
from apps.protocols.methods.other import CATEGORIES

RULE_WORDS = {
    **OPERATIONS,
    **CATEGORIES,
    **OFF_SITE,
    "fuel_distribution": Text("Distribution of fuels", "Distribution de carburants et de combustibles"),
    "received": Text("Received from another operator", "Réception d’un autre exploitant"),
    "electricity_trade": Text("Electricity imports and exports", "Importation et exportation d’électricité"),
    "electricity_network": Text("Electricity transmission and distribution", "Transport et distribution d’électricité"),
    "gas_network": Text("Carrying gas by pipeline", "Transport de gaz par pipeline"),
    "oil_and_gas": Text(
        "Oil and gas exploration, production and pipelines", "Exploration, production et pipelines de pétrole et de gaz"
    ),
    "first_verification": Text(
        "The body’s first verification there", "Première vérification de l’organisme à cet endroit"
    ),
    "long_absence": Text("The body has not verified it for years", "L’organisme ne l’a pas vérifié depuis des années"),
    "negative_conclusion": Text("The last conclusion was negative", "La dernière conclusion était négative"),
    "operator_changed": Text("The operator changed", "L’exploitant a changé"),
    "sources_changed": Text("The sources changed", "Les sources ont changé"),
    "reference_units_changed": Text("The kinds of reference unit changed", "Les types d’unités étalons ont changé"),
    "verifier_finds_it_necessary": Text("The verifier finds it necessary", "Le vérificateur le juge nécessaire"),
    "closure": Text("The establishment closes", "L’établissement ferme"),
    "employment": Text("Having been the emitter’s employee", "Avoir été à l’emploi de l’émetteur"),
    "personal_interest": Text(
        "A personal interest, or one of the immediate family", "Un intérêt personnel, ou de la famille immédiate"
    ),
    "data_system": Text(
        "Building or keeping its emissions data system", "Concevoir ou tenir son système de données d’émissions"
    ),
    "emission_factors": Text("Developing its factors", "Élaborer ses facteurs"),
    "reduction_advice": Text("Advising it on reductions", "Le conseiller sur ses réductions"),
}
