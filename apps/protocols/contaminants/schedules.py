"""Schedule A's list, which the edition holds, and Schedule B's tables."""

from decimal import Decimal

from apps.protocols.engine import Inputs, Number, Table, Text, Words

AIR_CONTAMINANTS = "air_contaminants"
SCHEDULE_A = "A"
SO2 = "SO2"

FUELS = Text("Fuels", "Combustibles")
PRODUCTS = Text("Products", "Produits")
RAW_MATERIALS = Text("Raw materials", "Matières premières")
IDENTIFICATION = Text("Identification", "Identification")
QUANTITY = Text("Quantity", "Quantité")
UNIT = Text("Unit of measure", "Unité de mesure")
SULPHUR = Text("Sulphur content", "Teneur en soufre")


def sulphur_content() -> Number:
    return Number(SULPHUR, "S_i", "%", maximum=Decimal(100), of="S", by="mass")


class Material(Inputs):
    name = Words(IDENTIFICATION)
    sulphur = sulphur_content()
    quantity = Number(QUANTITY, "Q_i")
    unit = Words(UNIT)


class Product(Inputs):
    name = Words(IDENTIFICATION)
    sulphur = sulphur_content()
    quantity = Number(Text("Production volume", "Volume de production"), "Q_i")
    unit = Words(UNIT)


class ScheduleB(Inputs):
    fuels = Table(
        FUELS,
        Material,
        required=False,
        help=Text(
            "Fuels, products and raw materials that you entered in a sulphur balance are already declared. Do not "
            "repeat them on this page.",
            "Les combustibles, produits et matières premières saisis dans un bilan du soufre sont déjà déclarés. "
            "Ne les répétez pas sur cette page.",
        ),
    )
    products = Table(PRODUCTS, Product, required=False)
    raw_materials = Table(RAW_MATERIALS, Material, required=False)
