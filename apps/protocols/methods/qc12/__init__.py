"""QC.12: petrochemical manufacturing."""

from apps.protocols.engine import Protocol, Text

QC12 = Protocol("QC.12", Text("Petrochemical manufacturing", "Fabrication de produits pétrochimiques"))
