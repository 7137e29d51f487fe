"""QC.4.3.2 (1) a: the CO₂ of calcination, from a kiln's clinker and dust."""

from apps.protocols.engine import Calculation, Equation, Inputs, Interpretation, Line, Scope, Text, Value, Words
from apps.protocols.methods.qc4 import QC4
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS
from apps.protocols.methods.shared.doubts import check_negative_share, check_scale
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.oxides import co2_of_oxides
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
    r"CO_{2,c} = \sum_{i=1}^{12} [Cli × FE_{Cli} + Q_{PFC} × FE_{PFC}]_i",
)
EQ_4_2 = Equation(
    "4-2",
    CITATION,
    Text("Emission factor of the clinker", "Facteur d’émission du clinker"),
    r"FE_{Cli} = (CaO_{Cli} − \frac{CaO_{MPNC} × MPNC}{Cli}) × 0.785"
    r" + (MgO_{Cli} − \frac{MgO_{MPNC} × MPNC}{Cli}) × 1.092",
    "t/t",
)
EQ_4_3 = Equation(
    "4-3",
    CITATION,
    Text("Emission factor of the kiln dust", "Facteur d’émission des poussières"),
    r"FE_{PFC} = \frac{\frac{FE_{Cli}}{1 + FE_{Cli}} × d}{1 − \frac{FE_{Cli}}{1 + FE_{Cli}} × d}",
    "t/t",
)
EQ_4_4 = Equation(
    "4-4",
    CITATION,
    Text("Degree of calcination of the kiln dust", "Degré de calcination des poussières"),
    r"d = 1 − \frac{TCO_{2,PFC} × (1 − TCO_{2,MP})}{(1 − TCO_{2,PFC}) × TCO_{2,MP}}",
    "",
    (DUST_FREQUENCY,),
)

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
    steps: dict[Equation, list[Line]] = {EQ_4_1: [], EQ_4_2: [], EQ_4_3: [], EQ_4_4: []}

    def note(equation: Equation, line: Line) -> Value:
        steps[equation].append(line)
        return Value(line.result, equation.symbol, equation.title, equation.unit)

    parts = []
    for row in _months(calc, x):
        factor = note(EQ_4_2, _clinker_factor(calc, row))
        tonnes, terms = row.clinker * factor, [row.clinker, factor, row.kiln_dust]
        if row.kiln_dust:
            degree = note(EQ_4_4, _degree_of_calcination(calc, row))
            released = factor / (1 + factor) * degree
            dust_factor = note(EQ_4_3, Line(row, released / (1 - released), factor, degree))
            tonnes, terms = tonnes + row.kiln_dust * dust_factor, [*terms, dust_factor]
        note(EQ_4_1, Line(row, tonnes, *terms))
        parts += [row.clinker * factor, tonnes - row.clinker * factor]
    check_negative_share(calc, parts, CITATION, x.at("months"))

    report_each(calc, EQ_4_2, steps[EQ_4_2], "QC.4.2 (3) a")
    report_each(calc, EQ_4_4, steps[EQ_4_4], "QC.4.2 (4)")
    report_each(calc, EQ_4_3, steps[EQ_4_3], "QC.4.2 (3) h")
    co2 = calc.sum(EQ_4_1, steps[EQ_4_1])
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


def _clinker_factor(calc: Calculation, row: KilnMonth) -> Line:
    check_contents(calc, row, "clinker_cao", "clinker_mgo")
    check_contents(calc, row, "noncarbonate_cao", "noncarbonate_mgo")
    material = row.noncarbonate_material
    factor = co2_of_oxides(
        row.clinker_cao - row.noncarbonate_cao * material / row.clinker,
        row.clinker_mgo - row.noncarbonate_mgo * material / row.clinker,
    )
    if factor < 0:
        calc.warning("implausible_value", MORE_OXIDE_IN, CITATION, row.at("noncarbonate_material"))
    contents = row.clinker_cao, row.clinker_mgo, row.noncarbonate_cao, row.noncarbonate_mgo
    return Line(row, factor, *contents, material, row.clinker)


def _degree_of_calcination(calc: Calculation, row: KilnMonth) -> Line:
    dust, raw = row.dust_carbonate_co2, row.raw_carbonate_co2
    if dust > raw:
        calc.warning("implausible_value", RICHER_THAN_FEED, CITATION, row.at("dust_carbonate_co2"))
    return Line(row, 1 - dust * (1 - raw) / ((1 - dust) * raw), dust, raw)
