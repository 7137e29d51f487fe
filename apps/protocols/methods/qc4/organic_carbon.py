"""QC.4.3.2 (1) b: the organic carbon of the raw materials."""

from apps.protocols.engine import Calculation, Equation, Inputs, Share, Table, Text, between
from apps.protocols.methods.qc4 import QC4
from apps.protocols.methods.shared.doubts import check_scale
from apps.protocols.methods.shared.material_balance import NamedMaterial, balance_line, tonnes_field

EQ_4_5 = Equation(
    "4-5",
    "QC.4.3.2 (1) b",
    Text("CO₂ from the oxidation of organic carbon", "CO₂ attribuable à l’oxydation du carbone organique"),
    r"CO_{2,MP} = \sum TCO_{MP} × MP × 3.664",
)


class RawMaterial(NamedMaterial):
    quantity = tonnes_field(Text("Quantity used in the year", "Quantité utilisée dans l’année"), "MP")
    organic_carbon = Share(
        Text("Total organic carbon content", "Teneur en carbone organique total"),
        "TCO_{MP}",
        default="qc4.organic_carbon",
        plausible=between("0", "0.05"),
        of="C",
        by="mass",
        help=Text(
            "By ASTM C114. Left blank, it takes the regulation’s default, which is far above a usual content.",
            "Selon la norme ASTM C114. Laissée vide, elle prend la valeur par défaut du règlement, bien supérieure à "
            "une teneur habituelle.",
        ),
    )


class RawMaterials(Inputs):
    materials = Table(
        Text("Raw materials, by type", "Matières premières, par type"), RawMaterial, idle_if_zero=("quantity",)
    )


@QC4.method(
    "qc4.organic_carbon",
    RawMaterials,
    title=Text("Organic carbon in cement raw materials", "Carbone organique des matières premières du ciment"),
    summary=Text(
        "It is added to calcination, for every kiln whose stack is not monitored.",
        "Il s’ajoute à la calcination, pour tout four dont la cheminée n’est pas surveillée en continu.",
    ),
    citation=EQ_4_5.citation,
    equations=(EQ_4_5,),
)
def organic_carbon(calc: Calculation, x: RawMaterials) -> None:
    check_scale(calc, x)
    co2 = calc.sum(EQ_4_5, [balance_line(row, [(row.quantity, row.organic_carbon)]) for row in x.materials.active()])
    calc.emit("CO2", co2)
    calc.report("QC.4.2 (5)", co2)
