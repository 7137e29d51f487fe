"""QC.2.3.1: a monitored stack."""

from apps.protocols.engine import Calculation, Inputs, Text
from apps.protocols.methods.qc2 import QC2
from apps.protocols.methods.shared.borrowing import borrow
from apps.protocols.methods.shared.feedstocks import report_consumption


def _report_gases(calc: Calculation, x: Inputs) -> None:
    for use in calc.result.fuels:
        if use.unit == "m³" and use.quantity is not None:
            report_consumption(calc, "QC.2.2 (2)", use.label, use.quantity, use.unit)


borrow(
    QC2,
    "qc2.continuous_monitoring",
    "qc1.continuous_monitoring",
    "QC.2.3.1",
    title=Text(
        "Fuel gas, at a stack with continuous monitoring", "Gaz combustible, à une cheminée avec mesure en continu"
    ),
    summary=Text(
        "A system measures the CO₂ of equipment that burns fuel gas. List flexigas or associated gas as another "
        "gaseous fuel.",
        "Un système mesure le CO₂ d’un équipement qui brûle du gaz combustible. Saisissez le flexigaz ou les gaz "
        "associés comme autre combustible gazeux.",
    ),
    then=_report_gases,
)
