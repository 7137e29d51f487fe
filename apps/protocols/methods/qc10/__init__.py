"""QC.10: pulp and paper manufacturing."""

from apps.protocols.engine import Protocol, Text

QC10 = Protocol("QC.10", Text("Pulp and paper manufacturing", "Fabrique de pâtes et papiers"))
