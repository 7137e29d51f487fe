"""QC.6.3.1: a monitored stack."""

from apps.protocols.engine import Calculation, Inputs, Table, Text
from apps.protocols.methods.qc6 import ANNUAL_HYDROGEN, QC6
from apps.protocols.methods.shared.feedstocks import Feedstock, gas_volume_field, report_amount, report_consumption
from apps.protocols.methods.shared.process_stack import PROCESS_STACK_EQUATIONS, ProcessStack, emit_process_stack


class Production(Inputs):
    hydrogen = gas_volume_field(ANNUAL_HYDROGEN, "H_2", "5e9", expected="QC.6.2 (3)").optional()
    feedstocks = Table(
        Text("Feedstocks, including petroleum coke", "Matières premières, y compris le coke de pétrole"),
        Feedstock,
        required=False,
        expected="QC.6.2 (2)",
    )


class HydrogenStack(ProcessStack, Production):
    pass


@QC6.method(
    "qc6.continuous_monitoring",
    HydrogenStack,
    title=Text("Hydrogen, at a stack with continuous monitoring", "Hydrogène, à une cheminée avec mesure en continu"),
    summary=Text(
        "A system measures the CO₂ of the hydrogen plant. List any fuel whose flue gas goes through the same stack.",
        "Un système mesure le CO₂ de l’usine d’hydrogène. Saisissez tout combustible dont les gaz passent par la "
        "même cheminée.",
    ),
    citation="QC.6.3.1",
    equations=PROCESS_STACK_EQUATIONS,
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: HydrogenStack) -> None:
    emit_process_stack(calc, x)
    for row in x.feedstocks:
        report_consumption(calc, "QC.6.2 (2)", row.name, row.quantity, row.quantity.unit)
    if x.hydrogen is not None:
        report_amount(calc, "QC.6.2 (3)", ANNUAL_HYDROGEN, x.hydrogen, "m³")
