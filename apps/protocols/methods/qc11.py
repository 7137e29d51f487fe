"""QC.11: sodium carbonate production, at a monitored stack, and the kilns' fuels."""

from dataclasses import replace

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.shared.borrowing import required_method
from apps.protocols.methods.shared.kiln_fuels import borrow_fuel_methods
from apps.protocols.methods.shared.process_months import warn_of_absent_months
from apps.protocols.methods.shared.process_stack import (
    PROCESS_STACK_EQUATIONS,
    STACK_SUMMARY,
    ProcessStack,
    emit_kiln_stack,
)

_BY_BALANCE = required_method("qc11.calcination")
QC11 = _BY_BALANCE.protocol


class SodaAshStack(ProcessStack):
    months = replace(
        _BY_BALANCE.inputs.fields()["months"],
        required=False,
        expected="QC.11.2 (3)",
        help=Text(
            "These data are reported even with a monitored stack, and add nothing to the readings.",
            "Ces données sont déclarées même avec une cheminée surveillée, mais ne s’ajoutent pas aux mesures.",
        ),
    )


@QC11.method(
    "qc11.continuous_monitoring",
    SodaAshStack,
    title=Text("Soda ash kiln with continuous monitoring", "Four à carbonate de sodium avec mesure en continu"),
    summary=STACK_SUMMARY,
    citation="QC.11.3.1 (1)",
    equations=PROCESS_STACK_EQUATIONS,
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: SodaAshStack) -> None:
    emit_kiln_stack(calc, x, "QC.11.2 (2)")
    if x.months:
        warn_of_absent_months(calc, x.months, "QC.11.2 (3)")


borrow_fuel_methods(
    QC11, Text("Soda ash kiln fuel", "Combustible d’un four à carbonate de sodium"), "QC.11.2 (2)", "QC.11.2 (2)"
)
