"""QC.9.3.9: leaks from the components of the gas supply systems."""

from decimal import Decimal
from functools import cache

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
    Value,
    Words,
    between,
    rows_of,
)
from apps.protocols.methods.qc9 import CH4, QC9
from apps.protocols.methods.shared.analyses import check_sampled_this_year
from apps.protocols.methods.shared.doubts import check_scale

NET_OF_BACKGROUND = Interpretation(
    "QC.9.3.9",
    Text(
        "A screening value is taken net of the background concentration. Zero follows equation 9-18, a value up to "
        "and including 9,999 ppmv follows 9-19, and a higher one 9-20. The year’s screenings are added up within "
        "each equation.",
        "Le résultat de détection s’entend net de la concentration ambiante. Zéro relève de l’équation 9-18, un "
        "résultat jusqu’à 9 999 ppmv inclusivement, de 9-19, et un résultat supérieur, de 9-20. Les détections de "
        "l’année sont additionnées dans chaque équation.",
    ),
)
EQ_9_17 = Equation(
    "9-17",
    "QC.9.3.9 (1)",
    CH4,
    "CH_4 = (E_COV0 + E_COVCF + E_COVF) * FC_COV * 0.001",
    interpretations=(NET_OF_BACKGROUND,),
)
EQ_9_18 = Equation(
    "9-18",
    "QC.9.3.9 (2)",
    Text("VOC of the components screened at zero", "COV des composantes au résultat nul"),
    "E_COV0 = sum(i, NC_i * FE_zi * t)",
    "kg",
)
EQ_9_19 = Equation(
    "9-19",
    "QC.9.3.9 (3)",
    Text(
        "VOC of the components within the screening range", "COV des composantes au résultat dans la plage de détection"
    ),
    "E_COVCF = sum(i, NC_i * σ_i * VD_ij ^ β_i * t_ij)",
    "kg",
)
EQ_9_20 = Equation(
    "9-20",
    "QC.9.3.9 (4)",
    Text(
        "VOC of the components above the screening range",
        "COV des composantes au résultat supérieur à la plage de détection",
    ),
    "E_COVF = sum(i, NC_i * FE_i * t)",
    "kg",
)


class Screening(Inputs):
    component = Choice(Text("Type of component", "Type de composante"), rows_of("9-5"))
    tag = Words(Text("Tag or screening", "Repère ou détection")).optional()
    screening_value = Number(
        Text("Screening value, net of background", "Résultat de détection, net de la concentration ambiante"),
        "VD_{ij}",
        "ppmv",
        maximum=Decimal(1_000_000),
    )
    count = Number(
        Text("Number of components", "Nombre de composantes"),
        "NC_i",
        whole=True,
        default=Decimal(1),
        plausible=between("0", "500000"),
    )
    hours = Number(
        Text("Time since the last screening", "Temps écoulé depuis la dernière détection"),
        "t",
        "h",
        plausible=between("0", "8784"),
        help=Text(
            "For a value within the screening range, the time since the leak began, if it is known.",
            "Pour un résultat dans la plage de détection, le temps écoulé depuis le début de la fuite, s’il est connu.",
        ),
    )


class EquipmentLeaks(Inputs):
    readings = Table(
        Text("Screening results", "Résultats de détection"),
        Screening,
        idle_if_zero=("count",),
        long=True,
        help=Text(
            "One row for each component and screening of the year. Components of one type with the same result and "
            "time may share a row.",
            "Une ligne par composante et par détection de l’année. Les composantes d’un même type qui ont le même "
            "résultat et la même durée peuvent partager une ligne.",
        ),
    )
    screened_on = Day(
        Text("Date of the year’s last screening", "Date de la dernière détection de l’année"),
        by_year_end=True,
        help=Text(
            "By the code CCME-EPC-73F, with an instrument that detects CH₄.",
            "Selon le code CCME-EPC-73F, avec un instrument qui détecte le CH₄.",
        ),
    ).optional()
    voc_to_ch4 = Number(
        Text("CH₄ per unit of VOC", "CH₄ par unité de COV"),
        "FC_{COV}",
        default="qc9.leak_voc_to_ch4",
        factor=True,
        of="CH4",
        by="mass",
        plausible=between("0", "1"),
        help=Text(
            "From an analysis at the source. Leave it blank for the regulation’s default.",
            "Selon une analyse à la source. Laissez vide pour la valeur par défaut du règlement.",
        ),
    )


@QC9.method(
    "qc9.equipment_leaks",
    EquipmentLeaks,
    title=Text("Equipment leaks", "Émissions fugitives des composantes d’équipements"),
    summary=Text(
        "CH₄ that leaks from the natural gas and fuel gas systems and the pressure swing adsorption units, from the "
        "year’s screenings.",
        "Le CH₄ qui fuit des réseaux de gaz naturel et de gaz combustible et des unités d’adsorption à modulation de "
        "pression, selon les détections de l’année.",
    ),
    citation="QC.9.3.9",
    equations=(EQ_9_17, EQ_9_18, EQ_9_19, EQ_9_20),
    tables=("9-5",),
)
def equipment_leaks(calc: Calculation, x: EquipmentLeaks) -> None:
    check_scale(calc, x)

    @cache
    def factor(component: str, column: str, symbol: str) -> Value:
        return calc.edition.factor("9-5", component, column, symbol)

    ceiling = calc.edition.parameter("qc9.highest_screening_value")
    screenings: dict[Equation, list[RowValues]] = {EQ_9_18: [], EQ_9_19: [], EQ_9_20: []}
    at_zero, in_range, above = screenings.values()
    for row in x.readings.active():
        count, screened, hours = row.count, row.screening_value, row.hours
        if 0 < screened <= ceiling:
            sigma, beta = factor(row.component, "sigma", "σ_i"), factor(row.component, "beta", "β_i")
            in_range.append(RowValues(row, count, screened, sigma, beta, t_ij=hours))
        else:
            rate = factor(row.component, "pegged", "FE_i") if screened else factor(row.component, "zero", "FE_{zi}")
            (above if screened else at_zero).append(RowValues(row, count, rate, hours))
    parts = [calc.apply(equation, i=rows) for equation, rows in screenings.items()]
    calc.emit("CH4", calc.apply(EQ_9_17, *parts, x.voc_to_ch4))
    check_sampled_this_year(calc, x, "screened_on", "QC.9.4.9 (3)")
