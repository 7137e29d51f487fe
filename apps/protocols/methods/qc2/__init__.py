"""QC.2: combustion of refinery fuel gas."""

from apps.protocols.engine import Protocol, Text

QC2 = Protocol("QC.2", Text("Refinery fuel gas combustion", "Combustion des gaz combustibles de raffinerie"))
