"""QC.1: stationary combustion."""

from apps.protocols.engine import Protocol, Text

QC1 = Protocol("QC.1", Text("Stationary combustion", "Combustion au moyen d’équipements fixes"))
