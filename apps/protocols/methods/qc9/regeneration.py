"""QC.9.3.1: catalyst regeneration, by the carbon that the catalyst loses or at a monitored stack."""

from decimal import Decimal

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Day,
    Equation,
    Inputs,
    Line,
    Number,
    Share,
    Table,
    Text,
    Value,
    Words,
    between,
)
from apps.protocols.methods.qc1.carbon_dioxide import CO2
from apps.protocols.methods.qc9 import QC9
from apps.protocols.methods.shared.analyses import days_in
from apps.protocols.methods.shared.constants import CO2_PER_CARBON, THOUSANDTH
from apps.protocols.methods.shared.doubts import check_negative_share, check_scale
from apps.protocols.methods.shared.process_stack import PROCESS_STACK_EQUATIONS, ProcessStack, emit_process_stack

EQ_9_4 = Equation("9-4", "QC.9.3.1 (2)", CO2, r"CO_2 = \sum_{i=1}^{n} CR × (TC_{usés} − TC_{régén})_i × 3.664 × 0.001")
EQ_9_5 = Equation("9-5", "QC.9.3.1 (3)", CO2, "CO_2 = TRC × (TC_{usés} − TC_{régén}) × H × 3.664")
GAINS_CARBON = Text(
    "The regenerated catalyst holds more carbon than the spent one. The two may have been swapped.",
    "Le catalyseur régénéré contient plus de carbone que le catalyseur usé. Les deux sont peut-être intervertis.",
)


class CatalystCarbon(Inputs):
    spent_carbon = Share(
        Text("Carbon content of the spent catalyst", "Teneur en carbone du catalyseur usé"),
        "TC_{usés}",
        "kg/kg",
        of="C",
        plausible=between("0.002", "0.35"),
    )
    regenerated_carbon = Share(
        Text("Carbon content of the regenerated catalyst", "Teneur en carbone du catalyseur régénéré"),
        "TC_{régén}",
        "kg/kg",
        of="C",
        default=ZERO,
        plausible=between("0", "0.05"),
        help=Text("Zero if none is detected.", "Zéro si aucun carbone n’est détecté."),
    )

    def carbon_lost(self, calc: Calculation) -> Decimal:
        if self.regenerated_carbon > self.spent_carbon:
            calc.warning("implausible_value", GAINS_CARBON, "QC.9.3.1", self.at("regenerated_carbon"))
        return self.spent_carbon - self.regenerated_carbon

    def contents(self) -> tuple[Value, Value]:
        return self.spent_carbon, self.regenerated_carbon


class Batch(Inputs):
    date = Day(Text("Date", "Date"))
    unit = Words(Text("Unit", "Unité de procédé")).optional()
    catalyst = Number(Text("Catalyst regenerated", "Catalyseur régénéré"), "CR", "kg", plausible=between("0", "2e6"))


class Cycle(Batch, CatalystCarbon):
    pass


class PeriodicRegeneration(Inputs):
    cycles = Table(
        Text("Regeneration cycles", "Cycles de régénération"), Cycle, dated_by="date", idle_if_zero=("catalyst",)
    )


@QC9.method(
    "qc9.periodic_regeneration",
    PeriodicRegeneration,
    title=Text("Catalyst regeneration: periodic", "Régénération de catalyseurs : périodique"),
    summary=Text(
        "A catalyst is regenerated in cycles, and its carbon is measured before and after each one.",
        "Un catalyseur est régénéré par cycles, et son carbone est mesuré avant et après chacun.",
    ),
    citation="QC.9.3.1 (2)",
    equations=(EQ_9_4,),
)
def periodic_regeneration(calc: Calculation, x: PeriodicRegeneration) -> None:
    check_scale(calc, x)
    lines = [
        Line(row, row.catalyst * row.carbon_lost(calc) * CO2_PER_CARBON * THOUSANDTH, row.catalyst, *row.contents())
        for row in x.cycles.active()
    ]
    check_negative_share(calc, [line.result for line in lines], EQ_9_4.citation, x.at("cycles"))
    calc.emit("CO2", calc.sum(EQ_9_4, lines))


class Regenerator(Inputs):
    rate = Number(
        Text("Mean regeneration rate", "Taux moyen de régénération"), "TRC", "t/h", plausible=between("0", "20")
    )
    hours = Number(
        Text("Hours of operation in the year", "Heures d’exploitation dans l’année"),
        "H",
        "h",
        maximum=lambda scope: Decimal(24 * days_in(scope.year)),
    )


class ContinuousRegeneration(Regenerator, CatalystCarbon):
    pass


@QC9.method(
    "qc9.continuous_regeneration",
    ContinuousRegeneration,
    title=Text(
        "Catalyst regeneration: other continuous processes", "Régénération de catalyseurs : autres procédés continus"
    ),
    summary=Text(
        "A catalyst is regenerated continuously, as in a reformer. Not for fluid catalytic cracking or fluid coking.",
        "Un catalyseur est régénéré en continu, comme dans un reformeur. Ne vise pas le craquage catalytique à lit "
        "fluidisé ni la cokéfaction fluide.",
    ),
    citation="QC.9.3.1 (3)",
    equations=(EQ_9_5,),
)
def continuous_regeneration(calc: Calculation, x: ContinuousRegeneration) -> None:
    check_scale(calc, x)
    co2 = x.rate * x.carbon_lost(calc) * x.hours * CO2_PER_CARBON
    calc.emit("CO2", calc.step(EQ_9_5, co2, x.rate, *x.contents(), x.hours))


@QC9.method(
    "qc9.continuous_monitoring",
    ProcessStack,
    title=Text(
        "Catalyst regeneration: stack with continuous monitoring",
        "Régénération de catalyseurs : cheminée avec mesure en continu",
    ),
    summary=Text(
        "A system measures the regenerator’s CO₂. It must be used where there is one. List any fuel burnt upstream "
        "of it, as in a CO boiler.",
        "Un système mesure le CO₂ du régénérateur. Il doit être utilisé là où il existe. Saisissez tout combustible "
        "brûlé en amont, comme dans une chaudière à CO.",
    ),
    citation="QC.9.3.1",
    equations=PROCESS_STACK_EQUATIONS,
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: ProcessStack) -> None:
    emit_process_stack(calc, x)
