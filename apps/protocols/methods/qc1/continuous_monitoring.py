"""QC.1.3.4 and QC.1.3.5: CO₂ from a monitored stack, and the CH₄ and N₂O of its fuels."""

from apps.protocols.engine import Calculation, Flag, Inputs, Text
from apps.protocols.engine.results import Flue
from apps.protocols.greenhouse.stacks.by_difference import BY_DIFFERENCE, FOSSIL_AT_STACK
from apps.protocols.methods.qc1 import QC1
from apps.protocols.methods.qc1.biomass import (
    BIOMASS_EQUATIONS,
    NO_FRACTION,
    BiomassShare,
    emit_split,
    measured_fraction,
)
from apps.protocols.methods.qc1.carbon_dioxide import EQ_1_1, EQ_1_2, EQ_1_4, EQ_1_6, EQ_1_7
from apps.protocols.methods.qc1.factors import FACTOR_INTERPRETATIONS, FACTOR_TABLES
from apps.protocols.methods.qc1.liquid_carbon import BY_VOLUME
from apps.protocols.methods.qc1.other_gases import COAL_BY_MASS, EQ_1_10, EQ_1_12, EQ_1_15, NO_FACTOR
from apps.protocols.methods.qc1.safeguards import InterimSampling, check_interim_methods
from apps.protocols.methods.qc1.stack_fuels import StackFuels, burn_at_stack
from apps.protocols.methods.shared.stack import STACK_EQUATIONS, Stack, measure_stack

_FOSSIL_EQUATIONS = (FOSSIL_AT_STACK, BY_DIFFERENCE, EQ_1_1, EQ_1_2, EQ_1_4, EQ_1_6, EQ_1_7)
FUEL_EQUATIONS = (BY_VOLUME, EQ_1_15, EQ_1_10, EQ_1_12, *_FOSSIL_EQUATIONS, *BIOMASS_EQUATIONS)

NO_FUELS = Text(
    "List the fuels burnt. Their consumption must be reported, and gives the CH₄ and N₂O.",
    "Saisissez les combustibles brûlés. Leur consommation doit être déclarée et donne le CH₄ et le N₂O.",
)


class OtherSources(Inputs):
    includes_sources = Flag(
        Text(
            "The quantities given here include those of the sources that this stack measures",
            "Les quantités saisies ici comprennent celles des sources que mesure cette cheminée",
        ),
        default=None,
        needed=True,
        section=Text("Other sources that this stack measures", "Autres sources que mesure cette cheminée"),
        help=Text(
            "Needed only where a fuel or a process stands both here and in such a source. Yes counts it once; no "
            "adds the two.",
            "Requis seulement si un combustible ou un procédé figure à la fois ici et dans une telle source. Oui le "
            "compte une fois; non additionne les deux.",
        ),
    ).optional()


class ContinuousMonitoring(Stack, StackFuels, OtherSources, BiomassShare, InterimSampling):
    pass


@QC1.method(
    "qc1.continuous_monitoring",
    ContinuousMonitoring,
    title=Text("Stack with continuous monitoring", "Cheminée avec mesure en continu"),
    summary=Text(
        "A system measures the stack’s CO₂ by the hour. It must be used where there is one, and covers every fuel of "
        "the equipment.",
        "Un système mesure le CO₂ de la cheminée à l’heure. Il doit être utilisé là où il existe et couvre tous les "
        "combustibles de l’équipement.",
    ),
    citation="QC.1.3.4",
    equations=(*STACK_EQUATIONS, *FUEL_EQUATIONS),
    tables=FACTOR_TABLES,
    interpretations=(COAL_BY_MASS, NO_FACTOR, *FACTOR_INTERPRETATIONS),
    monitored=True,
)
def continuous_monitoring(calc: Calculation, x: ContinuousMonitoring) -> None:
    if not x.fuels:
        # With most of the CO₂ set apart as biomass, these gases may be most of the verification figure.
        report = calc.breach if x.biomass_fraction or x.biomass_samples else calc.warning
        report("fuels_missing", NO_FUELS, "QC.1.3.4", x.at("fuels"))
        calc.not_calculated("CH4")
        calc.not_calculated("N2O")
    emit_stack(calc, x)


def emit_stack(calc: Calculation, x: ContinuousMonitoring) -> Flue:
    """A stack's CO₂ and its fuels' other gases. With no measured fraction, the totals set the biomass apart."""
    co2 = measure_stack(calc, x)
    flue = Flue(fuels=[burn_at_stack(calc, row) for row in x.fuels], includes_sources=x.includes_sources)
    if (fraction := measured_fraction(calc, x)) is not None:
        flue.fraction_is_measured = True
        emit_split(calc, co2, fraction)
    else:
        calc.emit("CO2", co2)
        if any(row.fuel == "municipal_solid_waste" for row in x.fuels):
            calc.warning("biomass_share_unknown", NO_FRACTION, "QC.1.3.5 (2)", x.at("biomass_fraction"))
    check_interim_methods(calc, x)
    calc.result.flue = flue
    return flue
