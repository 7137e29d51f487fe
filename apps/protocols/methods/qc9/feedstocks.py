"""QC.9.2 (12) and (13): what the refinery consumed, which enters no equation."""

from apps.protocols.engine import Calculation, Inputs, Table, Text
from apps.protocols.methods.qc9 import QC9
from apps.protocols.methods.shared.feedstocks import Feedstock, report_consumption


class Consumption(Inputs):
    feedstocks = Table(
        Text("Feedstocks, including petroleum coke", "Matières premières, y compris le coke de pétrole"),
        Feedstock,
        help=Text(
            "Each type that emits CO₂, CH₄ or N₂O. Leave out the coke that equation 9-2 already gives.",
            "Chaque type qui émet du CO₂, du CH₄ ou du N₂O. Omettez le coke que l’équation 9-2 donne déjà.",
        ),
    )
    fuels = Table(
        Text("Other fuels", "Autres combustibles"),
        Feedstock,
        required=False,
        help=Text(
            "Only those whose consumption no other source of this declaration gives.",
            "Seulement ceux dont aucune autre source de cette déclaration ne donne la consommation.",
        ),
    )


@QC9.method(
    "qc9.feedstocks",
    Consumption,
    title=Text("Feedstocks consumed by the refinery", "Matières premières consommées par la raffinerie"),
    summary=Text(
        "Every refinery must report them, once. They add no emissions.",
        "Toute raffinerie doit les déclarer, une seule fois. Elles n’ajoutent aucune émission.",
    ),
    citation="QC.9.2 (12), (13)",
)
def feedstocks(calc: Calculation, x: Consumption) -> None:
    for citation, rows in (("QC.9.2 (12)", x.feedstocks), ("QC.9.2 (13)", x.fuels)):
        for row in rows:
            report_consumption(calc, citation, row.name, row.quantity, row.quantity.unit)
