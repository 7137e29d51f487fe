"""Sections 25, 26 and 28: calibration, the audit of a monitoring system, and replacement data."""

from datetime import date, timedelta
from decimal import Decimal

from apps.protocols.coal.days import days_from, in_words, months_after, year_end, year_start
from apps.protocols.coal.emissions import of_category
from apps.protocols.coal.sections import Device, Sections, schedule_4
from apps.protocols.engine import Place, Text, Workings
from apps.protocols.engine.findings import finding
from apps.protocols.engine.results import Item, SourceResult

NOT_THIS_YEAR = Text(
    "Each device must be calibrated at least once in {year}.",
    "Chaque instrument doit être étalonné au moins une fois en {year}.",
)
TOO_SOON = Text(
    "The yearly calibration must come at least {months} months after the one before.",
    "L’étalonnage annuel doit avoir lieu au moins {months} mois après le précédent.",
)
TOO_LATE = Text(
    "The manufacturer’s interval between calibrations was exceeded.",
    "L’intervalle entre les étalonnages recommandé par le fabricant a été dépassé.",
)
INACCURATE = Text(
    "The margin of error must be within ± {limit}%.", "La marge d’erreur ne doit pas dépasser ± {limit} %."
)
NO_DEVICES = Text(
    "No device is listed, so the calibration of those that measure the fuel is not checked.",
    "Aucun instrument n’est saisi; l’étalonnage de ceux qui mesurent le combustible n’est donc pas vérifié.",
)
NO_AUDIT = Text(
    "A monitoring system needs an auditor’s report each year.",
    "Un système de mesure en continu exige chaque année un rapport du vérificateur.",
)
NOT_INDEPENDENT = Text(
    "The auditor must be independent of the responsible person.",
    "Le vérificateur doit être indépendant de la personne responsable.",
)
ADVERSE = Text("The auditor’s opinion is not favourable.", "L’avis du vérificateur n’est pas favorable.")
BAD_SPAN = Text("The days must be in order, and in {year}.", "Les jours doivent être dans l’ordre, et en {year}.")
TOO_MANY_DAYS = Text(
    "Replacement data covers {count} days, and may cover {limit} at most. Monitoring data is not counted.",
    "Les données de remplacement couvrent {count} jours, pour un maximum de {limit}. Les données de mesure en "
    "continu ne sont pas comptées.",
)
UNEXPLAINED = Text(
    "Values were replaced on days that no row explains: {days}.",
    "Des valeurs ont été remplacées pour des jours qu’aucune ligne n’explique : {days}.",
)
MONITORING_UNEXPLAINED = Text(
    "Readings were replaced, and no row explains it.", "Des mesures ont été remplacées, et aucune ligne ne l’explique."
)
OUTSIDE = Text(
    "The source has data for days that this report does not cover: {days}. Check the first and last days of its rows.",
    "La source a des données pour des jours que ce rapport ne vise pas : {days}. Vérifiez les premiers et derniers "
    "jours de ses lignes.",
)
UNCOVERED = Text(
    "Days with no reading: {days}. Add their readings, or mark them under “Missing readings”.",
    "Jours sans mesure : {days}. Ajoutez leurs mesures ou saisissez-les sous « Mesures manquantes ».",
)
DAYS_REPLACED = Text(
    "Days of replacement data, other than monitoring data", "Jours de données de remplacement, hors mesure en continu"
)


def check_devices(workings: Workings, sections: Sections, sources: list[SourceResult]) -> None:
    if not sections.devices and of_category(sources, "fuel"):
        workings.warning("calibration_unknown", NO_DEVICES, "25", Place(Sections.devices))
    limit = workings.edition.parameter("coal.margin_of_error")
    for device in sections.devices:
        if problem := _calibration_problem(workings, device):
            workings.breach("calibration", problem, "25 (2)", device.at("calibrated"))
        if device.margin > limit:
            workings.breach("device_inaccurate", INACCURATE.format(limit=limit), "25 (3)", device.at("margin"))


def _calibration_problem(workings: Workings, device: Device) -> Text | None:
    last, previous, least = device.calibrated, device.previous, workings.edition.parameter("coal.calibration_months")
    if last.year != workings.year:
        return NOT_THIS_YEAR.format(year=workings.year)
    if (interval := device.interval_months) and interval < 12:
        overdue = months_after(last, interval) < year_end(workings.year)
        return TOO_LATE if overdue or (previous and months_after(previous, interval) < last) else None
    # An earlier calibration in the same year may itself have been the yearly one.
    if previous and previous.year < last.year and last < months_after(previous, least):
        return TOO_SOON.format(months=least)
    return None


def check_audit(workings: Workings, sections: Sections) -> None:
    if not sections.audited:
        workings.breach("auditor_report_missing", NO_AUDIT, "26 (4)", Place(Sections.audited))
        return
    auditor = sections.auditor
    if not auditor.independent:
        workings.error("auditor_not_independent", NOT_INDEPENDENT, "2 (1)", auditor.at("independent"))
    for name in ("manual_followed", "method_followed", "manual_updated"):
        if getattr(auditor, name) == "no":
            workings.breach("auditor_opinion", ADVERSE, "26", auditor.at(name))


def check_replacements(workings: Workings, sections: Sections, sources: list[SourceResult]) -> list[Item]:
    year, place = workings.year, Place(Sections.replacements)
    explained: set[date] = set()
    for row in sections.replacements:
        if not year_start(year) <= row.start <= row.end <= year_end(year):
            workings.error("invalid_input", BAD_SPAN.format(year=year), place=row.at("end"))
        elif row.data != "monitoring":
            explained |= days_from(row.start, row.end)
    replaced = {
        _day(year, day)
        for source in of_category(sources, "fuel")
        for series in source.series
        for day in series.gap_days
    }
    if replaced - explained:
        workings.warning(
            "detail_missing", UNEXPLAINED.format(days=in_words(replaced - explained)), schedule_4("6"), place
        )
    monitoring_explained = any(row.data == "monitoring" for row in sections.replacements)
    if not monitoring_explained and any(
        found.code == "value_substituted" for stack in of_category(sources, "stack") for found in stack.findings
    ):
        workings.warning("detail_missing", MONITORING_UNEXPLAINED, schedule_4("6"), place)
    count, limit = Decimal(len(replaced | explained)), workings.edition.parameter("coal.replacement_days")
    if count > limit:
        workings.breach("too_much_replaced", TOO_MANY_DAYS.format(count=count, limit=limit), "28 (4)", place)
    return [Item(DAYS_REPLACED, count, "", "28 (4)")] if count else []


def check_days(workings: Workings, sources: list[SourceResult], period: set[date]) -> None:
    year = workings.year
    for source in of_category(sources, "fuel", "stack"):
        for series in source.series:
            if outside := {_day(year, day) for day, amount in enumerate(series.days) if amount} - period:
                source.findings.append(
                    finding("breach", "outside_period", OUTSIDE.format(days=in_words(outside)), "3 (6)")
                )
            blank = {day for day, amount in enumerate(series.days) if amount is None}.difference(
                series.idle_days, series.gap_days
            )
            if source.category == "stack" and (uncovered := {_day(year, day) for day in blank} & period):
                source.findings.append(
                    finding("breach", "year_not_covered", UNCOVERED.format(days=in_words(uncovered)), "28 (2)")
                )


def _day(year: int, number: int) -> date:
    return year_start(year) + timedelta(number)
