"""QC.3.4.1: CF₄ and C₂F₆ from a continuous monitoring system. QC.3 offers none for CO₂."""

from apps.protocols.engine import Calculation, Equation, Inputs, RowValues, Text, Words
from apps.protocols.methods.qc3 import QC3
from apps.protocols.methods.qc3.anode_effects import EITHER_GAS, emit_pfc
from apps.protocols.methods.shared.material_balance import tonnes_field
from apps.protocols.methods.shared.process_months import Monthly, check_months, estimates_field, month_grid

MEASURED = Equation("", "QC.3.4.1", EITHER_GAS, "E = sum(i, E_i)")


class MeasuredMonth(Monthly):
    cf4 = tonnes_field(Text("CF₄ measured", "CF₄ mesuré"), "E_i", "50", of="CF4")
    c2f6 = tonnes_field(Text("C₂F₆ measured", "C₂F₆ mesuré"), "E_i", "10", of="C2F6")


class MonitoredPotlines(Inputs):
    potline = Words(Text("Potlines measured", "Séries de cuves mesurées")).optional()
    months = month_grid(
        MeasuredMonth,
        help=Text(
            "The sum of the system’s readings for each month, with 0 for a month of stoppage.",
            "La somme des mesures du système pour chaque mois, avec 0 pour un mois d’arrêt.",
        ),
    )
    estimate = estimates_field().optional()


@QC3.method(
    "qc3.continuous_monitoring",
    MonitoredPotlines,
    title=Text("Anode effects, with continuous monitoring", "Effets d’anode, avec mesure en continu"),
    summary=Text(
        "A system measures CF₄ and C₂F₆ as the IPCC’s good practice guidance describes. The anodes’ CO₂ is still "
        "calculated.",
        "Un système mesure le CF₄ et le C₂F₆ selon les recommandations du GIEC en matière de bonnes pratiques. Le "
        "CO₂ des anodes reste à calculer.",
    ),
    citation="QC.3.4.1",
    equations=(MEASURED,),
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: MonitoredPotlines) -> None:
    calc.result.measured_gases = ["CF4", "C2F6"]
    check_months(calc, x.months, "QC.3.6.1")
    emit_pfc(calc, "CF4", MEASURED, [RowValues(row, row.cf4) for row in x.months.active()])
    emit_pfc(calc, "C2F6", MEASURED, [RowValues(row, row.c2f6) for row in x.months.active()])
