"""QC.14: lead production."""

from apps.protocols.engine import Protocol, Text
from apps.protocols.methods.shared.furnace_materials import declare_furnace_methods

QC14 = Protocol("QC.14", Text("Lead production", "Production de plomb"))

declare_furnace_methods(QC14, "qc14.lead", "14-1")
