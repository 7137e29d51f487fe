"""What stands behind the measurements: calibrated flowmeters (QC.1.5.2) and interim sampling (QC.1.5.7)."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from apps.protocols.engine import (
    Calculation,
    Choice,
    Day,
    Inputs,
    Number,
    Scope,
    Table,
    Text,
    Words,
    is_one_of,
    rows_of,
)
from apps.protocols.methods.qc1.fuel_inputs import fuel_is

INTERIM = Text("Equipment failure and interim sampling", "Panne d’équipement et échantillonnage provisoire")

OVERDUE = Text(
    "The flowmeter was last calibrated on {day}, more than {months} months before the end of {year}.",
    "Le dernier étalonnage du débitmètre date du {day}, soit plus de {months} mois avant la fin de {year}.",
)
NEVER_CALIBRATED = Text(
    "No calibration of the flowmeter is given. One is required before the first declaration, and then periodically.",
    "Aucun étalonnage du débitmètre n’est indiqué. Il en faut un avant la première déclaration, puis périodiquement.",
)
AFTER_THE_YEAR = Text(
    "This calibration came after {year}. Unless this is a first declaration, give the last one made by the end of "
    "{year}.",
    "Cet étalonnage est postérieur à {year}. Sauf pour une première déclaration, saisissez le dernier fait avant la "
    "fin de {year}.",
)
LATE_NOTICE = Text(
    "The Minister had to be told of the failure of {day} within {days} days.",
    "Le ministre devait être avisé de la panne du {day} dans les {days} jours.",
)
OUT_OF_ORDER = Text("This date comes before the failure.", "Cette date précède la panne.")


def _meters(scope: Scope) -> Mapping[str, Text]:
    billing = {"billing": Text("The gas supplier’s billing meter", "Le compteur de facturation du fournisseur de gaz")}
    return (billing if fuel_is(lambda fuel: fuel.state == "gas")(scope) else {}) | {
        "own": Text("The establishment’s own flowmeter", "Un débitmètre de l’établissement"),
        "none": Text("No flowmeter: invoices or tank levels", "Aucun débitmètre : factures ou niveau du réservoir"),
    }


def _calibration_methods(scope: Scope) -> Mapping[str, Text]:
    return {"manufacturer": Text("The manufacturer’s method", "La méthode du fabricant"), **rows_of("1-9")(scope)}


_own_meter = is_one_of("flowmeter", "own")


class Flowmeter(Inputs):
    flowmeter = Choice(
        Text("What measures the flow", "Appareil qui mesure le débit"),
        _meters,
        when=lambda scope: scope["consumption"] != "stocks" and fuel_is(lambda fuel: fuel.state != "solid")(scope),
        expected="QC.1.5.2 (3)",
    ).optional()
    calibrated_on = Day(Text("Last calibration", "Dernier étalonnage"), when=_own_meter, needed=True).optional()
    calibration_method = Choice(
        Text("Calibration method", "Méthode d’étalonnage"),
        _calibration_methods,
        when=_own_meter,
        expected="QC.1.5.2 (3)",
    ).optional()
    calibration_interval = Number(
        Text("Interval between calibrations", "Intervalle entre les étalonnages"),
        unit="months",
        default=Decimal(12),
        positive=True,
        whole=True,
        maximum=Decimal(240),
        when=_own_meter,
        help=Text(
            "Twelve, unless the manufacturer prescribes another.", "Douze, sauf si le fabricant en prescrit un autre."
        ),
    )


class InterimMethod(Inputs):
    failed_on = Day(Text("Date of the failure", "Date de la panne"))
    ended_on = Day(Text("End of the interim method", "Fin de la méthode provisoire"), expected="QC.1.5.7").optional()
    notified_on = Day(Text("Notice sent to the Minister on", "Date de l’avis au ministre"), needed=True).optional()
    description = Words(Text("Interim method", "Méthode provisoire"), long=True)
    data_affected = Words(Text("Data affected", "Données touchées"), long=True, expected="QC.1.5.7").optional()
    reliability = Words(
        Text("Reliability, against the usual data", "Fiabilité, comparée aux données habituelles"),
        long=True,
        expected="QC.1.5.7",
    ).optional()
    conditions = Words(
        Text("How the three conditions are met", "Respect des trois conditions"), long=True, expected="QC.1.5.7"
    ).optional()


class InterimSampling(Inputs):
    interim_methods = Table(
        Text("Interim sampling methods", "Méthodes provisoires d’échantillonnage"),
        InterimMethod,
        required=False,
        section=INTERIM,
        help=Text(
            "Allowed when a failure may compromise over 20% of the data, a quick repair would stop or seriously "
            "disturb operations, and the method is the most reliable one available.",
            "Permises si la panne peut compromettre plus de 20 % des données, qu’une réparation rapide interromprait "
            "ou perturberait sérieusement l’exploitation et que la méthode est la plus fiable possible.",
        ),
    )


def check_calibration(calc: Calculation, x: Flowmeter) -> None:
    if x.flowmeter != "own":
        return
    day, place, citation = x.calibrated_on, x.at("calibrated_on"), "QC.1.5.2 (3)"
    if day is None:
        calc.breach("calibration_overdue", NEVER_CALIBRATED, citation, place)
    elif day.year > calc.year:
        calc.warning("calibration_unknown", AFTER_THE_YEAR.format(year=calc.year), citation, place)
    else:
        years, month = divmod(day.month - 1 + int(x.calibration_interval), 12)
        if (day.year + years, month + 1, day.day) < date(calc.year, 12, 31).timetuple()[:3]:
            calc.breach(
                "calibration_overdue",
                OVERDUE.format(day=day, months=x.calibration_interval, year=calc.year),
                citation,
                place,
            )


def check_interim_methods(calc: Calculation, x: InterimSampling) -> None:
    days = calc.edition.parameter("qc1.interim_notice_days")
    for row in x.interim_methods:
        for name in ("ended_on", "notified_on"):
            if (getattr(row, name) or row.failed_on) < row.failed_on:
                calc.error("invalid_input", OUT_OF_ORDER, place=row.at(name))
        if row.notified_on is None or (row.notified_on - row.failed_on).days > days:
            calc.breach(
                "interim_notice_late",
                LATE_NOTICE.format(day=row.failed_on, days=days),
                "QC.1.5.7",
                row.at("notified_on"),
            )
