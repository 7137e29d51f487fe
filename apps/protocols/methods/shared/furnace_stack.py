"""A monitored furnace, with the materials charged to it. QC.14 (lead) and QC.15 (zinc) are the same, word for word."""

from dataclasses import replace

from apps.protocols.engine import Calculation, RowValues, Text
from apps.protocols.methods.shared.borrowing import required_method
from apps.protocols.methods.shared.process_months import OF_ROW
from apps.protocols.methods.shared.process_stack import (
    PROCESS_STACK_EQUATIONS,
    STACK_SUMMARY,
    ProcessStack,
    emit_process_stack,
)

WITHIN_READINGS = Text(
    "CO₂ from the materials, already in the readings", "CO₂ attribuable aux matériaux, déjà compris dans les mesures"
)
ONLY_REPORTED = Text(
    "They are reported, and add nothing to the readings.", "Ils sont déclarés, mais ne s’ajoutent pas aux mesures."
)
NO_MATERIALS = Text(
    "The materials must be reported even where the stack is monitored.",
    "Les matériaux doivent être déclarés même lorsque la cheminée est surveillée en continu.",
)


def declare_furnace_stack(balance_key: str) -> None:
    """`balance_key` names the protocol's mass balance, whose table of materials and equation the stack takes."""
    balance = required_method(balance_key)
    protocol, section, [equation] = balance.protocol, balance.protocol.number, balance.equations

    class FurnaceStack(ProcessStack):
        materials = replace(balance.inputs.fields()["materials"], required=False, help=ONLY_REPORTED)

    @protocol.method(
        f"{balance_key.partition('.')[0]}.continuous_monitoring",
        FurnaceStack,
        title=Text("{protocol}, with continuous monitoring", "{protocol}, avec mesure en continu").format(
            protocol=protocol.title
        ),
        summary=STACK_SUMMARY,
        citation=f"{section}.3.1",
        equations=(*PROCESS_STACK_EQUATIONS, equation),
        monitored=True,
    )
    def by_monitoring(calc: Calculation, x: FurnaceStack) -> None:
        emit_process_stack(calc, x)
        if not x.materials:
            calc.warning("detail_missing", NO_MATERIALS, f"{section}.2", x.at("materials"))
            return
        rows = x.materials.active()
        materials = [RowValues(row, row.quantity, row.carbon_content) for row in rows]
        results = calc.apply_each(equation, materials, label=WITHIN_READINGS, summed=True)
        for row, tonnes in zip(rows, results, strict=True):
            calc.report(f"{section}.2 (2)", tonnes, OF_ROW.format(label="CO₂", row=row.row_name()))
