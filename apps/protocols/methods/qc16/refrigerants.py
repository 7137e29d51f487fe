"""QC.16.5.2: the HFCs that leak from cooling equipment, by its service logs."""

from collections.abc import Mapping
from typing import Any

from apps.protocols.engine import (
    ZERO,
    Calculation,
    Choice,
    Equation,
    Inputs,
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

HFC = Text("Fugitive HFC emissions", "Émissions fugitives de HFC")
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
