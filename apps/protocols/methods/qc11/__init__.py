"""QC.11: sodium carbonate production."""

from apps.protocols.engine import Protocol, Text

QC11 = Protocol("QC.11", Text("Sodium carbonate production", "Production de carbonate de sodium"))
