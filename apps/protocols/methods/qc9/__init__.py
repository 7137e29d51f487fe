"""QC.9: petroleum refineries."""

from apps.protocols.engine import Protocol, Text

QC9 = Protocol("QC.9", Text("Petroleum refineries", "Raffinerie de pétrole"))
CH4 = Text("CH₄ emissions", "Émissions de CH₄")
N2O = Text("N₂O emissions", "Émissions de N₂O")
