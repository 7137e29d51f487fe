"""QC.9.3.2 to QC.9.3.4: process vents, asphalt blowing and sulphur recovery."""

from decimal import Decimal

from apps.protocols.engine import (
    Calculation,
    Day,
    Equation,
    Inputs,
    Interpretation,
    Line,
    Number,
    Share,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.engine.fields import GIVEN_BY_EMITTER
from apps.protocols.greenhouse.gases import gas_name, gas_symbol
from apps.protocols.methods.qc1.carbon_dioxide import CO2, CVM
from apps.protocols.methods.qc9 import CH4, N2O, QC9
from apps.protocols.methods.shared.analyses import check_sampled_this_year, days_in
from apps.protocols.methods.shared.constants import REFERENCE_CELSIUS, THOUSANDTH
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.feedstocks import AT_REFERENCE, gas_volume_field

WEIGHTS_USED = Interpretation(
    "QC.9.3.2",
    Text(
        "Equation 9-6 gives no molecular weights. It takes 44 for CO₂ and 16.04 for CH₄, as in the equations that "
        "follow it, and 44 for N₂O.",
        "L’équation 9-6 ne donne pas les masses moléculaires. Elle prend 44 pour le CO₂ et 16,04 pour le CH₄, comme "
        "les équations qui la suivent, et 44 pour le N₂O.",
    ),
)
EQ_9_6 = Equation(
    "9-6",
    "QC.9.3.2",
    Text("Emissions from process vents", "Émissions des évents de procédé"),
    r"E_x = \sum_{i=1}^{n} DE_i × F_{xi} × \frac{MM_x}{CVM} × VT_i × 0.001",
    interpretations=(WEIGHTS_USED,),
)
EQ_9_7 = Equation("9-7", "QC.9.3.3", CO2, r"CO_2 = Q_A × FE × \frac{MM_{CH_4}}{CVM} × ED × 2.743 × 0.001")
EQ_9_8 = Equation("9-8", "QC.9.3.3", CH4, r"CH_4 = Q_A × FE × \frac{MM_{CH_4}}{CVM} × (1 − ED) × 0.001")
EQ_9_9 = Equation("9-9", "QC.9.3.4", CO2, r"CO_2 = DV × \frac{MM_{CO_2}}{CVM} × FM × 0.001")

CO2_PER_METHANE = Decimal("2.743")
_WEIGHTS = {"CO2": Decimal(44), "CH4": Decimal("16.04"), "N2O": Decimal(44)}
OVER_THE_WHOLE = Text(
    "The fractions of CO₂, CH₄ and N₂O add up to more than the whole gas.",
    "Les fractions de CO₂, de CH₄ et de N₂O totalisent plus que le gaz entier.",
)


def _weight(gas: str, symbol: str) -> Value:
    label = Text("Molecular weight of {gas}", "Masse moléculaire du {gas}").format(gas=gas_name(gas))
    return Value(_WEIGHTS[gas], symbol, label, "kg/kmol")


def _molar_fraction(gas: str, most: str = "1") -> Share:
    label = Text("Molar fraction of {gas}", "Fraction molaire de {gas}").format(gas=gas_name(gas))
    return Share(label, "F_{xi}", plausible=between("0", most), of=gas, by="volume", aliases=(gas,))


class Venting(Inputs):
    date = Day(Text("Date", "Date"))
    vent = Words(Text("Vent", "Évent")).optional()
    flow = Number(
        Text("Flow", "Débit"),
        "DE_i",
        "m³/h",
        plausible=between("0", "2e5"),
        help=AT_REFERENCE,
        gas_temperature=REFERENCE_CELSIUS,
    )
    hours = Number(Text("Duration", "Durée"), "VT_i", "h", maximum=lambda scope: Decimal(24 * days_in(scope.year)))
    co2 = _molar_fraction("CO2")
    ch4 = _molar_fraction("CH4")
    n2o = _molar_fraction("N2O", "0.05")


class ProcessVents(Inputs):
    events = Table(
        Text("Venting events", "Ventilations"),
        Venting,
        dated_by="date",
        idle_if_zero=("flow",),
        help=Text(
            "One row for each event. Give zero for a gas that was not detected.",
            "Une ligne par ventilation. Saisissez zéro pour un gaz qui n’a pas été détecté.",
        ),
    )


@QC9.method(
    "qc9.process_vents",
    ProcessVents,
    title=Text("Process vents", "Évents des équipements de procédé"),
    summary=Text(
        "Gas released by the vents of process equipment, other than the emissions inherent in the process.",
        "Le gaz rejeté par les évents des équipements de procédé, hormis les émissions inhérentes au procédé.",
    ),
    citation="QC.9.3.2",
    equations=(EQ_9_6,),
)
def process_vents(calc: Calculation, x: ProcessVents) -> None:
    check_scale(calc, x)
    events = x.events.active()
    for row in events:
        if row.co2 + row.ch4 + row.n2o > 1:
            calc.error("invalid_input", OVER_THE_WHOLE, "QC.9.3.2", row.at("co2"))
    for gas, label in (("CO2", CO2), ("CH4", CH4), ("N2O", N2O)):
        weight, lines = _weight(gas, "MM_x"), []
        for row in events:
            fraction = getattr(row, gas.lower())
            tonnes = row.flow * fraction * weight / CVM * row.hours * THOUSANDTH
            lines.append(Line(row, tonnes, row.flow, fraction, row.hours))
        calc.emit(gas, calc.sum(EQ_9_6, lines, weight, CVM, label=label, symbol=gas_symbol(gas)))


class AsphaltBlowing(Inputs):
    thousand_barrels = Number(
        Text(
            "Asphalt blown in the year, in thousands of barrels",
            "Produits bitumineux soufflés dans l’année, en milliers de barils",
        ),
        "Q_A",
        "10³ bbl",
        plausible=between("0", "20000"),
        help=Text(
            "For another unit, type it after the number: bbl, m³ or kL.",
            "Pour une autre unité, saisissez-la à la suite du nombre : bbl, m³ ou kL.",
        ),
    )


@QC9.method(
    "qc9.asphalt_blowing",
    AsphaltBlowing,
    title=Text("Asphalt blowing", "Soufflage de produits bitumineux"),
    summary=Text(
        "Air is blown through asphalt, and an antipollution device burns the methane released.",
        "De l’air est soufflé dans des produits bitumineux, et un équipement antipollution brûle le méthane dégagé.",
    ),
    citation="QC.9.3.3",
    equations=(EQ_9_7, EQ_9_8),
)
def asphalt_blowing(calc: Calculation, x: AsphaltBlowing) -> None:
    check_scale(calc, x)
    blown = x.thousand_barrels
    factor = calc.edition.parameter("qc9.asphalt_methane", "FE")
    destroyed = calc.edition.parameter("qc9.asphalt_destruction", "ED")
    weight = _weight("CH4", "MM_{CH_4}")
    methane, terms = blown * factor * weight / CVM * THOUSANDTH, (blown, factor, weight, CVM, destroyed)
    calc.emit("CO2", calc.step(EQ_9_7, methane * destroyed * CO2_PER_METHANE, *terms))
    calc.emit("CH4", calc.step(EQ_9_8, methane * (1 - destroyed), *terms))


class SulphurRecovery(Inputs):
    volume = gas_volume_field(
        Text("Acid gas sent to the units in the year", "Gaz acide envoyé aux unités dans l’année"), "DV", "1e9"
    )
    co2_fraction = Share(
        Text("Molar fraction of CO₂ in the acid gas", "Fraction moléculaire de CO₂ dans le gaz acide"),
        "FM",
        default="qc9.acid_gas_co2",
        factor=True,
        plausible=between("0.005", "0.8"),
        of="CO2",
        by="volume",
        help=Text(
            "From this year’s analysis. Leave it blank for the regulation’s default.",
            "Selon l’analyse de l’année. Laissez vide pour la valeur par défaut du règlement.",
        ),
    )
    sampled_on = Day(Text("Date of that analysis", "Date de cette analyse"), by_year_end=True).optional()


@QC9.method(
    "qc9.sulphur_recovery",
    SulphurRecovery,
    title=Text("Sulphur recovery", "Unités de récupération de dioxyde de soufre"),
    summary=Text(
        "The CO₂ carried by the acid gas that goes to the sulphur recovery units.",
        "Le CO₂ que contient le gaz acide envoyé aux unités de récupération.",
    ),
    citation="QC.9.3.4",
    equations=(EQ_9_9,),
)
def sulphur_recovery(calc: Calculation, x: SulphurRecovery) -> None:
    check_scale(calc, x)
    weight = _weight("CO2", "MM_{CO_2}")
    co2 = x.volume * weight / CVM * x.co2_fraction * THOUSANDTH
    calc.emit("CO2", calc.step(EQ_9_9, co2, x.volume, weight, CVM, x.co2_fraction))
    if x.co2_fraction.origin == GIVEN_BY_EMITTER:
        check_sampled_this_year(calc, x, "sampled_on", "QC.9.4.4")
