"""QC.4: cement production."""

from apps.protocols.engine import Protocol, Text

QC4 = Protocol("QC.4", Text("Cement production", "Production de ciment"))
