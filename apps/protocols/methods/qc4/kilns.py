"""QC.4.3.1 and QC.4.3.2 (2): what a cement kiln borrows from QC.1."""

from apps.protocols.engine import Calculation, Text
from apps.protocols.methods.qc4 import QC4
from apps.protocols.methods.shared.kiln_fuels import borrow_fuel_methods
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_stack import (
    PROCESS_STACK_EQUATIONS,
    STACK_SUMMARY,
    ProcessStack,
    emit_kiln_stack,
)


class CementStack(ProcessStack):
    organic_carbon_co2 = tonnes_field(
        Text("CO₂ from the oxidation of organic carbon", "CO₂ attribuable à l’oxydation du carbone organique"),
        of="CO2",
        expected="QC.4.2 (5)",
        help=Text(
            "By equation 4-5. It is reported, and adds nothing to the readings.",
            "Selon l’équation 4-5. Il est déclaré, mais ne s’ajoute pas aux mesures.",
        ),
    ).optional()


@QC4.method(
    "qc4.continuous_monitoring",
    CementStack,
    title=Text("Cement kiln with continuous monitoring", "Four à ciment avec mesure en continu"),
    summary=STACK_SUMMARY,
    citation="QC.4.3.1",
    equations=PROCESS_STACK_EQUATIONS,
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: CementStack) -> None:
    emit_kiln_stack(calc, x, "QC.4.2")


borrow_fuel_methods(
    QC4, Text("Cement kiln fuel", "Combustible d’un four à ciment"), "QC.4.3.2 (2)", "QC.4.2 (7)", start_up=True
)
