"""QC.4.3.2 (1) a: the CO₂ of calcination, from a kiln's clinker and dust."""

from collections.abc import Mapping

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    RowValues,
    Scope,
    Text,
    Value,
    Words,
)
from apps.protocols.methods.qc4 import QC4
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.doubts import check_negative_share, check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_months import (
    Monthly,
    MonthlyAnalyses,
    analysis_field,
    check_contents,
    check_months,
    estimates_field,
    month_grid,
    report_each,
)
from apps.protocols.methods.shared.row_parts import row_parts

CITATION = "QC.4.3.2 (1) a"
DUST_FREQUENCY = Interpretation(
    "QC.4.4",
    Text(
        "The 2010 text sets no frequency for the carbonate CO₂ of the dust and raw materials, so one analysis a year "
        "is enough. The 2015 order has the carbonate left in the dust determined each quarter; its other quarterly "
        "and monthly additions concern terms that these equations lack. A month with no analysis takes that of its "
        "quarter or year, or the mean of its neighbours where there are several.",
        "Le texte de 2010 ne fixe aucune fréquence pour le CO₂ carbonaté des poussières et des matières premières : "
        "une analyse par année suffit. L’arrêté de 2015 fait déterminer chaque trimestre le carbonate restant dans "
        "les poussières; ses autres ajouts visent des termes absents de ces équations. Un mois sans analyse prend "
        "celle de son trimestre ou de l’année, ou la moyenne de ses voisines s’il y en a plusieurs.",
    ),
)
EQ_4_1 = Equation(
    "4-1",
    CITATION,
    Text("CO₂ from calcination", "CO₂ attribuable à la calcination"),
    "CO_{2,c} = sum(i, Cli * FE_Cli + Q_PFC * FE_PFC)",
)
EQ_4_2 = Equation(
    "4-2",
    CITATION,
    Text("Emission factor of the clinker", "Facteur d’émission du clinker"),
    "FE_Cli = (CaO_Cli - (CaO_MPNC * MPNC) / Cli) * 0.785 + (MgO_Cli - (MgO_MPNC * MPNC) / Cli) * 1.092",
    "t/t",
)
EQ_4_3 = Equation(
    "4-3",
    CITATION,
    Text("Emission factor of the kiln dust", "Facteur d’émission des poussières"),
    "FE_PFC = (FE_Cli / (1 + FE_Cli) * d) / (1 - FE_Cli / (1 + FE_Cli) * d)",
    "t/t",
)
EQ_4_4 = Equation(
    "4-4",
    CITATION,
    Text("Degree of calcination of the kiln dust", "Degré de calcination des poussières"),
    "d = 1 - (TCO_{2,PFC} * (1 - TCO_{2,MP})) / ((1 - TCO_{2,PFC}) * TCO_{2,MP})",
    "",
    (DUST_FREQUENCY,),
)

NO_DUST_FACTOR = Value(ZERO, "FE_{PFC}", EQ_4_3.title, EQ_4_3.unit)

NO_CLINKER = Text(
    "With no clinker, this month has no emission factor. Enter its dust and materials with the month whose clinker "
    "they went with.",
    "Sans clinker, ce mois n’a pas de facteur d’émission. Saisissez ses poussières et ses matières au mois du "
    "clinker correspondant.",
)
MORE_OXIDE_IN = Text(
    "The non-carbonate materials bring more oxides than the clinker holds, which gives a negative factor.",
    "Les matières non carbonatées apportent plus d’oxydes que n’en contient le clinker, d’où un facteur négatif.",
)
RICHER_THAN_FEED = Text(
    "The dust holds more carbonate CO₂ than the raw materials, which gives a negative degree of calcination. For "
    "uncalcined dust, enter the raw materials’ content.",
    "Les poussières contiennent plus de CO₂ carbonaté que les matières premières, d’où un degré de calcination "
    "négatif. Pour des poussières non calcinées, saisissez la teneur des matières premières.",
)


def _weighing(scope: Scope) -> Text:
    if scope.edition.applies("order_of_2015"):
        return Text(
            "Weighed with the equipment used for accounting, and reconciled with inventory data.",
            "Pesé avec l’équipement servant à la comptabilité, en concordance avec les données d’inventaire.",
        )
    return Text("Weighed with the equipment used for inventory.", "Pesé avec l’équipement servant à l’inventaire.")


class KilnMonth(Monthly):
    clinker = tonnes_field(Text("Clinker produced", "Clinker produit"), "Cli", "5e5", help=_weighing)
    clinker_cao = analysis_field(Text("CaO in the clinker", "CaO du clinker"), "CaO_{Cli}", "0.55", "0.72", of="CaO")
    clinker_mgo = analysis_field(Text("MgO in the clinker", "MgO du clinker"), "MgO_{Cli}", "0", "0.06", of="MgO")
    noncarbonate_material = tonnes_field(
        Text("Non-carbonate raw materials", "Matières premières non carbonatées"), "MPNC", "2e5"
    )
    noncarbonate_cao = analysis_field(
        Text("CaO in those materials", "CaO de ces matières"), "CaO_{MPNC}", "0", "0.7", of="CaO"
    )
    noncarbonate_mgo = analysis_field(
        Text("MgO in those materials", "MgO de ces matières"), "MgO_{MPNC}", "0", "0.2", of="MgO"
    )
    kiln_dust = tonnes_field(
        Text("Dust discarded, not recycled", "Poussières rejetées et non recyclées"), "Q_{PFC}", "5e4"
    )
    dust_carbonate_co2 = analysis_field(
        Text("Carbonate CO₂ in the dust", "CO₂ carbonaté des poussières"),
        "TCO_{2,PFC}",
        "0",
        "0.4",
        "quarterly",
        of="CO2",
    )
    raw_carbonate_co2 = analysis_field(
        Text("Carbonate CO₂ in the raw materials", "CO₂ carbonaté des matières premières"),
        "TCO_{2,MP}",
        "0.25",
        "0.44",
        "annual",
        positive=True,
        of="CO2",
    )


class Kiln(Inputs):
    kiln = Words(Text("Kiln", "Four de calcination"), expected="QC.4.2 (3)").optional()
    months = month_grid(KilnMonth, "clinker")
    estimate = estimates_field().optional()


@QC4.method(
    "qc4.calcination",
    Kiln,
    title=Text("Calcination in a cement kiln", "Calcination dans un four à ciment"),
    summary=Text(
        "From the month’s clinker and dust, analysed by ASTM C114. Add one source for each kiln, and others for the "
        "organic carbon and the kilns’ fuels.",
        "Selon le clinker et les poussières du mois, analysés selon la norme ASTM C114. Ajoutez une source par four, "
        "et d’autres pour le carbone organique et les combustibles des fours.",
    ),
    citation=CITATION,
    equations=(EQ_4_1, EQ_4_2, EQ_4_3, EQ_4_4, *ANALYSIS_EQUATIONS),
)
def calcination(calc: Calculation, x: Kiln) -> None:
    check_scale(calc, x)
    factors = _clinker_factors(calc, _months(calc, x))
    of_dust = _dust_factors(calc, {row: factor for row, factor in factors.items() if row.kiln_dust})
    months = [
        RowValues(row, row.clinker, factor, row.kiln_dust, of_dust.get(row, NO_DUST_FACTOR))
        for row, factor in factors.items()
    ]
    co2 = calc.apply(EQ_4_1, i=months)

    # The clinker and the dust are judged apart, so that one does not hide a negative result of the other.
    dustless = [RowValues(row, row.clinker, factor, row.kiln_dust, NO_DUST_FACTOR) for row, factor in factors.items()]
    from_both, from_clinker = row_parts(calc, EQ_4_1, "i", months), row_parts(calc, EQ_4_1, "i", dustless)
    from_dust = [both - clinker for both, clinker in zip(from_both, from_clinker, strict=True)]
    check_negative_share(calc, [*from_clinker, *from_dust], CITATION, x.at("months"))

    calc.emit("CO2", co2)
    calc.report("QC.4.2 (2)", co2)
    calc.report("QC.4.2 (3) b", x.months.total("clinker"))


def _months(calc: Calculation, x: Kiln) -> list[KilnMonth]:
    check_months(calc, x.months, "QC.4.2 (3)")
    rows = []
    for row in x.months:
        if not row.clinker and (row.scope["kiln_dust"] or row.scope["noncarbonate_material"]):
            calc.error("invalid_input", NO_CLINKER, CITATION, row.at("clinker"))
        else:
            rows.append(row)
    needs = {
        "clinker": ["clinker_cao", "clinker_mgo"],
        "noncarbonate_material": ["noncarbonate_cao", "noncarbonate_mgo"],
        "kiln_dust": ["dust_carbonate_co2", "raw_carbonate_co2"],
    }
    frequencies = dict.fromkeys(needs["kiln_dust"], ("annual", "QC.4.4 (2)"))
    if calc.edition.applies("order_of_2015"):
        frequencies |= dict.fromkeys(needs["noncarbonate_material"], ("monthly", "QC.4.4 (4)"))
        frequencies["dust_carbonate_co2"] = ("quarterly", "QC.4.4 (8)")
    analyses = MonthlyAnalyses(calc)
    completed = analyses.complete(rows, needs, "QC.4.4 (1)", frequencies)
    analyses.check_share(x.at("months"))
    return completed


def _clinker_factors(calc: Calculation, months: list[KilnMonth]) -> dict[KilnMonth, Value]:
    terms = {}
    for row in months:
        check_contents(calc, row, "clinker_cao", "clinker_mgo")
        check_contents(calc, row, "noncarbonate_cao", "noncarbonate_mgo")
        contents = row.clinker_cao, row.clinker_mgo, row.noncarbonate_cao, row.noncarbonate_mgo
        terms[row] = (*contents, row.noncarbonate_material, row.clinker)
    factors = report_each(calc, EQ_4_2, terms, "QC.4.2 (3) a")
    for row, factor in factors.items():
        if factor < 0:
            calc.warning("implausible_value", MORE_OXIDE_IN, CITATION, row.at("noncarbonate_material"))
    return factors


def _dust_factors(calc: Calculation, of_clinker: Mapping[KilnMonth, Value]) -> dict[KilnMonth, Value]:
    contents = {row: (row.dust_carbonate_co2, row.raw_carbonate_co2) for row in of_clinker}
    for row, (dust, raw) in contents.items():
        if dust > raw:
            calc.warning("implausible_value", RICHER_THAN_FEED, CITATION, row.at("dust_carbonate_co2"))
    degrees = report_each(calc, EQ_4_4, contents, "QC.4.2 (4)")
    return report_each(calc, EQ_4_3, {row: (of_clinker[row], degrees[row]) for row in degrees}, "QC.4.2 (3) h")
