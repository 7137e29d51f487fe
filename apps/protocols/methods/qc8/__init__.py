"""QC.8: lime production."""

from apps.protocols.engine import Protocol, Text

QC8 = Protocol("QC.8", Text("Lime production", "Production de chaux"))
