"""QC.29.3.9 and QC.29.4.9: pipes damaged by a third party."""

from apps.protocols.engine import (
    Calculation,
    Choice,
    Day,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Table,
    Text,
    Words,
    between,
)
from apps.protocols.methods.qc29 import QC29
from apps.protocols.methods.qc29.gas import DENSITIES, OF_GAS, ORDER_OF_2015
from apps.protocols.methods.shared.constants import REFERENCE_CELSIUS

CHOICE_RULE = "QC.29.4.9 (1)"
WAYS = {
    "29-18": Text("Equation 29-18", "Équation 29-18"),
    "29-16": Text("Equations 29-16 and 29-17", "Équations 29-16 et 29-17"),
    "measured": Text("Measured with instruments", "Mesure à l’aide d’instruments"),
}
_BY_LINE = {"distribution": "29-18", "transmission": "29-16"}

EITHER_TEST = Interpretation(
    CHOICE_RULE,
    Text(
        "The pressure ratio and the type of line each name an equation, and the text does not say which prevails. "
        "Where they disagree, either equation is accepted.",
        "Le rapport des pressions et le type de ligne désignent chacun une équation, sans que le texte dise lequel "
        "l’emporte. Lorsqu’ils divergent, l’une ou l’autre équation est acceptée.",
    ),
)
NOT_HELD = Interpretation(
    "QC.29.3.9",
    Text(
        "Equations 29-16 to 29-18 are not held. The emitter works out each volume of CH₄; those that reach the least "
        "volume are converted with the density of equation 29-4.",
        "Les équations 29-16 à 29-18 ne sont pas disponibles ici. L’émetteur calcule chaque volume de CH₄; ceux qui "
        "atteignent le volume minimal sont convertis avec la densité de l’équation 29-4.",
    ),
)
RATIO = Equation(
    "", CHOICE_RULE, Text("Pressure ratio", "Rapport des pressions"), "R = P_Atm / P_a", "", (EITHER_TEST,)
)
RELEASED = Equation(
    "",
    "QC.29.3.9",
    OF_GAS.format(gas="CH₄"),
    "CH_4 = sum(i, if(V_i >= V_min, V_i * ρ_i * 0.001, 0))",
    interpretations=(NOT_HELD,),
)

CALLS_FOR = Text("Pressure ratio, {row}; calls for: {ways}", "Rapport des pressions, {row}; à utiliser : {ways}")
VOLUME_NEEDED = Text(
    "Work out the volume, and enter it. This damage calls for: {ways}.",
    "Calculez le volume et saisissez-le. Pour ce bris, il faut utiliser : {ways}.",
)
WRONG_EQUATION = Text("This damage calls for: {ways}.", "Pour ce bris, il faut utiliser : {ways}.")
BELOW_ATMOSPHERE = Text(
    "It is below the pressure outside. Give the absolute pressure, not the gauge pressure.",
    "Elle est inférieure à la pression extérieure. Donnez la pression absolue, et non la pression manométrique.",
)


class Damage(Inputs):
    date = Day(Text("Date", "Date"))
    site = Words(Text("Place, or group of punctures", "Lieu ou regroupement de perforations")).optional()
    line = Choice(
        Text("Type of line", "Type de ligne"),
        {
            "distribution": Text("Distribution", "Distribution"),
            "transmission": Text("Transmission", "Transport"),
            "other": Text("Other", "Autre"),
        },
    )
    pipe_pressure = Number(
        Text("Absolute pressure in the pipe", "Pression absolue dans la canalisation"),
        "P_a",
        "kPa",
        positive=True,
        plausible=between("100", "15000"),
    )
    atmospheric_pressure = Number(
        Text("Absolute pressure at the puncture", "Pression absolue au lieu de perforation"),
        "P_{Atm}",
        "kPa",
        positive=True,
        plausible=between("85", "110"),
    )
    leak_area = Number(Text("Area of the leak", "Surface de fuite"), unit="m²").optional()
    volume = Number(
        Text("CH₄ released, at reference conditions", "CH₄ émis, aux conditions de référence"),
        "V_i",
        "m³",
        of="CH4",
        gas_temperature=REFERENCE_CELSIUS,
    ).optional()
    obtained_by = Choice(Text("How the volume was obtained", "Mode d’obtention du volume"), WAYS).optional(
        unless=lambda row: row["volume"] is not None
    )


class DamagedPipes(Inputs):
    incidents = Table(
        Text("Damage by third parties", "Bris causés par des tiers"),
        Damage,
        dated_by="date",
        help=Text(
            "Leave the volume blank to be told which equation applies.",
            "Laissez le volume vide pour savoir quelle équation s’applique.",
        ),
    )


@QC29.method(
    "qc29.damaged_pipes",
    DamagedPipes,
    title=Text("Pipes damaged by a third party", "Canalisations endommagées par un tiers"),
    summary=Text(
        "The service tells which equation each puncture calls for, and adds up the volumes that you work out with "
        "it. Attach your calculation.",
        "Le service indique l’équation qu’exige chaque perforation et additionne les volumes que vous calculez "
        "ainsi. Joignez votre calcul.",
    ),
    citation="QC.29.3.9",
    equations=(RATIO, RELEASED),
    needs_document=True,
    requires_rule=ORDER_OF_2015,
)
def damaged_pipes(calc: Calculation, x: DamagedPipes) -> None:
    least, density = calc.edition.parameter("qc29.least_damage_volume", "V_{min}"), DENSITIES["CH4"]
    incidents = x.incidents.active()
    for row in incidents:
        _check_equation(calc, row)
    volumes = [RowValues(row, row.volume) for row in incidents if row.volume is not None]
    calc.emit("CH4", calc.apply(RELEASED, least, density, i=volumes))


def _check_equation(calc: Calculation, row: Damage) -> None:
    limit = calc.edition.parameter("qc29.pressure_ratio", "R_c")
    ratio = calc.evaluate(RATIO, row.atmospheric_pressure, row.pipe_pressure)
    if ratio > 1:
        calc.error("invalid_input", BELOW_ATMOSPHERE, "QC.29.4.9 (2)", row.at("pipe_pressure"))
    by_ratio = "29-18" if ratio >= limit else "29-16"
    allowed = dict.fromkeys([_BY_LINE.get(row.line, by_ratio), by_ratio])
    ways = Text.join((WAYS[key] for key in allowed), " / ")
    label = CALLS_FOR.format(row=row.row_name(), ways=ways)
    calc.apply(RATIO, row.atmospheric_pressure, row.pipe_pressure, limit, label=label)
    if row.volume is None:
        calc.error("invalid_input", VOLUME_NEEDED.format(ways=ways), CHOICE_RULE, row.at("volume"))
    elif row.obtained_by not in (*allowed, "measured"):
        calc.breach("wrong_equation", WRONG_EQUATION.format(ways=ways), CHOICE_RULE, row.at("obtained_by"))
