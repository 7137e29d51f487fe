"""Section 6, second paragraph, subparagraph 2, for any contaminant."""

from apps.protocols.contaminants.methods import AIR, CONTAMINANTS, EMISSIONS, OfContaminant, contaminant_of, declare
from apps.protocols.contaminants.schedules import SCHEDULE_A
from apps.protocols.engine import Calculation, Equation, Inputs, Number, Table, Text, Words

BALANCE = Equation("", "6 (2)", EMISSIONS, "E = M_e - M_s")


class Balance(OfContaminant):
    entering = Number(Text("Mass that enters or is formed", "Masse entrante ou formée"), "M_e", "t", of=contaminant_of)
    leaving = Number(
        Text("Mass that is not emitted to the air", "Masse non émise dans l’air"), "M_s", "t", of=contaminant_of
    )


class MassBalance(Inputs):
    basis = Words(
        Text("Origin of the masses", "Provenance des masses"),
        long=True,
        help=Text(
            "The records and analyses behind what enters, and what is destroyed, stored or leaves in products, water "
            "and waste.",
            "Les registres et analyses qui établissent ce qui entre, et ce qui est détruit, stocké ou sort dans les "
            "produits, l’eau et les résidus.",
        ),
    )
    emissions = Table(CONTAMINANTS, Balance, unique=("contaminant",))


@AIR.method(
    "air.mass_balance",
    MassBalance,
    title=Text("Mass balance", "Bilan massique"),
    summary=Text(
        "You know how much of a contaminant enters, and how much of it goes elsewhere than to the air.",
        "Vous connaissez la masse d’un contaminant qui entre, et celle qui va ailleurs que dans l’air.",
    ),
    citation="6 (2)",
    equations=(BALANCE,),
    tables=(SCHEDULE_A,),
)
def mass_balance(calc: Calculation, x: MassBalance) -> None:
    for row in x.emissions:
        emitted = calc.apply(BALANCE, row.entering, row.leaving, label=row.option("contaminant"))
        declare(calc, row.contaminant, emitted)
