"""QC.1.3.6: the sorbent of an acid gas scrubber."""

from apps.protocols.engine import Calculation, Equation, Inputs, Number, Text, between
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.carbon_dioxide import CO2
from apps.protocols.methods.shared.doubts import check_scale

EQ_1_9 = Equation("1-9", "QC.1.3.6", CO2, "CO_2 = Q_s * R * 44 / MM_s")


class Scrubbing(Inputs):
    sorbent = Number(
        Text("Sorbent used in the year", "Absorbant utilisé dans l’année"), "Q_s", "t", plausible=between("0", "1e6")
    )
    molar_ratio = Number(
        Text("Moles of CO₂ released per mole of acid gas captured", "Moles de CO₂ émises par mole de gaz acide capté"),
        "R",
        plausible=between("0.4", "2"),
    )
    molecular_weight = Number(
        Text("Molecular weight of the sorbent", "Masse moléculaire de l’absorbant"),
        "MM_s",
        "kg/kmol",
        default="qc1.calcium_carbonate_weight",
        positive=True,
        plausible=between("40", "350"),
        help=Text("Leave it blank for calcium carbonate.", "Laissez vide pour le carbonate de calcium."),
    )


@QC1.method(
    "qc1.acid_gas_scrubbing",
    Scrubbing,
    title=Text("Acid gas scrubbing", "Épuration des gaz acides"),
    summary=Text(
        "A scrubber uses a sorbent, such as limestone, and no monitored stack measures the CO₂ that it releases.",
        "Un épurateur utilise un absorbant, comme le calcaire, et aucune cheminée surveillée ne mesure le CO₂ qu’il "
        "libère.",
    ),
    citation="QC.1.3.6",
    equations=(EQ_1_9,),
)
def acid_gas_scrubbing(calc: Calculation, x: Scrubbing) -> None:
    check_scale(calc, x)
    calc.emit("CO2", calc.apply(EQ_1_9, x.sorbent, x.molar_ratio, x.molecular_weight))
    calc.report("QC.1.2 (6)", x.sorbent)
