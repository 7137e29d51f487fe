"""QC.8.3.1 and QC.8.3.2 (2): what a lime kiln borrows from QC.1."""

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.qc8 import QC8
from apps.protocols.methods.shared.kiln_fuels import borrow_fuel_methods
from apps.protocols.methods.shared.process_stack import (
    PROCESS_STACK_EQUATIONS,
    STACK_SUMMARY,
    ProcessStack,
    emit_kiln_stack,
)


@QC8.method(
    "qc8.continuous_monitoring",
    ProcessStack,
    title=Text("Lime kiln with continuous monitoring", "Four à chaux avec mesure en continu"),
    summary=STACK_SUMMARY,
    citation="QC.8.3.1",
    equations=PROCESS_STACK_EQUATIONS,
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: ProcessStack) -> None:
    emit_kiln_stack(calc, x, "QC.8.2")


borrow_fuel_methods(
    QC8, Text("Lime kiln fuel", "Combustible d’un four à chaux"), "QC.8.3.2 (2)", "QC.8.2 (5)", start_up=True
)
