"""QC.17: imports and exports of electricity."""

from apps.protocols.engine import Protocol, Text

QC17 = Protocol("QC.17", Text("Imports and exports of electricity", "Importation et exportation d’électricité"))
