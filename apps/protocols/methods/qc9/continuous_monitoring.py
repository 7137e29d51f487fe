"""QC.9.3.1: catalyst regeneration, at a monitored stack."""

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.qc9 import QC9
from apps.protocols.methods.shared.process_stack import PROCESS_STACK_EQUATIONS, ProcessStack, emit_process_stack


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
