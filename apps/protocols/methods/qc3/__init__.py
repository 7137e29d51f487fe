"""QC.3: aluminium production."""

from apps.protocols.engine import Protocol, Text

QC3 = Protocol("QC.3", Text("Aluminium production", "Production d’aluminium"))
