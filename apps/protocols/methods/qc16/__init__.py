"""QC.16: electricity generation."""

from apps.protocols.engine import Protocol, Text

QC16 = Protocol("QC.16", Text("Electricity generation", "Production d’électricité"))
