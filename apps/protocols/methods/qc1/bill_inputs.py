"""How a bill is dated, and what the filer may say of a table of bills as a whole."""

import re
from datetime import date
from typing import Any

from apps.common.tabular.dates import read_dates
from apps.common.tabular.questions import AmbiguityError
from apps.common.text import TextError
from apps.protocols.engine import Choice, Day, Flag, Inputs, Scope, Table, Text, Words
from apps.protocols.engine.inputs import R
from apps.protocols.methods.shared.coverage import ENDS_BEFORE_START, idle_periods_table

ABOUT_THE_ROWS = Text("Stoppages, dates and meters", "Arrêts, dates et compteurs")
DAY_OR_MONTH_FIRST = Text(
    "In “{text}”, the day and the month cannot be told apart. Write it as YYYY-MM-DD.",
    "Dans « {text} », on ne peut pas distinguer le jour du mois. Écrivez-la sous la forme AAAA-MM-JJ.",
)
_LONGEST_CELL = 80
_TWO_DATES = re.compile(r"(?:du |from )?(.+?)(?: (?:au|à|to|-|/) | ?[–—] ?|(?<=-\d\d)/)(.+)", re.IGNORECASE)
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


class StartWithEnd(date):
    """The first day of a period whose last was written in the same cell."""

    end: date

    def __str__(self) -> str:
        return f"{self.isoformat()} – {self.end.isoformat()}"


class BillDay(Day):
    """Also a date as a bill prints it, such as 18/01/2016 or 18 janv. 2016, where that has one meaning."""

    def read(self, raw: Any, scope: Scope) -> date:
        return self.read_printed(raw, scope)

    def read_printed(self, raw: Any, scope: Scope, *, or_month: bool = False) -> date:
        try:
            return super().read(raw, scope)
        except TextError:
            text = str(raw).strip()
            if len(text) > _LONGEST_CELL or len(re.findall(r"\w+", text)) < 3 - or_month or not _YEAR.search(text):
                raise
            try:
                moment = read_dates([text], "", scope.year).moments.get(text)
            except AmbiguityError:
                raise TextError(DAY_OR_MONTH_FIRST.format(text=text)) from None
            if moment is None:
                raise
            return moment.date()


class PeriodStart(BillDay):
    """One date, a month, or the period's first and last days."""

    def read(self, raw: Any, scope: Scope) -> date:
        text = " ".join(raw.split()) if isinstance(raw, str) and len(raw) <= _LONGEST_CELL else ""
        if not (both := _TWO_DATES.fullmatch(text)):
            return self.read_printed(raw, scope, or_month=True)
        first, last = self.read_printed(both[1], scope), self.read_printed(both[2], scope)
        if last < first:
            raise TextError(ENDS_BEFORE_START)
        start = StartWithEnd(first.year, first.month, first.day)
        start.end = last
        return start


class Dated(Inputs):
    start = PeriodStart(
        Text("Start of the period", "Début de la période"),
        needed=True,
        aliases=(
            *("date", "month", "mois", "period", "période", "début", "du", "from", "start date", "date de début"),
            *("billing period", "période de facturation", "delivery date", "date de livraison"),
        ),
    ).optional(unless=lambda row: row["end"] is None)
    end = BillDay(
        Text("End, or reading date", "Fin, ou date du relevé"),
        aliases=(
            *("fin", "au", "to", "end date", "date de fin", "fin de la période", "end of the period"),
            *("reading date", "read date", "date de relevé", "date du relevé", "date de lecture", "relevé le"),
        ),
    ).optional()


def meter_field() -> Words:
    return Words(
        Text("Meter", "Compteur"),
        section=ABOUT_THE_ROWS,
        aliases=("meter number", "meter id", "numéro de compteur", "boiler", "chaudière", "equipment", "équipement"),
    )


def bills_table(label: Text, row: type[R], idle_if_zero: str = "quantity", **options: Any) -> Table[R]:
    return Table(
        label, row, dated_by="start", ended_by="end", keeps_other_years=True, idle_if_zero=(idle_if_zero,), **options
    )


class AboutTheRows(Inputs):
    """These stand beside the table `periods`, so that they can be given when it is a file."""

    idle_periods = idle_periods_table(ABOUT_THE_ROWS)
    dates_are = Choice(
        Text("A row’s only date is", "La date unique d’une ligne est"),
        {
            "calendar": Text(
                "A day of the month or quarter in which the fuel was burnt",
                "Un jour du mois ou du trimestre où le combustible a été brûlé",
            ),
            "period_start": Text("The first day of the billing period", "Le premier jour de la période facturée"),
            "reading": Text("The reading that ends the billing period", "Le relevé qui clôt la période facturée"),
            "delivery": Text("The day of a delivery into storage", "Le jour d’une livraison mise en réserve"),
        },
        section=ABOUT_THE_ROWS,
        needed=True,
        help=Text("Leave it blank unless a check asks for it.", "Laissez vide, sauf si un contrôle le demande."),
    ).optional()
    several_meters = Flag(
        Text(
            "Rows for the same days are of different meters, and add up",
            "Les lignes qui visent les mêmes jours sont de compteurs différents et s’additionnent",
        ),
        section=ABOUT_THE_ROWS,
    )
