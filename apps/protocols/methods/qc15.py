"""QC.15: zinc production."""

from apps.protocols.engine import Protocol, Text
from apps.protocols.methods.shared.furnace_materials import declare_furnace_methods

QC15 = Protocol("QC.15", Text("Zinc production", "Production de zinc"))

declare_furnace_methods(QC15, "qc15.zinc", "15-1")
