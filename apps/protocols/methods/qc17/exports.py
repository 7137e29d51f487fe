"""QC.17.3.2: the CO₂ that exports cause or avoid."""

from decimal import Decimal

from apps.protocols.engine import Calculation, Equation, Inputs, Interpretation, Text, Value, Words
from apps.protocols.methods.qc17 import QC17
from apps.protocols.methods.qc17.trade import (
    FACILITY_NAME,
    QUEBEC,
    TABLE,
    NonEmitting,
    check_share,
    energy_field,
    facility_co2_field,
    net_generation_field,
    region_field,
    state_field,
    zero_factor,
)

CAUSED_OR_AVOIDED = Text("CO₂ caused or avoided by the export", "CO₂ occasionné ou évité par l’exportation")
EXPORTED = Text("Electricity exported", "Électricité exportée")

IN_NO_TOTAL = Interpretation(
    "6.1, QC.17",
    Text(
        "The result is negative where emissions are avoided. Either way it is reported, and enters no total.",
        "Le résultat est négatif lorsque des émissions sont évitées. Dans tous les cas, il est déclaré sans entrer "
        "dans aucun total.",
    ),
)
ZERO_FOR_QUEBEC = Interpretation(
    "QC.17.3.2 (2)",
    Text(
        "The text attaches the zero of a non-emitting facility to the destination’s factor. It describes the plant "
        "that exports, so it replaces Québec’s factor.",
        "Le texte rattache le zéro d’une installation non émettrice au facteur de la destination. Comme il décrit la "
        "centrale qui exporte, il remplace le facteur du Québec.",
    ),
)
EQ_17_4 = Equation(
    "17-4",
    "QC.17.3.2 (1)",
    CAUSED_OR_AVOIDED,
    r"CO_2 = CO_{2,t} × \frac{MWh_{exp}}{MWh_n} − MWh_{exp} × FE_D",
    interpretations=(IN_NO_TOTAL,),
)
EQ_17_5 = Equation(
    "17-5", "QC.17.3.2 (2)", CAUSED_OR_AVOIDED, "CO_2 = MWh_{exp} × (FE_{QC} − FE_D)", interpretations=(IN_NO_TOTAL,)
)


class Destination(Inputs):
    region = region_field(Text("Province or market of destination", "Province ou marché de destination"))
    state = state_field(Text("Province or state of destination", "Province ou État de destination"), "QC.17.2 (2)")


class ReportedFacility(Destination):
    facility_name = Words(FACILITY_NAME, expected="QC.17.2 (2) c").optional()
    facility_co2 = facility_co2_field("CO_{2,t}")
    net_generation = net_generation_field()
    electricity = energy_field(
        Text("Electricity exported, with transmission losses", "Électricité exportée, pertes de transport comprises"),
        "MWh_{exp}",
    )


class Export(Destination):
    electricity = energy_field(EXPORTED, "MWh_{exp}")


class DefaultFactor(Export, NonEmitting):
    pass


@QC17.method(
    "qc17.export_reported_facility",
    ReportedFacility,
    title=Text(
        "Export from a facility that reports under QC.16", "Exportation d’une installation qui déclare selon QC.16"
    ),
    summary=Text(
        "Add one source for each facility and destination. The result is reported, and changes no total.",
        "Ajoutez une source par installation et par destination. Le résultat est déclaré, sans changer aucun total.",
    ),
    citation=EQ_17_4.citation,
    equations=(EQ_17_4,),
    tables=(TABLE,),
)
def from_reported_facility(calc: Calculation, x: ReportedFacility) -> None:
    check_share(calc, x, EQ_17_4.citation)
    factor = calc.edition.factor(TABLE, x.region, "co2", "FE_D")
    tonnes = x.facility_co2 * x.electricity / x.net_generation - x.electricity * factor
    co2 = calc.step(EQ_17_4, tonnes, x.facility_co2, x.electricity, x.net_generation, factor)
    _book(calc, x.electricity, co2, "QC.17.2 (2) c")


@QC17.method(
    "qc17.export_default_factor",
    DefaultFactor,
    title=Text("Export, with default factors", "Exportation, avec les facteurs par défaut"),
    summary=Text(
        "The facility is not identifiable, or does not report under QC.16. The result is reported, and changes no "
        "total.",
        "L’installation n’est pas identifiable ou ne déclare pas selon QC.16. Le résultat est déclaré, sans changer "
        "aucun total.",
    ),
    citation=EQ_17_5.citation,
    equations=(EQ_17_5,),
    tables=(TABLE,),
    interpretations=(ZERO_FOR_QUEBEC,),
)
def by_default_factors(calc: Calculation, x: DefaultFactor) -> None:
    here = (
        zero_factor("FE_{QC}", EQ_17_5.citation)
        if x.non_emitting
        else calc.edition.factor(TABLE, QUEBEC, "co2", "FE_{QC}")
    )
    there = calc.edition.factor(TABLE, x.region, "co2", "FE_D")
    notes = [ZERO_FOR_QUEBEC] * x.non_emitting
    co2 = calc.step(EQ_17_5, x.electricity * (here - there), x.electricity, here, there, notes=notes)
    _book(calc, x.electricity, co2, "QC.17.2 (2) d")


def _book(calc: Calculation, electricity: Value, co2: Value, item: str) -> None:
    calc.result.memo_co2 = Decimal(co2)
    calc.report("QC.17.2 (2) a", electricity, EXPORTED)
    calc.report(item, co2)
