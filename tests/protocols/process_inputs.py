"""Inputs that the tests of the process protocols share."""

from datetime import date, timedelta


def year_of(*rows, idle):
    """The rows, then an idle row for each month that they leave out."""
    taken = {row["month"] for row in rows}
    return [*rows, *({"month": month, **idle} for month in range(1, 13) if month not in taken)]


def stack_of(tonnes, **rest):
    """A stack of 2016 that emits everything on its first day."""
    days = [date(2016, 1, 1) + timedelta(offset) for offset in range(366)]
    readings = [{"start": str(day), "co2": str(tonnes if day == days[0] else 0)} for day in days]
    return {"interval": "day", "readings": readings, **rest}


def reported_under(result, citation):
    return [item.value for item in result.reported if item.citation == citation]


def passages(result):
    return {note.passage for step in result.trace for note in step.notes}
