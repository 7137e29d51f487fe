"""QC.16.5: the HFCs that leak from cooling equipment."""

from collections.abc import Mapping
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
    Interpretation,
    Number,
    RowValues,
    Scope,
    Table,
    Text,
    Words,
    between,
)
from apps.protocols.greenhouse.gases import SCHEDULE
from apps.protocols.methods.qc16 import QC16

CAPACITY_IS_ADDED = Interpretation(
    "QC.16.5.1",
    Text(
        "Equation 16-2 adds a rise in capacity, where a mass balance would subtract it, since the gas that fills new "
        "equipment has not leaked. It is applied as printed.",
        "L’équation 16-2 ajoute une hausse de capacité, alors qu’un bilan massique la soustrairait, puisque le gaz "
        "qui remplit un nouvel équipement n’a pas fui. Elle est appliquée telle qu’imprimée.",
    ),
    doubtful=True,
)
HFC = Text("Fugitive HFC emissions", "Émissions fugitives de HFC")
EQ_16_2 = Equation("16-2", "QC.16.5.1", HFC, "HFC = INV_{début} - INV_{fin} + ACHAT - VENTE + ΔCAP")
EQ_16_3 = Equation("16-3", "QC.16.5.2", HFC, "HFC = (P_i + P_j + P_k) * 0.001")
AT_START_UP = Equation(
    "",
    "QC.16.5.2",
    Text("Lost in starting up equipment", "Pertes au démarrage"),
    "P_i = sum(i, INST_i - CAP_i)",
    "kg",
)
IN_SERVICE = Equation(
    "", "QC.16.5.2", Text("Lost in service", "Pertes en service"), "P_j = sum(j, REMP_j - REC_j)", "kg"
)
AT_RETIREMENT = Equation(
    "",
    "QC.16.5.2",
    Text("Lost in retiring equipment", "Pertes à la mise hors fonction"),
    "P_k = sum(k, CAP_k - RET_k)",
    "kg",
)
CAPACITY = Text("Nameplate capacity", "Capacité nominale")
RECOVERED = Text("Recovered", "Quantité récupérée")
NEGATIVE_LOSS = Text(
    "This row gives a negative loss, which lowers the emissions. Check it against the equipment’s capacity.",
    "Cette ligne donne une perte négative, qui réduit les émissions. Comparez-la à la capacité de l’équipement.",
)


def _hfcs(scope: Scope) -> Mapping[str, Text]:
    return {key: row.label for key, row in sorted(scope.edition.rows(SCHEDULE).items()) if key.startswith("HFC")}


def _tonnes(label: Text, symbol: str, **options: Any) -> Number:
    return Number(label, symbol, "t", **{"plausible": between("0", "50")} | options)


def _kilograms(label: Text, symbol: str, **options: Any) -> Number:
    return Number(label, symbol, "kg", plausible=between("0", "20000"), **options)


class Refrigerant(Inputs):
    gas = Choice(
        Text("Refrigerant", "Réfrigérant"),
        _hfcs,
        help=Text(
            "For a blend, make one source for each HFC, with its share of the quantities.",
            "Pour un mélange, créez une source par HFC, avec sa part des quantités.",
        ),
    )


class Inventory(Refrigerant):
    opening_stock = _tonnes(Text("Inventory at the start of the year", "Inventaire en début d’année"), "INV_{début}")
    closing_stock = _tonnes(Text("Inventory at the end of the year", "Inventaire en fin d’année"), "INV_{fin}")
    purchased = _tonnes(Text("Acquired in the year", "Quantité acquise dans l’année"), "ACHAT")
    transferred = _tonnes(
        Text("Sold or transferred off site", "Quantité vendue ou transférée hors de l’établissement"),
        "VENTE",
        default=ZERO,
    )
    capacity_change = _tonnes(
        Text("Net change in the total nameplate capacity", "Changement net de la capacité nominale totale"),
        "ΔCAP",
        default=ZERO,
        minimum=None,
        plausible=between("-50", "50"),
        help=Text(
            "The full charge of all the equipment at the end of the year, less that at its start. It may be negative.",
            "La charge complète de tous les équipements en fin d’année, moins celle du début. Il peut être négatif.",
        ),
    )


@QC16.method(
    "qc16.hfc_inventory",
    Inventory,
    title=Text("HFCs from cooling, by change in inventory", "HFC du refroidissement, selon la variation d’inventaire"),
    summary=Text(
        "You know the refrigerant’s inventories, purchases and transfers.",
        "Vous connaissez les inventaires, les achats et les transferts du réfrigérant.",
    ),
    citation="QC.16.5.1",
    equations=(EQ_16_2,),
    interpretations=(CAPACITY_IS_ADDED,),
)
def hfc_inventory(calc: Calculation, x: Inventory) -> None:
    terms = x.opening_stock, x.closing_stock, x.purchased, x.transferred, x.capacity_change
    calc.emit(x.gas, calc.apply(EQ_16_2, *terms, notes=[CAPACITY_IS_ADDED] * bool(x.capacity_change)))


class Equipment(Inputs):
    unit = Words(Text("Equipment", "Équipement"))


class Installed(Equipment):
    charged = _kilograms(Text("Used to fill it", "Quantité utilisée pour le remplir"), "INST_i")
    capacity = _kilograms(CAPACITY, "CAP_i")


class Serviced(Equipment):
    refilled = _kilograms(Text("Used to refill it", "Quantité utilisée pour le remplissage"), "REMP_j")
    recovered = _kilograms(RECOVERED, "REC_j", default=ZERO)


class Retired(Equipment):
    capacity = _kilograms(CAPACITY, "CAP_k")
    recovered = _kilograms(RECOVERED, "RET_k")


class ServiceLogs(Refrigerant):
    installed = Table(Text("New equipment started up", "Nouveaux équipements démarrés"), Installed, required=False)
    serviced = Table(Text("Servicing done", "Entretiens effectués"), Serviced, required=False)
    retired = Table(Text("Equipment retired", "Équipements mis hors fonction"), Retired, required=False)


@QC16.method(
    "qc16.hfc_service_logs",
    ServiceLogs,
    title=Text("HFCs from cooling, from service logs", "HFC du refroidissement, selon les registres d’entretien"),
    summary=Text(
        "Your logs give the refrigerant added to and recovered from each piece of equipment.",
        "Vos registres donnent le réfrigérant ajouté à chaque équipement et celui qui en est récupéré.",
    ),
    citation="QC.16.5.2",
    equations=(EQ_16_3, AT_START_UP, IN_SERVICE, AT_RETIREMENT),
)
def hfc_service_logs(calc: Calculation, x: ServiceLogs) -> None:
    # A service may well recover gas that a later one puts back.
    underfilled: list[Equipment] = [row for row in x.installed if row.charged < row.capacity]
    for row in [*underfilled, *(row for row in x.retired if row.capacity < row.recovered)]:
        calc.warning("implausible_value", NEGATIVE_LOSS, "QC.16.5.2", row.at("capacity"))
    losses = (
        calc.apply(AT_START_UP, i=[RowValues(row, row.charged, row.capacity) for row in x.installed]),
        calc.apply(IN_SERVICE, j=[RowValues(row, row.refilled, row.recovered) for row in x.serviced]),
        calc.apply(AT_RETIREMENT, k=[RowValues(row, row.capacity, row.recovered) for row in x.retired]),
    )
    calc.emit(x.gas, calc.apply(EQ_16_3, *losses))
