"""QC.16.2 (11): the coal stored by a power plant, by QC.5."""

from apps.protocols.engine import Interpretation, Text
from apps.protocols.methods.qc16 import QC16
from apps.protocols.methods.shared.borrowing import borrow

METHANE_IS_MEANT = Interpretation(
    "QC.16.2 (11)",
    Text(
        "The text asks for the CO₂ of coal storage, by QC.5. That protocol gives CH₄, which is what stored coal emits.",
        "Le texte demande le CO₂ de l’entreposage du charbon, selon QC.5. Ce protocole donne le CH₄, qui est ce "
        "qu’émet le charbon entreposé.",
    ),
)

borrow(
    QC16,
    "qc16.coal_storage",
    "qc5.coal_storage",
    "QC.16.2 (11)",
    items={"QC.5.2 (1)": "QC.16.2 (11)"},
    interpretations=(METHANE_IS_MEANT,),
)
