"""Setting apart the CO₂ of biomass (QC.1.3.5)."""

from datetime import date
from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Day,
    Equation,
    Inputs,
    Interpretation,
    Place,
    RowValues,
    Scope,
    Share,
    Table,
    Text,
    Value,
)
from apps.protocols.engine.results import FuelUse
from apps.protocols.methods.qc1.fuel_inputs import fuel_is
from apps.protocols.methods.qc1.fuels import Fuel
from apps.protocols.methods.shared.intervals import Span
from apps.protocols.methods.shared.sampling import FREQUENCIES, SHARE_SAMPLED, check_frequency, check_share_sampled

CITATION = "QC.1.3.5 (2) c"
WHOLE_YEAR = Text("The whole year", "L’année entière")
SECTION = Text("Biomass share of a mixed fuel", "Portion de biomasse d’un combustible mixte")
FRACTION = Text("Share of the CO₂ that comes from biomass", "Part du CO₂ issue de la biomasse")

WASTE_IS_FOSSIL = Interpretation(
    "QC.1.3.5",
    Text(
        "Municipal waste is fossil, less its measured biomass fraction. Peat and tires are fossil.",
        "Les matières résiduelles municipales sont fossiles, moins leur fraction de biomasse mesurée. La tourbe et "
        "les pneus sont fossiles.",
    ),
)
MEAN_FRACTION = Equation("", "QC.1.3.5 (2) d", FRACTION, "F = sum(i, F_i) / n", "")
BIOMASS_PART = Equation(
    "",
    "QC.1.3.5 (2) d",
    Text("CO₂ from biomass", "CO₂ de la biomasse"),
    "CO_{2,bio} = CO_2 * F",
    interpretations=(WASTE_IS_FOSSIL,),
)
FOSSIL_PART = Equation(
    "",
    "QC.1.3.5 (2) d",
    Text("CO₂ other than from biomass", "CO₂ autre que de la biomasse"),
    "CO_{2,f} = CO_2 - CO_{2,bio}",
)
BIOMASS_EQUATIONS = (MEAN_FRACTION, BIOMASS_PART, FOSSIL_PART, SHARE_SAMPLED)

NO_FRACTION = Text(
    "No biomass fraction is given, so all the CO₂ of this waste counts as fossil. It is measured each quarter by "
    "ASTM D6866.",
    "Aucune fraction de biomasse n’est indiquée : tout le CO₂ de ces matières compte comme fossile. Elle se mesure "
    "chaque trimestre selon la norme ASTM D6866.",
)
NO_SAMPLE = Text(
    "A biomass share rests on a radiocarbon analysis (ASTM D6866) at least every three months, and none is listed. "
    "List the samples in place of the share.",
    "Une part de biomasse repose sur une analyse au radiocarbone (ASTM D6866) au moins tous les trois mois, et "
    "aucune n’est saisie. Saisissez les échantillons au lieu de la part.",
)
MOSTLY = Decimal("0.5")
MOSTLY_BIOMASS = Text(
    "{fuel} is a fossil fuel, yet the samples put most of its CO₂ down to biomass. Check that they do not give the "
    "fossil share, and enter any biomass burnt with it as a fuel of its own.",
    "« {fuel} » est un combustible fossile, mais les échantillons attribuent à la biomasse l’essentiel de son CO₂. "
    "Vérifiez qu’ils ne donnent pas la part fossile, et saisissez à part la biomasse brûlée avec lui.",
)
BOTH_GIVEN = Text(
    "Give the year’s share or its samples, but not both.",
    "Donnez la part annuelle ou ses échantillons, mais pas les deux.",
)


def _may_be_mixed(scope: Scope) -> bool:
    return not fuel_is(lambda fuel: fuel.biomass or fuel.key == "peat")(scope)


class BiomassSample(Inputs):
    date = Day(Text("Date", "Date"))
    biomass_fraction = Share(FRACTION, "F_i", of="CO2")


class BiomassShare(Inputs):
    biomass_fraction = Share(
        FRACTION,
        "F",
        needed=True,
        of="CO2",
        when=_may_be_mixed,
        section=SECTION,
        help=Text(
            "List the quarterly samples below instead. A share given here, with no sample, must be justified.",
            "Saisissez plutôt les échantillons trimestriels ci-dessous. Une part donnée ici, sans échantillon, doit "
            "être justifiée.",
        ),
    ).optional()
    biomass_samples = Table(
        Text("Radiocarbon samples", "Échantillons au radiocarbone"),
        BiomassSample,
        dated_by="date",
        required=False,
        needed=True,
        when=_may_be_mixed,
        section=SECTION,
    )


def measured_fraction(calc: Calculation, x: BiomassShare) -> Value | None:
    samples = x.biomass_samples.active()
    if not samples:
        if x.biomass_fraction:
            calc.breach("source_unverifiable", NO_SAMPLE, CITATION, x.at("biomass_samples"))
        return x.biomass_fraction
    if x.biomass_fraction is not None:
        calc.error("invalid_input", BOTH_GIVEN, place=x.at("biomass_fraction"))
    _check_quarters(calc, {row.date for row in samples}, x.at("biomass_samples"))
    count = Value(len(samples), "n", Text("Samples", "Échantillons"))
    return calc.apply(MEAN_FRACTION, count, i=[RowValues(row, row.biomass_fraction) for row in samples])


def _check_quarters(calc: Calculation, sampled: set[date], place: Place) -> None:
    """The share of the year that was sampled: by CO₂ at a stack, and otherwise by days."""
    year, quarter = Span.of_year(calc.year).days(), FREQUENCIES["quarterly"].interval_of
    measured = calc.result.series[0] if calc.result.series else None
    amounts = [amount or ZERO for amount in measured.days] if measured else [Decimal(1)] * len(year)
    operating = {day: amount for day, amount in zip(year, amounts, strict=True) if amount}
    check_frequency(calc, "quarterly", operating, sampled, CITATION, place)
    quarters = set(map(quarter, sampled))
    analysed = sum((amount for day, amount in operating.items() if quarter(day) in quarters), ZERO)
    whole = Value(sum(operating.values(), ZERO), "Q", WHOLE_YEAR, "t" if measured else "d")
    check_share_sampled(calc, analysed, whole, place)


def may_hold_biomass(fuel: Fuel) -> bool:
    return not fuel.biomass and (fuel.waste_derived or fuel.is_unlisted)


def emit_split(calc: Calculation, co2: Value, fraction: Value, use: FuelUse | None = None) -> None:
    biomass = calc.apply(BIOMASS_PART, CO_2=co2, F=fraction)
    calc.emit_biomass_co2(biomass, use)
    calc.emit("CO2", calc.apply(FOSSIL_PART, biomass, CO_2=co2), use)


def emit_co2(calc: Calculation, x: BiomassShare, fuel: Fuel, co2: Value, use: FuelUse) -> None:
    if fuel.biomass:
        calc.emit_biomass_co2(co2, use)
    elif (fraction := measured_fraction(calc, x)) is not None:
        if fraction > MOSTLY and fuel.state == "solid" and not may_hold_biomass(fuel) and len(x.biomass_samples):
            calc.warning("implausible_value", MOSTLY_BIOMASS.format(fuel=fuel.label), CITATION, x.at("biomass_samples"))
        emit_split(calc, co2, fraction, use)
    else:
        if fuel.key == "municipal_solid_waste":
            calc.warning("biomass_share_unknown", NO_FRACTION, "QC.1.3.5 (2)", x.at("biomass_fraction"))
        use.may_hold_biomass = may_hold_biomass(fuel)
        calc.emit("CO2", co2, use)
