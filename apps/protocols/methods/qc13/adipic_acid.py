"""QC.13.3.2: the plant's N₂O factor, less what its antipollution equipment destroys."""

from apps.protocols.engine import Calculation, Choice, Day, Equation, Number, Share, Text, between
from apps.protocols.methods.qc1.other_gases import check_factor_age
from apps.protocols.methods.qc13 import QC13, Production
from apps.protocols.methods.shared.doubts import check_scale

EQ_13_1 = Equation(
    "13-1", "QC.13.3.2", Text("N₂O emissions", "Émissions de N₂O"), "N_2O = FE_{N_2O} × P_{AA} × (1 − F_D × F_U)"
)


class AdipicAcid(Production):
    emission_factor = Number(
        Text("N₂O per tonne of adipic acid, before abatement", "N₂O par tonne d’acide adipique, avant épuration"),
        "FE_{N_2O}",
        "t/t",
        plausible=between("0.2", "0.4"),
        factor=True,
        sampled="annual",
        of="N2O",
    )
    factor_from = Choice(
        Text("How the factor was determined", "Mode de détermination du facteur"),
        {
            "method_320": Text("USEPA Method 320", "Méthode 320 de l’USEPA"),
            "astm_d6348": Text("ASTM D6348-03", "Norme ASTM D6348-03"),
            "continuous": Text("A continuous monitoring system", "Système de mesure en continu"),
        },
        expected="QC.13.4 (1)",
    ).optional()
    factor_measured_on = Day(
        Text("Date on which it was determined", "Date de sa détermination"), by_year_end=True, needed=True
    ).optional()
    destruction = Share(
        Text(
            "Destruction factor of the antipollution equipment", "Facteur de destruction de l’équipement antipollution"
        ),
        "F_D",
        plausible=between("0", "0.999"),
        factor=True,
        help=Text(
            "The share of the N₂O that it destroys while it runs. Zero if there is no such equipment.",
            "La part du N₂O qu’il détruit lorsqu’il fonctionne. Zéro s’il n’y a pas un tel équipement.",
        ),
    )
    utilization = Share(
        Text(
            "Utilization factor of the antipollution equipment", "Facteur d’utilisation de l’équipement antipollution"
        ),
        "F_U",
        help=Text(
            "The share of production during which it ran.", "La part de la production pendant laquelle il a fonctionné."
        ),
    )


@QC13.method(
    "qc13.adipic_acid",
    AdipicAcid,
    title=Text(
        "Adipic acid, with the plant’s emission factor", "Acide adipique, avec le facteur d’émission de l’installation"
    ),
    summary=Text(
        "You determine the N₂O factor each year, and know how well and how long the antipollution equipment worked.",
        "Vous déterminez chaque année le facteur de N₂O et connaissez l’efficacité et l’utilisation de l’équipement "
        "antipollution.",
    ),
    citation="QC.13.3.2",
    equations=(EQ_13_1,),
)
def adipic_acid(calc: Calculation, x: AdipicAcid) -> None:
    check_scale(calc, x)
    n2o = x.emission_factor * x.production * (1 - x.destruction * x.utilization)
    calc.emit("N2O", calc.step(EQ_13_1, n2o, x.emission_factor, x.production, x.destruction, x.utilization))
    for item, value in enumerate([x.production, x.emission_factor, x.destruction, x.utilization], 2):
        calc.report(f"QC.13.2 ({item})", value)
    if x.production:
        check_factor_age(calc, x, "factor_measured_on", 1, "QC.13.4 (1)")
