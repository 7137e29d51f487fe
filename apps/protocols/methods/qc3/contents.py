"""What equations 3-1 to 3-6 share: contents in percent, measured each month (QC.3.6)."""

from apps.protocols.engine import ZERO, Interpretation, Number, Share, Text, Value, between
from apps.protocols.methods.shared.material_balance import tonnes_field

MONTHLY_RULE = "QC.3.6"
IN_PERCENT = Interpretation(
    "QC.3.3",
    Text(
        "The contents are defined in kg/kg, yet the equations divide them by 100, so they enter as percentages. A "
        "sulphur content of 0.02 kg/kg takes off 2%.",
        "Les teneurs sont définies en kg/kg, mais les équations les divisent par 100 : elles y entrent donc en "
        "pourcentage. Une teneur en soufre de 0,02 kg/kg retranche 2 %.",
    ),
)


def in_percent(*shares: Value) -> list[Value]:
    return [Value(share * 100, share.symbol, share.label, "%") for share in shares]


def aluminium_field() -> Number:
    return tonnes_field(Text("Aluminium produced", "Production d’aluminium"), "PM", "2e5", of="Al")


def impurities_field(label: Text, symbol: str) -> Share:
    return Share(
        label,
        symbol,
        default=ZERO,
        by="mass",
        plausible=between("0", "0.02"),
        help=Text("Zero where they are not measured.", "Zéro lorsqu’elles ne sont pas mesurées."),
    )
