"""QC.7: iron and steel production."""

from apps.protocols.engine import Protocol, Text

QC7 = Protocol("QC.7", Text("Iron and steel production", "Production de fer et d’acier"))
