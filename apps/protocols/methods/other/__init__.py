"""Results worked out by a method of section 6, where section 6.3 allows one, or under a protocol that is not held."""

import re
from collections.abc import Mapping
from decimal import Decimal

from apps.common.text import TextError
from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Flag,
    Inputs,
    Number,
    Protocol,
    Rows,
    RowValues,
    Scope,
    Table,
    Text,
    Words,
    rows_of,
)
from apps.protocols.engine.units import is_unit, read_unit
from apps.protocols.greenhouse.gases import SCHEDULE, gas_label, gas_symbol
from apps.protocols.greenhouse.result import FUEL_DISTRIBUTION

OTHER = Protocol("6.3", Text("Other methods", "Autres méthodes"))

BASES = {
    "continuous_monitoring": Text(
        "Continuous emission monitoring", "Mesure et enregistrement en continu des émissions"
    ),
    "mass_balance": Text("Mass balance", "Bilan massique"),
    "published_factor": Text("Calculation with a published factor", "Calcul avec un facteur publié"),
    "sampled_factor": Text(
        "Calculation with a factor from sampling", "Calcul avec un facteur issu d’un échantillonnage"
    ),
}
AMENDED_SECTION_6 = "section_6_amended"
ESTIMATION_MODEL = Text("Estimation model", "Modèle d’estimation")
ABOUT_BASES = Text(
    "A mass balance covers every material that brings {least}% or more of the carbon. If analyses are missing, use "
    "the method that starts from analyses: it replaces them as section 6.3.1 says.",
    "Un bilan massique couvre toute matière qui apporte {least} % ou plus du carbone. S’il manque des analyses, "
    "utilisez la méthode qui part des analyses : elle les remplace selon l’article 6.3.1.",
)
CATEGORIES = {
    "mobile_equipment": Text("Mobile equipment", "Équipements mobiles"),
    "landfill": Text("Landfill", "Lieu d’enfouissement"),
    "coal_storage": Text("Coal storage", "Entreposage du charbon"),
}
REPORTED = Equation("", "6, 6.3", Text("Reported emissions", "Émissions déclarées"), "E = sum(i, E_i)")
BY_FACTOR = Equation("", "6, 6.3", Text("Emissions from a factor", "Émissions selon un facteur"), "E_i = A * FE")

NOT_CO2 = Text(
    "Only CO₂ is set apart as coming from biomass.", "Seul le CO₂ est compté à part comme issu de la biomasse."
)
BOTH_GIVEN = Text(
    "Give the tonnes, or the activity and its factor, but not both.",
    "Donnez les tonnes, ou l’activité et son facteur, mais pas les deux.",
)
NOT_A_PROTOCOL = Text(
    "Write the protocol’s number, such as QC.33.", "Écrivez le numéro du protocole, par exemple QC.33."
)
IS_CALCULATED = Text(
    "{protocol} is calculated here: choose one of its methods.",
    "{protocol} est calculé ici : choisissez l’une de ses méthodes.",
)
IS_MOBILE = Text(
    "QC.27 is mobile equipment, which is not verified. Choose that kind of source: until then, it counts toward "
    "verification.",
    "QC.27 vise les équipements mobiles, qui ne sont pas soumis à la vérification. Choisissez ce type de source : "
    "d’ici là, elle compte pour la vérification.",
)
LAST_PROTOCOL_HELD = 17


def _grounds(scope: Scope) -> Mapping[str, Text]:
    grounds = {
        "no_protocol": Text(
            "Schedule A.2 has no method for this source or gas",
            "L’annexe A.2 ne prévoit aucune méthode pour cette source ou ce gaz",
        ),
        "minor_source": Text("It is a minor source", "Il s’agit d’une source mineure"),
    }
    if str(scope.year) in scope.edition.listed("years_with_optional_protocols"):
        grounds["protocol_optional"] = Text(
            "QC.2 to QC.17 are optional this year", "QC.2 à QC.17 sont facultatifs cette année"
        )
    return grounds


def _bases(scope: Scope) -> Mapping[str, Text]:
    return BASES | ({"estimation_model": ESTIMATION_MODEL} if scope.edition.applies(AMENDED_SECTION_6) else {})


def _about_bases(scope: Scope) -> Text | None:
    if not scope.edition.applies(AMENDED_SECTION_6):
        return None
    return ABOUT_BASES.format(least=scope.edition.parameter("mass_balance_least_share") * 100)


def _by_factor(row: Scope) -> bool:
    return row["tonnes"] is None and row["activity"] is not None


def _gas(row: Scope) -> str:
    return row["gas"] or ""


def _factor_unit(row: Scope) -> str:
    """Where the activity's unit is known, a factor typed in kg/L or g/GJ is converted to it."""
    unit = f"t/{row['activity_unit']}"
    return unit if is_unit(unit) and len(read_unit(unit).meanings()) == 1 else ""


class Emission(Inputs):
    gas = Choice(Text("Gas", "Gaz"), rows_of(SCHEDULE))
    tonnes = Number(Text("Emissions", "Émissions"), "E_i", "t", of=_gas).optional(
        unless=lambda row: row["activity"] is None
    )
    activity = Number(Text("Activity", "Activité"), "A").optional()
    activity_unit = Words(Text("Unit of activity", "Unité de l’activité")).optional(unless=_by_factor)
    factor = Number(
        Text("Factor, in tonnes of gas per unit", "Facteur, en tonnes de gaz par unité"),
        "FE",
        _factor_unit,
        factor=True,
        of=_gas,
    ).optional(unless=_by_factor)
    biomass = Flag(Text("CO₂ from biomass", "CO₂ de la biomasse"))


class Described(Inputs):
    explanation = Words(
        Text("How the result was obtained", "Comment le résultat a été obtenu"),
        long=True,
        help=Text(
            "Name the data, each factor and where it comes from.",
            "Nommez les données, chaque facteur et sa provenance.",
        ),
    )
    category = Choice(
        Text("Kind of source, if one of these", "Type de source, s’il s’agit de l’un de ceux-ci"),
        CATEGORIES,
        help=Text(
            "Some editions leave these out of the figure that calls for verification.",
            "Certaines éditions les excluent de la quantité qui entraîne une vérification.",
        ),
    ).optional()
    emissions = Table(
        Text("Emissions by gas", "Émissions par gaz"),
        Emission,
        help=Text(
            "Give tonnes of the gas itself, not of CO₂ equivalent; or give an activity and a factor, to have them "
            "multiplied.",
            "Donnez des tonnes du gaz lui-même, et non d’équivalent CO₂; ou donnez une activité et un facteur, qui "
            "seront multipliés.",
        ),
    )


class Ground(Inputs):
    ground = Choice(Text("Why section 6.3 allows it", "Pourquoi l’article 6.3 le permet"), _grounds)


class Grounds(Ground):
    basis = Choice(Text("Method of section 6", "Méthode de l’article 6"), _bases, help=_about_bases)


class Reported(Grounds, Described):
    pass


class ProtocolNumber(Words):
    def read(self, raw: object, scope: Scope) -> str:
        number = re.fullmatch(r"(?:QC\W*)?([1-9][0-9]?)", super().read(raw, scope), re.IGNORECASE)
        if number is None:
            raise TextError(NOT_A_PROTOCOL)
        if int(number[1]) <= LAST_PROTOCOL_HELD:
            raise TextError(IS_CALCULATED.format(protocol=f"QC.{number[1]}"))
        return f"QC.{number[1]}"


class Numbered(Inputs):
    protocol = ProtocolNumber(Text("Protocol", "Protocole"), help=NOT_A_PROTOCOL)
    distributed = Number(
        Text("Volume of fuel distributed", "Volume de carburants et de combustibles distribués"),
        unit="L",
        help=Text(
            "For QC.30 only: it decides whether a distributor must report.",
            "Pour QC.30 seulement : il détermine si le distributeur doit déclarer.",
        ),
    ).optional(
        unless=lambda scope: scope["protocol"] == "QC.30" and "distribution_threshold" in scope.edition.parameters
    )


class UnderProtocol(Numbered, Described):
    pass


@OTHER.method(
    "other.reported",
    Reported,
    title=Text("Result by a method of section 6", "Résultat selon une méthode de l’article 6"),
    summary=Text(
        "For a minor source, or a source or gas for which Schedule A.2 has no method.",
        "Pour une source mineure, ou une source ou un gaz pour lequel l’annexe A.2 ne prévoit aucune méthode.",
    ),
    citation="6.3",
    equations=(BY_FACTOR, REPORTED),
    tables=(SCHEDULE,),
)
def reported(calc: Calculation, x: Reported) -> None:
    calc.result.minor = x.ground == "minor_source"
    calc.result.category = x.category or ""
    _book(calc, x.emissions)


@OTHER.method(
    "other.protocol_result",
    UnderProtocol,
    title=Text("Result under another protocol", "Résultat selon un autre protocole"),
    summary=Text(
        "For a protocol from QC.18 on that this service cannot calculate. Attach your calculation.",
        "Pour un protocole, à partir de QC.18, que ce service ne peut pas calculer. Joignez votre calcul.",
    ),
    citation="6.3",
    equations=(BY_FACTOR, REPORTED),
    tables=(SCHEDULE,),
    needs_document=True,
)
def protocol_result(calc: Calculation, x: UnderProtocol) -> None:
    calc.result.protocol = x.protocol
    calc.result.category = x.category or ""
    if x.protocol == "QC.27" and not x.category:
        _set_apart_as_mobile(calc, x)
    if x.protocol == "QC.30":
        calc.result.category, calc.result.distributed_litres = FUEL_DISTRIBUTION, Decimal(x.distributed or 0)
    _book(calc, x.emissions)


def _set_apart_as_mobile(calc: Calculation, x: UnderProtocol) -> None:
    """Under the editions of release 1.0.0 it is only pointed out, so that their versions still recompute."""
    if "verification_follows_market" in calc.edition.rules:
        calc.result.category = "mobile_equipment"
    elif "mobile_equipment" in calc.edition.listed("unverified_categories"):
        calc.warning("detail_missing", IS_MOBILE, "6.6", x.at("category"))


def _book(calc: Calculation, emissions: Rows[Emission]) -> None:
    by_gas: dict[tuple[str, bool], list[RowValues]] = {}
    for row in emissions:
        if row.biomass and row.gas != "CO2":
            calc.error("invalid_input", NOT_CO2, place=row.at("biomass"))
        if row.tonnes is not None and row.activity is not None and row.factor is not None:
            calc.error("invalid_input", BOTH_GIVEN, place=row.at("tonnes"))
        tonnes = row.tonnes
        if tonnes is None:
            activity, factor = row.need("activity"), row.need("factor")
            activity.unit, factor.unit = row.activity_unit, f"t/{row.activity_unit}"
            tonnes = calc.apply(BY_FACTOR, activity, factor, label=row.option("gas"))
            tonnes = tonnes.called("E_i", Emission.tonnes.label)
        by_gas.setdefault((row.gas, row.biomass and row.gas == "CO2"), []).append(RowValues(row, tonnes))
    for (gas, biomass), parts in by_gas.items():
        total = calc.apply(REPORTED, i=parts, label=gas_label(calc.edition, gas), symbol=gas_symbol(gas))
        if biomass:
            calc.emit_biomass_co2(total)
        else:
            calc.emit(gas, total)
