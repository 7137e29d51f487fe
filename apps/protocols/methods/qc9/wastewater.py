"""QC.9.3.7: wastewater treatment."""

from collections import defaultdict
from datetime import date
from typing import Any

from apps.protocols.engine import (
    ZERO,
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
    Value,
    between,
    rows_of,
)
from apps.protocols.methods.qc9 import CH4, N2O, QC9
from apps.protocols.methods.shared.analyses import SHARE_REPLACED, check_share_replaced
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.sampling import check_frequency

MEAN_OF_QUARTERS = Interpretation(
    "QC.9.3.7",
    Text(
        "The equations take one “quarterly mean” for the whole year. It is read as the mean of the quarters’ results.",
        "Les équations prennent une seule « moyenne trimestrielle » pour toute l’année. Elle s’entend de la moyenne "
        "des résultats des trimestres.",
    ),
)
RANGE_NOT_USED = Interpretation(
    "QC.9.5",
    Text(
        "Table 9-3 gives a factor and a range for each treatment. The factor is applied; the range is for information.",
        "Le tableau 9-3 donne un facteur et une portée pour chaque traitement. Le facteur est appliqué; la portée "
        "est indicative.",
    ),
)
EQ_9_14 = Equation(
    "9-14",
    "QC.9.3.7 (1)",
    CH4,
    "CH_4 = [(Q * DCO_qmoy) - BOU] * CG * FCM * 0.001",
    interpretations=(MEAN_OF_QUARTERS, RANGE_NOT_USED),
)
EQ_9_15 = Equation("9-15", "QC.9.3.7 (2)", N2O, "N_2O = Q * TN_qmoy * FE_{N_2O} * 1.571 * 0.001")
QUARTERLY_MEAN = Equation(
    "", "QC.9.4.7", Text("Mean of the quarters", "Moyenne des trimestres"), "x = sum(q, x_q) / n", "kg/m³"
)

QUARTER = Text("Quarter {number}", "Trimestre {number}")
QUARTERS_ANALYSED = Text("Quarters with an analysis", "Trimestres ayant une analyse")
OR_SAMPLES = Text(
    "The mean of the four quarters. Or list the analyses below. 1,000 mg/L is 1 kg/m³.",
    "La moyenne des quatre trimestres. Ou saisissez les analyses ci-dessous. 1 000 mg/L font 1 kg/m³.",
)
BOTH_GIVEN = Text(
    "Give the year’s mean or its analyses, but not both.",
    "Donnez la moyenne annuelle ou ses analyses, mais pas les deux.",
)
TOO_MUCH_SLUDGE = Text(
    "The sludge removes more oxygen demand than the {load} kg that the wastewater brings.",
    "Les boues retirent plus de demande en oxygène que les {load} kg qu’apportent les eaux usées.",
)


def _oxygen_demand_field(**options: Any) -> Number:
    label = Text("Chemical oxygen demand", "Demande chimique en oxygène")
    return Number(
        label, "DCO_{qmoy}", "kg/m³", plausible=between("0.01", "20"), of="O2", aliases=("COD", "DCO"), **options
    )


def _nitrogen_field(**options: Any) -> Number:
    label = Text("Nitrogen in the effluent", "Azote dans les effluents")
    return Number(label, "TN_{qmoy}", "kg/m³", plausible=between("0", "0.5"), of="N", **options)


class WaterSample(Inputs):
    date = Day(Text("Date", "Date"))
    oxygen_demand = _oxygen_demand_field(needed=True).optional()
    nitrogen = _nitrogen_field(needed=True).optional()


class Wastewater(Inputs):
    treatment = Choice(Text("Treatment or discharge", "Traitement ou rejet"), rows_of("9-3"))
    volume = Number(
        Text("Wastewater treated in the year", "Eaux usées traitées dans l’année"),
        "Q",
        "m³",
        plausible=between("0", "1e8"),
        help=Text("The sum of the daily volumes.", "La somme des volumes quotidiens."),
    )
    sludge = Number(
        Text(
            "Oxygen demand removed as sludge in the year", "Demande en oxygène retirée sous forme de boues dans l’année"
        ),
        "BOU",
        "kg",
        default=ZERO,
        of="O2",
    )
    oxygen_demand = _oxygen_demand_field(help=OR_SAMPLES, needed=True).optional()
    nitrogen = _nitrogen_field(help=OR_SAMPLES, needed=True).optional()
    samples = Table(
        Text("Quarterly analyses", "Analyses trimestrielles"), WaterSample, dated_by="date", required=False, needed=True
    )


@QC9.method(
    "qc9.wastewater",
    Wastewater,
    title=Text("Wastewater treatment", "Traitement des eaux usées"),
    summary=Text(
        "CH₄ from the wastewater’s organic load, and N₂O from the nitrogen of the effluent.",
        "Le CH₄ de la charge organique des eaux usées et le N₂O de l’azote des effluents.",
    ),
    citation="QC.9.3.7",
    equations=(EQ_9_14, EQ_9_15, QUARTERLY_MEAN, SHARE_REPLACED),
    tables=("9-3",),
)
def wastewater(calc: Calculation, x: Wastewater) -> None:
    check_scale(calc, x)
    demand, nitrogen = _mean(calc, x, "oxygen_demand", "QC.9.4.7 (2)"), _mean(calc, x, "nitrogen", "QC.9.4.7 (4)")
    if x.sludge > (load := x.volume * demand):
        calc.error("negative_emissions", TOO_MUCH_SLUDGE.format(load=load), "QC.9.3.7 (1)", x.at("sludge"))
    capacity = calc.edition.parameter("qc9.methane_capacity", "CG")
    conversion = calc.edition.factor("9-3", x.treatment, "conversion", "FCM")
    calc.emit("CH4", calc.apply(EQ_9_14, x.volume, demand, x.sludge, capacity, conversion))
    factor = calc.edition.parameter("qc9.wastewater_n2o", "FE_{N_2O}")
    calc.emit("N2O", calc.apply(EQ_9_15, x.volume, nitrogen, factor))


def _mean(calc: Calculation, x: Wastewater, name: str, citation: str) -> Value:
    samples = [row for row in x.samples.active() if getattr(row, name) is not None]
    if not samples:
        return x.need(name)
    if getattr(x, name) is not None:
        calc.error("invalid_input", BOTH_GIVEN, place=x.at(name))
    quarters: dict[int, list[Value]] = defaultdict(list)
    for row in samples:
        quarters[(row.date.month + 2) // 3].append(getattr(row, name))
    whole_year = [date(calc.year, month, 1) for month in range(1, 13)]
    place = x.at("samples").of(WaterSample.fields()[name])
    check_frequency(calc, "quarterly", whole_year, [row.date for row in samples], citation, place)
    check_share_replaced(calc, x.volume * (4 - len(quarters)) / 4, x.volume, place)
    like = getattr(samples[0], name)
    means = [
        RowValues(QUARTER.format(number=number), Value(sum(found, ZERO) / len(found), "x_q", like.label, like.unit))
        for number, found in quarters.items()
    ]
    count = Value(len(means), "n", QUARTERS_ANALYSED)
    return calc.apply(QUARTERLY_MEAN, count, q=means, label=like.label, symbol=like.symbol)
