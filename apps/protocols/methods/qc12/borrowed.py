"""QC.12.3.2 to QC.12.3.8: the methods of QC.9."""

from apps.protocols.engine import Interpretation, Text
from apps.protocols.methods.qc12 import QC12
from apps.protocols.methods.shared.borrowing import borrow

WHICH_TANKS = Interpretation(
    "QC.12.3.6",
    Text(
        "The text leaves out tanks with a pressure swing adsorption unit, where QC.9.3.6 leaves out those with "
        "vapour recovery. It is applied as printed.",
        "Le texte exclut les réservoirs munis d’une unité d’adsorption à modulation de pression, là où QC.9.3.6 "
        "exclut ceux qui récupèrent la phase gazeuse. Il est appliqué tel qu’imprimé.",
    ),
)
_SECTIONS = {
    "QC.12.3.2": ("continuous_monitoring", "coke_burn", "periodic_regeneration", "continuous_regeneration"),
    "QC.12.3.3": ("flare_heat_value", "flare_carbon_content", "flare_unmonitored", "low_heat_gas"),
    "QC.12.3.4": ("process_vents",),
    "QC.12.3.5": ("equipment_leaks",),
    "QC.12.3.7": ("wastewater",),
    "QC.12.3.8": ("oil_water_separator",),
}
_ITEMS = {"QC.9.2 (12)": "QC.12.2 (11)", "QC.9.2 (13)": "QC.12.2 (11)"}

for citation, names in _SECTIONS.items():
    for name in names:
        borrow(QC12, f"qc12.{name}", f"qc9.{name}", citation, items=_ITEMS)

borrow(
    QC12,
    "qc12.storage_tanks",
    "qc9.storage_tanks",
    "QC.12.3.6",
    summary=Text(
        "Tanks of petroleum products that have no pressure swing adsorption unit.",
        "Les réservoirs de produits dérivés du pétrole sans unité d’adsorption à modulation de pression.",
    ),
    interpretations=(WHICH_TANKS,),
)
