"""QC.6.3.2: the carbon of the feedstocks, less what is declared elsewhere."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from apps.common.folding import fold
from apps.protocols.engine import (
    ZERO,
    Calculation,
    Day,
    Equation,
    Flag,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.methods.qc1.bills import PRORATED
from apps.protocols.methods.qc1.carbon_dioxide import CO2
from apps.protocols.methods.qc6 import ANNUAL_HYDROGEN, QC6
from apps.protocols.methods.shared.analyses import (
    ANALYSIS_EQUATIONS,
    check_share_replaced,
    complete_analysis,
    unsampled_part,
)
from apps.protocols.methods.shared.daily_rows import DailyRows, daily_table, last_day_field
from apps.protocols.methods.shared.doubts import check_negative_rows, check_scale
from apps.protocols.methods.shared.feedstocks import (
    gas_volume_field,
    moisture_of_state,
    report_amount,
    report_consumption,
    state_field,
    temperature_of_state,
    unit_of_state,
)
from apps.protocols.methods.shared.process_days import operating_days_field, stream_stoppages_table
from apps.protocols.methods.shared.row_parts import row_parts
from apps.protocols.methods.shared.sampling import Sampling, check_frequency
from apps.protocols.methods.shared.streams import streams

ANY_STATE = Interpretation(
    "QC.6.3.2",
    Text(
        "Equation 6-1 is written for gases, though QC.6.2 names liquids and solids too. These enter in kilolitres or "
        "tonnes, with their kilograms of carbon per kilolitre or tonne.",
        "L’équation 6-1 est écrite pour les gaz, bien que QC.6.2 vise aussi les liquides et les solides. Ceux-ci "
        "entrent en kilolitres ou en tonnes, avec leurs kilogrammes de carbone par kilolitre ou par tonne.",
    ),
)
BIOMASS_APART = Interpretation(
    "QC.6.2 (2) d",
    Text(
        "The CO₂ of a solid biomass feedstock is counted as biomass CO₂.",
        "Le CO₂ d’une matière première de biomasse solide est compté comme CO₂ de la biomasse.",
    ),
)
EQ_6_1 = Equation("6-1", "QC.6.3.2", CO2, "CO_2 = sum(ij, [(Q_j * TC_j) - S_j] * 3.664 * 0.001)")
MEAN_CARBON = Text("Mean carbon content: {name}", "Teneur en carbone moyenne : {name}")
WHERE_DECLARED = Text(
    "Carbon may be subtracted only if its CO₂ or CH₄ is declared elsewhere. Name the sources that declare it.",
    "Du carbone ne peut être soustrait que si son CO₂ ou son CH₄ est déclaré ailleurs. Nommez les sources qui le "
    "déclarent.",
)
TWO_STATES = Text(
    "Other rows of this feedstock are of biomass, and this one is not. Give its state, or another name.",
    "D’autres lignes de cette matière sont de la biomasse, mais non celle-ci. Indiquez son état, ou un autre nom.",
)
_NATURAL_GAS = re.compile(r"\b(?:natural gas|gaz naturel|gn|ng)\b")
_USUAL_CARBON = {"m³": between("0.1", "2.5"), "kL": between("250", "1100"), "t": between("100", "980")}


class FeedstockDay(Inputs):
    date = Day(Text("Date", "Date"), aliases=("day", "jour"))
    feedstock = Words(Text("Feedstock", "Matière première"))
    state = state_field(default="gas")
    volume = Number(
        Text("Quantity consumed", "Quantité consommée"),
        "Q_j",
        unit_of_state,
        plausible=lambda row: between("0", "2e8" if unit_of_state(row) == "m³" else "2e5"),
        aliases=("volume", "quantity", "quantité"),
        gas_temperature=temperature_of_state,
        moisture=moisture_of_state,
        help=Text("Gases at 20 °C and 101.325 kPa.", "Gaz à 20 °C et 101,325 kPa."),
    )
    carbon_content = Number(
        Text("Carbon content", "Teneur en carbone"),
        "TC_j",
        lambda row: f"kg/{unit_of_state(row)}",
        plausible=lambda row: _USUAL_CARBON[unit_of_state(row)],
        aliases=("carbon", "carbone", "TC"),
        of="C",
        gas_temperature=temperature_of_state,
        moisture=moisture_of_state,
        needed=True,
    ).optional()
    carbon_reported_elsewhere = Number(
        Text("Carbon declared under another source", "Carbone déclaré sous une autre source"),
        "S_j",
        "kg",
        default=ZERO,
        of="C",
        help=Text(
            "Such as off-gas sent to the fuel gas system, to another unit or to the flare.",
            "Par exemple, le gaz résiduaire envoyé au réseau de gaz combustible, à une autre unité ou à la torche.",
        ),
    )
    hydrogen = gas_volume_field(
        Text("Hydrogen produced", "Hydrogène produit"),
        "H_2",
        "5e8",
        help=Text("Once for each day, on any of its rows.", "Une fois par jour, sur l’une de ses lignes."),
    ).optional()
    end = last_day_field().optional()


class FeedstockBalance(Inputs):
    days = daily_table(
        FeedstockDay,
        "volume",
        "carbon_reported_elsewhere",
        help=Text(
            "One row for each day and feedstock. A feedstock named “Natural gas” needs one analysis a month; others, "
            "one a day. Declare the fuel of the furnaces under QC.1.",
            "Une ligne par jour et par matière première. Celle nommée « Gaz naturel » exige une analyse par mois; "
            "les autres, une par jour. Déclarez le combustible des fours sous QC.1.",
        ),
    )
    natural_gas_mixed = Flag(
        Text(
            "Natural gas is mixed with another feedstock before it is consumed",
            "Le gaz naturel est mélangé à une autre matière première avant sa consommation",
        )
    )
    reported_in = Words(
        Text("Sources that declare the carbon subtracted", "Sources qui déclarent le carbone soustrait")
    ).optional()
    idle_periods = stream_stoppages_table()
    operating_days = operating_days_field().optional()


@QC6.method(
    "qc6.feedstock_balance",
    FeedstockBalance,
    title=Text("Hydrogen, by feedstock balance", "Hydrogène, par bilan des matières premières"),
    summary=Text(
        "You measure each day’s feedstocks and analyse their carbon, and no system measures the process’s CO₂.",
        "Vous mesurez les matières premières de chaque jour et analysez leur carbone, et aucun système ne mesure le "
        "CO₂ du procédé.",
    ),
    citation="QC.6.3.2",
    equations=(EQ_6_1, PRORATED, *ANALYSIS_EQUATIONS),
    interpretations=(ANY_STATE, BIOMASS_APART),
)
def feedstock_balance(calc: Calculation, x: FeedstockBalance) -> None:
    check_scale(calc, x)
    days = DailyRows(calc, x.days, "feedstock", ["volume", "carbon_reported_elsewhere", "hydrogen"])
    days.check_year("QC.6.4 (1)")
    every_row = [row for stream in days.streams for row in stream.rows]
    contents: dict[FeedstockDay, Value] = {}
    for named in days.streams:
        _check_states(calc, [row for row in named.rows if row.volume])
        for rows in streams(named.rows, "state"):
            analysed = [row for row in named.analysed if row.scope["state"] == rows[0].state]
            contents |= _carbon_contents(calc, x, rows, analysed, days.sampling)
    _emit(calc, x, contents, [ANY_STATE] * any(row.state != "gas" for row in every_row))

    fed: dict[Inputs, Decimal] = {row: row.volume * content for row, content in contents.items()}
    carbon = Value(sum(fed.values(), ZERO), "", Text("Carbon fed", "Carbone alimenté"), "kg")
    check_share_replaced(calc, unsampled_part(days.sampling, fed), carbon, x.at("days"))
    metered = [row.date for row in every_row if row.hydrogen is not None]
    operating = [day for row in every_row if row.volume for day in days.days_of(row)]
    check_frequency(calc, "daily", operating, metered, "QC.6.4 (3)", x.at("days").of(FeedstockDay.fields()["hydrogen"]))
    if metered:
        report_amount(calc, "QC.6.2 (3)", ANNUAL_HYDROGEN, days.total("hydrogen"), "m³")
    if x.days.total("carbon_reported_elsewhere") and not x.reported_in:
        calc.warning("detail_missing", WHERE_DECLARED, "QC.6.3.2", x.at("reported_in"))


def _emit(
    calc: Calculation, x: FeedstockBalance, contents: Mapping[FeedstockDay, Value], notes: list[Interpretation]
) -> None:
    terms = {row: RowValues(row, row.volume, carbon, row.carbon_reported_elsewhere) for row, carbon in contents.items()}
    parts = row_parts(calc, EQ_6_1, "ij", terms.values())
    check_negative_rows(calc, list(terms), parts, EQ_6_1.citation, x.at("days"))
    calc.emit("CO2", calc.apply(EQ_6_1, ij=[terms[row] for row in terms if row.state != "biomass"], notes=notes))
    if biomass := [terms[row] for row in terms if row.state == "biomass"]:
        label = Text("CO₂ from biomass", "CO₂ de la biomasse")
        calc.emit_biomass_co2(calc.apply(EQ_6_1, ij=biomass, label=label, notes=[BIOMASS_APART]))


def _check_states(calc: Calculation, fed: Sequence[FeedstockDay]) -> None:
    """A state written on the first row alone would leave the others fossil."""
    others = [row for row in fed if row.state != "biomass"]
    if 0 < len(others) < len(fed):
        calc.error("invalid_input", TWO_STATES, place=others[0].at("state"))


def _carbon_contents(
    calc: Calculation,
    x: FeedstockBalance,
    stream: Sequence[FeedstockDay],
    analysed: Sequence[FeedstockDay],
    sampling: Sampling,
) -> dict[FeedstockDay, Value]:
    """For each of one feedstock's rows that enters equation 6-1."""
    fed = [row for row in stream if row.volume]
    name, unit = stream[0].scope["feedstock"] or "", unit_of_state(stream[0].scope)
    monthly = _NATURAL_GAS.search(fold(name)) and not x.natural_gas_mixed
    rule = ("monthly", "QC.6.4 (2) b") if monthly else ("daily", "QC.6.4 (2) a")
    contents = list(zip(fed, complete_analysis(sampling, fed, analysed, "carbon_content", *rule), strict=True))
    if fed:
        total = sum((row.volume for row in fed), ZERO)
        mean = sum((row.volume * carbon for row, carbon in contents), ZERO) / total
        report_consumption(calc, "QC.6.2 (2)", name, total, unit)
        calc.report("QC.6.2 (4)", Value(mean, "TC_j", MEAN_CARBON.format(name=name), f"kg/{unit}"))
    no_carbon = FeedstockDay.fields()["carbon_content"].present(ZERO, stream[0].scope)
    return dict(contents) | {row: no_carbon for row in stream if not row.volume and row.carbon_reported_elsewhere}
