"""Setting apart the CO₂ of biomass (QC.1.3.5)."""

from datetime import date
from decimal import Decimal

from apps.protocols.engine import Calculation, Day, Equation, Inputs, Line, Reading, Scope, Share, Table, Text, Value
from apps.protocols.engine.results import FuelUse
from apps.protocols.methods.qc1.fuel_inputs import fuel_is
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.shared.sampling import check_frequency

SECTION = Text("Biomass share of a mixed fuel", "Portion de biomasse d’un combustible mixte")
FRACTION = Text("Share of the CO₂ that comes from biomass", "Part du CO₂ issue de la biomasse")

WASTE_IS_FOSSIL = Reading(
    "QC.1.3.5",
    Text(
        "Municipal waste is fossil, less its measured biomass fraction. Peat and tires are fossil.",
        "Les matières résiduelles municipales sont fossiles, moins leur fraction de biomasse mesurée. La tourbe et "
        "les pneus sont fossiles.",
    ),
)
MEAN_FRACTION = Equation("", "QC.1.3.5 (2) d", FRACTION, r"F = \sum_{i=1}^{n} \frac{F_i}{n}", "")
BIOMASS_PART = Equation(
    "",
    "QC.1.3.5 (2) d",
    Text("CO₂ from biomass", "CO₂ de la biomasse"),
    "CO_{2,bio} = CO_2 × F",
    readings=(WASTE_IS_FOSSIL,),
)
FOSSIL_PART = Equation(
    "",
    "QC.1.3.5 (2) d",
    Text("CO₂ other than from biomass", "CO₂ autre que de la biomasse"),
    "CO_{2,f} = CO_2 − CO_{2,bio}",
)
BIOMASS_EQUATIONS = (MEAN_FRACTION, BIOMASS_PART, FOSSIL_PART)

NO_FRACTION = Text(
    "No biomass fraction is given, so all the CO₂ of this waste counts as fossil. It is measured each quarter by "
    "ASTM D6866.",
    "Aucune fraction de biomasse n’est indiquée : tout le CO₂ de ces matières compte comme fossile. Elle se mesure "
    "chaque trimestre selon la norme ASTM D6866.",
)
BOTH_GIVEN = Text(
    "Give the year’s share or its samples, but not both.",
    "Donnez la part annuelle ou ses échantillons, mais pas les deux.",
)


def _may_be_mixed(scope: Scope) -> bool:
    return not fuel_is(lambda fuel: fuel.biomass or fuel.key == "peat")(scope)


class BiomassSample(Inputs):
    date = Day(Text("Date", "Date"))
    biomass_fraction = Share(FRACTION, "F_i")


class BiomassShare(Inputs):
    biomass_fraction = Share(
        FRACTION,
        "F",
        when=_may_be_mixed,
        section=SECTION,
        help=Text(
            "The year’s mean, by ASTM D6866. Or list the samples below.",
            "La moyenne annuelle, selon la norme ASTM D6866. Ou inscrivez les échantillons ci-dessous.",
        ),
    ).optional()
    biomass_samples = Table(
        Text("Radiocarbon samples", "Échantillons au radiocarbone"),
        BiomassSample,
        dated_by="date",
        required=False,
        when=_may_be_mixed,
        section=SECTION,
    )


def measured_fraction(calc: Calculation, x: BiomassShare) -> Value | None:
    samples = x.biomass_samples.active()
    if not samples:
        return x.biomass_fraction
    if x.biomass_fraction is not None:
        calc.error("invalid_input", BOTH_GIVEN, place=x.at("biomass_fraction"))
    whole_year = [date(calc.year, month, 1) for month in range(1, 13)]
    check_frequency(
        calc, "quarterly", whole_year, [row.date for row in samples], "QC.1.3.5 (2) c", x.at("biomass_samples")
    )
    lines = [Line(row, row.biomass_fraction / len(samples), row.biomass_fraction) for row in samples]
    return calc.step(MEAN_FRACTION, x.biomass_samples.total("biomass_fraction") / len(samples), lines=lines)


def emit_split(calc: Calculation, co2: Value, fraction: Value, use: FuelUse | None = None) -> None:
    biomass = calc.step(BIOMASS_PART, co2 * fraction, co2, fraction)
    calc.emit_biomass_co2(biomass, use)
    calc.emit("CO2", calc.step(FOSSIL_PART, co2 - biomass, co2, biomass), use)


def emit_co2(calc: Calculation, x: BiomassShare, fuel: Fuel, co2: Value, use: FuelUse) -> None:
    if fuel.biomass:
        calc.emit_biomass_co2(Decimal(co2), use)
    elif (fraction := measured_fraction(calc, x)) is not None:
        emit_split(calc, co2, fraction, use)
    else:
        if fuel.key == "municipal_solid_waste":
            calc.warning("biomass_share_unknown", NO_FRACTION, "QC.1.3.5 (2)", x.at("biomass_fraction"))
        calc.emit("CO2", Decimal(co2), use)
