"""QC.6: hydrogen production."""

from apps.protocols.engine import Protocol, Text

QC6 = Protocol("QC.6", Text("Hydrogen production", "Production d’hydrogène"))
ANNUAL_HYDROGEN = Text("Annual hydrogen production", "Production annuelle d’hydrogène")
