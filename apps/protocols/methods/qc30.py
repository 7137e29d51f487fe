"""QC.30: fuel distribution, as far as the 2015 order gives it."""

from collections.abc import Mapping

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Number,
    Protocol,
    RowValues,
    Scope,
    Table,
    Text,
    Value,
    Words,
    between,
    is_one_of,
    rows_of,
)
from apps.protocols.greenhouse.result import CO2E, FUEL_DISTRIBUTION
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.process_months import OF_ROW

QC30 = Protocol("QC.30", Text("Fuel distribution", "Distribution de carburants et de combustibles"))

TABLE = "30-1"
UNLISTED = "other"
UNITS = {"liquid": "kL", "gas": "m³"}
LITRES_PER_UNIT = 1000
LAST_YEAR_AT_RECEPTION = 2015
# The product's own limit on one row of a liquid.
MOST_KILOLITRES = 10_000_000
POINTS = {
    "primary_distribution": Text("Primary distribution point", "Point primaire de distribution"),
    "consumption": Text("Point of consumption", "Point de consommation"),
    "supplier": Text(
        "Not measurable: obtained from the supplier", "Mesure impossible : quantité obtenue du fournisseur"
    ),
    "delivery": Text("Point of delivery", "Point de livraison"),
    "reception": Text("Point of reception, for 2015", "Point de réception, pour 2015"),
}

NOT_HELD = Interpretation(
    "QC.30",
    Text(
        "The equation of QC.30 is not held. Each volume is multiplied by a factor in CO₂ equivalent, and the result "
        "is booked as CO₂. A cubic metre of gas counts as 1,000 L toward the reporting threshold.",
        "L’équation de QC.30 n’est pas disponible ici. Chaque volume est multiplié par un facteur en équivalent CO₂, "
        "et le résultat est compté comme du CO₂. Un mètre cube de gaz compte pour 1 000 L aux fins du seuil de "
        "déclaration.",
    ),
)
DISTRIBUTED = Equation(
    "",
    "QC.30.4",
    Text("Emissions of the fuels distributed", "Émissions des carburants et combustibles distribués"),
    "E = sum(i, (Q_i - A_i) * FE_i)",
    CO2E,
    (NOT_HELD,),
)
NET_VOLUME = Text("Volume distributed", "Volume distribué")
MORE_THAN_MEASURED = Text("It is more than the volume measured.", "Il dépasse le volume mesuré.")
NOT_AT_DELIVERY = Text(
    "The subtraction is provided for the activities of paragraphs 1, 1.1 and 2 of QC.30.1, and not for fuel measured "
    "at the point of delivery. Check the point or the volume.",
    "La soustraction est prévue pour les activités des paragraphes 1, 1.1 et 2 de QC.30.1, et non pour un produit "
    "mesuré au point de livraison. Vérifiez le point ou le volume.",
)
LIKELY_LITRES = Text(
    "{volume} kL is over ten billion litres. If these are litres, type L after the number. Otherwise justify it. This "
    "limit is the product’s own.",
    "{volume} kL, c’est plus de dix milliards de litres. S’il s’agit de litres, saisissez L après le nombre. Sinon, "
    "justifiez la valeur. Cette limite est propre à ce service.",
)
RECEPTION_ENDED = Text(
    "After 2015, fuel is no longer measured at the point of reception. Fuel measured there for 2015 need not be "
    "measured again.",
    "Après 2015, la mesure ne se fait plus au point de réception. Ce qui y a été mesuré pour 2015 n’a pas à l’être "
    "de nouveau.",
)


def _fuels(scope: Scope) -> Mapping[str, Text]:
    return {
        **rows_of(TABLE)(scope),
        UNLISTED: Text("A fuel that the edition does not list", "Un produit absent de l’édition"),
    }


def _unit(scope: Scope) -> str:
    return UNITS.get(scope["state"], "kL")


def _listed_state(scope: Scope) -> str:
    row = scope.edition.rows(TABLE).get(scope["fuel"])
    return "gas" if row and "gas" in row.values and "liquid" not in row.values else "liquid"


def _lacks_factor(scope: Scope) -> bool:
    return scope.edition.find(TABLE, scope["fuel"], scope["state"]) is None


class Volume(Inputs):
    fuel = Choice(
        Text("Fuel", "Carburant ou combustible"),
        _fuels,
        default=lambda scope: None if scope.edition.rows(TABLE) else UNLISTED,
    )
    fuel_name = Words(Text("Name of the fuel", "Nom du produit"), when=is_one_of("fuel", UNLISTED))
    point = Choice(Text("Point of measurement", "Point de mesure"), POINTS)
    state = Choice(
        Text("State", "État"),
        {"liquid": Text("Liquid, in kL", "Liquide, en kL"), "gas": Text("Gas, in m³", "Gaz, en m³")},
        default=_listed_state,
    )
    volume = Number(Text("Volume measured", "Volume mesuré"), "Q_i", _unit)
    declared_by_another = Number(
        Text("Of which another emitter must declare", "Dont la déclaration incombe à un autre émetteur"),
        "A_i",
        _unit,
        default=ZERO,
    )
    factor = Number(
        Text("Emission factor, in CO₂ equivalent", "Facteur d’émission, en équivalent CO₂"),
        "FE_i",
        lambda scope: f"t/{_unit(scope)}",
        plausible=lambda scope: between("0", "0.004" if scope["state"] == "gas" else "4"),
        factor=True,
        of="CO2e",
        when=_lacks_factor,
    )
    factor_source = Words(Text("Source of the factor", "Provenance du facteur"), when=_lacks_factor)

    def name(self) -> Text:
        return Text.join([self.fuel_name if self.fuel == UNLISTED else self.option("fuel"), self.option("point")])


class Distribution(Inputs):
    volumes = Table(
        Text("Volumes, by fuel and point of measurement", "Volumes, par produit et par point de mesure"),
        Volume,
        idle_if_zero=("volume",),
        help=Text(
            "For the activities of paragraphs 1, 1.1 and 2 of QC.30.1, measure at the primary distribution point or "
            "the point of consumption; for that of paragraph 3, at the point of delivery. For litres, type L after "
            "the number.",
            "Pour les activités des paragraphes 1, 1.1 et 2 de QC.30.1, mesurez au point primaire de distribution ou "
            "de consommation; pour celle du paragraphe 3, au point de livraison. Pour des litres, saisissez L "
            "après le nombre.",
        ),
    )


@QC30.method(
    "qc30.fuel_distribution",
    Distribution,
    title=Text("Fuels distributed", "Carburants et combustibles distribués"),
    summary=Text(
        "The volumes that you distribute, less those that another emitter must declare. Their emissions have a line "
        "of their own, outside the total.",
        "Les volumes que vous distribuez, moins ceux qu’un autre émetteur doit déclarer. Leurs émissions figurent "
        "sur une ligne distincte, hors du total.",
    ),
    citation="QC.30.4",
    equations=(DISTRIBUTED,),
    tables=(TABLE,),
    requires_rule="order_of_2015",
)
def fuel_distribution(calc: Calculation, x: Distribution) -> None:
    check_scale(calc, x)
    calc.result.category = FUEL_DISTRIBUTION
    volumes = []
    for row in x.volumes:
        net = row.volume - row.declared_by_another
        if net < 0:
            calc.error("invalid_input", MORE_THAN_MEASURED, "QC.30.4", row.at("declared_by_another"))
        if net < 0 or not row.volume:
            continue
        if row.state == "liquid" and row.volume > MOST_KILOLITRES:
            calc.breach("quantity_doubtful", LIKELY_LITRES.format(volume=row.volume), place=row.at("volume"))
        if row.point == "reception" and calc.year > LAST_YEAR_AT_RECEPTION:
            calc.breach("point_not_allowed", RECEPTION_ENDED, "QC.30.4", row.at("point"))
        if row.point == "delivery" and row.declared_by_another:
            calc.warning("subtraction_not_provided", NOT_AT_DELIVERY, "QC.30.4", row.at("declared_by_another"))
        factor = calc.edition.find(TABLE, row.fuel, row.state, "FE_i")
        if factor is None:
            factor = row.factor
            factor.origin = Text.of(row.factor_source)
        volumes.append(RowValues(row.name(), row.volume, row.declared_by_another, factor))
        calc.result.distributed_litres += net * LITRES_PER_UNIT
        calc.report(
            "QC.30.4", Value(net, "Q_i − A_i", OF_ROW.format(label=NET_VOLUME, row=row.name()), row.volume.unit)
        )
    calc.emit("CO2", calc.apply(DISTRIBUTED, i=volumes))
