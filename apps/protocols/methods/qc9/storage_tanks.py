"""QC.9.3.6: above-ground storage tanks, from the results of the TANKS model."""

from apps.protocols.engine import (
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Line,
    Number,
    Table,
    Text,
    Words,
    between,
)
from apps.protocols.methods.qc9 import CH4, QC9
from apps.protocols.methods.shared.doubts import check_scale

MODEL_IS_RUN_APART = Interpretation(
    "QC.9.3.6",
    Text(
        "The emitter runs version 4.09D of the TANKS model and enters its result for each tank. Only the conversion "
        "to CH₄ is calculated here.",
        "L’émetteur exécute la version 4.09D du modèle TANKS et en saisit le résultat pour chaque réservoir. Seule "
        "la conversion en CH₄ est calculée ici.",
    ),
)
VOC_TO_CH4 = Equation(
    "", "QC.9.3.6 (4)", CH4, r"CH_4 = \sum_{i=1}^{n} COV_i × FC_i", interpretations=(MODEL_IS_RUN_APART,)
)
ASPHALT_DATA = Text("Data for asphalt in TANKS: {what}", "Données du bitume dans TANKS : {what}")


class Tank(Inputs):
    name = Words(Text("Tank", "Réservoir"))
    product = Choice(
        Text("Product stored", "Produit entreposé"),
        {
            "crude_oil": Text("Crude oil (RVP 5)", "Pétrole brut (RVP 5)"),
            "distillate": Text("Distillate oil (No. 2)", "Huile distillée (No. 2)"),
            "naphtha": Text("Naphtha (JP4)", "Naphta (JP4)"),
            "asphalt": Text("Asphalt (table 9-2)", "Bitume (tableau 9-2)"),
            "other": Text("Another petroleum product", "Autre produit dérivé du pétrole"),
        },
        expected="QC.9.4.6",
    ).optional()
    throughput = Number(
        Text("Throughput in the year", "Quantité transvidée dans l’année"),
        unit="kL",
        plausible=between("0", "3e7"),
        expected="QC.9.4.6",
    ).optional()
    voc = Number(Text("VOC, according to TANKS", "COV, selon TANKS"), "COV_i", "t", plausible=between("0", "1000"))
    voc_to_ch4 = Number(
        Text("CH₄ per unit of VOC", "CH₄ par unité de COV"),
        "FC_i",
        default="qc9.tank_voc_to_ch4",
        factor=True,
        of="CH4",
        by="mass",
        plausible=between("0", "1"),
        help=Text(
            "From an analysis of the tank’s headspace. Leave it blank for the regulation’s default.",
            "Selon l’analyse de la phase gazeuse du réservoir. Laissez vide pour la valeur par défaut du règlement.",
        ),
    )


class StorageTanks(Inputs):
    tanks = Table(
        Text("Tanks", "Réservoirs"),
        Tank,
        help=Text(
            "In TANKS 4.09D, spread the year’s throughput evenly over the twelve months and choose “Single-component "
            "liquid”. The model gives pounds: type lb after the number.",
            "Dans TANKS 4.09D, répartissez également le volume annuel sur les douze mois et choisissez "
            "« Single-component liquid ». Le modèle donne des livres : saisissez lb à la suite du nombre.",
        ),
    )


@QC9.method(
    "qc9.storage_tanks",
    StorageTanks,
    title=Text("Above-ground storage tanks", "Réservoirs hors sol"),
    summary=Text(
        "Tanks of crude oil, asphalt, naphtha or distillate oils that have no vapour recovery system.",
        "Les réservoirs de pétrole brut, de bitume, de naphta ou d’huiles distillées sans système de récupération de "
        "la phase gazeuse.",
    ),
    citation="QC.9.3.6",
    equations=(VOC_TO_CH4,),
    tables=("9-2",),
)
def storage_tanks(calc: Calculation, x: StorageTanks) -> None:
    check_scale(calc, x)
    lines = [Line(row, row.voc * row.voc_to_ch4, row.voc, row.voc_to_ch4) for row in x.tanks]
    calc.emit("CH4", calc.sum(VOC_TO_CH4, lines))
    if "asphalt" in x.tanks.column("product"):
        for key, row in sorted(calc.edition.rows("9-2").items()):
            calc.report("QC.9.3.6 (2)", calc.edition.factor("9-2", key, "value"), ASPHALT_DATA.format(what=row.label))
