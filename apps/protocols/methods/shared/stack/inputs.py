from collections.abc import Callable
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    Choice,
    Day,
    Flag,
    Inputs,
    Moment,
    Number,
    Scope,
    Share,
    Table,
    Text,
    Words,
    between,
    is_one_of,
)
from apps.protocols.engine.fields import Field
from apps.protocols.methods.shared.stack.answers import NO_OPERATION, SECTION, STATUSES, Answers
from apps.protocols.methods.shared.stack.columns import Activity, Flow, Status

AS_STATED = Text("The source’s conditions are right", "Les conditions de la source sont exactes")
_BASES = {"wet": Text("Wet", "Humide"), "dry": Text("Dry", "Sèche")}

_by_mass = is_one_of("measured_as", "mass")
_by_flow = is_one_of("measured_as", "concentration", "oxygen")
_by_oxygen = is_one_of("measured_as", "oxygen")


def _needs_moisture(scope: Scope) -> bool:
    """Oxygen is turned into CO₂ on the dry basis; measured CO₂ only has to be on the basis of the flow."""
    bases = {scope["concentration_basis"], scope["flow_basis"]}
    return _by_flow(scope) and ("wet" in bases if _by_oxygen(scope) else len(bases) > 1)


def _basis(name: str) -> Callable[[Scope], str]:
    return lambda scope: scope[name] or ""


def status_field(gas: str) -> Field[str | None]:
    names = ("status", "quality", "flag", "mass status", "mass measure indicator", "measure indicator", "MODC")
    aliases = (
        "statut", "quality", "qualité", "quality flag", "quality code", "code de qualité", "data quality", "flag",
        "status code", "code d’état", "valid", "valide", "validity", "validité", "is good", "qual", "QF",
        "indicateur", "measure indicator", "MODC",
        *(f"{gas} {name}" for name in names), *(f"{name} {gas}" for name in ("état", "statut", "qualité", "validité")),
    )  # fmt: skip
    return Status(Text("Status", "État"), STATUSES, aliases=aliases).optional()


def _stack_field(**options: Any) -> Words:
    aliases = ("stack id", "stack name", "unit", "unit id", "unité", "chimney", "point d’émission")
    return Words(Text("Stack", "Cheminée"), aliases=aliases, **options)


class StackReading(Inputs):
    """A measured column has no limits here: a fault code must get through, to be asked about."""

    start = Moment(Text("Start", "Début"))
    stack = _stack_field().optional()
    co2 = Number(
        Text("CO₂", "CO₂"),
        "CO_{2,i}",
        "t",
        other_units=("t/d",),
        minimum=None,
        of="CO2",
        when=_by_mass,
        aliases=("CO2 mass", "mass of CO2", "masse de CO2", "masse CO2", "CO2 emissions", "émissions de CO2",
                 "émissions CO2", "CO2 rate", "CO2 mass rate", "débit massique de CO2", "carbon dioxide",
                 "dioxyde de carbone"),
    ).optional()  # fmt: skip
    concentration = Share(
        Text("CO₂ concentration", "Concentration de CO₂"),
        "C_i",
        when=is_one_of("measured_as", "concentration"),
        minimum=None,
        maximum=None,
        of="CO2",
        by="volume",
        moisture=_basis("concentration_basis"),
        aliases=("CO2", "concentration CO2", "teneur en CO2"),
    ).optional()
    oxygen = Share(
        Text("Oxygen concentration", "Concentration d’oxygène"),
        "O_{2,i}",
        when=_by_oxygen,
        minimum=None,
        maximum=None,
        of="O2",
        by="volume",
        moisture=_basis("concentration_basis"),
        aliases=("O2", "oxygène", "O2 concentration", "concentration O2", "concentration de O2"),
    ).optional()
    flow = Flow(
        Text("Flue gas flow", "Débit des gaz de combustion"),
        "Q_i",
        "m³/h",
        when=_by_flow,
        minimum=None,
        gas_temperature=lambda scope: scope["flow_temperature"],
        conditions_stated=True,
        moisture=_basis("flow_basis"),
        aliases=("débit", "flow rate", "stack flow", "gas flow", "volumetric flow", "débit volumique", "débit des gaz"),
    ).optional()
    moisture = Share(
        Text("Water content", "Teneur en eau"),
        "H_2O",
        when=_needs_moisture,
        minimum=None,
        maximum=None,
        of="H2O",
        by="volume",
        aliases=("H2O", "humidité", "humidity"),
    ).optional()
    operating_time = Number(
        Text("Operating time", "Durée d’exploitation"),
        "T_i",
        "h",
        other_units=("fraction",),
        maximum=Decimal(25),
        help=Text(
            "It multiplies a flow or a rate. Zero marks a reading as no operation.",
            "Elle multiplie un débit. Zéro indique qu’il n’y a eu aucune exploitation.",
        ),
        aliases=("op time", "operating hours", "sum of the operating time", "heures d’exploitation", "run time",
                 "uptime", "temps de fonctionnement", "durée de fonctionnement", "temps de marche"),
    ).optional()  # fmt: skip
    status = status_field("CO2")
    flow_status = Status(
        Text("Status of the flow", "État du débit"),
        STATUSES,
        when=_by_flow,
        aliases=("flow status", "flow quality", "flow flag", "flow MODC", "flow measure indicator", "état débit",
                 "statut débit", "qualité débit", "qualité du débit", "validité débit"),
    ).optional()  # fmt: skip
    activity = Activity(
        Text("Heat input or load", "Apport énergétique ou charge"),
        help=Text(
            "In any unit. It only shows whether the unit ran.",
            "Dans toute unité. Cette donnée montre seulement si l’équipement fonctionnait.",
        ),
        aliases=("heat input", "apport énergétique", "apport de chaleur", "fuel flow", "débit de combustible",
                 "natural gas", "natural gas flow", "gaz naturel", "débit de gaz naturel", "gross load", "load",
                 "charge", "puissance", "MW", "steam load", "steam flow", "steam", "débit de vapeur", "vapeur"),
    ).optional()  # fmt: skip


class Gap(Inputs):
    start = Moment(Text("First missing reading", "Première mesure manquante"), aliases=("from", "de", "du", "début"))
    end = Moment(Text("Last missing reading", "Dernière mesure manquante"), aliases=("to", "à", "au", "fin")).optional()
    stack = _stack_field(help=Text("Blank for every stack.", "Vide pour toutes les cheminées.")).optional()
    treatment = Choice(
        Text("Treatment", "Traitement"),
        {"no_operation": NO_OPERATION, "replaced": Text("Replacement value", "Donnée de remplacement")},
    )
    co2 = Number(
        Text("CO₂ of each missing reading", "CO₂ de chaque mesure manquante"),
        "CO_{2,r}",
        "t",
        of="CO2",
        when=is_one_of("treatment", "replaced"),
    )
    method = Words(Text("How it was determined", "Méthode de détermination"), when=is_one_of("treatment", "replaced"))


class StackSystem(Inputs):
    interval = Choice(
        Text("One reading covers", "Une mesure couvre"),
        {
            "minutes": Text("Less than an hour", "Moins d’une heure"),
            "hour": Text("An hour", "Une heure"),
            "day": Text("A day", "Une journée"),
        },
        help=Text("If left blank, the readings’ times say.", "À défaut, les heures des mesures l’indiquent."),
    ).optional()
    measured_as = Choice(
        Text("The readings give", "Les mesures donnent"),
        {
            "mass": Text("The mass of CO₂", "La masse de CO₂"),
            "concentration": Text("The CO₂ concentration and the flow", "La concentration de CO₂ et le débit"),
            "oxygen": Text("The oxygen concentration and the flow", "La concentration d’oxygène et le débit"),
        },
        default="mass",
    )
    concentration_basis = Choice(Text("Basis of the concentration", "Base de la concentration"), _BASES, when=_by_flow)
    flow_basis = Choice(Text("Basis of the flow", "Base du débit"), _BASES, when=_by_flow)
    flow_temperature = Number(
        Text("Temperature to which the flow is corrected", "Température à laquelle le débit est ramené"),
        "T",
        "°C",
        when=_by_flow,
        maximum=Decimal(500),
        plausible=between("0", "25"),
        help=Text(
            "The system’s own reference. The flow is converted to the regulation’s 20 °C and 101.325 kPa.",
            "La référence du système. Le débit est converti aux 20 °C et 101,325 kPa du règlement.",
        ),
    )
    flow_pressure = Number(
        Text("Pressure to which the flow is corrected", "Pression à laquelle le débit est ramené"),
        "P",
        "kPa",
        when=_by_flow,
        positive=True,
        plausible=between("95", "105"),
    )
    co2_without_excess_air = Share(
        Text("CO₂ in the dry flue gas with no excess air", "CO₂ des gaz de combustion secs sans excès d’air"),
        "C_{max}",
        when=_by_oxygen,
        positive=True,
        plausible=between("0.09", "0.22"),
        of="CO2",
        by="volume",
        moisture="dry",
        factor=True,
    )
    oxygen_in_air = Share(
        Text("Oxygen in the dry combustion air", "Oxygène de l’air de combustion sec"),
        "O_{2,air}",
        when=_by_oxygen,
        positive=True,
        plausible=between("0.2", "0.22"),
        of="O2",
        by="volume",
        moisture="dry",
        factor=True,
    )
    oxygen_factors_source = Words(
        Text("Source of these two figures", "Source de ces deux valeurs"),
        when=_by_oxygen,
        help=Text(
            "Such as the section of protocol SPE 1/PG/7, or the fuel analysis, that gives them.",
            "Par exemple la section du protocole SPE 1/PG/7 ou l’analyse du combustible dont elles proviennent.",
        ),
    )
    system_installed_on = Day(Text("System installed on", "Date d’installation du système"), when=_by_oxygen)
    only_combustion_products = Flag(
        Text(
            "The flue gas holds only products of combustion",
            "L’effluent gazeux ne contient que des produits de combustion",
        ),
        when=_by_oxygen,
    )
    only_listed_fuels = Flag(
        Text(
            "Only coal, petroleum coke, fuel oil, natural gas, propane, butane or wood waste is burnt",
            "Seuls du charbon, du coke de pétrole, du mazout, du gaz naturel, du propane, du butane ou des déchets "
            "ligneux sont brûlés",
        ),
        when=_by_oxygen,
    )
    relative_accuracy_shown = Flag(
        Text(
            "A relative accuracy test showed that calculated and measured CO₂ agree",
            "Une vérification de l’exactitude relative a montré que le CO₂ calculé correspond au CO₂ mesuré",
        ),
        when=_by_oxygen,
        help=Text("Required where biomass fuel is burnt.", "Exigée lorsque des biocombustibles sont brûlés."),
    )
    readings = Table(Text("Readings", "Mesures"), StackReading, dated_by="start", long=True)
    gaps = Table(
        Text("Missing readings", "Mesures manquantes"),
        Gap,
        required=False,
        help=Text(
            "Say what happened where a reading is blank or absent. A row changes no reading that has a value. "
            "Replacement values follow protocol SPE 1/PG/7 (QC.1.6).",
            "Indiquez ce qui s’est passé là où une mesure est vide ou absente. Une ligne ne change aucune mesure qui a "
            "une valeur. Les données de remplacement suivent le protocole SPE 1/PG/7 (QC.1.6).",
        ),
    )
    replacement_method = Words(
        Text("How the system replaced readings", "Méthode de remplacement appliquée par le système"),
        help=Text("For readings whose status is “Replaced”.", "Pour les mesures dont l’état est « Remplacée »."),
    ).optional()


class Stack(StackSystem, Answers):
    flow_conditions = Choice(
        Text(
            "Conditions that differ from those of the readings’ unit or header",
            "Conditions différentes de celles de l’unité ou de l’en-tête des mesures",
        ),
        {"as_stated": AS_STATED},
        when=_by_flow,
        section=SECTION,
    ).optional()
