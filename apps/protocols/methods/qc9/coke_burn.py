"""QC.9.3.1 (1): the coke burnt off the catalyst of a fluid catalytic cracker or a fluid coker."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    ColumnValues,
    Equation,
    Interpretation,
    RowValues,
    Text,
    Value,
)
from apps.protocols.methods.qc1.carbon_dioxide import CO2
from apps.protocols.methods.qc9 import QC9
from apps.protocols.methods.qc9.regenerator_hours import CokeBurn, Hour, read_hours
from apps.protocols.methods.shared.analyses import ANALYSIS_EQUATIONS, check_share_replaced, unsampled_part
from apps.protocols.methods.shared.constants import THOUSANDTH
from apps.protocols.methods.shared.doubts import check_negative_share, check_scale
from apps.protocols.methods.shared.feedstocks import report_consumption
from apps.protocols.methods.shared.sampling import Sampling, check_frequency

HOURS_ARE_SUMMED = Interpretation(
    "QC.9.3.1 (1)",
    Text(
        "The terms of equation 9-2 are in kg/h, so the mean that it prints is the coke of one hour, not of a day. "
        "The hours are added up instead. The result as printed is also shown.",
        "Les termes de l’équation 9-2 sont en kg/h : la moyenne qu’elle imprime est le coke d’une heure, et non "
        "d’une journée. Les heures sont plutôt additionnées. Le résultat selon le texte imprimé est aussi indiqué.",
    ),
)
CARBON_OF_THE_DAY = Interpretation(
    "QC.9.3.1 (1), QC.9.4.1",
    Text(
        "Equation 9-1 has one carbon content, yet it is measured daily. A day’s own analysis replaces the single "
        "value.",
        "L’équation 9-1 n’a qu’une teneur en carbone, alors que celle-ci se mesure chaque jour. L’analyse d’un jour "
        "remplace la valeur unique.",
    ),
)
COKE = Text("Coke burnt", "Coke brûlé")
EQ_9_1 = Equation(
    "9-1", "QC.9.3.1 (1)", CO2, "CO_2 = sum(j, CB_j * TC * 3.664 * 0.001)", interpretations=(CARBON_OF_THE_DAY,)
)
EQ_9_2 = Equation(
    "9-2",
    "QC.9.3.1 (1)",
    COKE,
    "CB_i = [K_1 * Q_r * (%CO_2 + %CO) + K_2 * Q_a - K_3 * Q_r * (%CO / 2 + %CO_2 + %O_2)"
    " + K_3 * Q_oxy * %O_{2,oxy}] * t",
    "kg",
    (HOURS_ARE_SUMMED,),
)
EQ_9_3 = Equation(
    "9-3",
    "QC.9.3.1 (1)",
    Text("Exhaust gas flow", "Débit des gaz d’échappement"),
    "Q_r = (79 * Q_a + (100 - %O_{2,oxy}) * Q_oxy) / (100 - %CO_2 - %CO - %O_2)",
    "m³/min",
)
AS_PRINTED = Equation(
    "",
    "QC.9.3.1 (1)",
    Text("CO₂ with equation 9-2 as printed (not counted)", "CO₂ selon l’équation 9-2 telle qu’imprimée (non compté)"),
    "CO_2 = sum(j, CB_j / n_j * TC * 3.664 * 0.001)",
    interpretations=(HOURS_ARE_SUMMED,),
)
WITH_A_FLOW = Text("Hours with their exhaust gas flow", "Heures ayant leur débit de gaz d’échappement")
HOURS_RUN = Text("Hours of operation in the day", "Heures d’exploitation dans la journée")
NO_NITROGEN = Text(
    "CO₂, CO and O₂ add up to 100% of the exhaust or more, which leaves no nitrogen. Check the concentrations.",
    "Le CO₂, le CO et l’O₂ totalisent 100 % de l’échappement ou plus, ce qui ne laisse aucun azote. Vérifiez les "
    "concentrations.",
)
NEGATIVE_COKE = Text(
    "These flows and concentrations give a negative amount of coke.",
    "Ces débits et ces concentrations donnent une quantité de coke négative.",
)


@QC9.method(
    "qc9.coke_burn",
    CokeBurn,
    title=Text(
        "Catalyst regeneration: fluid catalytic cracking or fluid coking",
        "Régénération de catalyseurs : craquage catalytique à lit fluidisé ou cokéfaction fluide",
    ),
    summary=Text(
        "The coke burnt is worked out from the regenerator’s hourly air flow and exhaust. Only where no system "
        "measures the CO₂ emitted.",
        "Le coke brûlé est déduit du débit d’air horaire et de l’échappement du régénérateur. Seulement si aucun "
        "système ne mesure le CO₂ émis.",
    ),
    citation="QC.9.3.1 (1)",
    equations=(EQ_9_1, EQ_9_2, EQ_9_3, AS_PRINTED, *ANALYSIS_EQUATIONS),
    tables=("9-1",),
)
def coke_burn(calc: Calculation, x: CokeBurn) -> None:
    check_scale(calc, x)
    sampling = Sampling(calc)
    hours = read_hours(calc, x, sampling)
    for hour in hours:
        if hour.co2 + hour.co + hour.o2 >= 100:
            calc.error("invalid_input", NO_NITROGEN, "QC.9.3.1 (1)", hour.row.at("co2"))
    if calc.has_error:
        calc.not_calculated("CO2")
        return
    coke = _coke_by_hour(calc, hours) if hours else []
    _emit_by_day(calc, x, hours, coke)
    check_negative_share(calc, coke, "QC.9.3.1 (1)", x.at("hours"))
    unsampled = unsampled_part(sampling, {hour.row: kilograms for hour, kilograms in zip(hours, coke, strict=True)})
    check_share_replaced(calc, unsampled, Value(sum(coke, ZERO), "", COKE, "kg"), x.at("hours"))
    report_consumption(calc, "QC.9.2 (12)", COKE, sum(coke, ZERO) * THOUSANDTH, "t")


def _coke_by_hour(calc: Calculation, hours: Sequence[Hour]) -> list[Decimal]:
    starts = [hour.row.start for hour in hours]
    *measured, time = [
        (getattr(hours[0], name), [getattr(hour, name) for hour in hours])
        for name in ("air", "oxygen", "purity", "co2", "co", "o2", "time")
    ]
    flows = calc.apply_to_columns(EQ_9_3, ColumnValues(starts, *measured), label=WITH_A_FLOW)
    exhaust = Value(ZERO, EQ_9_3.symbol, EQ_9_3.title, EQ_9_3.unit), flows
    constants = [calc.edition.factor("9-1", f"k{n}", "value", f"K_{n}") for n in (1, 2, 3)]
    coke = calc.apply_to_columns(EQ_9_2, ColumnValues(starts, exhaust, *measured, time), *constants, summed=True)
    for hour, kilograms in zip(hours, coke, strict=True):
        if kilograms < 0:
            calc.warning("implausible_value", NEGATIVE_COKE, "QC.9.3.1 (1)", hour.row.at("o2"))
    return coke


def _emit_by_day(calc: Calculation, x: CokeBurn, hours: Sequence[Hour], coke: Sequence[Decimal]) -> None:
    days: dict[date, list[tuple[Hour, Decimal]]] = defaultdict(list)
    for hour, kilograms in zip(hours, coke, strict=True):
        days[hour.row.start.date()].append((hour, kilograms))
    analysed = {row.date: row.carbon_content for row in x.daily_carbon}
    counted, as_printed = [], []
    for day, parts in days.items():
        burnt = Value(sum((kilograms for _, kilograms in parts), ZERO), "CB_j", COKE, "kg")
        time = Value(sum((hour.time for hour, _ in parts), ZERO), "n_j", HOURS_RUN, "h")
        carbon = analysed[day] if day in analysed else x.need("carbon_content")
        counted.append(RowValues(day, burnt, carbon))
        as_printed.append(RowValues(day, burnt, time, carbon))
    calc.emit("CO2", calc.apply(EQ_9_1, j=counted))
    calc.apply(AS_PRINTED, j=as_printed)
    if analysed:
        check_frequency(calc, "daily", days, analysed, "QC.9.4.1 (1) d", x.at("daily_carbon"))
