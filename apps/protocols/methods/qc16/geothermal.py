"""QC.16.3.4: the fugitive CO₂ of a geothermal facility."""

from apps.protocols.engine import Calculation, Equation, Inputs, Number, Text, between
from apps.protocols.methods.qc1.carbon_dioxide import CO2
from apps.protocols.methods.qc16 import QC16
from apps.protocols.methods.qc16.generation import Generation, report_generation

EQ_16_1 = Equation("16-1", "QC.16.3.4", CO2, "CO_2 = FE * Q_E * 0.001")


class Fluid(Inputs):
    energy = Number(
        Text(
            "Energy transferred from the geothermal steam or fluid in the year",
            "Énergie transférée de la vapeur ou du fluide géothermique dans l’année",
        ),
        "Q_E",
        "GJ",
        plausible=between("0", "1e8"),
        sampled="annual",
    )


class Geothermal(Fluid, Generation):
    pass


@QC16.method(
    "qc16.geothermal",
    Geothermal,
    title=Text("Geothermal facility", "Installation géothermique"),
    summary=Text(
        "The CO₂ that escapes from geothermal steam or fluid.",
        "Le CO₂ qui s’échappe de la vapeur ou du fluide géothermique.",
    ),
    citation="QC.16.3.4",
    equations=(EQ_16_1,),
)
def geothermal(calc: Calculation, x: Geothermal) -> None:
    factor = calc.edition.parameter("qc16.geothermal_co2", "FE")
    calc.emit("CO2", calc.apply(EQ_16_1, factor, x.energy))
    calc.report("QC.16.2 (13)", x.energy)
    report_generation(calc, x)
