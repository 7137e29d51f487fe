"""QC.29: natural gas transmission and distribution."""

from apps.protocols.engine import Protocol, Text

QC29 = Protocol("QC.29", Text("Natural gas transmission and distribution", "Transport et distribution de gaz naturel"))
