"""QC.2.3.2 (2): the day's mean heat value, with a factor from the day's sample."""

from collections.abc import Sequence

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Interpretation,
    Number,
    RowValues,
    Text,
    Value,
    between,
    is_one_of,
)
from apps.protocols.methods.qc1.carbon_dioxide import CO2, CVM
from apps.protocols.methods.qc1.other_gases import EQ_1_12, NO_FACTOR
from apps.protocols.methods.qc1.periods import EQ_1_16, EQ_1_17, EQ_1_18
from apps.protocols.methods.qc2 import QC2
from apps.protocols.methods.qc2.carbon_content import AnalysedDay
from apps.protocols.methods.qc2.composition import report_composition
from apps.protocols.methods.qc2.supply import (
    REFINERY_GASES,
    SUPPLY_EQUATIONS,
    Burnt,
    EstimatedVolume,
    GasChoice,
    GasSupply,
    Safeguards,
    days_table,
    emit_gases,
    gas_heat_value_field,
    read_days,
)

TWO_HEAT_VALUES = Interpretation(
    "QC.2.3.2 (2)",
    Text(
        "Equations 2-2 and 2-3 use one symbol for two heat values, which do not cancel: the day’s mean in 2-2, and "
        "the sample’s in 2-3.",
        "Les équations 2-2 et 2-3 emploient un même symbole pour deux pouvoirs calorifiques, qui ne s’annulent pas : "
        "la moyenne du jour dans 2-2 et celui de l’échantillon dans 2-3.",
    ),
)
EQ_2_2 = Equation(
    "2-2",
    "QC.2.3.2 (2)",
    CO2,
    "CO_2 = sum(ij, PCS_{ij} * GRF_{ij} * FE_{ij})",
    interpretations=(TWO_HEAT_VALUES,),
)
EQ_2_3 = Equation(
    "2-3",
    "QC.2.3.2 (2)",
    Text("CO₂ emission factor of the day", "Facteur d’émission de CO₂ du jour"),
    "FE_{ij} = TC_{ij} / PCS_{ij} * MM_{ij} / CVM * 3.664 * 0.001",
    "t/MJ",
)
DAILY_MEAN = Text("Day’s mean higher heat value", "Pouvoir calorifique supérieur moyen du jour")
WITH_A_FACTOR = Text("Rows with their CO₂ emission factor", "Lignes ayant leur facteur d’émission de CO₂")
CONVERTED = Text(
    "Rows whose lower heat value is converted", "Lignes dont le pouvoir calorifique inférieur est converti"
)

_lower = is_one_of("heat_value_basis", "lower")


class TwoHeatValues(AnalysedDay):
    sample_heat_value = gas_heat_value_field(
        Text("Sample’s higher heat value", "Pouvoir calorifique supérieur de l’échantillon"), needed=True
    ).optional()
    daily_heat_value = gas_heat_value_field(DAILY_MEAN, when=lambda scope: not _lower(scope), needed=True).optional()
    lower_heat_value = gas_heat_value_field(
        Text("Day’s mean lower heat value", "Pouvoir calorifique inférieur moyen du jour"),
        "PCI",
        when=_lower,
        needed=True,
    ).optional()
    conversion_factor = Number(
        Text("Week’s ratio of higher to lower heat value", "Rapport PCS/PCI de la semaine"),
        "FC",
        positive=True,
        plausible=between("1", "1.2"),
        when=_lower,
        needed=True,
    ).optional()


class HeatValueDay(TwoHeatValues, EstimatedVolume):
    pass


class HeatValueDays(GasSupply):
    fuel = GasChoice(*REFINERY_GASES, "flexigas")
    crude_capacity = Number(
        Text("Refinery’s crude oil capacity", "Capacité de production de pétrole brut de la raffinerie"),
        unit="kL/day",
        positive=True,
        plausible=between("100", "200000"),
        needed=True,
        help=Text(
            "A small refinery may measure weekly (QC.2.4.4): each row then holds a week’s volume.",
            "Une petite raffinerie peut mesurer chaque semaine (QC.2.4.4) : chaque ligne contient alors le volume "
            "d’une semaine.",
        ),
    ).optional()
    heat_value_basis = Choice(
        Text("Heat value given by the continuous system", "Pouvoir calorifique donné par le système en continu"),
        {"higher": Text("Higher", "Supérieur"), "lower": Text("Lower", "Inférieur")},
        default="higher",
    )
    days = days_table(HeatValueDay)


class HeatValue(HeatValueDays, Safeguards):
    pass


@QC2.method(
    "qc2.heat_value",
    HeatValue,
    title=Text(
        "Refinery gas or flexigas, with its heat value measured continuously",
        "Gaz de raffinerie ou flexigaz, avec son pouvoir calorifique mesuré en continu",
    ),
    summary=Text(
        "A continuous system gives each day’s mean heat value, and samples give the carbon per unit of energy.",
        "Un système en continu donne le pouvoir calorifique moyen de chaque jour, et des échantillons donnent le "
        "carbone par unité d’énergie.",
    ),
    citation="QC.2.3.2 (2)",
    equations=(EQ_2_2, EQ_2_3, EQ_1_12, EQ_1_16, EQ_1_17, EQ_1_18, *SUPPLY_EQUATIONS),
    tables=("1-3",),
    interpretations=(NO_FACTOR,),
)
def by_heat_value(calc: Calculation, x: HeatValue) -> None:
    small = x.crude_capacity is not None and x.crude_capacity <= calc.edition.parameter("qc2.small_refinery_capacity")
    daily = ["lower_heat_value", "conversion_factor"] if _lower(x.scope) else ["daily_heat_value"]
    burnt = read_days(calc, x, ["carbon_content", "molecular_weight", "sample_heat_value", *daily], weekly=small)
    heat_values = _from_lower(calc, burnt) if _lower(x.scope) else [day.analyses["daily_heat_value"] for day in burnt]
    rows = [
        RowValues(day.row, heat, day.row.volume, factor)
        for day, heat, factor in zip(burnt, heat_values, _factors(calc, burnt), strict=True)
    ]
    periods = [day.period(heat) for day, heat in zip(burnt, heat_values, strict=True)]
    emit_gases(calc, x, periods, calc.apply(EQ_2_2, ij=rows))
    report_composition(calc, x.burnt(), burnt, len(x.days))


def _factors(calc: Calculation, burnt: Sequence[Burnt]) -> list[Value]:
    rows = _analyses(burnt, "carbon_content", "sample_heat_value", "molecular_weight")
    return calc.apply_each(EQ_2_3, rows, CVM, label=WITH_A_FACTOR)


def _from_lower(calc: Calculation, burnt: Sequence[Burnt]) -> list[Value]:
    rows = _analyses(burnt, "lower_heat_value", "conversion_factor")
    return [value.called("PCS_{ij}") for value in calc.apply_each(EQ_1_17, rows, label=CONVERTED, each=DAILY_MEAN)]


def _analyses(burnt: Sequence[Burnt], *names: str) -> list[RowValues]:
    return [RowValues(day.row, *(day.analyses[name] for name in names)) for day in burnt]
