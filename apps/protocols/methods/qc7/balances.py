"""QC.7.3.2: the carbon balances of coke, iron and steel, sinter and direct reduction."""

from collections.abc import Sequence

from apps.common.folding import fold
from apps.protocols.engine import (
    ZERO,
    Calculation,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Share,
    Table,
    Text,
    Value,
    between,
)
from apps.protocols.engine.calculation import in_force
from apps.protocols.engine.inputs import R
from apps.protocols.methods.qc7 import QC7, materials
from apps.protocols.methods.qc7.materials import REPORTED_CH4, Methane, emit_methane, kind_field
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import (
    CARBON_CONTENT,
    Material,
    NamedMaterial,
    tonnes_field,
)

ONE_PROCESS = Interpretation(
    "QC.7.3.2 (1)",
    Text(
        "Each process is a source of its own and gives one term of equation 7-1. The total of QC.7 adds them up.",
        "Chaque procédé est une source distincte et donne un terme de l’équation 7-1. Le total de QC.7 les additionne.",
    ),
)
CARBON_THAT_LEAVES = Interpretation(
    "QC.7.3.2 (2)",
    Text(
        "As printed, equation 7-2 adds the coke produced and the coke oven gas sent off site. Their carbon leaves "
        "the ovens unburnt, so it is subtracted. The result as printed is shown too, and is not counted.",
        "Telle qu’imprimée, l’équation 7-2 additionne le coke produit et le gaz de cokerie transféré. Leur carbone "
        "sort des fours sans être brûlé : il est donc soustrait. Le résultat selon le texte imprimé est aussi "
        "montré, sans être compté.",
    ),
)
BY_ROW = Interpretation(
    "QC.7.3.2",
    Text(
        "The text prints a term for each kind of material, and each is a quantity times its carbon content. The terms "
        "are taken row by row: i stands for what is consumed, and j for what is produced or sent off site.",
        "Le texte imprime un terme par type de matière, chacun étant une quantité multipliée par sa teneur en carbone. "
        "Les termes sont pris ligne par ligne : i désigne ce qui est consommé, et j, ce qui est produit ou transféré.",
    ),
)
_BALANCE = "[sum(i, M_i * TC_i) - sum(j, M_j * TC_j)] * 3.664"
EQ_7_1 = Equation(
    "7-1",
    "QC.7.3.2 (1)",
    Text("CO₂ from iron and steel processes", "CO₂ attribuable aux procédés sidérurgiques"),
    "CO_2 = CO_{2,COKE} + CO_{2,FER,ACIER} + CO_{2,AGGL} + CO_{2,FRD}",
    interpretations=(ONE_PROCESS,),
)
EQ_7_2 = Equation(
    "7-2",
    "QC.7.3.2 (2)",
    Text("CO₂ from metallurgical coke production", "CO₂ attribuable à la production de coke métallurgique"),
    "CO_{2,COKE} = " + _BALANCE,
    interpretations=(CARBON_THAT_LEAVES, BY_ROW),
)
EQ_7_2_AS_PRINTED = Equation(
    "7-2",
    "QC.7.3.2 (2)",
    Text("Result as printed, not counted", "Résultat selon le texte imprimé, non compté"),
    "CO_{2,COKE} = [sum(i, M_i * TC_i) + sum(k, M_k * TC_k) - sum(j, M_j * TC_j)] * 3.664",
)
EQ_7_3 = Equation(
    "7-3",
    "QC.7.3.2 (3)",
    Text("CO₂ from iron and steel production", "CO₂ attribuable à la production de fer et d’acier"),
    "CO_{2,FER,ACIER} = " + _BALANCE,
    interpretations=(BY_ROW,),
)
EQ_7_4 = Equation(
    "7-4",
    "QC.7.3.2 (4)",
    Text("CO₂ from sinter production", "CO₂ attribuable à la production d’aggloméré"),
    "CO_{2,AGGL} = " + _BALANCE,
    interpretations=(BY_ROW,),
)
EQ_7_5 = Equation(
    "7-5",
    "QC.7.3.2 (5)",
    Text("CO₂ from direct reduced iron production", "CO₂ attribuable à la production de fer par réduction directe"),
    "CO_{2,FRD} = [sum(i, FRD_i * TC_i) - FRD * TC_FRD] * 3.664",
    interpretations=(BY_ROW,),
)

# What tells the coke and its gas from the by-products, in a row that has no category.
_COKE_OR_GAS = {
    fold(name) for name in ("Coke", "Metallurgical coke", "Coke métallurgique", "Coke oven gas", "Gaz de cokerie")
}


def _consumed(row: type[R]) -> Table[R]:
    return Table(
        Text("Materials consumed", "Matières consommées"),
        row,
        idle_if_zero=("quantity",),
        help=Text(
            "Gases too are in tonnes. Do not declare these materials again as fuels under QC.1. Analyse fuels as "
            "QC.1.5.5 says and limestone and dolomite by ASTM C25; take the electrodes’ content from their supplier.",
            "Les gaz aussi sont en tonnes. Ne déclarez pas de nouveau ces matières comme combustibles selon QC.1. "
            "Analysez les combustibles selon QC.1.5.5, le calcaire et la dolomite selon la norme ASTM C25; obtenez "
            "du fournisseur la teneur des électrodes.",
        ),
    )


def _produced(row: type[R]) -> Table[R]:
    return Table(
        Text("Products, and what is sent off site", "Produits et matières transférées hors de l’établissement"),
        row,
        idle_if_zero=("quantity",),
        help=Text("Their carbon is subtracted.", "Leur carbone est soustrait."),
    )


class CokeInput(Material):
    kind = kind_field(materials.COKE_IN, "QC.7.2 (2)")


class CokeOutput(Material):
    kind = kind_field(materials.COKE_OUT, "QC.7.2 (2)")


class SteelInput(Material):
    kind = kind_field(materials.STEEL_IN, "QC.7.2 (3)")


class SteelOutput(Material):
    kind = kind_field(materials.STEEL_OUT, "QC.7.2 (3)")


class SinterInput(Material):
    kind = kind_field(materials.SINTER_IN, "QC.7.2 (4)")


class Reductant(NamedMaterial):
    energy = Number(Text("Energy in the year", "Énergie annuelle"), "FRD_i", "GJ", plausible=between("0", "1e8"))
    carbon_per_gj = Number(CARBON_CONTENT, "TC_i", "t/GJ", plausible=between("0.01", "0.04"), of="C")
    kind = kind_field(materials.REDUCTANTS, "QC.7.2 (5)")


class CokeMaterials(Inputs):
    consumed = _consumed(CokeInput)
    produced = _produced(CokeOutput)


class SteelMaterials(Inputs):
    consumed = _consumed(SteelInput)
    produced = _produced(SteelOutput)


class SinterMaterials(Inputs):
    consumed = _consumed(SinterInput)
    produced = Table(materials.SINTER_OUT["off_gas_sent"], Material, idle_if_zero=("quantity",), required=False)


class ReductionMaterials(Inputs):
    reductants = Table(Text("Reducing agents", "Agents réducteurs"), Reductant, idle_if_zero=("energy",))
    iron = tonnes_field(materials.REDUCED_IRON, "FRD")
    iron_carbon_content = Share(
        Text("Carbon content of the iron", "Teneur en carbone du fer"),
        "TC_{FRD}",
        plausible=between("0", "0.06"),
        of="C",
        by="mass",
        help=Text("By ASTM E1019 or E351.", "Selon la norme ASTM E1019 ou E351."),
    )


class Coke(CokeMaterials, Methane):
    pass


class Steel(SteelMaterials, Methane):
    pass


class Sinter(SinterMaterials, Methane):
    pass


class DirectReduction(ReductionMaterials, Methane):
    pass


@QC7.method(
    "qc7.coke",
    Coke,
    title=Text("Metallurgical coke production", "Production de coke métallurgique"),
    summary=Text(
        "The carbon that enters the coke ovens, less that of the coke and of what is sent off site.",
        "Le carbone qui entre dans les fours à coke, moins celui du coke et des matières transférées.",
    ),
    citation=EQ_7_2.citation,
    equations=(EQ_7_1, EQ_7_2, REPORTED_CH4),
)
def coke(calc: Calculation, x: Coke) -> None:
    check_scale(calc, x)
    co2 = _balance(calc, EQ_7_2, x.consumed.active(), x.produced.active())
    # An edition that gives the equation a new formula leaves no misprint to show.
    if in_force(EQ_7_2, calc.edition) is EQ_7_2:
        calc.apply(
            EQ_7_2_AS_PRINTED,
            i=_streams(x.consumed.active(), "i"),
            k=_streams([row for row in x.produced.active() if _is_coke_or_gas(row)], "k"),
            j=_streams([row for row in x.produced.active() if not _is_coke_or_gas(row)], "j"),
        )
    _book(calc, x, co2, "QC.7.2 (2) a")


@QC7.method(
    "qc7.iron_and_steel",
    Steel,
    title=Text("Iron and steel production", "Production de fer et d’acier"),
    summary=Text(
        "The carbon that enters blast, oxygen and electric arc furnaces, less that of the metal and of the gas sent "
        "off site.",
        "Le carbone qui entre dans les hauts fourneaux, les convertisseurs et les fours à arc, moins celui du métal "
        "et du gaz transféré.",
    ),
    citation=EQ_7_3.citation,
    equations=(EQ_7_1, EQ_7_3, REPORTED_CH4),
)
def iron_and_steel(calc: Calculation, x: Steel) -> None:
    check_scale(calc, x)
    _book(calc, x, _balance(calc, EQ_7_3, x.consumed.active(), x.produced.active()), "QC.7.2 (3) a")


@QC7.method(
    "qc7.sinter",
    Sinter,
    title=Text("Sinter production", "Production d’aggloméré"),
    summary=Text(
        "The carbon that enters the sinter plant, less that of the off-gas sent off site.",
        "Le carbone qui entre dans l’atelier d’agglomération, moins celui du gaz d’échappement transféré.",
    ),
    citation=EQ_7_4.citation,
    equations=(EQ_7_1, EQ_7_4, REPORTED_CH4),
)
def sinter(calc: Calculation, x: Sinter) -> None:
    check_scale(calc, x)
    _book(calc, x, _balance(calc, EQ_7_4, x.consumed.active(), x.produced.active()), "QC.7.2 (4) a")


@QC7.method(
    "qc7.direct_reduction",
    DirectReduction,
    title=Text("Iron production by direct reduction", "Production de fer par réduction directe"),
    summary=Text(
        "The carbon of the natural gas, coke and breeze, by their energy, less that of the iron.",
        "Le carbone du gaz naturel, du coke et de la poussière de coke, selon leur énergie, moins celui du fer.",
    ),
    citation=EQ_7_5.citation,
    equations=(EQ_7_1, EQ_7_5, REPORTED_CH4),
)
def direct_reduction(calc: Calculation, x: DirectReduction) -> None:
    check_scale(calc, x)
    reductants = [RowValues(row, row.energy, row.carbon_per_gj) for row in x.reductants.active()]
    _book(calc, x, calc.apply(EQ_7_5, x.iron, x.iron_carbon_content, i=reductants), "QC.7.2 (5) a")


def _balance(calc: Calculation, equation: Equation, entering: Sequence[Material], leaving: Sequence[Material]) -> Value:
    return calc.apply(equation, i=_streams(entering, "i"), j=_streams(leaving, "j"))


def _streams(rows: Sequence[Material], index: str) -> list[RowValues]:
    return [RowValues(row, **{f"M_{index}": row.quantity, f"TC_{index}": row.carbon_content}) for row in rows]


def _is_coke_or_gas(row: CokeOutput) -> bool:
    return row.kind != "byproduct_sent" if row.kind else fold(row.material) in _COKE_OR_GAS


def _book(calc: Calculation, x: Methane, co2: Value, item: str) -> None:
    processes = (EQ_7_2, EQ_7_3, EQ_7_4, EQ_7_5)
    others = [Value(ZERO, other.symbol, other.title, "t") for other in processes if other.title != co2.label]
    calc.emit("CO2", calc.apply(EQ_7_1, co2, *others))
    calc.report(item, co2)
    emit_methane(calc, x, item)
