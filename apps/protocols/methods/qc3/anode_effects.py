"""QC.3.4.2 and QC.3.4.3: the CF₄ and C₂F₆ of anode effects, from a potline's daily records."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Day,
    Equation,
    Inputs,
    Interpretation,
    Number,
    Rows,
    RowValues,
    Share,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.engine.inputs import R
from apps.protocols.greenhouse.gases import gas_name, gas_symbol
from apps.protocols.methods.qc3 import QC3
from apps.protocols.methods.shared.calendars import report_by_day
from apps.protocols.methods.shared.coverage import check_year_covered, idle_periods_table
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.intervals import Span, more_months_apart
from apps.protocols.methods.shared.material_balance import tonnes_field

EITHER_GAS = Text("CF₄ or C₂F₆ from anode effects", "CF₄ ou C₂F₆ attribuable aux effets d’anode")
OF_GAS = Text("{gas} from anode effects", "{gas} attribuable aux effets d’anode")
TEST_RULE = "QC.3.6.1"

EFFICIENCY_AS_FRACTION = Interpretation(
    "QC.3.4.3",
    Text(
        "Current efficiency enters as a fraction, so the CF₄ coefficient is near 0.00001 t/t/mV. One in the usual "
        "form, in kg/t with efficiency in percent, is first divided by 100,000.",
        "L’efficacité de courant entre sous forme de fraction : le coefficient du CF₄ avoisine donc 0,00001 t/t/mV. "
        "Celui de la forme usuelle, en kg/t avec l’efficacité en pourcentage, est d’abord divisé par 100 000.",
    ),
)
EQ_3_7 = Equation("3-7", "QC.3.4.2", EITHER_GAS, "E = sum(i, pente * FEA * DEA * PQ)")
EQ_3_8 = Equation(
    "3-8",
    "QC.3.4.3",
    EITHER_GAS,
    "E = sum(i, CS * SEA / EC * PQ)",
    interpretations=(EFFICIENCY_AS_FRACTION,),
)

TEST_TOO_OLD = Text(
    "The performance test of {day} was more than {months} months old while the potline ran. It had to be repeated.",
    "Le test de rendement du {day} datait de plus de {months} mois pendant l’exploitation de la série. Il devait "
    "être refait.",
)
CHANGED_SINCE_TEST = Text(
    "The change of {day} came after the last performance test, which had to be repeated.",
    "Le changement du {day} est postérieur au dernier test de rendement, qui devait être refait.",
)
USUAL_FORM = Text(
    "This looks like a coefficient meant for an efficiency in percent. Divide it by 100,000 if it is in kg/t, or by "
    "100 if it is in t/t.",
    "Ce coefficient semble prévu pour une efficacité en pourcentage. Divisez-le par 100 000 s’il est en kg/t, ou par "
    "100 s’il est en t/t.",
)
# A coefficient meant for a percentage is at least a hundred times a usual one.
_SUSPECT_COEFFICIENTS = {"cf4_coefficient": Decimal("2e-4"), "c2f6_coefficient": Decimal("3e-5")}


def _days_table(row: type[R]) -> Table[R]:
    return Table(
        Text("Daily records", "Relevés quotidiens"),
        row,
        dated_by="date",
        unique=("date",),
        idle_if_zero=("aluminium",),
        long=True,
        help=Text(
            "One row for each day of the year, with a production of 0 when the potline was stopped.",
            "Une ligne par jour de l’année, avec une production de 0 lorsque la série était arrêtée.",
        ),
    )


def _slope_field(gas: str, low: str, high: str) -> Number:
    return Number(
        Text("{gas} slope", "Pente du {gas}").format(gas=gas_name(gas)),
        "pente",
        "(t/t)/(min/cell/day)",
        plausible=between(low, high),
        factor=True,
        help=Text(
            "In tonnes of gas per tonne of aluminium. Divide a slope in kg/t by 1,000.",
            "En tonnes de gaz par tonne d’aluminium. Divisez par 1 000 une pente en kg/t.",
        ),
    )


def _coefficient_field(gas: str, low: str, high: str, **options: Any) -> Number:
    label = Text("{gas} overvoltage coefficient", "Coefficient de surtension du {gas}").format(gas=gas_name(gas))
    return Number(label, "CS", "t/t/mV", plausible=between(low, high), factor=True, of=gas, per="Al", **options)


class PotlineDay(Inputs):
    date = Day(Text("Date", "Date"), aliases=("day", "jour"))
    aluminium = tonnes_field(
        Text("Aluminium produced", "Production d’aluminium"), "PQ", "5000", of="Al", aliases=("production",)
    )


class SlopeDay(PotlineDay):
    frequency = Number(
        Text("Anode effects per cell in the day", "Effets d’anode par cuve dans la journée"),
        "FEA",
        plausible=between("0", "5"),
        sampled="daily",
        aliases=("FEA", "AEF", "fréquence"),
    )
    duration = Number(
        Text("Duration of an anode effect", "Durée d’un effet d’anode"),
        "DEA",
        "min",
        default=lambda row: ZERO if row["frequency"] == 0 else None,
        plausible=between("0", "15"),
        sampled="daily",
        aliases=("DEA", "AED", "durée"),
    )


class OvervoltageDay(PotlineDay):
    overvoltage = Number(
        Text("Anode effect overvoltage, per cell", "Surtension due à l’effet d’anode, par cuve"),
        "SEA",
        "mV",
        plausible=between("0", "100"),
        sampled="daily",
        aliases=("SEA", "AEO", "surtension"),
    )
    current_efficiency = Share(
        Text("Current efficiency", "Efficacité de courant"),
        "EC",
        positive=True,
        plausible=between("0.8", "0.98"),
        aliases=("EC", "CE"),
    )


class Potline(Inputs):
    potline = Words(Text("Potline", "Série de cuves"), expected="QC.3.2 (12)").optional()
    tested_on = Day(
        Text("Date of the last performance test", "Date du dernier test de rendement"),
        by_year_end=True,
        expected=TEST_RULE,
        needed=True,
        help=Text(
            "The test that gave the figures below, by the USEPA and IAI protocol of April 2008.",
            "Le test qui a donné les valeurs ci-dessous, selon le protocole d’avril 2008 de l’USEPA et de l’IAI.",
        ),
    ).optional()
    changed_on = Day(
        Text(
            "Date of the last change affecting anode effects", "Date du dernier changement touchant les effets d’anode"
        ),
        needed=True,
        help=Text(
            "A change in the control algorithm, or in the distribution or duration of the effects, calls for a new "
            "test.",
            "Un changement de l’algorithme de contrôle, ou de la distribution ou de la durée des effets, exige un "
            "nouveau test.",
        ),
    ).optional()


class Slope(Potline):
    cf4_slope = _slope_field("CF4", "0.00003", "0.0005")
    c2f6_slope = _slope_field("C2F6", "0.000001", "0.0001")
    days = _days_table(SlopeDay)
    idle_periods = idle_periods_table()


class Overvoltage(Potline):
    cf4_coefficient = _coefficient_field("CF4", "0.000002", "0.0001", help=EFFICIENCY_AS_FRACTION.text)
    c2f6_coefficient = _coefficient_field("C2F6", "0.0000001", "0.00002")
    days = _days_table(OvervoltageDay)
    idle_periods = idle_periods_table()


@QC3.method(
    "qc3.pfc_slope",
    Slope,
    title=Text("Anode effects, by the slope method", "Effets d’anode, selon la méthode de la pente"),
    summary=Text(
        "You record the frequency and duration of anode effects each day. Add one source for each potline.",
        "Vous relevez chaque jour la fréquence et la durée des effets d’anode. Ajoutez une source par série de cuves.",
    ),
    citation="QC.3.4.2",
    equations=(EQ_3_7,),
)
def by_slope(calc: Calculation, x: Slope) -> None:
    check_scale(calc, x)
    days = x.days.active()
    records = [RowValues(day, day.frequency, day.duration, day.aluminium) for day in days]
    _emit_pfc(calc, "CF4", EQ_3_7, records, x.cf4_slope)
    _emit_pfc(calc, "C2F6", EQ_3_7, records, x.c2f6_slope)
    report_by_day(calc, x.days, {"frequency": "QC.3.2 (12) b", "duration": "QC.3.2 (12) c"})
    _check_potline(calc, x, x.days, days)


@QC3.method(
    "qc3.pfc_overvoltage",
    Overvoltage,
    title=Text("Anode effects, by the Péchiney method", "Effets d’anode, selon la méthode Péchiney"),
    summary=Text(
        "You record the overvoltage of anode effects each day. Add one source for each potline.",
        "Vous relevez chaque jour la surtension due aux effets d’anode. Ajoutez une source par série de cuves.",
    ),
    citation="QC.3.4.3",
    equations=(EQ_3_8,),
)
def by_overvoltage(calc: Calculation, x: Overvoltage) -> None:
    check_scale(calc, x, *_SUSPECT_COEFFICIENTS)
    days = x.days.active()
    records = [RowValues(day, day.overvoltage, day.current_efficiency, day.aluminium) for day in days]
    _emit_pfc(calc, "CF4", EQ_3_8, records, x.cf4_coefficient)
    _emit_pfc(calc, "C2F6", EQ_3_8, records, x.c2f6_coefficient)
    for name, suspect in _SUSPECT_COEFFICIENTS.items():
        if getattr(x, name) >= suspect:
            calc.warning("coefficient_in_other_form", USUAL_FORM, "QC.3.4.3", x.at(name))
    report_by_day(calc, x.days, {"overvoltage": "QC.3.2 (12) g", "current_efficiency": "QC.3.2 (12) h"})
    _check_potline(calc, x, x.days, days)


def _emit_pfc(calc: Calculation, gas: str, equation: Equation, rows: Sequence[RowValues], *terms: Value) -> None:
    tonnes = calc.apply(equation, *terms, i=rows, label=OF_GAS.format(gas=gas_name(gas)), symbol=gas_symbol(gas))
    calc.emit(gas, tonnes)
    calc.report("QC.3.2 (3)", tonnes)


def _check_potline(calc: Calculation, x: Potline, table: Rows[R], running: Sequence[PotlineDay]) -> None:
    report_by_day(calc, table, {"aluminium": "QC.3.2 (12) d"})
    calc.report("QC.3.2 (12) d", table.total("aluminium"))
    calc.report("QC.3.2 (12) e", Value(len(running), "n", Text("Days of operation", "Jours d’exploitation")))
    covered = [Span(day, day) for day in table.column("date")]
    check_year_covered(calc, covered, x.need("idle_periods"), "QC.3.2 (12)", x.at("days"))
    if x.tested_on is None or not running:
        return
    months, last_day = calc.edition.parameter("qc3.test_interval"), running[-1].date
    if more_months_apart(x.tested_on, last_day, months):
        message = TEST_TOO_OLD.format(day=x.tested_on, months=months)
        calc.breach("factor_outdated", message, f"{TEST_RULE} (1)", x.at("tested_on"))
    if x.changed_on and x.tested_on < x.changed_on <= last_day:
        message = CHANGED_SINCE_TEST.format(day=x.changed_on)
        calc.breach("factor_outdated", message, f"{TEST_RULE} (2), (3)", x.at("changed_on"))
