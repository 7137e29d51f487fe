"""What QC.10.2 has calculated by other protocols."""

from apps.protocols.engine import Text
from apps.protocols.methods.qc10 import QC10
from apps.protocols.methods.shared.borrowing import borrow
from apps.protocols.methods.shared.kiln_fuels import borrow_fuel_methods

borrow_fuel_methods(
    QC10,
    Text("Other fuel of a recovery furnace or kiln", "Autre combustible d’un four de récupération ou d’un séchoir"),
    "QC.10.2 (2)",
    "QC.10.2 (2)",
)
borrow(
    QC10,
    "qc10.wastewater",
    "qc9.wastewater",
    "QC.10.2 (7)",
    title=Text("A mill’s wastewater treatment", "Traitement des eaux usées d’une fabrique"),
)
