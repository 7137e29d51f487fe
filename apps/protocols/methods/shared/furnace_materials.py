"""The carbon of the materials charged to a furnace. QC.14 (lead) and QC.15 (zinc) are the same, word for word."""

from collections.abc import Iterable

from apps.protocols.engine import Calculation, Choice, Equation, Inputs, Line, Protocol, Table, Text, Value
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import Material, balance_line
from apps.protocols.methods.shared.process_months import OF_ROW
from apps.protocols.methods.shared.process_stack import (
    PROCESS_STACK_EQUATIONS,
    STACK_SUMMARY,
    ProcessStack,
    emit_process_stack,
)

MATERIALS = Text(
    "Materials containing carbon used in the furnace", "Matériaux contenant du carbone utilisés dans le four"
)
FROM_MATERIALS = Text(
    "CO₂ from the materials used in the furnace", "CO₂ attribuable aux matériaux utilisés dans le four"
)
WITHIN_READINGS = Text(
    "CO₂ from the materials, already in the readings", "CO₂ attribuable aux matériaux, déjà compris dans les mesures"
)
SOURCES_OF_CONTENT = {
    "supplier": Text("The supplier’s data", "Données du fournisseur"),
    "astm_e1941": Text("ASTM E1941-04 (ores and alloys)", "ASTM E1941-04 (minerais et alliages)"),
    "astm_d5373": Text("ASTM D5373-08 (reducing agents, electrodes)", "ASTM D5373-08 (agents réducteurs, électrodes)"),
    "astm_c25": Text("ASTM C25-06 (fluxes)", "ASTM C25-06 (fondants)"),
}
NO_MATERIALS = Text(
    "The materials must be reported even where the stack is monitored.",
    "Les matériaux doivent être déclarés même lorsque la cheminée est surveillée en continu.",
)


class FurnaceMaterial(Material):
    content_from = Choice(Text("Source of the content", "Provenance de la teneur"), SOURCES_OF_CONTENT).optional()


class Furnace(Inputs):
    materials = Table(
        MATERIALS,
        FurnaceMaterial,
        idle_if_zero=("quantity",),
        help=Text(
            "Ores, reducing agents, electrodes and fluxes, weighed as for inventory. Obtain each carbon content "
            "every year.",
            "Minerais, agents réducteurs, électrodes et fondants, pesés comme pour l’inventaire. Obtenez chaque "
            "teneur en carbone tous les ans.",
        ),
    )


class FurnaceStack(ProcessStack):
    materials = Table(
        MATERIALS,
        FurnaceMaterial,
        idle_if_zero=("quantity",),
        required=False,
        help=Text(
            "They are reported, and add nothing to the readings.",
            "Ils sont déclarés, mais ne s’ajoutent pas aux mesures.",
        ),
    )


def declare_furnace_methods(protocol: Protocol, key: str, equation_number: str) -> None:
    section = protocol.number
    equation = Equation(equation_number, f"{section}.3.2", FROM_MATERIALS, r"CO_2 = \sum_{i}^{n} (M_i × TC_i) × 3.664")

    def by_material(calc: Calculation, materials: Iterable[Material]) -> list[Line]:
        lines = [balance_line(row, [(row.quantity, row.carbon_content)]) for row in materials]
        for line in lines:
            label = OF_ROW.format(label="CO₂", row=line.name())
            calc.report(f"{section}.2 (2)", Value(line.result, "CO_2", label, "t"))
        return lines

    @protocol.method(
        key,
        Furnace,
        title=Text("{protocol}, by mass balance", "{protocol}, par bilan massique").format(protocol=protocol.title),
        summary=Text(
            "You know the year’s quantity and carbon content of each material used in the furnace.",
            "Vous connaissez la quantité annuelle et la teneur en carbone de chaque matériau utilisé dans le four.",
        ),
        citation=equation.citation,
        equations=(equation,),
    )
    def by_mass_balance(calc: Calculation, x: Furnace) -> None:
        check_scale(calc, x)
        co2 = calc.sum(equation, by_material(calc, x.materials.active()))
        calc.emit("CO2", co2)
        calc.report(f"{section}.2 (1)", co2)

    @protocol.method(
        f"{key.partition('.')[0]}.continuous_monitoring",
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
        if x.materials:
            calc.sum(equation, by_material(calc, x.materials.active()), label=WITHIN_READINGS)
        else:
            calc.warning("detail_missing", NO_MATERIALS, f"{section}.2", x.at("materials"))
