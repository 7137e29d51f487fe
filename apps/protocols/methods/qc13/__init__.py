"""QC.13: adipic acid production."""

from apps.protocols.engine import Choice, Inputs, Number, Protocol, Text, between

QC13 = Protocol("QC.13", Text("Adipic acid production", "Production d’acide adipique"))


class Production(Inputs):
    production = Number(
        Text("Adipic acid produced in the year", "Acide adipique produit dans l’année"),
        "P_{AA}",
        "t",
        plausible=between("0", "1e6"),
    )
    production_from = Choice(
        Text("How production is known", "Mode de détermination de la production"),
        {
            "sales": Text("Annual sales", "Données annuelles de ventes"),
            "instrument": Text("A flowmeter, a scale or another instrument", "Débitmètre, balance ou autre instrument"),
        },
        expected="QC.13.4 (2)",
    ).optional()
