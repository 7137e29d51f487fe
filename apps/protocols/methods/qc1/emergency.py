"""Emergency equipment, which QC.1.1 leaves out of the protocol."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Flag, Inputs, Interpretation, Scope, Text
from apps.protocols.methods.qc1.fuel_inputs import fuel_is

# The product's own limit, in tonnes of CO₂: about 750 kL of diesel.
USUAL_MOST = Decimal(2000)

OUTSIDE_QC1 = Interpretation(
    "QC.1.1",
    Text(
        "Emergency generators and other emergency equipment are outside QC.1, so none of its limits on methods, "
        "analyses or calibrations applies to them. Section 6.2 still asks for all the establishment’s emissions: they "
        "count in the total, and section 6.3 lets them be worked out with emission factors.",
        "Les génératrices de secours et les autres équipements d’urgence ne sont pas visés par QC.1 : aucune de ses "
        "limites sur les méthodes, analyses ou étalonnages ne s’y applique. L’article 6.2 demande néanmoins toutes les "
        "émissions de l’établissement : elles comptent dans le total, et l’article 6.3 permet de les établir par "
        "facteurs d’émission.",
    ),
)
MUCH_FOR_EMERGENCIES = Text(
    "{tonnes} t of CO₂ is much for emergency equipment (this service asks from {most} t). Equipment that also runs at "
    "peak hours or in normal operation falls under QC.1.",
    "{tonnes} t de CO₂, c’est beaucoup pour un équipement d’urgence (ce service le signale dès {most} t). Un "
    "équipement qui sert aussi en pointe ou en exploitation normale relève de QC.1.",
)


class Emergency(Inputs):
    emergency_only = Flag(
        Text(
            "It is burnt only in emergency generators or other emergency equipment",
            "Il n’est brûlé que dans des génératrices de secours ou d’autres équipements d’urgence",
        ),
        when=fuel_is(lambda fuel: fuel.state != "solid" and not fuel.key.startswith("petroleum_coke")),
        section=Text("Emergency equipment", "Équipement d’urgence"),
        help=Text(
            "QC.1 does not cover them: default factors are enough, with no analysis. The emissions count in the total.",
            "QC.1 ne les vise pas : les facteurs par défaut suffisent, sans analyse. Les émissions comptent dans le "
            "total.",
        ),
    )


def is_for_emergencies(scope: Scope) -> bool:
    return bool(scope["emergency_only"])


def note_emergency_use(calc: Calculation, x: Emergency) -> None:
    calc.trace[0].notes.append(OUTSIDE_QC1)
    tonnes = calc.result.gases.get("CO2", Decimal(0)) + calc.result.biomass_co2
    if tonnes >= USUAL_MOST:
        calc.circumstances.add("much_for_emergencies")
        calc.figures |= {"tonnes": Decimal(round(tonnes)), "most": USUAL_MOST}
        message = MUCH_FOR_EMERGENCIES.format(**calc.figures)
        calc.warning("implausible_value", message, "QC.1.1", x.at("emergency_only"))
